//! Scalar conversions between limbs and digits, for back ends that cannot shift each lane by its own count.
//!
//! The pairs of the two operands lie in the first two limbs of a block. Four pairs of B-bit digits are B bytes, so
//! within such a group every shift is a constant. No branch or address depends on a value.

use super::block::{Block, Packing};
use crate::arch::memory::{little_endian_bytes, little_endian_bytes_mut};

#[inline(always)]
pub(crate) fn low(value: u64, bits: usize) -> u64 {
    value & ((1 << bits) - 1)
}

/// `DigitSimd::unpack`. `cut` takes a pair from the bottom of a word.
#[inline(always)]
pub(crate) fn unpack(
    bits: usize,
    pairs: &mut [Block],
    a: &[u64],
    first: usize,
    b: Option<&[u64]>,
    cut: impl Fn(u64) -> u64,
) {
    let mut done = 0;
    if let Some(b) = b {
        done = unpack_groups::<2>(bits, pairs, [(a, first), (b, 0)], &cut);
        unpack_rest(bits, &mut pairs[4 * done..], 1, b, done, &cut);
    }
    done += unpack_groups::<1>(bits, &mut pairs[4 * done..], [(a, first + done)], &cut);
    unpack_rest(bits, &mut pairs[4 * done..], 0, a, first + done, &cut);
}

/// The pair at the bottom of `word`, as a0 + a1 2^32.
#[inline(always)]
pub(crate) fn in_lanes(bits: usize, word: u64) -> u64 {
    low(word, bits) | word << (32 - bits) & low(!0, bits) << 32
}

/// Unpacks the first `N` operands, each from its own group, while all have 32 bytes left. Returns how many groups that
/// was, which on a big-endian target is none.
#[inline(always)]
fn unpack_groups<const N: usize>(
    bits: usize,
    pairs: &mut [Block],
    operands: [(&[u64], usize); N],
    cut: &impl Fn(u64) -> u64,
) -> usize {
    let mut rests =
        operands.map(|(limbs, first)| little_endian_bytes(limbs)?.get(first * bits..)).map(Option::unwrap_or_default);
    let mut count = 0;
    for pairs in pairs.as_chunks_mut::<4>().0 {
        if rests.iter().any(|rest| rest.len() < 32) {
            break;
        }
        for (index, pair) in pairs.iter_mut().enumerate() {
            let bit = 2 * bits * index;
            let words = rests.map(|rest| u64::from_le_bytes(rest[bit / 8..].as_chunks().0[0]));
            pair.0[..N].copy_from_slice(&words.map(|word| cut(word >> (bit % 8))));
        }
        (rests, count) = (rests.map(|rest| &rest[bits..]), count + 1);
    }
    count
}

/// Unpacks one operand from its group `first`, by whole limbs.
#[inline(always)]
fn unpack_rest(
    bits: usize,
    pairs: &mut [Block],
    operand: usize,
    limbs: &[u64],
    first: usize,
    cut: &impl Fn(u64) -> u64,
) {
    let mut bit = first as u64 * 8 * bits as u64;
    for pair in pairs {
        let shift = bit % 64;
        pair.0[operand] = match limbs.get((bit / 64) as usize..) {
            Some([own, next, ..]) => cut(own >> shift | next << 1 << (63 - shift)),
            Some([own]) => cut(own >> shift),
            _ => 0,
        };
        bit += 2 * bits as u64;
    }
}

/// `DigitSimd::pack`, for columns of four lanes.
#[inline(always)]
pub(crate) fn pack_lanes(bits: usize, out: &mut [u64], columns: &[Block], packing: Packing) -> u128 {
    // The built-in levels have no scale, and get a loop without its shifts.
    if packing.scale == 0 {
        pack_scaled(bits, out, columns, Packing { scale: 0, ..packing })
    } else {
        pack_scaled(bits, out, columns, packing)
    }
}

/// A carry is below 2^(64 - B) <= (2^B - 1) 2^B, which the proof allows on top of any column.
#[inline(always)]
fn pack_scaled(bits: usize, out: &mut [u64], columns: &[Block], packing: Packing) -> u128 {
    let (scale, mut before, mut carry) = (packing.scale, columns[0].0[3], packing.carry as u64);
    pack(
        bits,
        out,
        packing.first_group,
        &columns[1..],
        #[inline(always)]
        |&Block([ee, oe, eo, oo])| {
            let even = (ee.wrapping_add(before) >> scale).wrapping_add(carry);
            let odd = (oe.wrapping_add(eo) >> scale).wrapping_add(even >> bits);
            (before, carry) = (oo, odd >> bits);
            low(even, bits) | low(odd, bits) << bits
        },
    );
    carry.into()
}

/// Writes the 2B bits that `pair` makes of each column in turn, from this group of `out`.
#[inline(always)]
pub(crate) fn pack(
    bits: usize,
    out: &mut [u64],
    first_group: usize,
    columns: &[Block],
    mut pair: impl FnMut(&Block) -> u64,
) {
    let (mut byte, mut spare) = (first_group * bits, [0; 32]);
    for group in columns.as_chunks::<4>().0 {
        let in_place = little_endian_bytes_mut(out).and_then(|bytes| bytes.get_mut(byte..)?.first_chunk_mut::<32>());
        let is_in_place = in_place.is_some();
        let window = in_place.unwrap_or(&mut spare);
        // A pair's first byte may be the last of the pair before.
        let mut before = 0;
        for (index, column) in group.iter().enumerate() {
            let (pair, bit) = (pair(column), 2 * bits * index);
            let word = pair << (bit % 8) | before >> (2 * bits - bit % 8);
            window[bit / 8..][..8].copy_from_slice(&word.to_le_bytes());
            before = pair;
        }
        if !is_in_place {
            write(out, byte, &spare);
        }
        byte += bits;
    }
}

/// Writes `bytes` from this byte of `out`, as far as they fit. It may clear the rest of the limb that they end in.
#[inline(always)]
fn write(out: &mut [u64], byte: usize, bytes: &[u8; 32]) {
    if let Some(out @ [_, ..]) = out.get_mut(byte / 8..) {
        let (shift, words) = (byte % 8 * 8, bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)));
        let mut spilled = low(out[0], shift);
        for (limb, word) in out.iter_mut().zip(words.chain([0])) {
            (*limb, spilled) = (spilled | word << shift, word >> 1 >> (63 - shift));
        }
    }
}

//! Each coefficient as a pair of integer digits, multiplied by the generated Karatsuba kernels.
//!
//! ```text
//! a = a0 + 2^B a1     0 <= a0 < 2^B,  -2^(B-1) <= a1 < 2^(B-1)
//! a b = c0 + 2^B c1 + 2^2B c2     c0 = a0 b0,  c1 = a1 b0 + a0 b1,  c2 = a1 b1
//! ```
//!
//! The generator proves the kernels for unsigned digits. `proof` extends that to a signed a1, at compile time.

mod proof;

use self::proof::{EXCESS, Steps, most_pairs};
use super::{BLOCK, Bounds, Domain, Whole};
use crate::{
    arch::{
        Cpu,
        digits::{Block, DigitLanes, DigitSimd},
        simd::{Simd, WIDEST, vectorised},
        vectors,
    },
    digits::Karatsuba,
    poly::carve,
    support::scratch,
};

/// The words of a `Block`.
const WORDS: usize = size_of::<Block>() / size_of::<u64>();
/// After the last column, a transposition takes up to `BLOCK` - 1 more blocks, and spans another.
const PADDING: usize = BLOCK;

#[derive(Clone, Copy, Debug)]
pub(in crate::poly) struct Pairs {
    kernels: Karatsuba,
    /// B.
    pub(super) bits: u32,
    /// n. The shorter operand is padded to this length.
    len: usize,
}

impl Pairs {
    /// The plan, if the back end has digit kernels and they are exact for these operands.
    #[inline(always)]
    pub(super) fn new(cpu: Cpu, Bounds { long, largest, .. }: Bounds) -> Option<Self> {
        let kernels = Karatsuba { simd: vectors(cpu)?, is_square: false };
        let bits = (largest[0].max(largest[1]).ilog2() + 2).div_ceil(2);
        let is_proved = kernels.limits().iter().any(|limit| bits as usize <= limit.bits && long <= limit.pairs);
        (is_proved && long <= most_pairs(bits as usize)).then_some(Self { kernels, bits, len: long })
    }

    /// In blocks: each operand's digits, the pairs, the columns, and the kernels' own work.
    #[inline(always)]
    fn buffers(len: usize) -> [usize; 5] {
        let digits = len.next_multiple_of(BLOCK).div_ceil(WORDS);
        [digits, digits, len, 2 * len + PADDING - 1, Karatsuba::work_len(len)]
    }

    /// The buffers for a longer operand of this length, and room to align them.
    #[inline(always)]
    pub(super) fn scratch_for(len: usize) -> usize {
        WORDS * (Self::buffers(len).iter().sum::<usize>() + 1) + WIDEST - 1
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn scratch_len(self) -> usize {
        Self::scratch_for(self.len)
    }

    #[inline(always)]
    pub(super) fn multiply<S: Simd, D: Domain>(
        self,
        simd: S,
        domain: &D,
        out: &mut [D::Output],
        [long, short]: [&[u64]; 2],
        scratch: &mut [u64],
    ) {
        vectorised!(simd, {
            let (domain, lanes) = (*domain, self.kernels.simd);
            let weights = domain.weights::<3>(self.bits + EXCESS);
            let [xs, ys, pairs, columns, work] = carve(as_blocks(scratch), Self::buffers(self.len));
            let (xs, ys) = (as_words(xs), as_words(ys));
            self.cut(simd, domain, xs, long);
            self.cut(simd, domain, ys, short);
            for ((pair, &x), &y) in pairs.iter_mut().zip(&*xs).zip(&*ys) {
                lanes.store_pairs(pair, lanes.pairs([x as i32, (x >> 32) as i32, y as i32, (y >> 32) as i32]));
            }

            let (product, padding) = columns.split_at_mut(2 * self.len - 1);
            padding[..PADDING].fill(Block::ZERO);
            self.kernels.multiply_any(product, pairs, short.len(), work);

            let (mut columns, mut vectors) = (&*as_words(columns), out.chunks_exact_mut(S::LANES));
            for out in &mut vectors {
                domain.store(simd, out, self.narrow_columns(simd, columns), &weights);
                columns = &columns[S::LANES * WORDS..];
            }
            if let last @ [_, ..] = vectors.into_remainder() {
                domain.store(simd, last, self.narrow_columns(simd, columns), &weights);
            }
        });
    }

    /// Fills `digits` with a word for each coefficient, a0 in its low half and a1 in its high one, and then zeros.
    #[inline(always)]
    fn cut<S: Simd>(self, simd: S, domain: impl Domain, digits: &mut [u64], coefficients: &[u64]) {
        for (index, to) in digits.chunks_exact_mut(S::LANES).enumerate() {
            let values = domain.lift(simd, simd.load_some(&coefficients[coefficients.len().min(index * S::LANES)..]));
            let high = simd.shift_left(simd.shift_right(values, self.bits), 32);
            simd.store(to, simd.add(low_bits(simd, values, self.bits), high));
        }
    }

    /// From a vector's worth of blocks to d0 + 2^R d1 + 2^2R d2 = c0 + 2^B c1 + 2^2B c2, where R = B + 13.
    #[inline(always)]
    fn narrow_columns<S: Simd>(self, simd: S, blocks: &[u64]) -> [Whole<S>; 3] {
        let [c0, a1_b0, a0_b1, c2, ..] = simd.load_columns(blocks, WORDS);
        let (columns, mut digits) = ([c0, simd.add(a1_b0, a0_b1), c2], [simd.splat(0); 3]);
        for (column, cut) in columns.into_iter().zip(Steps::new(self.bits).cuts) {
            let high =
                if cut.is_signed { signed_shift(simd, column, cut.at) } else { simd.shift_right(column, cut.at) };
            digits[cut.digit] = simd.add(digits[cut.digit], simd.shift_left(low_bits(simd, column, cut.at), cut.shift));
            digits[cut.digit + 1] = simd.add(digits[cut.digit + 1], high);
        }
        [Whole::of_ints(simd, digits[0]), Whole::of_ints(simd, digits[1]), Whole::of_ints(simd, digits[2])]
    }
}

#[inline(always)]
fn low_bits<S: Simd>(simd: S, values: S::Ints, bits: u32) -> S::Ints {
    simd.and(values, simd.splat((1 << bits) - 1))
}

/// floor(value / 2^`bits`), for `i64`s.
#[inline(always)]
fn signed_shift<S: Simd>(simd: S, values: S::Ints, bits: u32) -> S::Ints {
    simd.sub(simd.shift_right(simd.add(values, simd.splat(1 << 63)), bits), simd.splat(1 << (63 - bits)))
}

/// Skips less than a block. It counts in `u16`s, as a 32-bit target may align a `u64` to four bytes.
#[inline(always)]
fn as_blocks(memory: &mut [u64]) -> &mut [Block] {
    // SAFETY: a block is four words with no padding, and any bits are valid in either type.
    unsafe { scratch::as_words(memory).align_to_mut().1 }
}

#[inline(always)]
fn as_words(blocks: &mut [Block]) -> &mut [u64] {
    // SAFETY: a block is `WORDS` aligned words with no padding, and any bits are valid in either.
    unsafe { core::slice::from_raw_parts_mut(blocks.as_mut_ptr().cast(), WORDS * blocks.len()) }
}

//! What generated code works on: an operand's pieces, and slots of equal length.

use super::division::{self, Divisor};
use crate::{
    arch::{
        Portable,
        portable::basecase::add_multiple,
        simd::{Simd, WIDEST, vectorised},
    },
    support::limbs::{add_into, negate, window},
};

/// Each slot holds a number of `len` limbs in two's complement, and is padded with junk to whole
/// vectors and at least one more limb.
pub struct Workspace<'a> {
    pub(super) operand: &'a [u64],
    pub(super) piece_len: usize,
    pub(super) slots: &'a mut [u64],
    pub(super) stride: usize,
    pub(super) len: usize,
}

impl Workspace<'_> {
    /// Divides several slots side by side, so that none waits on its own multiplications.
    #[inline(always)]
    pub fn divide<const N: usize>(&mut self, slots: [usize; N], divisors: [Divisor; N]) {
        let (len, numbers, mut states) = (self.len, self.distinct(slots), [0; N]);
        for index in 0..len {
            for chain in 0..N {
                // SAFETY: each number is `len` limbs long.
                let limb = unsafe { numbers[chain].get_unchecked_mut(index) };
                *limb = divisors[chain].step(*limb, &mut states[chain]);
            }
        }
    }

    /// Divides by an odd constant of any width.
    #[inline(never)]
    pub fn divide_row(&mut self, slot: usize, divisor: &[u64]) {
        division::divide(self.slot(slot), divisor);
    }

    /// Divides by 2^`bits`, keeping the sign.
    #[inline(never)]
    pub fn shift_right<S: Simd>(&mut self, simd: S, slot: usize, bits: usize) {
        let (len, number) = (self.len, &mut self.slots[slot * self.stride..][..self.stride]);
        let (limbs, bits) = (bits / 64, bits as u32 % 64);
        let sign = (number[len - 1] as i64 >> 63) as u64;
        if limbs > 0 {
            number.copy_within(limbs..len, 0);
            number[len - limbs..len].fill(sign);
        }
        if bits > 0 {
            number[len] = sign;
            vectorised!(simd, shift_bits(simd, &mut number[..=len], bits));
        }
    }

    /// `shift_right` for code that all back ends share.
    #[inline(never)]
    pub fn shift_row(&mut self, slot: usize, bits: usize) {
        self.shift_right(Portable, slot, bits);
    }

    /// Sets a slot to zero, with the padding that a pass would read.
    #[inline(never)]
    pub fn clear(&mut self, slot: usize) {
        self.slots[slot * self.stride..][..self.len.next_multiple_of(WIDEST)].fill(0);
    }

    /// Negates a slot.
    #[inline(never)]
    pub fn negate(&mut self, slot: usize) {
        negate(Portable, self.slot(slot));
    }

    /// Adds a multiple of a piece to a slot.
    #[inline(never)]
    pub fn add_piece(&mut self, slot: usize, piece: usize, factor: &[u64]) {
        let piece = window(self.operand, piece * self.piece_len, self.piece_len);
        add_wide_multiple(self.slot(slot), piece, factor);
    }

    /// Adds a multiple of another slot to a slot.
    #[inline(never)]
    pub fn add_slot(&mut self, slot: usize, other: usize, factor: &[u64]) {
        let [sum, addend] = self.distinct([slot, other]);
        add_wide_multiple(sum, addend, factor);
    }

    /// The `len` limbs of each slot.
    #[inline(never)]
    fn distinct<const N: usize>(&mut self, slots: [usize; N]) -> [&mut [u64]; N] {
        let ranges = slots.map(|slot| slot * self.stride..slot * self.stride + self.len);
        self.slots.get_disjoint_mut(ranges).expect("slots are distinct")
    }

    fn slot(&mut self, slot: usize) -> &mut [u64] {
        &mut self.slots[slot * self.stride..][..self.len]
    }
}

/// Shifts all but the last limb.
#[inline(always)]
fn shift_bits<S: Simd>(simd: S, mut number: &mut [u64], bits: u32) {
    while number.len() > S::LANES {
        let (low, high) = (simd.load(number), simd.load(&number[1..]));
        simd.store(number, simd.add(simd.shift_right(low, bits), simd.shift_left(high, 64 - bits)));
        number = &mut number[S::LANES..];
    }
    let (low, high) = (simd.load_some(number), simd.load_some(&number[1..]));
    simd.store_some(number, simd.add(simd.shift_right(low, bits), simd.shift_left(high, 64 - bits)));
}

/// `sum += addend * factor`, modulo the length of `sum`.
fn add_wide_multiple(sum: &mut [u64], addend: &[u64], factor: &[u64]) {
    for (place, &part) in factor.iter().enumerate().take(sum.len()).filter(|&(_, &part)| part != 0) {
        let carry = add_multiple(&mut sum[place..], addend, part);
        if let Some(above) = sum.get_mut(place + addend.len()..) {
            add_into(above, &[carry]);
        }
    }
}

#[test]
fn a_shift_keeps_the_sign() {
    for bits in [3, 64, 67] {
        let (value, mut slots) = (-5_i128 << 70, [7; 16]);
        slots[..2].copy_from_slice(&[value as u64, (value >> 64) as u64]);
        Workspace { operand: &[], piece_len: 1, slots: &mut slots, stride: 8, len: 2 }.shift_row(0, bits);
        assert_eq!(i128::from(slots[1] as i64) << 64 | i128::from(slots[0]), value >> bits);
    }
}

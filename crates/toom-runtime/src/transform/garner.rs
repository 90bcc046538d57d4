//! From residues to a coefficient's digits: c = d0 + p0 (d1 + p1 (d2 + ...)), with 0 <= di < pi.

use super::{
    field::{Abreast, Field, Residues},
    primes::PRIMES,
};
use crate::{
    limbs::add_into,
    simd::{Simd, Sum, WIDEST, vectorised},
    threads::{GRAIN, join},
};

/// Vectors abreast. A run is a whole number of batches.
pub(crate) const BATCH: usize = 4;

/// The product's coefficients, as one run of residues for each prime.
#[derive(Clone, Copy)]
pub(crate) struct Coefficients<'a> {
    pub(super) residues: &'a [u64],
    /// The length of a run: whole vectors, and no fewer than the coefficients.
    pub(super) len: usize,
    /// The residues are too large by 2^`excess_bits`.
    pub(super) excess_bits: u32,
}

pub(crate) struct Digits<'a, S: Simd, const P: usize> {
    runs: [&'a [u64]; P],
    fields: [Field<S>; P],
    scales: [S::Floats; P],
}

impl<'a> Coefficients<'a> {
    #[inline(always)]
    pub(crate) fn digits<S: Simd, const P: usize>(self, simd: S) -> Digits<'a, S, P> {
        let mut digits =
            Digits { runs: [&[]; P], fields: [Field::new(simd, &PRIMES[0]); P], scales: [simd.splat_float(0.0); P] };
        for (index, prime) in PRIMES[..P].iter().enumerate() {
            let field = Field::new(simd, prime);
            // 2^k divides p - 1, so its inverse is -(p - 1) / 2^k.
            let shrink = simd.splat_float(-((prime.value >> self.excess_bits) as i64 as f64));
            digits.scales[index] = field.reduce(field.mul(shrink, simd.splat_float(prime.garner[index])));
            (digits.runs[index], digits.fields[index]) = (&self.residues[index * self.len..][..self.len], field);
        }
        digits
    }

    /// Writes the sum of coefficient i times 2^(64 i). `out` is at most one limb longer than a run.
    pub(super) fn carry_into<S: Simd, const P: usize>(self, simd: S, is_threaded: bool, out: &mut [u64]) {
        let (out, top) = out.split_at_mut(self.len.min(out.len()));
        top.copy_from_slice(&self.carry_stretch::<S, P>(simd, is_threaded, out, 0)[..top.len()]);
    }

    /// Returns the limbs that overflow `out`.
    fn carry_stretch<S: Simd, const P: usize>(
        self,
        simd: S,
        is_threaded: bool,
        out: &mut [u64],
        offset: usize,
    ) -> [u64; WIDEST] {
        let half = out.len() / 2 / GRAIN * GRAIN;
        if is_threaded && half > 0 {
            let (low, high) = out.split_at_mut(half);
            let (middle, mut overflow) = join(
                true,
                || self.carry_stretch::<S, P>(simd, true, low, offset),
                || self.carry_stretch::<S, P>(simd, true, high, offset + half),
            );
            let carry = add_into(high, &middle);
            add_into(&mut overflow, &[carry.into()]);
            return overflow;
        }
        vectorised!(simd, {
            let (digits, mut carries, mut overflow) = (self.digits::<S, P>(simd), [simd.no_carry(); P], [0; WIDEST]);
            for (index, out) in out.chunks_mut(BATCH * S::LANES).enumerate() {
                let limbs = horner(simd, digits.at(offset + index * BATCH * S::LANES), &mut carries);
                simd.store_several(out, limbs);
            }
            for out in overflow.chunks_mut(S::LANES) {
                simd.store(out, horner(simd, [[simd.splat(0)]; P], &mut carries)[0]);
            }
            overflow
        })
    }
}

impl<S: Simd, const P: usize> Digits<'_, S, P> {
    /// Each digit of `BATCH` vectors of coefficients.
    #[inline(always)]
    pub(crate) fn at(&self, start: usize) -> [[S::Ints; BATCH]; P] {
        let simd = self.fields[0].simd;
        let (mut digits, mut floats) = ([[simd.splat(0); BATCH]; P], [[simd.splat_float(0.0); BATCH]; P]);
        for (index, prime) in PRIMES[..P].iter().enumerate() {
            let field = Abreast(self.fields[index]);
            let mut digit = field.mul(field.0.load(&self.runs[index][start..]), [self.scales[index]; BATCH]);
            for (&earlier, &weight) in floats[..index].iter().zip(&prime.garner) {
                digit = field.sub(digit, field.mul(earlier, [simd.splat_float(weight); BATCH]));
            }
            for (vector, &digit) in (if index == 0 { digit } else { field.reduce(digit) }).iter().enumerate() {
                let signed = simd.to_ints(digit);
                digits[index][vector] = simd.add(signed, simd.and(simd.signs(signed), simd.splat(prime.value)));
                floats[index][vector] = simd.to_floats(digits[index][vector]);
            }
        }
        digits
    }
}

/// Each run of digits is a long number, so Horner's rule needs only products by one limb. A
/// factor below 2^50 leaves a lone product's rough plane off by under 3/8 of 2^64.
#[inline(always)]
fn horner<S: Simd, const P: usize, const N: usize>(
    simd: S,
    digits: [[S::Ints; N]; P],
    carries: &mut [S::Carry; P],
) -> [S::Ints; N] {
    let mut limbs = digits[P - 1];
    for index in (0..P - 1).rev() {
        for (limbs, &digit) in limbs.iter_mut().zip(&digits[index]) {
            *limbs = simd.narrow(
                simd.widen(digit).plus_times(simd.widen(*limbs), PRIMES[index].value as i64),
                &mut carries[index],
            );
        }
    }
    limbs
}

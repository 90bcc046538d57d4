//! From residues to a coefficient's digits: c = d0 + p0 (d1 + p1 (d2 + ...)), with 0 <= di < pi.

use core::{array::from_fn, mem::MaybeUninit};

use super::{
    field::{Abreast, Field, Residues},
    primes::PRIMES,
};
use crate::{
    limbs::add_into,
    platform::settle,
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
        // Only the widest vectors take carries faster than the scalar units do.
        if S::LANES == WIDEST {
            vectorised!(simd, self.digits::<S, P>(simd).carry_in_lanes(out, offset))
        } else {
            vectorised!(simd, self.digits::<S, P>(simd).carry_singly(out, offset))
        }
    }
}

impl<S: Simd, const P: usize> Digits<'_, S, P> {
    #[inline(always)]
    fn carry_in_lanes(&self, out: &mut [u64], offset: usize) -> [u64; WIDEST] {
        let simd = self.fields[0].simd;
        let (mut carries, mut overflow) = ([simd.no_carry(); P], [0; WIDEST]);
        for (index, out) in out.chunks_mut(BATCH * S::LANES).enumerate() {
            let limbs = horner(simd, self.at(offset + index * BATCH * S::LANES), &mut carries);
            simd.store_several(out, limbs);
        }
        for out in overflow.chunks_mut(S::LANES) {
            simd.store(out, horner(simd, [[simd.splat(0)]; P], &mut carries)[0]);
        }
        overflow
    }

    /// A digit at a time over a run of coefficients, so that no long chain of roundings stalls the vectors.
    #[inline(always)]
    fn carry_singly(&self, out: &mut [u64], offset: usize) -> [u64; WIDEST] {
        const RUN: usize = 256;
        let (simd, mut carries) = (self.fields[0].simd, [0; P]);
        let mut next_limb = |digits: [u64; P]| {
            let mut limb = digits[P - 1];
            for index in (0..P - 1).rev() {
                (limb, carries[index]) = limb.carrying_mul(PRIMES[index].value, digits[index] + carries[index]);
            }
            limb
        };
        let mut memory = [[MaybeUninit::uninit(); RUN]; P];
        let runs = settle(memory.as_flattened_mut()).as_chunks_mut::<RUN>().0;
        for (first, out) in (offset..).step_by(RUN).zip(out.chunks_mut(RUN)) {
            for index in 0..P {
                for start in (0..out.len()).step_by(BATCH * S::LANES) {
                    let mut digit = self.residue(index, first + start);
                    for (place, run) in runs[..index].iter().enumerate() {
                        let mut earlier = digit;
                        for (earlier, ints) in
                            earlier.iter_mut().zip(run[start..][..BATCH * S::LANES].chunks_exact(S::LANES))
                        {
                            *earlier = simd.to_floats(simd.load(ints));
                        }
                        digit = self.less(index, digit, place, earlier);
                    }
                    simd.store_several(&mut runs[index][start..][..BATCH * S::LANES], self.least(index, digit));
                }
            }
            for (place, limb) in out.iter_mut().enumerate() {
                *limb = next_limb(from_fn(|index| runs[index][place]));
            }
        }
        from_fn(|_| next_limb([0; P]))
    }

    /// Each digit of `BATCH` vectors of coefficients.
    #[inline(always)]
    pub(crate) fn at(&self, start: usize) -> [[S::Ints; BATCH]; P] {
        let simd = self.fields[0].simd;
        let (mut digits, mut floats) = ([[simd.splat(0); BATCH]; P], [[simd.splat_float(0.0); BATCH]; P]);
        for index in 0..P {
            let mut digit = self.residue(index, start);
            for (place, &earlier) in floats[..index].iter().enumerate() {
                digit = self.less(index, digit, place, earlier);
            }
            digits[index] = self.least(index, digit);
            for (floats, &ints) in floats[index].iter_mut().zip(&digits[index]) {
                *floats = simd.to_floats(ints);
            }
        }
        digits
    }

    #[inline(always)]
    fn residue(&self, index: usize, start: usize) -> [S::Floats; BATCH] {
        let field = Abreast(self.fields[index]);
        field.mul(field.0.load(&self.runs[index][start..]), [self.scales[index]; BATCH])
    }

    #[inline(always)]
    fn less(
        &self,
        index: usize,
        digit: [S::Floats; BATCH],
        place: usize,
        earlier: [S::Floats; BATCH],
    ) -> [S::Floats; BATCH] {
        let field = Abreast(self.fields[index]);
        field.sub(digit, field.mul(earlier, [field.0.simd.splat_float(PRIMES[index].garner[place]); BATCH]))
    }

    #[inline(always)]
    fn least(&self, index: usize, digit: [S::Floats; BATCH]) -> [S::Ints; BATCH] {
        let (field, simd) = (Abreast(self.fields[index]), self.fields[index].simd);
        let mut least = [simd.splat(0); BATCH];
        for (least, &digit) in least.iter_mut().zip(&if index == 0 { digit } else { field.reduce(digit) }) {
            let signed = simd.to_ints(digit);
            *least = simd.add(signed, simd.and(simd.signs(signed), simd.splat(PRIMES[index].value)));
        }
        least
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

//! The Chinese remainder theorem (CRT) over the primes, by Garner's algorithm.
//!
//! From the residues c_i = c mod p_i, it finds the mixed-radix digits 0 <= d_i < p_i of
//! c = d_0 + p_0 (d_1 + p_1 (d_2 + ...)). With M_i = p_0 ... p_(i-1),
//!
//! ```text
//! d_i = c_i / M_i - sum over j < i of d_j M_j / M_i   mod p_i.
//! ```

use super::{
    field::{Arithmetic, Field, Interleaved, interleaved},
    primes::Prime,
};
use crate::arch::{
    simd::{Simd, vectorised},
    straight::{Cut, copies, unrolled},
};

/// The vectors that are interleaved. The length of a transform is a multiple of so many.
pub(crate) const BATCH: usize = 4;

/// A length for the rows of `Digits::fill`. Four of them take 8 KiB, and stay in the L1 cache.
pub(crate) const DIGIT_ROW_LEN: usize = 256;

/// The product's coefficients, as one run of residues for each prime.
#[derive(Clone, Copy)]
pub(crate) struct Coefficients<'a> {
    pub(super) primes: &'a [Prime],
    pub(super) residues: &'a [u64],
    /// The length of a run: whole vectors, and no fewer than the coefficients.
    pub(super) len: usize,
    /// The inverse NTT has left the residues multiplied by 2^`excess_bits`.
    pub(super) excess_bits: u32,
}

/// The coefficients' mixed-radix digits on `P` primes, found on demand.
pub(crate) struct Digits<'a, S: Simd, const P: usize> {
    primes: &'a [Prime; P],
    runs: [&'a [u64]; P],
    fields: [Field<S>; P],
    /// 1 / (2^`excess_bits` M_i) mod p_i.
    scales: [S::Floats; P],
}

impl<'a> Coefficients<'a> {
    #[inline(never)]
    pub(crate) fn digits<S: Simd, const P: usize>(self, simd: S) -> Digits<'a, S, P> {
        vectorised!(simd, self.prepare(simd))
    }

    #[inline(always)]
    fn prepare<S: Simd, const P: usize>(self, simd: S) -> Digits<'a, S, P> {
        let primes = self.primes.first_chunk().expect("the plan has so many primes");
        let mut digits = Digits {
            primes,
            runs: [&[]; P],
            fields: [Field::new(simd, primes[0].value); P],
            scales: copies::<_, P>(simd.splat_float(0.0)),
        };
        for (i, prime) in primes.iter().enumerate() {
            let field = Field::new(simd, prime.value);
            // 2^k divides p - 1, so its inverse is -(p - 1) / 2^k.
            let inverse_excess = simd.splat_float(-((prime.value >> self.excess_bits) as i64 as f64));
            digits.scales[i] = field.reduce(field.mul(inverse_excess, simd.splat_float(prime.garner[i])));
            digits.runs[i] = &self.residues[i * self.len..][..self.len];
            digits.fields[i] = field;
        }
        digits
    }
}

impl<S: Simd, const P: usize> Digits<'_, S, P> {
    /// d_0, d_1, ... for `BATCH` vectors of coefficients from `start`.
    #[inline(always)]
    pub(crate) fn at(&self, start: usize) -> [[S::Ints; BATCH]; P] {
        let simd = self.fields[0].simd;
        let mut digits = copies::<_, P>(copies::<_, BATCH>(simd.splat(0)));
        let mut floats = copies::<_, P>(copies::<_, BATCH>(simd.splat_float(0.0)));
        for i in 0..P {
            let mut digit = self.first_term(i, start, BATCH);
            for (j, &earlier) in floats.part(0, i).iter().enumerate() {
                digit = self.subtract_term(i, digit, j, earlier);
            }
            digits[i] = self.normalise(i, digit);
            unrolled!(k in ..BATCH => floats[i][k] = simd.to_floats(digits[i][k]));
        }
        digits
    }

    /// Writes d_i to row i, for `count` coefficients from `first`, rounded up to at most a whole batch.
    /// It finishes each row before the next, which keeps the dependency chains short.
    #[inline(always)]
    pub(crate) fn fill<const LEN: usize>(&self, digits: &mut [[u64; LEN]], first: usize, count: usize) {
        let (simd, vectors) = (self.fields[0].simd, interleaved::<S>(BATCH));
        let step = vectors * S::LANES;
        for i in 0..P {
            for start in (0..count).step_by(step) {
                let mut digit = self.first_term(i, first + start, vectors);
                for (j, earlier) in digits.part(0, i).iter().enumerate() {
                    let (mut floats, earlier) = (digit, earlier.part(start, step));
                    unrolled!(k in ..BATCH => if k < vectors {
                        floats[k] = simd.to_floats(simd.load(earlier.after(k * S::LANES)));
                    });
                    digit = self.subtract_term(i, digit, j, floats);
                }
                simd.store_several(digits[i].part_mut(start, step), self.normalise(i, digit));
            }
        }
    }

    /// c_i / M_i.
    #[inline(always)]
    fn first_term(&self, i: usize, start: usize, vectors: usize) -> [S::Floats; BATCH] {
        let field = self.fields[i];
        Interleaved(field).mul(field.load(self.runs[i].after(start), vectors), copies::<_, BATCH>(self.scales[i]))
    }

    /// `sum` - d_j M_j / M_i.
    #[inline(always)]
    fn subtract_term(
        &self,
        i: usize,
        sum: [S::Floats; BATCH],
        j: usize,
        d_j: [S::Floats; BATCH],
    ) -> [S::Floats; BATCH] {
        let field = Interleaved(self.fields[i]);
        let ratio = self.fields[i].simd.splat_float(self.primes[i].garner[j]);
        field.sub(sum, field.mul(d_j, copies::<_, BATCH>(ratio)))
    }

    /// `sum` mod p_i, from 0 to p_i - 1.
    #[inline(always)]
    fn normalise(&self, i: usize, sum: [S::Floats; BATCH]) -> [S::Ints; BATCH] {
        let simd = self.fields[i].simd;
        // d_0 is a lone product, and so within p of zero already.
        let reduced = if i == 0 { sum } else { Interleaved(self.fields[i]).reduce(sum) };
        let mut digits = copies::<_, BATCH>(simd.splat(0));
        unrolled!(k in ..BATCH => {
            let signed = simd.to_ints(reduced[k]);
            let p_if_negative = simd.and(simd.signs(signed), simd.splat(self.primes[i].value));
            digits[k] = simd.add(signed, p_if_negative);
        });
        digits
    }
}

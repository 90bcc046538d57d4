//! Products modulo a power of two, in `u16` lanes. Only the lengths and the modulus decide a branch or an address.
//!
//! Lanes past the last sub-product or the last coefficient hold whatever was in the scratch. That is harmless:
//! integer lanes raise no exception, no arithmetic mixes two lanes, and no such lane reaches the result.

mod batch;
mod lanes;
mod leaf;
mod levels;
mod methods;
mod schoolbook;
mod toom;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use self::methods::Method;
use super::{Wrap, carve, check_lengths};
use crate::{
    arch::{
        Backend, Cpu,
        simd::{Simd, dispatched},
    },
    support::{
        error::{Error, pinned},
        limbs::by_length,
    },
};

/// Returns `a` times `b` modulo 2^`bits`. Coefficients need not be reduced.
///
/// ```
/// assert_eq!(toom_runtime::poly::multiply_mod_pow2(&[7, 5, 3], &[2, 3, 4], 4), [14, 15, 1, 13, 12]);
/// ```
///
/// # Panics
///
/// If `bits` is not from 1 to 16, for which [`PowerOfTwo::new`] returns an error, if the product passes
/// [`MAX_PRODUCT_LEN`](crate::MAX_PRODUCT_LEN), or if memory runs out.
#[cfg(feature = "alloc")]
#[track_caller]
#[cfg_attr(toom_on_demand, inline)]
pub fn multiply_mod_pow2(a: &[u16], b: &[u16], bits: u32) -> Vec<u16> {
    crate::support::error::or_panic(PowerOfTwo::new(bits)).multiply(a, b)
}

/// A modulus from 2^1 to 2^16, prepared for products. Its methods match those of [`Modulus`](super::Modulus).
///
/// [`multiply_into`](Self::multiply_into) and [`reduce_into`](Self::reduce_into) take
/// [constant time](super#constant-time) in the coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PowerOfTwo {
    bits: u32,
    cpu: Cpu,
}

impl PowerOfTwo {
    /// Prepares 2^`bits` for the best back end.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusBits`] unless `bits` is from 1 to 16.
    #[inline]
    pub fn new(bits: u32) -> Result<Self, Error> {
        if (1..=16).contains(&bits) { Ok(Self { bits, cpu: Cpu::best() }) } else { Err(Error::ModulusBits(bits)) }
    }

    /// Pins a back end.
    ///
    /// # Errors
    ///
    /// [`Error::BackendUnavailable`] if this processor cannot run it.
    pub fn with_backend(self, backend: Backend) -> Result<Self, Error> {
        Ok(Self { cpu: pinned(backend)?, ..self })
    }

    /// The `u64`s of scratch that suffice for a product of these lengths, and for any shorter one.
    pub fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        Method::most_scratch(self, a_len.max(b_len), a_len.min(b_len))
    }

    /// As [`multiply_mod_pow2`].
    #[cfg(feature = "alloc")]
    #[track_caller]
    #[cfg_attr(toom_on_demand, inline)]
    pub fn multiply(&self, a: &[u16], b: &[u16]) -> Vec<u16> {
        use crate::{
            arch::memory::scratch_len_beside,
            support::{error::or_panic, scratch},
        };
        let count = super::coefficient_count(a.len(), b.len());
        let mut out = or_panic(scratch::with_room(count));
        out.resize(count, 0);
        if count > 0 {
            let (long, short) = by_length(a, b);
            let method = Method::choose(self, long.len(), short.len());
            let scratch_len = scratch_len_beside(&out, method.scratch_len(self, long.len(), short.len()));
            let multiply = |scratch: &mut [u64]| method.multiply(self, &mut out, [long, short], scratch);
            or_panic(scratch::with_scratch(scratch_len, multiply));
        }
        out
    }

    /// Writes `a` times `b` to `out` without allocating. What `scratch` holds does not matter.
    ///
    /// # Panics
    ///
    /// Unless `out` has the product's length and `scratch` has [`scratch_len`](Self::scratch_len) limbs.
    #[track_caller]
    #[cfg_attr(toom_on_demand, inline)]
    pub fn multiply_into(&self, out: &mut [u16], a: &[u16], b: &[u16], scratch: &mut [u64]) {
        check_lengths(out.len(), (a.len(), b.len()), scratch.len(), self.scratch_len(a.len(), b.len()));
        if !out.is_empty() {
            let (long, short) = by_length(a, b);
            Method::choose(self, long.len(), short.len()).multiply(self, out, [long, short], scratch);
        }
    }

    /// Writes the remainder of `polynomial` modulo x^n - 1 or x^n + 1, where n is `out.len()`.
    ///
    /// # Panics
    ///
    /// If `out` is empty.
    #[track_caller]
    #[cfg_attr(toom_on_demand, inline)]
    pub fn reduce_into(&self, out: &mut [u16], polynomial: &[u16], wrap: Wrap) {
        let (mask, runs) = (self.mask(), wrap.runs(polynomial, out.len()));
        out.fill(0);
        dispatched!(self.cpu, |simd| {
            for (run, subtracts) in runs {
                let sign = if subtracts { u16::MAX } else { 1 };
                for (sum, &term) in out.iter_mut().zip(run) {
                    *sum = sum.wrapping_add(term.wrapping_mul(sign)) & mask;
                }
            }
        });
    }

    fn mask(&self) -> u16 {
        u16::MAX >> (u16::BITS - self.bits)
    }
}

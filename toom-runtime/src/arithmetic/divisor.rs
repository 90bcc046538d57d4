//! Division with a remainder, once or by a prepared divisor.

use alloc::vec::Vec;
use core::fmt;

use super::{
    context::Context,
    linear::{shift_left, shift_right, without_high_zeros},
    quotient::{self, Method, temporary_len},
};
use crate::{
    integer::multiplier::Multiplier,
    support::{
        error::{Error, product_len},
        limbs::trimmed,
        scratch::{allocate, with_scratch},
    },
};

/// Returns floor(`a` / `b`) and the remainder, with no high zero limbs; zero is empty.
///
/// ```
/// let (quotient, remainder) = toom_runtime::div_rem(&[7, 1], &[2, 0])?;
/// assert_eq!((quotient, remainder), (vec![(1 << 63) + 3], vec![1]));
/// # Ok::<(), toom_runtime::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::DivisionByZero`] if `b` is zero, [`Error::TooLong`] if `a` and `b` together pass
/// [`MAX_PRODUCT_LEN`](crate::MAX_PRODUCT_LEN), and [`Error::OutOfMemory`] if an allocation fails.
#[inline]
pub fn div_rem(a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
    Multiplier::pruned().div_rem(a, b)
}

impl Multiplier {
    /// As [`div_rem`], with this multiplier's products.
    #[inline]
    pub fn div_rem(&self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        divide_once(Context::of(self), a, b)
    }

    /// As [`Divisor::new`], with this multiplier's products.
    #[inline]
    pub fn divisor(&self, b: &[u64]) -> Result<Divisor, Error> {
        Divisor::prepare(Context::of(self), b)
    }
}

#[inline]
pub(super) fn divide_once(context: Context<'_>, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
    let (b, shift) = normalising_shift(b)?;
    shifted(a, b.len(), shift, b.len(), |q, u, memory| {
        let (d, temporary) = memory.split_at_mut(b.len());
        shift_left(d, b, shift);
        quotient::divide(context, q, u, d, temporary)
    })
}

/// `b` without its high zeros, and the shift that sets its top bit.
#[inline]
fn normalising_shift(b: &[u64]) -> Result<(&[u64], u32), Error> {
    let b = trimmed(b);
    Ok((b, b.last().ok_or(Error::DivisionByZero)?.leading_zeros()))
}

/// Lets `divide` divide `a` 2^`shift` by n limbs, and shifts the remainder back. It is lent `extra` more temporary limbs.
#[inline]
fn shifted(
    a: &[u64],
    n: usize,
    shift: u32,
    extra: usize,
    divide: impl FnOnce(&mut [u64], &mut [u64], &mut [u64]) -> Result<(), Error>,
) -> Result<(Vec<u64>, Vec<u64>), Error> {
    let a = trimmed(a);
    product_len(a.len(), n)?;
    let mut r = allocate(a.len().min(n))?;
    if a.len() < n {
        r.copy_from_slice(a);
        return Ok((Vec::new(), r));
    }
    let mut q = allocate(a.len() + 1 - n)?;
    with_scratch(a.len() + 1 + extra + temporary_len(n), |memory| {
        // The new top limb is below 2^shift, and so below the divisor's.
        let (u, memory) = memory.split_at_mut(a.len() + 1);
        u[a.len()] = shift_left(u, a, shift);
        divide(&mut q, u, memory).map(|()| shift_right(&mut r, &u[..n], shift))
    })??;
    Ok((without_high_zeros(q), without_high_zeros(r)))
}

/// A divisor with its reciprocal, for many divisions by one number.
///
/// ```
/// let ten = toom_runtime::Divisor::new(&[10])?;
/// assert_eq!(ten.div_rem(&[1234])?, (vec![123], vec![4]));
/// # Ok::<(), toom_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Divisor {
    multiplier: Multiplier,
    /// The divisor times 2^`shift`, which has its top bit set.
    limbs: Vec<u64>,
    shift: u32,
    method: Method,
}

impl Divisor {
    /// Prepares to divide by `b`. That costs about as much as one division of twice its length.
    ///
    /// # Errors
    ///
    /// As [`div_rem`].
    #[inline]
    pub fn new(b: &[u64]) -> Result<Self, Error> {
        Multiplier::pruned().divisor(b)
    }

    #[inline]
    pub(super) fn prepare(context: Context<'_>, b: &[u64]) -> Result<Self, Error> {
        let (b, shift) = normalising_shift(b)?;
        product_len(b.len(), b.len())?;
        let mut limbs = allocate(b.len())?;
        shift_left(&mut limbs, b, shift);
        let method = Method::for_many(context, &limbs)?;
        Ok(Self { multiplier: context.multiplier.clone(), limbs, shift, method })
    }

    /// As [`div_rem`], by this divisor.
    #[inline]
    pub fn div_rem(&self, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        let (context, d) = (Context::of(&self.multiplier), &self.limbs[..]);
        shifted(a, d.len(), self.shift, 0, |q, u, temporary| self.method.divide(context, q, u, d, temporary))
    }
}

impl fmt::Debug for Divisor {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limbs, backend) = (self.limbs.len(), self.multiplier.backend());
        f.debug_struct("Divisor").field("limbs", &limbs).field("backend", &backend).finish_non_exhaustive()
    }
}

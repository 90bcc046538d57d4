//! Square roots, by Zimmermann's "Karatsuba square root": a root of half the length, a division and a square.

use alloc::vec::Vec;

use super::{
    context::Context,
    linear::{decrement, shift_left, shift_right, subtract, without_high_zeros},
    quotient::{Method, temporary_len},
    recursion::saturating,
};
use crate::{
    integer::multiplier::Multiplier,
    support::{
        error::{Error, or_panic, product_len},
        limbs::{add_into, trimmed},
        scratch::{allocate, with_scratch},
    },
};

/// Returns s = floor(sqrt(`a`)) and `a` - s^2, with no high zero limbs; zero is empty.
///
/// ```
/// assert_eq!(toom_runtime::sqrt_rem(&[5, 1]), (vec![1 << 32], vec![5]));
/// ```
///
/// # Panics
///
/// If `a` is longer than [`MAX_PRODUCT_LEN`](crate::MAX_PRODUCT_LEN), or an allocation fails.
#[inline]
#[track_caller]
pub fn sqrt_rem(a: &[u64]) -> (Vec<u64>, Vec<u64>) {
    Multiplier::pruned().sqrt_rem(a)
}

impl Multiplier {
    /// As [`sqrt_rem`], with this multiplier's products.
    #[inline]
    #[track_caller]
    pub fn sqrt_rem(&self, a: &[u64]) -> (Vec<u64>, Vec<u64>) {
        or_panic(root_and_rest(Context::of(self), a))
    }
}

#[inline]
pub(super) fn root_and_rest(context: Context<'_>, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
    let a = trimmed(a);
    let Some(top) = a.last() else { return Ok((Vec::new(), Vec::new())) };
    let n = product_len(a.len(), 0)?.div_ceil(2);
    let (mut s, mut r) = (allocate(n)?, allocate(n + 1)?);
    with_scratch(4 * n + temporary_len(n.div_ceil(2)), |memory| {
        // u = 4^t a has 2n limbs, and one of its top two bits is set.
        let (u, memory) = memory.split_at_mut(2 * n);
        let (root, temporary) = memory.split_at_mut(n);
        let (padding, bits) = (a.len() % 2, top.leading_zeros() & !1);
        let t = 32 * padding as u32 + bits / 2;
        u[0] = 0;
        shift_left(&mut u[padding..], a, bits);
        normalised_root(context, root, u, temporary, &mut None)?;

        // With root = 2^t s + f, the rest of u plus 2 f root is 4^t (a - s^2) + f^2, and f^2 < 4^t.
        if t > 0 {
            let twice_f = 2 * (root[0] & ((1 << t) - 1));
            add_into(&mut u[..=n], context.product(temporary, root, &[twice_f])?);
        }
        r[n] = 0;
        shift_right(&mut r, &u[padding..=n], bits);
        shift_right(&mut s, root, t);
        Ok(())
    })??;
    Ok((s, without_high_zeros(r)))
}

/// Writes the root of the 2n limbs of `u` >= B^2n / 4 to `s`, and leaves the rest in the low n + 1 limbs of `u`.
///
/// With b = B^l and l <= n / 2, let u = (s'^2 + r') b^2 + u1 b + u0, and q = floor((r' b + u1) / 2s'). As 2s' >= b,
/// the root is s' b + q or 1 less. It is also below (s' + 1) b, so q can be capped at b - 1.
///
/// Each level's divisor s' starts with the one before, so `method` hands a reciprocal on from level to level.
#[inline]
fn normalised_root(
    context: Context<'_>,
    s: &mut [u64],
    u: &mut [u64],
    temporary: &mut [u64],
    method: &mut Option<Method>,
) -> Result<(), Error> {
    let (n, l) = (s.len(), s.len() / 2);
    if n == 1 {
        let square = u128::from(u[1]) << 64 | u128::from(u[0]);
        let root = square.isqrt();
        let rest = square - root * root;
        (s[0], u[0], u[1]) = (root as u64, rest as u64, (rest >> 64) as u64);
        return Ok(());
    }
    let (q, high) = s.split_at_mut(l);
    normalised_root(context, high, &mut u[2 * l..], temporary, method)?;
    let known = method.as_ref().map_or(&[][..], Method::reciprocal);
    let method = method.insert(Method::for_one(context, l, high, known)?);

    // s' is normalised, and 2s' is not. So the numerator is halved, and its lowest bit goes back into the remainder.
    let (halved, temporary) = temporary.split_at_mut(n);
    let lowest_bit = u[l] & 1;
    shift_right(halved, &u[l..=l + n], 1);
    saturating(q, halved, high, |q, halved| method.divide(context, q, halved, high, temporary))?;
    shift_left(&mut u[l..], &halved[..=n - l], 1);
    u[l] |= lowest_bit;

    let rest = &mut u[..=n];
    if subtract(rest, context.product(temporary, q, q)?) {
        // (s - 1)^2 = s^2 - s - (s - 1).
        add_into(rest, s);
        decrement(s);
        add_into(rest, s);
    }
    Ok(())
}

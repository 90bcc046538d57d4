//! Powers, by squaring and multiplying from the exponent's top bit down. Factors of two become one shift at the end.

use alloc::vec::Vec;
use core::mem::swap;

use super::{
    context::Context,
    linear::{shift_left, shift_right, without_high_zeros},
};
use crate::{
    integer::multiplier::Multiplier,
    support::{
        error::{Error, product_len},
        limbs::trimmed,
        scratch::{allocate, with_scratch},
    },
};

/// Returns `base` to the power `exponent`, with no high zero limbs; zero is empty. 0^0 is 1.
///
/// ```
/// assert_eq!(toom_runtime::pow(&[10], 20)?, [7_766_279_631_452_241_920, 5]);
/// # Ok::<(), toom_runtime::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::TooLong`], before any work, if the result and one spare limb would pass
/// [`MAX_PRODUCT_LEN`](crate::MAX_PRODUCT_LEN). [`Error::OutOfMemory`] if an allocation fails.
#[inline]
pub fn pow(base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
    Multiplier::pruned().pow(base, exponent)
}

impl Multiplier {
    /// As [`pow`], with this multiplier's products.
    #[inline]
    pub fn pow(&self, base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
        let base = if exponent == 0 { &[1] } else { trimmed(base) };
        let Some(zero_limbs) = base.iter().position(|&limb| limb != 0) else { return Ok(Vec::new()) };
        let (exponent, zero_bits) = (exponent.max(1), base[zero_limbs].trailing_zeros());
        let bits = power_bits(base, exponent);
        let len = product_len(usize::try_from(bits.div_ceil(64)).map_err(|_| Error::TooLong)?, 1)?;
        let twos = u128::from(exponent) * (64 * zero_limbs as u128 + u128::from(zero_bits));
        let (shift_limbs, shift_bits) = ((twos / 64) as usize, (twos % 64) as u32);

        // The operands of a product have at most one limb more than its value, which is the spare limb.
        let (base, mut result) = (&base[zero_limbs..], allocate(len)?);
        let (zeros, out) = result.split_at_mut(shift_limbs);
        with_scratch(base.len() + out.len(), |memory| {
            let (odd, other) = memory.split_at_mut(base.len());
            shift_right(odd, base, zero_bits);
            let odd_len = odd_power(Context::of(self), other, out, trimmed(odd), exponent)?;
            out[odd_len..].fill(0);
            out[odd_len] = shift_left(out, &other[..odd_len], shift_bits);
            Ok(())
        })??;
        zeros.fill(0);
        Ok(without_high_zeros(result))
    }
}

/// For each bit of `exponent` below its top one, from the highest, whether it is set.
#[inline]
fn lower_bits(exponent: u64) -> impl Iterator<Item = bool> {
    (0..exponent.ilog2()).rev().map(move |bit| exponent >> bit & 1 == 1)
}

/// Writes the power to `out`, and returns its length. The products alternate between `out` and `spare`.
#[inline]
fn odd_power(
    context: Context<'_>,
    out: &mut [u64],
    spare: &mut [u64],
    base: &[u64],
    exponent: u64,
) -> Result<usize, Error> {
    let products = exponent.ilog2() + exponent.count_ones() - 1;
    let (mut from, mut to) = if products.is_multiple_of(2) { (out, spare) } else { (spare, out) };
    let mut len = base.len();
    from[..len].copy_from_slice(base);
    for is_set in lower_bits(exponent) {
        len = trimmed(context.product(to, &from[..len], &from[..len])?).len();
        swap(&mut from, &mut to);
        if is_set {
            len = trimmed(context.product(to, &from[..len], base)?).len();
            swap(&mut from, &mut to);
        }
    }
    Ok(len)
}

/// The bits of the power, or one more. It is the same power on floating-point numbers that are rounded up.
///
/// Each has a mantissa from 2^63 to 2^64 - 1, and its count of bits. A rounding multiplies by at most 1 + 2^-63, and
/// the roundings weigh less than 3 `exponent` in all, so the claim holds for any exponent below 2^60. A larger one
/// passes every limit, unless the base is 1, which is not rounded.
#[inline]
pub(super) fn power_bits(base: &[u64], exponent: u64) -> u128 {
    // `wide` has its top bit set.
    let round_up = |wide: u128, is_cut: bool, bits: u128| match ((wide >> 64) as u64)
        .checked_add(u64::from(wide as u64 != 0 || is_cut))
    {
        Some(mantissa) => (mantissa, bits),
        None => (1 << 63, bits.saturating_add(1)),
    };
    let times = |(a, a_bits): (u64, u128), (b, b_bits): (u64, u128)| {
        let wide = u128::from(a) * u128::from(b);
        round_up(wide << wide.leading_zeros(), false, a_bits.saturating_add(b_bits - u128::from(wide.leading_zeros())))
    };
    let (lower, top) = base.split_at(base.len().saturating_sub(2));
    let wide = top.iter().rev().fold(0, |high, &limb| high << 64 | u128::from(limb));
    let bits = 64 * lower.len() as u128 + u128::from(wide.ilog2() + 1);
    let base = round_up(wide << wide.leading_zeros(), !lower.is_empty(), bits);
    let step = |power, is_set| if is_set { times(times(power, power), base) } else { times(power, power) };
    lower_bits(exponent).fold(base, step).1
}

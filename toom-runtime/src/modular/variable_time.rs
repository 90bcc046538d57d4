//! The power for any modulus, in a time that depends on the values.
//!
//! With m = 2^k d and d odd, it finds the power modulo each, and joins them by the Chinese remainder theorem.

use alloc::vec::Vec;

use super::{
    MAX_MODULUS_LEN,
    form::Form,
    generated::WIDE_BITS,
    memory::take,
    power_of_two::{Truncated, shifted_right, zeros},
    prepared::Prepared,
    secret, window,
};
use crate::{
    arch::simd::WIDEST,
    integer::multiplier::Multiplier,
    support::{
        error::{Error, pinned, product_len},
        limbs::{add_into, trimmed},
        scratch::{aligned, allocate},
    },
};

/// Past these lengths, whole products and divisions beat Montgomery's product in each form. Measured on a Zen 5.
const LONGEST_ON_LIMBS: usize = 64;
const LONGEST_NARROW: usize = 150;
const LONGEST_WIDE: usize = 250;

/// Returns `base`^`exponent` mod `modulus`, as long as the modulus. 0^0 is 1. The time depends on all three values, so
/// use [`Montgomery`](super::Montgomery) for secrets.
///
/// # Errors
///
/// [`Error::ZeroModulus`], [`Error::TooLong`] if the modulus squared, or times the base, would pass
/// [`MAX_PRODUCT_LEN`](crate::MAX_PRODUCT_LEN), and [`Error::OutOfMemory`].
#[inline]
pub fn pow(base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
    Multiplier::pruned().pow_mod(base, exponent, modulus)
}

impl Multiplier {
    /// As [`modular::pow`](crate::modular::pow), on this multiplier's back end and with its products.
    #[inline]
    pub fn pow_mod(&self, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
        let (base, exponent, m) = (trimmed(base), trimmed(exponent), trimmed(modulus));
        let lowest = m.iter().position(|&limb| limb != 0).ok_or(Error::ZeroModulus)?;
        product_len(m.len(), m.len())?;
        let mut out = zeros(modulus.len())?;
        if exponent.is_empty() {
            out[0] = u64::from(m != [1]);
        } else if m[0] % 2 == 1 {
            pow_odd(self, &mut out[..m.len()], base, exponent, m)?;
        } else {
            let bits = m[lowest].trailing_zeros();
            let odd = shifted_right(&m[lowest..], bits)?;
            let odd = trimmed(&odd);
            pow_odd(self, &mut out[..odd.len()], base, exponent, odd)?;
            // With r the power modulo d, and s that modulo 2^k, the result is r + d ((s - r) / d mod 2^k).
            let ring = Truncated { multiplier: self, len: lowest + usize::from(bits > 0) };
            let mut difference = ring.pow(base, exponent)?;
            secret::subtract(&mut difference, &out, u64::MAX);
            let mut factor = ring.multiply(&difference, &ring.inverse(odd)?)?;
            factor[ring.len - 1] &= u64::MAX >> (bits.wrapping_neg() % 64);
            let multiple = Truncated { len: m.len(), ..ring }.multiply(odd, &factor)?;
            add_into(&mut out, &multiple);
        }
        Ok(out)
    }
}

/// For an odd modulus and an exponent above zero, neither with high zeros. `out` starts as zero.
#[inline]
fn pow_odd(multiplier: &Multiplier, out: &mut [u64], base: &[u64], exponent: &[u64], m: &[u64]) -> Result<(), Error> {
    if m == [1] {
        return Ok(());
    }
    let cpu = pinned(multiplier.backend())?;
    let form = (m.len() <= MAX_MODULUS_LEN).then(|| Form::new(cpu, m.len()));
    let longest = |form: &Form| match form.layout {
        None => LONGEST_ON_LIMBS,
        Some(layout) if layout.bits == WIDE_BITS => LONGEST_WIDE,
        Some(_) => LONGEST_NARROW,
    };
    match form.filter(|form| m.len() <= longest(form)) {
        Some(form) => by_montgomery(multiplier, &form, out, base, exponent, m),
        None => by_division(multiplier, out, base, exponent, m),
    }
}

#[inline]
fn by_montgomery(
    multiplier: &Multiplier,
    form: &Form,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
) -> Result<(), Error> {
    let (sizes, whole) = (form.sizes, form.bits() / 64);
    let mut memory = allocate(WIDEST + sizes.constants + sizes.work + 2 * sizes.residue)?;
    let mut rest = aligned(&mut memory);
    let [constants, work, x, spare] =
        [sizes.constants, sizes.work, sizes.residue, sizes.residue].map(|len| take(&mut rest, len));
    form.prepare(constants, modulus, work);
    let m = Prepared { form, modulus, constants };

    let mut times_r = zeros(whole + base.len() + 1)?;
    multiplier.try_multiply_into(&mut times_r[whole..], base, &[1 << (form.bits() % 64)])?;
    form.load(x, &multiplier.div_rem(&times_r, modulus)?.1);
    window::sliding(x, exponent, |x, squares, y| {
        m.square_and_multiply(x, squares, y, work);
        Ok(())
    })?;
    m.leave(out, x, spare, work);
    Ok(())
}

#[inline]
fn by_division(multiplier: &Multiplier, x: &mut [u64], base: &[u64], exponent: &[u64], m: &[u64]) -> Result<(), Error> {
    let (divisor, mut product) = (multiplier.divisor(m)?, allocate(2 * m.len())?);
    let reduce = |x: &mut [u64], number: &[u64]| {
        let remainder = divisor.div_rem(number)?.1;
        x[..remainder.len()].copy_from_slice(&remainder);
        x[remainder.len()..].fill(0);
        Ok(())
    };
    reduce(x, base)?;
    window::sliding(x, exponent, |x, squares, y| {
        core::iter::repeat_n(None, squares).chain(y.map(Some)).try_for_each(|y| {
            multiplier.try_multiply_into(&mut product, x, y.unwrap_or(x))?;
            reduce(x, &product)
        })
    })
}

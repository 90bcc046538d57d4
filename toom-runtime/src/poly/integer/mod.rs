//! Exact products over the integers, from `i64` to `i128`.

mod by_ntt;
mod columns;

use alloc::vec::Vec;

use self::columns::Integers;
use super::{
    float::{self, Bounds},
    kronecker::{self, Coefficient},
    terms,
};
use crate::{
    arch::{
        Cpu,
        memory::scratch_len_beside,
        simd::{Simd, dispatched},
    },
    support::{
        error::{Error, product_len},
        limbs::by_length,
        scratch::{with_room, with_scratch},
    },
    thresholds,
};

/// Returns `a` times `b` exactly.
///
/// ```
/// assert_eq!(toom_runtime::poly::multiply_i64(&[1, -1], &[1, 1, 1]), Ok(vec![1, 0, 0, -1]));
/// ```
///
/// # Errors
///
/// [`Error::Overflow`] if a coefficient of the product does not fit an `i128`, and the errors
/// of [`try_multiply`](crate::try_multiply).
#[cfg_attr(toom_on_demand, inline)]
pub fn multiply_i64(a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    multiply_on(Cpu::best(), a, b)
}

#[inline(always)]
pub(super) fn multiply_on(cpu: Cpu, a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let (count, (long, short)) = (product_len(a.len(), b.len())? - 1, by_length(a, b));
    let mut product = with_room(count)?;
    let bits = dispatched!(cpu, |simd| [magnitude_bits(long), magnitude_bits(short)]);
    // Every sum is below 2^(bits[0] + bits[1] + floor(log2 short) + 1) in magnitude.
    if bits[0] + bits[1] + short.len().ilog2() + 1 >= i128::BITS {
        return by_kronecker(product, long, short);
    }
    let largest = bits.map(|bits| 1 << bits);
    let bounds = Bounds { long: long.len(), short: short.len(), largest };
    let ntt_cost = || by_ntt::plan(long.len(), short.len(), bits).cost();
    let Some(plan) = float::Plan::new(cpu, bounds).filter(|plan| !plan.loses_to(cpu, bounds, ntt_cost)) else {
        return by_ntt::multiply(cpu, product, [long, short], bits);
    };
    if short.len() < plan.threshold(&thresholds::polynomial::of(cpu.backend()).integer_digits_from) {
        let sum = |power| terms(long, short, power).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>();
        product.extend((0..count).map(sum));
        return Ok(product);
    }
    let (out, operands) = (&mut product.spare_capacity_mut()[..count], [as_words(long), as_words(short)]);
    with_scratch(scratch_len_beside(out, plan.scratch_len(cpu, bounds)), |scratch| {
        plan.multiply(cpu, (&Integers, largest), out, operands, scratch)
    })?;
    // SAFETY: the plan has written all of `out`.
    unsafe { product.set_len(count) };
    Ok(product)
}

/// The least b with every coefficient from -2^b to 2^b - 1.
#[inline(always)]
fn magnitude_bits(polynomial: &[i64]) -> u32 {
    // Bit i of this is set where bits i and i - 1 of a coefficient differ.
    let changes = polynomial.iter().fold(1, |changes, &value| changes | (value ^ value << 1) as u64);
    changes.ilog2()
}

fn as_words(coefficients: &[i64]) -> &[u64] {
    // SAFETY: the two types have one layout, and any bits are valid in either.
    unsafe { core::slice::from_raw_parts(coefficients.as_ptr().cast(), coefficients.len()) }
}

/// For coefficients so wide that a sum may not fit.
fn by_kronecker(mut product: Vec<i128>, a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    kronecker::multiply(a, b, |limbs| {
        let sign = |limb: u64| (limb as i64 >> 63) as u64;
        let (low, high) = (limbs[0], limbs.get(1).copied().unwrap_or(sign(limbs[0])));
        if limbs.iter().skip(2).any(|&limb| limb != sign(high)) {
            return Err(Error::Overflow { power: product.len() });
        }
        product.push(i128::from(high as i64) << 64 | i128::from(low));
        Ok(())
    })?;
    Ok(product)
}

impl Coefficient for i64 {
    fn is_negative(&self) -> bool {
        *self < 0
    }

    fn bits(&self) -> u64 {
        (64 - self.unsigned_abs().leading_zeros()).into()
    }

    fn magnitude(&self) -> impl Iterator<Item = u64> {
        core::iter::once(self.unsigned_abs())
    }
}

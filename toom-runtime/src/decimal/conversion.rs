//! Radix conversion by divide and conquer, with products only.
//!
//! From base S to base T, convert(high S^k + low) = convert(high) convert(S^k) + convert(low), all
//! in base T. Since products are fast in both bases, neither direction divides. The powers come
//! by repeated squaring, each is transformed once, and n limbs take O(M(n) log n).

use alloc::{vec, vec::Vec};

use super::{
    BASE,
    carries::{self, Carries, scaled},
    product,
};
use crate::{
    arch::{Cpu, mul_add},
    integer::{factor::Factor, products::built_in_engine},
    support::{
        error::or_panic,
        limbs::{self, trimmed},
        scratch::allocate,
    },
};

/// The most limbs that are converted by the quadratic method. Measured on a Zen 3.
const LONGEST_LEAF: usize = 64;

/// Converts limbs in base 2^64 to base 10^19, in O(M(n) log n).
///
/// ```
/// assert_eq!(toom_runtime::decimal::from_binary(&[0, 1]), [8_446_744_073_709_551_616, 1]);
/// ```
///
/// # Panics
///
/// Where [`multiply`](super::multiply) does.
#[cfg_attr(toom_on_demand, inline)]
pub fn from_binary(limbs: &[u64]) -> Vec<u64> {
    convert::<product::Factor>(limbs)
}

/// Converts limbs in base 10^19 to base 2^64, in O(M(n) log n).
///
/// # Panics
///
/// Where [`multiply`](crate::multiply) does.
#[cfg_attr(toom_on_demand, inline)]
pub fn to_binary(limbs: &[u64]) -> Vec<u64> {
    convert::<Factor>(limbs)
}

/// A power of S in the base T, prepared for many products, with the arithmetic of that base.
trait Power: Sized {
    /// Converts up to `LONGEST_LEAF + 1` limbs.
    fn basecase(limbs: &[u64]) -> Vec<u64>;
    fn multiply(a: &[u64], b: &[u64]) -> Vec<u64>;
    fn add_into(sum: &mut [u64], addend: &[u64]);
    /// For other operands of at most one limb more.
    fn prepare(power: &[u64]) -> Self;
    fn times(&self, a: &[u64]) -> Vec<u64>;
}

impl Power for product::Factor {
    #[cfg_attr(toom_on_demand, inline)]
    fn basecase(limbs: &[u64]) -> Vec<u64> {
        decimal_basecase(limbs)
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
        super::multiply(a, b)
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn add_into(sum: &mut [u64], addend: &[u64]) {
        carries::add_into(sum, addend);
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn prepare(power: &[u64]) -> Self {
        or_panic(Self::new(Cpu::best(), power, power.len() + 1))
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn times(&self, a: &[u64]) -> Vec<u64> {
        or_panic(self.multiply(a))
    }
}

impl Power for Factor {
    #[cfg_attr(toom_on_demand, inline)]
    fn basecase(limbs: &[u64]) -> Vec<u64> {
        binary_basecase(limbs)
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
        crate::integer::products::multiply(a, b)
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn add_into(sum: &mut [u64], addend: &[u64]) {
        limbs::add_into(sum, addend);
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn prepare(power: &[u64]) -> Self {
        or_panic(Self::new(built_in_engine(power, &[]), power, power.len() + 1, 2 * power.len() + 1))
    }

    #[cfg_attr(toom_on_demand, inline)]
    fn times(&self, a: &[u64]) -> Vec<u64> {
        let mut out = or_panic(allocate(a.len() + self.limbs().len()));
        or_panic(self.multiply(built_in_engine(a, self.limbs()), &mut out, a));
        out
    }
}

/// It goes level by level from the leaves up, so that only one transform is kept at a time.
fn convert<P: Power>(limbs: &[u64]) -> Vec<u64> {
    let limbs = trimmed(limbs);
    let mut result = if limbs.len() <= LONGEST_LEAF {
        P::basecase(limbs)
    } else {
        // Leaves of this length make every split nearly even.
        let leaf_len = limbs.len().div_ceil(limbs.len().div_ceil(LONGEST_LEAF).next_power_of_two());
        let mut power = vec![0; leaf_len + 1];
        power[leaf_len] = 1;
        power = P::basecase(&power);
        let mut pieces: Vec<Vec<u64>> = limbs.chunks(leaf_len).map(P::basecase).collect();
        while pieces.len() > 2 {
            let prepared = P::prepare(trimmed(&power));
            let mut halves = pieces.into_iter();
            let pairs = core::iter::from_fn(|| Some((halves.next()?, halves.next().unwrap_or_default())));
            pieces = pairs.map(|(low, high)| plus::<P>(prepared.times(trimmed(&high)), &low)).collect();
            drop(prepared);
            power = P::multiply(&power, &power);
        }
        plus::<P>(P::multiply(&pieces[1], &power), &pieces[0])
    };
    result.truncate(trimmed(&result).len());
    result
}

fn plus<P: Power>(mut sum: Vec<u64>, addend: &[u64]) -> Vec<u64> {
    let addend = trimmed(addend);
    sum.resize(sum.len().max(addend.len()), 0);
    // Growing a full vector would copy it, so a limb for the carry is added only where there can be one.
    if sum.len() == addend.len() || sum.last().is_some_and(|&top| top >= BASE - 1) {
        sum.push(0);
    }
    P::add_into(&mut sum, addend);
    sum
}

/// Column k of the result is sum(limb_i `POWER_LIMBS[k][i]`).
#[cfg_attr(toom_on_demand, inline)]
fn decimal_basecase(limbs: &[u64]) -> Vec<u64> {
    const SIDE: usize = LONGEST_LEAF + 2;
    /// `[k][i]` is limb k of 2^(64 i). That power has i + 1 limbs, as (2^64 / B)^i < B up to i = 71.
    static POWER_LIMBS: [[u64; SIDE]; SIDE] = {
        let (mut table, mut power) = ([[0; SIDE]; SIDE], [0; SIDE + 1]);
        power[0] = 1;
        let mut i = 0;
        while i < SIDE {
            let mut k = 0;
            while k <= i {
                table[k][i] = power[k];
                k += 1;
            }
            assert!(power[i + 1] == 0);
            power = scaled(power, 1 << 64);
            i += 1;
        }
        table
    };
    let mut carries = Carries::NONE;
    (0..limbs.len() + 1).map(|k| carries.next_limb_of_dot(&limbs[k..], &POWER_LIMBS[k][k..])).collect()
}

/// Horner's rule in B.
#[cfg_attr(toom_on_demand, inline)]
fn binary_basecase(limbs: &[u64]) -> Vec<u64> {
    let mut result: Vec<u64> = Vec::with_capacity(limbs.len());
    for &limb in limbs.iter().rev() {
        let mut carry = limb;
        for word in &mut result {
            (*word, carry) = mul_add(*word, BASE, carry, 0);
        }
        result.push(carry);
    }
    result
}

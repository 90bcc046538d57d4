//! The product: the limbs are convolved as polynomial coefficients, and carried in base 10^19.

use alloc::vec::Vec;

use super::{
    BASE,
    carries::{Carries, Weights},
};
use crate::{
    arch::{
        Cpu,
        memory::limbs_before_a_line,
        simd::{Simd, WIDEST, dispatched},
    },
    integer::multiplier::Multiplier,
    ntt::{Coefficients, Plan, garner::DIGIT_ROW_LEN, primes::PRIMES},
    support::{
        error::{Error, or_panic, product_len},
        limbs::{by_length, trimmed},
        scratch::{aligned, allocate, with_scratch},
    },
};

/// The NTT's time for one limb of the product, in schoolbook limb products. Measured on a Zen 3.
const NTT_COST_WITH_VECTORS: u64 = 32;
const NTT_COST_WITH_ONE_LANE: u64 = 256;

/// Returns `a` times `b`, all in base 10^19. Pass one slice twice to square it.
///
/// # Panics
///
/// Where [`Multiplier::try_multiply_decimal`] returns an error.
#[track_caller]
#[cfg_attr(toom_on_demand, inline)]
pub fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(product(Cpu::best(), false, a, b))
}

impl Multiplier {
    /// As [`decimal::multiply`](multiply), on this multiplier's back end and threads. The ladder
    /// plays no part, since its kernels carry in binary.
    ///
    /// # Errors
    ///
    /// As [`try_multiply`](crate::try_multiply).
    #[cfg_attr(toom_on_demand, inline)]
    pub fn try_multiply_decimal(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        product(self.cpu, self.is_threaded, a, b)
    }
}

#[cfg_attr(toom_on_demand, inline)]
fn product(cpu: Cpu, is_threaded: bool, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
    let (long, short) = by_length(trimmed(a), trimmed(b));
    if short.is_empty() {
        return Ok(Vec::new());
    }
    // An operand of n limbs is below 2 B^n, so one more limb holds the product of unreduced ones.
    let mut out = allocate(product_len(long.len(), short.len())? + 1)?;
    if schoolbook_is_cheaper(cpu, long.len(), short.len()) {
        with_scratch(short.len(), |reversed| schoolbook(&mut out, long, short, reversed))?;
    } else {
        let largest = long.iter().chain(short).fold(BASE - 1, |largest, &limb| largest.max(limb));
        let plan = Plan::whole(long.len(), short.len(), largest);
        let plan = if is_threaded { plan.with_threads(out.len(), usize::MAX) } else { plan };
        with_scratch(plan.scratch_len(), |scratch| by_ntt(cpu, plan, &mut out, long, short, scratch))?;
    }
    out.truncate(trimmed(&out).len());
    Ok(out)
}

/// An operand with its transform, for many products. Its limbs, and those of the other operands, are below the base.
pub(super) struct Factor {
    cpu: Cpu,
    limbs: Vec<u64>,
    /// The longest other operand.
    a_len: usize,
    kept: Option<(Plan, Vec<u64>)>,
}

impl Factor {
    #[cfg_attr(toom_on_demand, inline)]
    pub(super) fn new(cpu: Cpu, b: &[u64], a_len: usize) -> Result<Self, Error> {
        let mut factor = Self { cpu, limbs: b.to_vec(), a_len, kept: None };
        // The kept transform saves a third of the NTT's time.
        if !schoolbook_is_cheaper(cpu, a_len + a_len / 2, b.len() + b.len() / 2) {
            let plan = Plan::whole(a_len.max(b.len()), a_len.min(b.len()), BASE - 1);
            let mut kept = allocate(plan.transform_len() + WIDEST - 1)?;
            plan.keep(cpu, aligned(&mut kept), b);
            factor.kept = Some((plan, kept));
        }
        Ok(factor)
    }

    /// The product, perhaps with high zero limbs.
    #[cfg_attr(toom_on_demand, inline)]
    pub(super) fn multiply(&self, a: &[u64]) -> Result<Vec<u64>, Error> {
        let is_near = (self.a_len / 2..=self.a_len).contains(&a.len());
        let Some((plan, kept)) = self.kept.as_ref().filter(|_| is_near) else {
            return product(self.cpu, false, a, &self.limbs);
        };
        let mut out = allocate(product_len(a.len(), self.limbs.len())?)?;
        with_scratch(kept.len(), |scratch| {
            let kept = &kept[limbs_before_a_line(kept)..];
            let coefficients = plan.multiply_by_kept(self.cpu, a, kept, aligned(scratch));
            carry_on_primes(self.cpu, plan.primes, &mut out, coefficients, a.len() + self.limbs.len() - 1);
        })?;
        Ok(out)
    }
}

/// Whether m n <= cost (m + n). If so n <= 2 cost, far below the most terms that a column may have.
fn schoolbook_is_cheaper(cpu: Cpu, long: usize, short: usize) -> bool {
    let cost = if cpu.lanes() == 1 { NTT_COST_WITH_ONE_LANE } else { NTT_COST_WITH_VECTORS };
    let (m, n) = (long as u64, short as u64);
    m.saturating_mul(n) <= cost * (m + n)
}

/// Column i is sum(short_j long_(i-j)). With `short` reversed, that is a dot product.
#[cfg_attr(toom_on_demand, inline)]
fn schoolbook(out: &mut [u64], long: &[u64], short: &[u64], reversed: &mut [u64]) {
    reversed.copy_from_slice(short);
    reversed.reverse();
    let mut carries = Carries::NONE;
    for (i, limb) in out.iter_mut().enumerate() {
        let long_start = (i + 1).saturating_sub(short.len()).min(long.len());
        let reversed_start = short.len().saturating_sub(i + 1);
        *limb = carries.next_limb_of_dot(&long[long_start..], &reversed[reversed_start..]);
    }
}

#[cfg_attr(toom_on_demand, inline)]
fn by_ntt(cpu: Cpu, plan: Plan, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    let coefficients = plan.multiply(cpu, out, long, short, scratch);
    carry_on_primes(cpu, plan.primes, out, coefficients, long.len() + short.len() - 1);
}

#[cfg_attr(toom_on_demand, inline)]
fn carry_on_primes(cpu: Cpu, primes: usize, out: &mut [u64], coefficients: Coefficients<'_>, count: usize) {
    // B^2 is above the product of two primes.
    match primes {
        3 => dispatched!(cpu, |simd| carry::<_, 3>(simd, out, coefficients, count)),
        _ => dispatched!(cpu, |simd| carry::<_, 4>(simd, out, coefficients, count)),
    }
}

/// Writes sum(c_i B^i) over the first `count` coefficients, from their digits by Garner's algorithm.
#[inline(always)]
fn carry<S: Simd, const P: usize>(simd: S, out: &mut [u64], coefficients: Coefficients<'_>, count: usize) {
    let weights = &const { prime_weights::<P>() };
    let garner = coefficients.digits::<S, P>(simd);
    let (mut digits, mut carries) = ([[0; DIGIT_ROW_LEN]; P], Carries::NONE);
    let (out, top) = out.split_at_mut(count);
    for (index, out) in out.chunks_mut(DIGIT_ROW_LEN).enumerate() {
        garner.fill(&mut digits, index * DIGIT_ROW_LEN, out.len());
        for (i, limb) in out.iter_mut().enumerate() {
            *limb = carries.next_limb(weights, core::array::from_fn(|j| digits[j][i]));
        }
    }
    top.fill_with(|| carries.next_limb(weights, [0; P]));
}

const fn prime_weights<const P: usize>() -> Weights<P> {
    let (mut radices, mut index) = ([0; P], 0);
    while index < P {
        radices[index] = PRIMES[index];
        index += 1;
    }
    Weights::new(radices)
}

/// With all digits at their largest, every column is too.
#[test]
fn the_largest_coefficient_of_four_primes_is_carried_exactly() {
    use num_bigint::BigUint;

    let (weights, mut carries) = (prime_weights::<4>(), Carries::NONE);
    let digits = PRIMES.map(|prime| prime - 1);
    let limbs: Vec<u64> = (0..14).map(|i| carries.next_limb(&weights, if i < 10 { digits } else { [0; 4] })).collect();
    let value = |limbs: &[u64]| limbs.iter().rev().fold(BigUint::ZERO, |high, &limb| high * BASE + limb);
    let coefficient = PRIMES.into_iter().product::<BigUint>() - 1_u8;
    assert!(limbs.iter().all(|&limb| limb < BASE));
    assert_eq!(value(&limbs), coefficient * value(&[1; 10]));
}

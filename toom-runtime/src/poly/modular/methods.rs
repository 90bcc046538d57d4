//! The three ways to multiply modulo a word, and the choice among them.

use super::{
    Modulus,
    reduction::{Reducer, Weight, largest_centred},
    words,
};
use crate::{
    arch::{
        simd::{Simd, vectorised},
        with_simd,
    },
    ntt::{
        self, Coefficients,
        garner::{BATCH, DIGIT_ROW_LEN},
        primes::{PRIMES, Prime},
    },
    poly::{
        Wrap,
        float::{self, Bounds, Whole},
    },
    support::error::product_len,
    thresholds::{self, polynomial::NTT_FROM},
};

pub(super) enum Method {
    /// The schoolbook sum on whole words.
    Words,
    Float(float::Plan),
    /// A plan on the fixed primes counts on reduced operands. Unless they are known to be, reduced copies of them go to
    /// the start of the scratch.
    Ntt {
        plan: ntt::Plan,
        needs_copies: bool,
    },
}

impl Method {
    /// Neither operand is empty.
    #[inline(always)]
    pub(super) fn choose(ring: &Modulus, long: usize, short: usize) -> Self {
        let (cpu, bounds) = (ring.cpu, bounds(ring, long, short));
        let thresholds = &thresholds::polynomial::of(cpu.backend()).modular_digits_from;
        match float::Plan::new(cpu, bounds) {
            Some(plan) if short < plan.threshold(thresholds) => Self::Words,
            Some(plan) if !plan.loses_to(cpu, bounds, || ntt_plan(ring, long, short).cost()) => Self::Float(plan),
            _ => {
                let plan = ntt_plan(ring, long, short);
                Self::Ntt { plan, needs_copies: !plan.has_own_prime() }
            }
        }
    }

    /// Checks whether the operands are already reduced, which saves the NTT its copies. The time then depends on their
    /// values.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(toom_unoptimised), inline(always))]
    pub(super) fn look_at(&mut self, ring: &Modulus, operands: [&[u64]; 2]) {
        if let Self::Ntt { needs_copies: needs_copies @ true, .. } = self {
            let modulus = ring.reducer.modulus;
            let is_below = |operand| with_simd!(ring.cpu, |simd| vectorised!(simd, are_below(simd, operand, modulus)));
            *needs_copies = !operands.into_iter().all(is_below);
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn scratch_len(&self, ring: &Modulus, long: usize, short: usize) -> usize {
        match self {
            Self::Words => 0,
            Self::Float(plan) => plan.scratch_len(ring.cpu, bounds(ring, long, short)),
            Self::Ntt { plan, needs_copies } => plan.scratch_len() + if *needs_copies { long + short } else { 0 },
        }
    }

    /// The scratch that suffices for every method. It never falls as a length grows.
    #[inline]
    pub(super) fn most_scratch(ring: &Modulus, long: usize, short: usize) -> usize {
        let without_ntt = float::Plan::most_scratch(ring.cpu, bounds(ring, long, short));
        if short < NTT_FROM {
            return without_ntt;
        }
        let Ok(total) = product_len(long, short) else { return usize::MAX };
        // No NTT is longer than the next power of two.
        let longest = ntt::Plan::whole(total.next_power_of_two() - short, short, ring.reducer.modulus - 1);
        without_ntt.max(total + longest.scratch_len())
    }

    #[inline(always)]
    pub(super) fn multiply(&self, ring: &Modulus, out: &mut [u64], operands: [&[u64]; 2], scratch: &mut [u64]) {
        let (reducer, cpu) = (&ring.reducer, ring.cpu);
        match self {
            Self::Words => words::multiply(reducer.modulus, out, operands),
            Self::Float(plan) => {
                plan.multiply(cpu, (reducer, [largest_centred(reducer.modulus); 2]), out, operands, scratch)
            }
            Self::Ntt { plan, needs_copies } => {
                let (operands, scratch) =
                    if *needs_copies { reduced(ring, operands, scratch) } else { (operands, scratch) };
                with_simd!(cpu, |simd| by_ntt(simd, ring, plan, out, operands, scratch));
            }
        }
    }
}

#[inline(always)]
fn bounds(ring: &Modulus, long: usize, short: usize) -> Bounds {
    Bounds { long, short, largest: [largest_centred(ring.reducer.modulus); 2] }
}

/// A modulus with the roots of unity for the product is the NTT's only prime.
#[inline(never)]
fn ntt_plan(ring: &Modulus, long: usize, short: usize) -> ntt::Plan {
    let plan = ntt::Plan::whole(long, short, ring.reducer.modulus - 1);
    plan.modulo(ring.reducer.modulus).unwrap_or(plan)
}

#[inline(never)]
fn by_ntt<S: Simd>(
    simd: S,
    &Modulus { cpu, reducer, .. }: &Modulus,
    plan: &ntt::Plan,
    out: &mut [u64],
    operands: [&[u64]; 2],
    scratch: &mut [u64],
) {
    let own_prime = plan.own_prime();
    let primes = own_prime.as_ref().map_or_else(|| &Prime::all()[..], core::slice::from_ref);
    let coefficients = match plan.has_small_prime() {
        true => plan.multiply_on::<true>(cpu, primes, out, operands, scratch),
        false => plan.multiply_on::<false>(cpu, primes, out, operands, scratch),
    };
    match plan.primes {
        _ if own_prime.is_some() => vectorised!(simd, {
            let source = coefficients.digits::<S, 1>(simd);
            for (index, out) in out.chunks_mut(BATCH * S::LANES).enumerate() {
                simd.store_several(out, source.at(index * BATCH * S::LANES)[0]);
            }
        }),
        1 => vectorised!(simd, from_ntt::<S, 1>(simd, reducer, out, coefficients)),
        2 => vectorised!(simd, from_ntt::<S, 2>(simd, reducer, out, coefficients)),
        3 => vectorised!(simd, from_ntt::<S, 3>(simd, reducer, out, coefficients)),
        _ => vectorised!(simd, from_ntt::<S, 4>(simd, reducer, out, coefficients)),
    }
}

#[cfg(feature = "alloc")]
#[inline(always)]
fn are_below<S: Simd>(simd: S, coefficients: &[u64], modulus: u64) -> bool {
    let (largest, vectors) = (simd.splat(modulus - 1), coefficients.chunks_exact(S::LANES));
    let mut too_large = simd.less_mask(largest, simd.load_some(vectors.remainder()));
    for vector in vectors {
        too_large |= simd.less_mask(largest, simd.load(vector));
    }
    too_large == 0
}

/// Reduced copies of the operands, and the rest of the scratch. A square stays one slice.
fn reduced<'a>(ring: &Modulus, [long, short]: [&[u64]; 2], scratch: &'a mut [u64]) -> ([&'a [u64]; 2], &'a mut [u64]) {
    let (copies, scratch) = scratch.split_at_mut(long.len() + short.len());
    let (long_copy, short_copy) = copies.split_at_mut(long.len());
    ring.reduce_into(long_copy, long, Wrap::Cyclic);
    if core::ptr::eq(long, short) {
        return ([long_copy, long_copy], scratch);
    }
    ring.reduce_into(short_copy, short, Wrap::Cyclic);
    ([long_copy, short_copy], scratch)
}

/// Reduces each coefficient d0 + p0 d1 + p0 p1 d2 + ... from its `P` mixed-radix digits, each below 2^50.
///
/// Only one term of the quotient can come near 2^49, so `dot` has precision enough. A sum has at most 2^36
/// terms, so d3 < 2^14. And d2 passes 2^44 only if m > 2^54, when the term of d1 is below 2^46.
#[inline(always)]
fn from_ntt<S: Simd, const P: usize>(simd: S, reducer: Reducer, out: &mut [u64], coefficients: Coefficients<'_>) {
    let source = coefficients.digits::<S, P>(simd);
    let (mut weights, mut radix) = ([Weight::default(); P], 1);
    for (weight, prime) in weights[1..].iter_mut().zip(PRIMES) {
        radix = radix * u128::from(prime) % u128::from(reducer.modulus);
        *weight = reducer.weight(radix);
    }
    let mut rows = [[0; DIGIT_ROW_LEN]; P];
    for (index, out) in out.chunks_mut(DIGIT_ROW_LEN).enumerate() {
        source.fill(&mut rows, index * DIGIT_ROW_LEN, out.len());
        let remainders = {
            #[inline(always)]
            |vector: usize| {
                let mut digits = [Whole::of_ints(simd, simd.splat(0)); P];
                for (digit, row) in digits.iter_mut().zip(&rows) {
                    *digit = Whole::of_ints(simd, simd.load(&row[vector * S::LANES..]));
                }
                reducer.dot(simd, digits, &weights, 1)
            }
        };
        let (whole, mut vectors) = (out.len() / S::LANES, out.chunks_exact_mut(S::LANES));
        for (vector, out) in (&mut vectors).enumerate() {
            simd.store(out, remainders(vector));
        }
        if let last @ [_, ..] = vectors.into_remainder() {
            simd.store_some(last, remainders(whole));
        }
    }
}

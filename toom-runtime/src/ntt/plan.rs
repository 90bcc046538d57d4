//! The primes, the length and the memory of an NTT product.

use core::ops::Range;

use super::{
    blocks::Blocks,
    packing::Packing,
    primes::{self, Prime, WithRoots},
    residues::PRIME_BITS,
};
use crate::{
    arch::simd::WIDEST,
    support::{scratch::aligned, threads::SHORTEST_THREADED},
};

/// A product has four stages of about equal cost: two forward NTTs, the inverse one, and the CRT with
/// the carries. Every slice but the first saves one, since the short operand is transformed already.
const STAGES: u64 = 4;

/// A slice's NTT is up to 2^4 times the short operand's length, rounded up. One more doubling would
/// save at most 1/32 of the length in overlap, and cost more than that in its extra level.
const MOST_DOUBLINGS: u32 = 4;

/// The moduli that `bounds` checks as their own primes. Folding could not reduce a word by a smaller one in one step.
pub(super) const OWN_PRIMES: Range<u64> = 1 << 20..1 << PRIME_BITS;
/// The most for a small prime times the length of a block.
pub(super) const MOST_GROWTH: u64 = 1 << PRIME_BITS;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) primes: usize,
    /// The modulus, if that is the only prime.
    own: Option<WithRoots>,
    pub(super) packing: Packing,
    pub(super) blocks: Blocks,
    pub(super) strategy: Strategy,
    pub(super) is_threaded: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Strategy {
    /// One NTT for the whole product. The second operand is transformed a block at a time, in a buffer
    /// as long as the first block. The result's memory serves for buffers, and the scratch has so many more.
    Whole { spare_buffers: usize },
    /// The long operand goes in slices of `slice_len` limbs, which share the NTT of the `short` one.
    Sliced { slice_len: usize, short: usize },
}

/// The parts of the scratch: their lengths, or the parts themselves.
pub(super) struct Scratch<T> {
    /// The first operand and then the product, modulo each prime.
    pub(super) residues: T,
    /// The second operand's spare buffers, or its whole NTT.
    pub(super) second: T,
    /// The limbs where one slice's product overlaps the next.
    pub(super) overlap: T,
}

impl Plan {
    /// One NTT for the product of polynomials of these lengths, with coefficients up to `largest`.
    pub(crate) fn whole(long: usize, short: usize, largest: u64) -> Self {
        Self::unsliced(primes::count_for(short, largest), Packing::Limbs, long, short)
    }

    /// The same product modulo `modulus` alone, if that has the roots of unity and saves a prime. Its operands need not
    /// be reduced.
    pub(crate) fn modulo(self, modulus: u64) -> Option<Self> {
        let may_serve =
            self.primes > 1 && OWN_PRIMES.contains(&modulus) && modulus & (self.blocks.first_len() as u64 - 1) == 1;
        Some(Self { primes: 1, own: Some(may_serve.then(|| WithRoots::find(modulus))??), ..self })
    }

    /// Whether this plan is from `modulo`.
    pub(crate) fn has_own_prime(&self) -> bool {
        self.own.is_some()
    }

    /// The tables for the modulus of a plan from `modulo`.
    pub(crate) fn own_prime(&self) -> Option<Prime> {
        self.own.map(|modulus| Prime::new(modulus, 0))
    }

    /// Whether a sum of residues stays exact when it doubles at every level of the inverse transform.
    pub(crate) fn has_small_prime(&self) -> bool {
        self.own.is_some_and(|own| own.p <= MOST_GROWTH / self.blocks.first_len() as u64)
    }

    /// The time of a plan without slices, in the units of `Blocks::cost`. The constants are measured on a Zen 5.
    pub(crate) fn cost(&self) -> u64 {
        const OWN_TABLES: u64 = 4000;
        let cost = self.primes as u64 * self.blocks.cost() + if self.has_own_prime() { OWN_TABLES } else { 0 };
        if self.has_small_prime() { cost - cost / 5 } else { cost }
    }

    /// For a product of integers modulo B^n - 1, with n >= `least`, which is more than either length. The whole
    /// product is such a one too, and is taken if it is cheaper. Returns n as well.
    #[cfg(feature = "alloc")]
    pub(crate) fn wrapping(least: usize, long: usize, short: usize) -> (Self, usize) {
        let packing = Packing::for_limbs(short);
        let whole = Self::unsliced(packing.primes(), packing, packing.coefficients(long), packing.coefficients(short));
        let cyclic = Blocks { len: packing.coefficients(least).next_power_of_two() };
        match cyclic.len < whole.blocks.len && cyclic.len >= super::convolution::SHORTEST {
            true => (
                Self { blocks: cyclic, strategy: Strategy::Whole { spare_buffers: 0 }, ..whole },
                packing.limb(cyclic.len),
            ),
            false => (whole, least.max(long + short)),
        }
    }

    /// The words of one operand's transform.
    pub(crate) fn transform_len(&self) -> usize {
        self.primes * self.blocks.len
    }

    /// The lengths count coefficients.
    fn unsliced(primes: usize, packing: Packing, long: usize, short: usize) -> Self {
        let product_len = long + short - 1;
        let blocks = Blocks::covering(product_len);
        let strategy = Strategy::Whole { spare_buffers: usize::from(blocks.first_len() > product_len) };
        Self { primes, own: None, packing, blocks, strategy, is_threaded: false }
    }

    /// The cheapest plan for integers that fits this much scratch.
    pub(crate) fn for_limbs(long: usize, short: usize, scratch: usize) -> Option<Self> {
        Self::packed(Packing::for_limbs(short), long, short, scratch)
    }

    #[inline]
    pub(super) fn packed(packing: Packing, long: usize, short: usize, scratch: usize) -> Option<Self> {
        let (m, n) = (packing.coefficients(long), packing.coefficients(short));
        let whole = Self::unsliced(packing.primes(), packing, m, n);
        let (mut best, mut least_cost) = (None, u64::MAX);
        let mut consider = |plan: Self, slices: usize| {
            let cost = ((STAGES - 1) * slices as u64 + 1) * plan.blocks.cost();
            if cost < least_cost && plan.scratch_len() <= scratch {
                (best, least_cost) = (Some(plan), cost);
            }
        };
        let mut len = 2 * n.next_power_of_two();
        while len < m && len >> MOST_DOUBLINGS <= n.next_power_of_two() {
            let slices = m.div_ceil(len - n + 1);
            let slice_len = long.div_ceil(slices);
            let blocks = Blocks::covering(packing.coefficients(slice_len) + n - 1);
            consider(Self { blocks, strategy: Strategy::Sliced { slice_len, short }, ..whole }, slices);
            len *= 2;
        }
        consider(whole, 1);
        best
    }

    /// Uses threads if they pay. The second thread needs a buffer too: if the result's `out_len` limbs
    /// cannot hold two, it gets a spare one, as long as the scratch allows.
    pub(crate) fn with_threads(mut self, out_len: usize, scratch: usize) -> Self {
        self.is_threaded = self.blocks.len >= SHORTEST_THREADED;
        let buffer_len = self.blocks.first_len();
        let needs_buffer = self.is_threaded && out_len < 2 * buffer_len + WIDEST;
        let buffer_fits = self.scratch_len() + buffer_len <= scratch;
        if let Strategy::Whole { spare_buffers } = &mut self.strategy {
            *spare_buffers += usize::from(needs_buffer && buffer_fits);
        }
        self
    }

    fn scratch_lens(&self) -> Scratch<usize> {
        let residues = self.transform_len();
        match self.strategy {
            Strategy::Whole { spare_buffers } => {
                Scratch { residues, second: spare_buffers * self.blocks.first_len(), overlap: 0 }
            }
            Strategy::Sliced { short, .. } => Scratch { residues, second: residues, overlap: short },
        }
    }

    /// All the parts, and the most that aligning them can skip.
    pub(crate) fn scratch_len(&self) -> usize {
        let Scratch { residues, second, overlap } = self.scratch_lens();
        residues + second + overlap + (WIDEST - 1)
    }

    #[inline]
    pub(super) fn split_scratch<'a>(&self, scratch: &'a mut [u64]) -> Scratch<&'a mut [u64]> {
        let lens = self.scratch_lens();
        let (residues, rest) = aligned(scratch).split_at_mut(lens.residues);
        let (second, rest) = rest.split_at_mut(lens.second);
        Scratch { residues, second, overlap: &mut rest[..lens.overlap] }
    }
}

#[test]
fn a_second_buffer_must_fit_the_scratch() {
    let plan = Plan::whole(5_000_000, 5_000_000, u64::MAX);
    let (alone, buffer) = (plan.scratch_len(), plan.blocks.first_len());
    let threaded = [buffer - 1, buffer].map(|extra| plan.with_threads(10_000_000, alone + extra).scratch_len());
    assert_eq!(threaded, [alone, alone + buffer]);
}

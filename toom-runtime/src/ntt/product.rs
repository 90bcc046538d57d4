//! Runs a plan: a convolution for each prime and block, the CRT over the blocks, and the carries.

use super::{
    block_crt,
    blocks::Block,
    convolution::{Convolution, Second},
    folding::Folder,
    garner::Coefficients,
    packing::Packing,
    plan::{Plan, Scratch, Strategy},
    primes::Prime,
};
use crate::{
    arch::{Cpu, simd::WIDEST},
    support::{
        limbs::in_slices,
        scratch::aligned,
        threads::{for_each_task, join},
    },
};

/// The residues of one block modulo one prime.
struct Part<'a> {
    prime: &'a Prime,
    block: Block,
    residues: &'a mut [u64],
}

impl Plan {
    /// The product of two integers, by a plan from `for_limbs`.
    pub(crate) fn multiply_limbs(&self, cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        debug_assert!(out.len() == long.len() + short.len());
        if let Strategy::Sliced { slice_len, .. } = self.strategy {
            let Scratch { residues, second: kept, overlap } = self.split_scratch(scratch);
            self.keep(cpu, kept, short);
            in_slices(out, long, slice_len, overlap, &mut |out, slice| {
                self.carry(cpu, self.multiply_by_kept(cpu, slice, kept, residues), out);
            });
        } else {
            self.carry(cpu, self.multiply(cpu, out, long, short, scratch), out);
        }
    }

    /// Writes the integer that the coefficients make.
    pub(crate) fn carry(&self, cpu: Cpu, coefficients: Coefficients<'_>, out: &mut [u64]) {
        match self.packing {
            Packing::Limbs => coefficients.carry_into::<3, { Packing::Limbs as usize }>(cpu, self.is_threaded, out),
            Packing::Wide => coefficients.carry_into::<4, { Packing::Wide as usize }>(cpu, self.is_threaded, out),
            Packing::Widest => coefficients.carry_into::<4, { Packing::Widest as usize }>(cpu, self.is_threaded, out),
        }
    }

    /// Writes the transform of b, which takes `transform_len` words.
    pub(crate) fn keep(&self, cpu: Cpu, kept: &mut [u64], b: &[u64]) {
        self.for_each(self.parts(Prime::all(), kept), |part| self.convolve::<false>(cpu, part, [b, b], Second::Absent));
    }

    /// The coefficients of ab, from the transform of b. `residues` is as long as that.
    pub(crate) fn multiply_by_kept<'a>(
        &self,
        cpu: Cpu,
        a: &[u64],
        mut kept: &[u64],
        residues: &'a mut [u64],
    ) -> Coefficients<'a> {
        let pairs =
            self.parts(Prime::all(), residues).map_while(|part| Some((kept.split_off(..part.block.len)?, part)));
        self.for_each(pairs, |(b, part)| self.convolve::<false>(cpu, part, [a, a], Second::Transformed(b)));
        self.combine_blocks(cpu, Prime::all(), residues)
    }

    /// The coefficients of ab, by a plan without slices. `out`, at least as long as they are, is working memory.
    pub(crate) fn multiply<'a>(
        &self,
        cpu: Cpu,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &'a mut [u64],
    ) -> Coefficients<'a> {
        self.multiply_on::<false>(cpu, Prime::all(), out, [a, b], scratch)
    }

    /// The same on these primes, which are `own_prime` if the plan has one. `SMALL` needs `has_small_prime`.
    pub(crate) fn multiply_on<'a, const SMALL: bool>(
        &self,
        cpu: Cpu,
        primes: &'a [Prime],
        out: &mut [u64],
        [a, b]: [&[u64]; 2],
        scratch: &'a mut [u64],
    ) -> Coefficients<'a> {
        let Scratch { residues, second: spare, .. } = self.split_scratch(scratch);
        if core::ptr::eq(a, b) {
            self.for_each(self.parts(primes, residues), |part| self.convolve::<SMALL>(cpu, part, [a, b], Second::Same));
        } else {
            let buffer_len = self.blocks.first_len();
            let out = if out.len() >= buffer_len + WIDEST { aligned(out) } else { out };
            let mut buffers = out.chunks_exact_mut(buffer_len).chain(spare.chunks_exact_mut(buffer_len));
            let buffer = buffers.next().expect("the plan provides a buffer");
            let second_buffer = if self.is_threaded { buffers.next() } else { None };
            for_each_task(self.parts(primes, residues), buffer, second_buffer, |part, buffer| {
                let second = Second::Fresh(&mut buffer[..part.block.len]);
                self.convolve::<SMALL>(cpu, part, [a, b], second);
            });
        }
        self.combine_blocks(cpu, primes, residues)
    }

    /// For tasks that need no buffer.
    fn for_each<T>(&self, tasks: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
        for_each_task(tasks, &mut [], self.is_threaded.then_some(&mut []), |task, _| work(task));
    }

    /// Cuts `residues` into each prime's blocks.
    fn parts<'a>(&self, primes: &'a [Prime], mut residues: &'a mut [u64]) -> impl Iterator<Item = Part<'a>> + Send {
        let (blocks, count) = (self.blocks, self.blocks.count());
        (0..self.primes * count).map_while(move |index| {
            let (prime, block) = (&primes[index / count], blocks.get(index % count));
            Some(Part { prime, block, residues: residues.split_off_mut(..block.len)? })
        })
    }

    /// `b` is read only if `second` is fresh.
    fn convolve<const SMALL: bool>(&self, cpu: Cpu, part: Part<'_>, [a, b]: [&[u64]; 2], mut second: Second<'_>) {
        let Part { prime, block, residues } = part;
        let is_threaded = self.is_threaded;
        let folder = Folder { cpu, p: prime.value, block, is_threaded };
        let fold_b = || second.fresh().map(|residues| folder.fold(residues, b, self.packing));
        join(is_threaded, || folder.fold(residues, a, self.packing), fold_b);
        Convolution::<SMALL> { cpu, prime, is_threaded }.run(block.node(), residues, second);
    }

    fn combine_blocks<'a>(&self, cpu: Cpu, primes: &'a [Prime], residues: &'a mut [u64]) -> Coefficients<'a> {
        let len = self.blocks.len;
        self.for_each(residues.chunks_exact_mut(len).zip(&primes[..self.primes]), |(run, prime)| {
            block_crt::combine(cpu, prime, self.blocks, self.is_threaded, run);
        });
        Coefficients { primes, residues, len, excess_bits: (self.blocks.first_len() / 2).ilog2() }
    }
}

/// The ladder takes the NTT only for long operands, and four primes with a wide packing only for millions of limbs.
/// This forces them. Steps of 64 reach every arrangement of blocks, and the neighbours lie on each side of its edge.
#[cfg(feature = "std")]
#[test]
fn each_packing_at_every_arrangement_of_blocks() {
    use std::{vec, vec::Vec};

    let mut rng = fastrand::Rng::with_seed(80);
    let short_shapes =
        (4..700).step_by(3).flat_map(|long| [(long, long), (long, 4 + long % 11), (long + 1, long / 2 + 2)]);
    let long_shapes = [(2_640, 2_641), (5_281, 9), (9_001, 257), (41_001, 300), (20_481, 20_480), (43_003, 22_222)];
    let totals = (128..=4352).step_by(64).flat_map(|total| [total, total + 1, total + 2]);
    for (m, n) in short_shapes.chain(long_shapes).chain(totals.map(|total| (total - total / 3, total / 3))) {
        let (m, n, is_all_ones) = (m.max(n), m.min(n), rng.u8(..4) == 0);
        let mut limbs = |len| (0..len).map(|_| if is_all_ones { u64::MAX } else { rng.u64(..) }).collect::<Vec<_>>();
        let (long, short) = (limbs(m), limbs(n));
        let short = if m == n && m % 2 == 0 { &long } else { &short };
        let mut expected = toom_testkit::oracle(&long, short);
        expected.resize(m + n, 0);
        for cpu in crate::Backend::available().flat_map(Cpu::new) {
            let products = [
                (Packing::Limbs, false),
                (Packing::Wide, m % 2 == 0),
                (Packing::Widest, false),
                (Packing::Widest, true),
            ]
            .map(|(packing, threads)| {
                let plan = Plan::packed(packing, m, n, usize::MAX).unwrap();
                let plan = if threads { plan.with_threads(m + n, usize::MAX) } else { plan };
                let (mut out, mut scratch) = (vec![u64::MAX; m + n], vec![u64::MAX; plan.scratch_len()]);
                plan.multiply_limbs(cpu, &mut out, &long, short, &mut scratch);
                out
            });
            assert!(products.iter().all(|product| *product == expected), "{m} x {n} on {cpu:?}");
        }
    }
}

//! An exact number-theoretic transform: each limb is a coefficient, and the product is found
//! modulo enough 50-bit primes to fix it. `f64` lanes carry the residues.

mod blocks;
#[cfg(test)]
mod bounds;
mod butterflies;
mod convolution;
mod field;
mod garner;
pub(crate) mod primes;

pub(crate) use self::garner::{BATCH, Coefficients};
use self::{
    blocks::{Blocks, Folder},
    convolution::{Convolution, Second},
    primes::PRIMES,
};
use crate::{
    backend::Cpu,
    engine::in_slices,
    platform::with_simd,
    scratch::aligned,
    simd::{Simd, WIDEST},
    threads::join,
};

/// From here up, threads save more than they cost.
const SHORTEST_THREADED: usize = 1 << 15;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) primes: usize,
    blocks: Blocks,
    keep: Keep,
}

/// Where the second operand's residues stand.
#[derive(Clone, Copy, Debug)]
enum Keep {
    /// One block at a time, in the result's memory.
    InOut,
    /// One block at a time, because the result is too short.
    InScratch,
    /// All of them, for every slice of the first operand.
    ForSlices { slice_len: usize, short: usize },
}

impl Plan {
    /// One transform for the whole product, with coefficients up to `largest`.
    pub(crate) fn whole(long: usize, short: usize, largest: u64) -> Self {
        let blocks = Blocks::covering(long + short - 1);
        let keep = if blocks.first_len() < long + short { Keep::InOut } else { Keep::InScratch };
        Self { primes: primes::count_for(short, largest), blocks, keep }
    }

    /// The cheapest plan for integers that can do with this much scratch.
    pub(crate) fn for_limbs(long: usize, short: usize, scratch: usize) -> Option<Self> {
        let whole = Self::whole(long, short, u64::MAX);
        let lens = (1..5).map(|doublings| short.next_power_of_two() << doublings).take_while(|&len| len < long);
        let sliced = lens.map(|len| {
            let slices = long.div_ceil(len - short + 1);
            let slice_len = long.div_ceil(slices);
            let blocks = Blocks::covering(slice_len + short - 1);
            (
                Self { blocks, keep: Keep::ForSlices { slice_len, short }, ..whole },
                (3 * slices as u64 + 1) * blocks.cost(),
            )
        });
        let plans = sliced.chain([(whole, 4 * whole.blocks.cost())]).filter(|(plan, _)| plan.scratch_len() <= scratch);
        plans.min_by_key(|&(_, cost)| cost).map(|(plan, _)| plan)
    }

    pub(crate) fn scratch_len(&self) -> usize {
        let residues = self.primes * self.blocks.0;
        let kept = match self.keep {
            Keep::InOut => 0,
            Keep::InScratch => self.blocks.first_len(),
            Keep::ForSlices { short, .. } => residues + short,
        };
        residues + kept + WIDEST - 1
    }

    pub(crate) fn multiply_limbs(
        &self,
        cpu: Cpu,
        is_threaded: bool,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
        scratch: &mut [u64],
    ) {
        let is_threaded = is_threaded && self.blocks.0 >= SHORTEST_THREADED;
        with_simd!(cpu, |simd| {
            let carry = |coefficients: Coefficients<'_>, out: &mut [u64]| match self.primes {
                3 => coefficients.carry_into::<_, 3>(simd, is_threaded, out),
                _ => coefficients.carry_into::<_, 4>(simd, is_threaded, out),
            };
            if let Keep::ForSlices { slice_len, .. } = self.keep {
                let (residues, rest) = aligned(scratch).split_at_mut(self.primes * self.blocks.0);
                let (kept, saved) = rest.split_at_mut(residues.len());
                let mut second = Second::Fresh;
                in_slices(out, long, slice_len, &mut saved[..short.len()], |out, slice| {
                    carry(self.residues(simd, is_threaded, second, [slice, short], residues, kept), out);
                    second = Second::Transformed;
                });
            } else {
                carry(self.multiply(simd, is_threaded, out, long, short, scratch), out);
            }
        });
    }

    /// The coefficients of a whole product. It overwrites `out`, which is at least as long as they are.
    pub(crate) fn multiply<'a, S: Simd>(
        &self,
        simd: S,
        is_threaded: bool,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &'a mut [u64],
    ) -> Coefficients<'a> {
        let (residues, rest) = aligned(scratch).split_at_mut(self.primes * self.blocks.0);
        let kept = match self.keep {
            Keep::InOut if out.len() >= self.blocks.first_len() + WIDEST => aligned(out),
            Keep::InOut => out,
            _ => rest,
        };
        let second = if core::ptr::eq(a, b) { Second::Same } else { Second::Fresh };
        self.residues(simd, is_threaded, second, [a, b], residues, kept)
    }

    fn residues<'a, S: Simd>(
        &self,
        simd: S,
        is_threaded: bool,
        second: Second,
        [a, b]: [&[u64]; 2],
        residues: &'a mut [u64],
        kept: &mut [u64],
    ) -> Coefficients<'a> {
        let len = self.blocks.0;
        for (index, (run, prime)) in residues.chunks_exact_mut(len).zip(&PRIMES).enumerate() {
            let folder = Folder { simd, prime, is_threaded };
            for block in self.blocks.iter() {
                let start = if matches!(self.keep, Keep::ForSlices { .. }) { index * len + block.start } else { 0 };
                let y = if second == Second::Same { &mut [] } else { &mut kept[start..][..block.len] };
                let x = &mut run[block.start..][..block.len];
                join(
                    is_threaded,
                    || folder.load(block, x, a),
                    || (second == Second::Fresh).then(|| folder.load(block, y, b)),
                );
                Convolution { simd, prime, second, is_threaded }.run(block.node(), x, y);
            }
            folder.combine(self.blocks, run);
        }
        Coefficients { residues, len, excess_bits: self.blocks.first_len().ilog2() - 1 }
    }
}

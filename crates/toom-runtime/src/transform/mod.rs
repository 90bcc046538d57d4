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
    blocks::{Block, Blocks, Folder},
    convolution::{Convolution, Second},
    primes::{PRIMES, Prime},
};
use crate::{
    backend::Cpu,
    engine::in_slices,
    platform::with_simd,
    scratch::aligned,
    simd::{Simd, WIDEST},
    threads::{SHORTEST_THREADED, join, share},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) primes: usize,
    blocks: Blocks,
    keep: Keep,
    is_threaded: bool,
}

/// Where the second operand's residues stand.
#[derive(Clone, Copy, Debug)]
enum Keep {
    /// Only those of the block in hand, in a room as long as the first block. The result's memory
    /// is cut into rooms, and the scratch has so many more.
    InRooms { spare: usize },
    /// All of them, for every slice of the first operand.
    ForSlices { slice_len: usize, short: usize },
}

impl Plan {
    /// One transform for the whole product, with coefficients up to `largest`.
    pub(crate) fn whole(long: usize, short: usize, largest: u64) -> Self {
        let blocks = Blocks::covering(long + short - 1);
        let keep = Keep::InRooms { spare: usize::from(blocks.first_len() >= long + short) };
        Self { primes: primes::count_for(short, largest), blocks, keep, is_threaded: false }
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

    /// Uses threads if they pay, with a second room for a product of `len` limbs if the scratch allows one.
    pub(crate) fn with_threads(mut self, len: usize, scratch: usize) -> Self {
        self.is_threaded = self.blocks.0 >= SHORTEST_THREADED;
        let room_len = self.blocks.first_len();
        let wants_room = self.is_threaded && len < 2 * room_len + WIDEST && self.scratch_len() + room_len <= scratch;
        if let Keep::InRooms { spare } = &mut self.keep {
            *spare += usize::from(wants_room);
        }
        self
    }

    pub(crate) fn scratch_len(&self) -> usize {
        let residues = self.primes * self.blocks.0;
        let kept = match self.keep {
            Keep::InRooms { spare } => spare * self.blocks.first_len(),
            Keep::ForSlices { short, .. } => residues + short,
        };
        residues + kept + WIDEST - 1
    }

    pub(crate) fn multiply_limbs(&self, cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        with_simd!(cpu, |simd| {
            let carry = |coefficients: Coefficients<'_>, out: &mut [u64]| match self.primes {
                3 => coefficients.carry_into::<_, 3>(simd, self.is_threaded, out),
                _ => coefficients.carry_into::<_, 4>(simd, self.is_threaded, out),
            };
            if let Keep::ForSlices { slice_len, .. } = self.keep {
                let (residues, rest) = aligned(scratch).split_at_mut(self.primes * self.blocks.0);
                let (kept, saved) = rest.split_at_mut(residues.len());
                let mut second = Second::Fresh;
                in_slices(out, long, slice_len, &mut saved[..short.len()], |out, slice| {
                    self.share(self.parts(residues).zip(self.parts(kept)), |(part, (.., y))| {
                        self.convolve(simd, second, [slice, short], part, y);
                    });
                    carry(self.combine(simd, residues), out);
                    second = Second::Transformed;
                });
            } else {
                carry(self.multiply(simd, out, long, short, scratch), out);
            }
        });
    }

    /// The coefficients of a whole product. It overwrites `out`, which is at least as long as they are.
    pub(crate) fn multiply<'a, S: Simd>(
        &self,
        simd: S,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &'a mut [u64],
    ) -> Coefficients<'a> {
        let (residues, spare) = aligned(scratch).split_at_mut(self.primes * self.blocks.0);
        if core::ptr::eq(a, b) {
            self.share(self.parts(residues), |part| self.convolve(simd, Second::Same, [a, b], part, &mut []));
        } else {
            let room_len = self.blocks.first_len();
            let out = if out.len() >= room_len + WIDEST { aligned(out) } else { out };
            let mut rooms = out.chunks_exact_mut(room_len).chain(spare.chunks_exact_mut(room_len));
            let room = rooms.next().expect("the plan has a room");
            share(self.parts(residues), room, rooms.find(|_| self.is_threaded), |part, room| {
                let y = &mut room[..part.1.len];
                self.convolve(simd, Second::Fresh, [a, b], part, y);
            });
        }
        self.combine(simd, residues)
    }

    fn share<T>(&self, tasks: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
        share(tasks, &mut [], self.is_threaded.then_some(&mut []), |task, _| work(task));
    }

    /// Each prime's blocks, with their memory.
    fn parts<'a>(&self, mut residues: &'a mut [u64]) -> impl Iterator<Item = Part<'a>> + Send {
        let blocks = PRIMES[..self.primes].iter().flat_map(|prime| self.blocks.iter().map(move |block| (prime, block)));
        blocks.map_while(move |(prime, block)| Some((prime, block, residues.split_off_mut(..block.len)?)))
    }

    fn convolve<S: Simd>(&self, simd: S, second: Second, [a, b]: [&[u64]; 2], part: Part<'_>, y: &mut [u64]) {
        let ((prime, block, x), is_threaded) = (part, self.is_threaded);
        let folder = Folder { simd, prime, is_threaded };
        join(is_threaded, || folder.load(block, x, a), || (second == Second::Fresh).then(|| folder.load(block, y, b)));
        Convolution { simd, prime, second, is_threaded }.run(block.node(), x, y);
    }

    fn combine<'a, S: Simd>(&self, simd: S, residues: &'a mut [u64]) -> Coefficients<'a> {
        let (len, is_threaded) = (self.blocks.0, self.is_threaded);
        self.share(residues.chunks_exact_mut(len).zip(&PRIMES), |(run, prime)| {
            Folder { simd, prime, is_threaded }.combine(self.blocks, run);
        });
        Coefficients { residues, len, excess_bits: self.blocks.first_len().ilog2() - 1 }
    }
}

/// The residues of one block modulo one prime.
type Part<'a> = (&'static Prime, Block, &'a mut [u64]);

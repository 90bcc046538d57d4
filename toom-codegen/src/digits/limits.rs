//! The digit widths for operands whose length is known only at run time.

use std::ops::RangeInclusive;

use super::{
    level::Level,
    plan::{DIGIT_BITS, Operation, Tree},
};
use crate::{error::Error, schedule::Schedule, spec::Spec, tables::Tables};

/// Measured: a kernel whose points need narrower digits than this is faster on limbs, with wide digits below it.
const NARROWEST_RUN_TIME_DIGITS: u32 = 24;

/// Past this many pairs the NTT is as fast (measured on a Zen 3), and the blocks would not fit the runtime's stack.
const MOST_PAIRS: usize = 640;

/// The proof allows digits of `bits` bits in operands of up to `pairs` pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// B.
    pub bits: u32,
    /// The most pairs.
    pub pairs: usize,
}

impl Limit {
    /// The longest operand within the limit.
    pub fn limbs(self) -> usize {
        self.pairs * 2 * self.bits as usize / 64
    }
}

/// The limits that the runtime chooses a width from, the widest first: under a kernel's level, or with Karatsuba's alone.
pub fn limits(operation: Operation, top: Option<&Level>, karatsuba: &Level) -> Vec<Limit> {
    let (tree, mut limits) = (Tree { operation, top, karatsuba }, Vec::<Limit>::new());
    for bits in (NARROWEST_RUN_TIME_DIGITS..=*DIGIT_BITS.end()).rev() {
        let shortest = limits.last().map_or(top.map_or(1, Level::shortest), |wider| wider.pairs + 1);
        limits.extend(tree.most_pairs(bits, shortest..=MOST_PAIRS).map(|pairs| Limit { bits, pairs }));
    }
    limits
}

/// The level that a kernel runs on digits, if the proof allows it any that are wide enough. It interpolates by `flow`,
/// so a kernel that asks for another schedule has none.
pub fn kernel_level(spec: &Spec, tables: &Tables) -> Result<Option<Level>, Error> {
    if spec.schedule.is_some_and(|schedule| schedule != Schedule::Flow) {
        return Ok(None);
    }
    // The bounds are least for the shortest square on the narrowest digits.
    let has_limits = |level: &Level| {
        let tree = Tree { operation: Operation::Square, top: Some(level), karatsuba: &Level::karatsuba() };
        level.shortest() <= MOST_PAIRS && tree.bounds(level.shortest(), NARROWEST_RUN_TIME_DIGITS).fit()
    };
    Ok(Level::new(tables, NARROWEST_RUN_TIME_DIGITS)?.filter(has_limits))
}

impl Tree<'_> {
    /// The most pairs within `range` that `bits`-bit digits allow. A tree is part of that for any longer operand, so
    /// the bounds only grow with the length.
    fn most_pairs(self, bits: u32, range: RangeInclusive<usize>) -> Option<usize> {
        let lens: Vec<usize> = range.collect();
        lens[..lens.partition_point(|&pairs| self.bounds(pairs, bits).fit())].last().copied()
    }
}

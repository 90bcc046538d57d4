//! The levels that a product runs, and the vectors that they run on.

use super::polynomial::{Below, Karatsuba, Limit, WideKaratsuba};
use crate::arch::{
    Vectors,
    digits::{Block, DigitSimd},
    portable::Wide,
};

/// A kernel's own level on digits.
#[derive(Debug)]
pub struct DigitLevel {
    /// The pieces of each operand.
    pub pieces: usize,
    /// The points whose product is kept in the work memory.
    pub evaluated: usize,
    /// The fewest pairs that it splits.
    pub shortest: usize,
    /// Its columns come out 2^`scale` times too large.
    pub scale: u32,
    /// For products and for squares, from the widest digits down.
    pub limits: [&'static [Limit]; 2],
    /// The level, with the arguments of [`Below::multiply`].
    pub run: Level,
}

type Level = fn(Vectors, &mut [Block], &[Block], usize, &mut [Block], Karatsuba);

/// All the levels of a product, with the proof's limits for them.
pub(super) trait Tree: Below {
    type Simd: DigitSimd;

    fn simd(self) -> Self::Simd;

    /// From the widest digits down.
    fn limits(self) -> &'static [Limit];

    /// The blocks of work for a slice and a shorter operand of so many pairs, unless they are too few to split.
    fn work_len(self, slice: usize, short: usize) -> Option<usize>;

    /// The columns come out 2^`scale` times too large.
    fn scale(self) -> u32;
}

/// Karatsuba's levels on vectors, perhaps under a kernel's own.
#[derive(Clone, Copy)]
pub(super) struct OnVectors<'a> {
    pub(super) top: Option<&'a DigitLevel>,
    pub(super) below: Karatsuba,
}

impl Below for OnVectors<'_> {
    #[inline(always)]
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        match self.top {
            Some(top) => (top.run)(self.below.simd, out, pairs, live, work, self.below),
            None => self.below.multiply(out, pairs, live, work),
        }
    }
}

impl Tree for OnVectors<'_> {
    type Simd = Vectors;

    #[inline(always)]
    fn simd(self) -> Vectors {
        self.below.simd
    }

    #[inline(always)]
    fn limits(self) -> &'static [Limit] {
        self.top.map_or(self.below.limits(), |top| top.limits[usize::from(self.below.is_square)])
    }

    #[inline(always)]
    fn work_len(self, slice: usize, short: usize) -> Option<usize> {
        let Some(top) = self.top else { return Some(Karatsuba::work_len(slice)) };
        let piece = slice.div_ceil(top.pieces);
        (short >= top.shortest).then(|| 2 * top.evaluated * piece + Karatsuba::work_len(piece))
    }

    #[inline(always)]
    fn scale(self) -> u32 {
        self.top.map_or(0, |top| top.scale)
    }
}

impl Tree for WideKaratsuba {
    type Simd = Wide;

    fn simd(self) -> Wide {
        Wide
    }

    fn limits(self) -> &'static [Limit] {
        WideKaratsuba::limits(self)
    }

    /// As [`Karatsuba::work_len`] shows.
    fn work_len(self, slice: usize, _: usize) -> Option<usize> {
        Some(2 * slice)
    }

    fn scale(self) -> u32 {
        0
    }
}

//! The product of two polynomials of pairs: Karatsuba's method down to an unrolled leaf.

use super::routines::{
    Below, FALLBACK, Lane, Limit, VECTOR, WIDE, WORK_PER_PAIR, karatsuba, vector_product, vector_square, wide_product,
    wide_square,
};
use crate::{
    arch::{
        PORTABLE_IS_FALLBACK, Vectors,
        digits::{Block, DigitSimd},
        portable::Wide,
    },
    thresholds::integer::FEWEST_IN_DIGITS,
};

/// All the levels and leaves of a product, on one kind of lane.
pub(super) trait Tree: Below {
    type Simd: DigitSimd;
    const LANE: Lane;
    /// It takes no fewer pairs than this.
    const FEWEST_PAIRS: usize;
    /// Whether each digit width has its own copy of the conversions from and to limbs.
    const IS_COMPILED_PER_WIDTH: bool;

    fn simd(self) -> Self::Simd;
    fn is_square(self) -> bool;
}

/// The blocks of work for a product of so many pairs.
pub(super) const fn work_len(lane: &Lane, pairs: usize) -> usize {
    if pairs <= lane.longest_leaf { 0 } else { WORK_PER_PAIR * pairs }
}

#[inline(never)]
fn clear(out: &mut [Block]) {
    out.fill(Block::ZERO);
}

/// The levels and leaves on vectors. For a square, only the sum of the lanes a1 b0 and a0 b1 is right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Karatsuba {
    pub(crate) simd: Vectors,
    pub(crate) is_square: bool,
}

impl Karatsuba {
    /// The limits for digits in 0 .. 2^B, from the widest down.
    pub(crate) fn limits(self) -> &'static [Limit] {
        VECTOR.limits[usize::from(self.is_square)]
    }

    /// The blocks of work for a product of so many pairs.
    pub(crate) const fn work_len(pairs: usize) -> usize {
        work_len(&VECTOR, pairs)
    }

    /// As `Below::multiply`, also for fewer than `FEWEST_PAIRS`.
    #[inline(always)]
    pub(crate) fn multiply_any(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        if pairs.len() < Self::FEWEST_PAIRS {
            self.short_leaf(out, pairs)
        } else {
            self.multiply(out, pairs, live, work)
        }
    }

    // These two are not inlined, so that all callers share one copy. Each assertion lets the compiler drop the other leaves.
    #[inline(never)]
    fn short_leaf(self, out: &mut [Block], pairs: &[Block]) {
        assert!(pairs.len() < Self::FEWEST_PAIRS);
        self.any_leaf(out, pairs);
    }

    #[inline(never)]
    fn leaf(self, out: &mut [Block], pairs: &[Block]) {
        assert!(pairs.len() >= Self::FEWEST_PAIRS);
        self.any_leaf(out, pairs);
    }

    #[inline(always)]
    fn any_leaf(self, out: &mut [Block], pairs: &[Block]) {
        if self.is_square { vector_square(self.simd, out, pairs) } else { vector_product(self.simd, out, pairs) }
    }
}

impl Below for Karatsuba {
    #[inline(always)]
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        debug_assert!(out.len() + 1 == 2 * pairs.len());
        if live == 0 {
            clear(out);
        } else if pairs.len() <= VECTOR.longest_leaf {
            self.leaf(out, pairs);
        } else {
            karatsuba(self.simd, out, pairs, live, work, self);
        }
    }
}

impl Tree for Karatsuba {
    type Simd = Vectors;
    const LANE: Lane = VECTOR;
    /// No level asks for fewer. A product of integers does only on a ladder that starts digits too low, and is padded.
    const FEWEST_PAIRS: usize = if FEWEST_IN_DIGITS < VECTOR.longest_leaf / 2 { 1 } else { VECTOR.longest_leaf / 2 };
    const IS_COMPILED_PER_WIDTH: bool = !Vectors::TAKES_ANY_WIDTH;

    #[inline(always)]
    fn simd(self) -> Vectors {
        self.simd
    }

    #[inline(always)]
    fn is_square(self) -> bool {
        self.is_square
    }
}

/// The same on wide digits, where the levels go on down to shorter leaves.
#[derive(Clone, Copy, Debug)]
pub(super) struct WideKaratsuba {
    pub(super) is_square: bool,
}

impl Below for WideKaratsuba {
    #[inline(never)]
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        debug_assert!(out.len() + 1 == 2 * pairs.len());
        if live == 0 {
            clear(out);
        } else if pairs.len() > Self::LANE.longest_leaf {
            karatsuba(Wide, out, pairs, live, work, self);
        } else if self.is_square() {
            wide_square(Wide, out, pairs);
        } else {
            wide_product(Wide, out, pairs);
        }
    }
}

impl Tree for WideKaratsuba {
    type Simd = Wide;
    const LANE: Lane = if PORTABLE_IS_FALLBACK { FALLBACK } else { WIDE };
    const FEWEST_PAIRS: usize = 1;
    const IS_COMPILED_PER_WIDTH: bool = !PORTABLE_IS_FALLBACK;

    #[inline(always)]
    fn simd(self) -> Wide {
        Wide
    }

    /// The fallback links no leaves for squares.
    #[inline(always)]
    fn is_square(self) -> bool {
        self.is_square && !PORTABLE_IS_FALLBACK
    }
}

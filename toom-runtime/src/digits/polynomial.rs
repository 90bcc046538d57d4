//! The product of two polynomials of pairs: Karatsuba's method down to an unrolled leaf.

use crate::arch::{Vectors, digits::Block, portable::Wide};

/// What the generated routines refer to.
mod rt {
    pub(super) use super::{Below, Limit, arrays, require};
    pub(super) use crate::arch::digits::{Block, DigitSimd};
}

toom_macros::digit_routines!();

/// The proof allows digits of `bits` bits in operands of up to `pairs` pairs.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// B.
    pub bits: usize,
    /// The most pairs.
    pub pairs: usize,
}

/// Whoever runs a level also supplies the products at its points.
pub trait Below: Copy {
    /// Writes the 2n - 1 columns of the product of n `pairs`. In one operand, all from pair `live` up are zero.
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]);
}

/// The built-in levels and leaves. A square's two mixed lanes are right only in their sum.
#[derive(Clone, Copy, Debug)]
pub struct Karatsuba {
    pub(crate) simd: Vectors,
    pub(crate) is_square: bool,
}

impl Karatsuba {
    /// The limits for digits in 0 .. 2^B, from the widest down.
    pub(crate) fn limits(self) -> &'static [Limit] {
        LIMITS[usize::from(self.is_square)]
    }

    /// A level keeps 2 ceil(n / 2) blocks. Over d levels that sums to at most 2 (n - leaf + d), and d < 7 <= leaf.
    pub(crate) fn work_len(pairs: usize) -> usize {
        if pairs <= LONGEST_LEAF { 0 } else { 2 * pairs }
    }

    // These two are not inlined, so that users' kernels share this crate's copy of the generic code.
    #[inline(never)]
    fn short(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        if self.is_square {
            short_square(self.simd, out, pairs, work)
        } else {
            short_product(self.simd, out, pairs, live, work)
        }
    }

    #[inline(never)]
    fn long(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        karatsuba(self.simd, out, pairs, live, work, self);
    }
}

impl Below for Karatsuba {
    #[inline(always)]
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        if live == 0 {
            out.fill(Block::ZERO);
        } else if pairs.len() <= LONGEST_SHORT {
            self.short(out, pairs, live, work);
        } else {
            self.long(out, pairs, live, work);
        }
    }
}

/// The same on wide digits, where the levels go on down to shorter leaves.
#[derive(Clone, Copy, Debug)]
pub(super) struct WideKaratsuba {
    pub(super) is_square: bool,
}

impl WideKaratsuba {
    pub(super) fn limits(self) -> &'static [Limit] {
        WIDE_LIMITS[usize::from(self.is_square)]
    }
}

impl Below for WideKaratsuba {
    #[inline(never)]
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]) {
        match pairs.len() {
            _ if live == 0 => out.fill(Block::ZERO),
            ..=LONGEST_WIDE_LEAF if self.is_square => wide_square(Wide, out, pairs),
            ..=LONGEST_WIDE_LEAF => wide_product(Wide, out, pairs),
            _ => karatsuba(Wide, out, pairs, live, work, self),
        }
    }
}

/// A leaf's arguments, with the lengths that it was generated for.
#[inline(always)]
pub fn arrays<'a, const COLUMNS: usize, const PAIRS: usize>(
    out: &'a mut [Block],
    pairs: &'a [Block],
) -> (&'a mut [Block; COLUMNS], &'a [Block; PAIRS]) {
    out.first_chunk_mut().zip(pairs.first_chunk()).expect("a leaf has room")
}

/// `assert!`, for code that may have no prelude.
#[inline(always)]
pub fn require(condition: bool) {
    assert!(condition, "a level's pieces are as planned");
}

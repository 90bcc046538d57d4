//! The generated routines and constants, and the few items that they are written against.
//!
//! | Item | What it is |
//! | --- | --- |
//! | `karatsuba` | Karatsuba's level for any length |
//! | `VECTOR`, `WIDE` | The [`Lane`] of vectors, and that of wide digits in 64-bit registers |
//! | `FALLBACK` | `WIDE` with fewer leaves |
//! | `vector_product`, `vector_square`, `wide_product`, `wide_square` | Call the leaf for the length, up to [`Lane::longest_leaf`] |
//! | `at_vector_width`, `at_wide_width` | Run an [`AtWidth`] with one of that lane's widths as a constant |
//! | `GROUP` | Four pairs, which are B whole bytes. |
//! | `MOST_PAIRS` | The greatest of all limits |
//! | `WORK_PER_PAIR` | The blocks of work that suffice for all levels, for each pair |

use crate::arch::digits::Block;

mod rt {
    pub(super) use super::{AtWidth, Below, Lane, Limit, arrays, require};
    pub(super) use crate::arch::digits::{Block, DigitSimd};
}

toom_macros::digit_routines!();

/// What the generator has planned and proved for one kind of lane.
pub(super) struct Lane {
    /// For products and for squares, from the widest digits down.
    pub(super) limits: [&'static [Limit]; 2],
    /// Up to this many pairs, a product is straight-line code, and needs no work memory.
    pub(super) longest_leaf: usize,
}

/// The proof allows digits of `bits` bits in operands of up to `pairs` pairs.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// B.
    pub bits: usize,
    /// The most pairs.
    pub pairs: usize,
}

/// A product that can be compiled for each width of digit.
pub(super) trait AtWidth {
    /// `bits` returns the width. Returns whether it wrote the product.
    fn run(self, bits: impl Fn() -> usize + Copy) -> bool;
}

/// The products that a level needs at its points.
pub(super) trait Below: Copy {
    /// Writes the 2n - 1 columns of the product of n `pairs`. In one operand, all from pair `live` up are zero.
    fn multiply(self, out: &mut [Block], pairs: &[Block], live: usize, work: &mut [Block]);
}

/// A leaf's arguments, with the lengths that it was generated for.
#[inline(always)]
pub fn arrays<'a, const COLUMNS: usize, const PAIRS: usize>(
    out: &'a mut [Block],
    pairs: &'a [Block],
) -> (&'a mut [Block; COLUMNS], &'a [Block; PAIRS]) {
    match (out.first_chunk_mut(), pairs.first_chunk()) {
        (Some(out), Some(pairs)) => (out, pairs),
        _ => panic!("a leaf's slices are too short"),
    }
}

/// `assert!`, for code that may have no prelude.
#[inline(always)]
pub fn require(condition: bool) {
    assert!(condition, "a level's pieces are not as planned");
}

//! The same plans on 64-bit registers, for processors without vectors.
//!
//! A pair is then one wide digit in 0 ..= M, with M = 2^2B - 1, and a column is one sum of 128 bits. With `above` and
//! `below` as in [`plan`](super::plan), a plan for n pairs is exact if
//!
//! ```text
//! above M < 2^63 and below M <= 2^63    for the factors of every schoolbook product,
//! n M^2 + n M < 2^128                   for a column with its carry, which is at most n M.
//! ```

use std::ops::RangeInclusive;

use super::{
    level::Level,
    limits::{Limit, widest_first},
    plan::{Operation, Tree},
};

/// A pair of 60 bits has at most 4 before it in its first byte, so it is still one 8-byte load. The narrowest digits
/// take the longest operands that the runtime has room for.
const WIDE_DIGIT_BITS: RangeInclusive<u32> = 28..=30;

/// Up to this many pairs, a product is straight-line code. Measured: twice as many leaves gain only 4%.
pub(crate) const LONGEST_WIDE_LEAF: usize = 14;

/// The limits that the runtime chooses a width from, the widest first.
pub fn wide_limits(operation: Operation, karatsuba: &Level) -> Vec<Limit> {
    let tree = Tree { operation, top: None, karatsuba };
    widest_first(WIDE_DIGIT_BITS, 1, |pairs, bits| {
        let (ends, digit) = (tree.schoolbook_products(pairs), (1_u128 << (2 * bits)) - 1);
        ends.iter().all(|end| end.above * digit < 1 << 63 && end.below * digit <= 1 << 63)
            && (pairs as u128 * digit).checked_mul(digit + 1).is_some()
    })
}

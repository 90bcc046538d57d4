//! Carry-free Toom-Cook on digits.
//!
//! ```text
//! limbs -> unpack -> pairs of B-bit digits -> levels and leaves, with no carries -> columns -> pack -> limbs
//! ```
//!
//! The levels, the leaves and the widest B for each length all come from the generator, whose module `digits` has the
//! mathematics. This module has the code that calls them: the memory, and the slices of a longer operand.

mod polynomial;
mod product;
mod routines;

#[cfg(feature = "std")]
pub(crate) use self::product::are_available;
pub(crate) use self::{
    polynomial::Karatsuba,
    product::{Digits, in_one_slice, multiply},
};
pub use self::{
    product::multiply_within,
    routines::{Limit, arrays, require},
};

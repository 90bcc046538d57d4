//! The harness that every product is tested through: hard inputs, fenced memory, and
//! num-bigint as an independent oracle.

mod fence;
mod harness;
mod inputs;

pub use fence::{Fence, Side};
pub use harness::{Harness, oracle, panic_message, residue, to_limbs, to_number};
pub use inputs::{Pattern, rng};

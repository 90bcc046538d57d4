//! A target with no back end but the portable one.

use crate::arch::{Backend, Cpu, Portable};

/// The vector type that the digit kernels run on.
pub type Vectors = Portable;

/// Whether the portable back end uses digits in 32-bit lanes. They pay where a product of limbs takes four
/// multiplications, but bare-metal targets have no room for their code and stack.
pub(crate) const PORTABLE_HAS_LANE_DIGITS: bool = usize::BITS == 32 && !super::IS_SMALL_SYSTEM;

#[inline]
pub(crate) fn vectors(_: Cpu) -> Option<Vectors> {
    PORTABLE_HAS_LANE_DIGITS.then_some(Portable)
}

/// What `best_backend` can return.
pub(crate) const POSSIBLE_BEST: [Backend; 1] = [Backend::Portable];

#[inline]
pub(crate) fn best_backend() -> Backend {
    POSSIBLE_BEST[0]
}

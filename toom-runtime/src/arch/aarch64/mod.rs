//! AArch64. NEON is part of the target, so nothing is detected.

mod digits;
mod lanes;
mod sums;

use crate::arch::{Backend, Cpu, simd::AtMostFourLanes};

/// The NEON back end. A value of this type exists only where `neon` was chosen.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl AtMostFourLanes for Neon {
    type Simd = Self;

    #[inline(always)]
    fn at_most_four_lanes(self) -> Self {
        self
    }
}

/// The vector type that the digit kernels run on.
pub type Vectors = Neon;

pub(crate) const PORTABLE_HAS_LANE_DIGITS: bool = false;

#[inline]
pub(crate) fn vectors(cpu: Cpu) -> Option<Vectors> {
    (cpu.backend() == Backend::Neon).then_some(Neon(()))
}

/// What `best_backend` can return.
pub(crate) const POSSIBLE_BEST: [Backend; 1] = [Backend::Neon];

#[inline]
pub(crate) fn best_backend() -> Backend {
    POSSIBLE_BEST[0]
}

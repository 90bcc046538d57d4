//! AArch64. NEON is part of the target, so nothing is detected.

mod digits;
mod lanes;
mod sums;

use crate::arch::{Backend, Cpu, simd::AtMostFourLanes};

/// Proof that the back end `neon` was chosen.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl AtMostFourLanes for Neon {
    type Simd = Self;

    #[inline(always)]
    fn at_most_four_lanes(self) -> Self {
        self
    }
}

/// The vectors of the digit kernels.
pub type Vectors = Neon;

pub(crate) const PORTABLE_HAS_LANE_DIGITS: bool = false;

#[inline]
pub(crate) fn vectors(cpu: Cpu) -> Option<Vectors> {
    (cpu.backend() == Backend::Neon).then_some(Neon(()))
}

#[inline]
pub(crate) fn best_backend() -> Backend {
    Backend::Neon
}

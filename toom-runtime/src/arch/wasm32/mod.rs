//! WebAssembly with `simd128`. An engine without it refuses the whole module, so nothing is detected.

mod digits;
mod lanes;

use crate::arch::{Backend, Cpu, simd::AtMostFourLanes};

/// The `simd128` back end. A value of this type exists only where it was chosen.
#[derive(Clone, Copy, Debug)]
pub struct Simd128(());

impl AtMostFourLanes for Simd128 {
    type Simd = Self;

    #[inline(always)]
    fn at_most_four_lanes(self) -> Self {
        self
    }
}

/// The vector type that the digit kernels run on.
pub type Vectors = Simd128;

pub(crate) const PORTABLE_HAS_LANE_DIGITS: bool = false;

#[inline]
pub(crate) fn vectors(cpu: Cpu) -> Option<Vectors> {
    (cpu.backend() == Backend::Simd128).then_some(Simd128(()))
}

/// What `best_backend` can return.
pub(crate) const POSSIBLE_BEST: [Backend; 1] = [Backend::Simd128];

#[inline]
pub(crate) fn best_backend() -> Backend {
    POSSIBLE_BEST[0]
}

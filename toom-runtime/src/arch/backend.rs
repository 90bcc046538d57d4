//! The sets of instructions that a product can run on.

use core::{cmp::Ordering, fmt};

use super::{simd::IntLanes, target, with_simd};

/// A set of instructions. All back ends give the same results. Among those that a processor can run, the one that
/// compares greater is faster.
///
/// The order is `Portable` < `Simd128` < `Neon` < `Avx2` < `Avx512` < `Avx512Ifma`. So on any target, an x86-64 back
/// end is available if and only if it is no greater than [`best`](Self::best).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any target.
    Portable,
    /// x86-64 with AVX2, FMA and BMI: Haswell, Zen and later. It uses ADX if the processor has it.
    Avx2,
    /// Also AVX-512 F, DQ, BW and VL: Skylake-SP and later.
    Avx512,
    /// Also AVX-512 IFMA and VBMI: Ice Lake, Zen 4 and later.
    Avx512Ifma,
    /// Little-endian AArch64 with NEON.
    Neon,
    /// WebAssembly, built with `-C target-feature=+simd128`.
    Simd128,
}

impl Backend {
    /// From the least to the greatest.
    pub(crate) const ALL: [Self; 6] =
        [Self::Portable, Self::Simd128, Self::Neon, Self::Avx2, Self::Avx512, Self::Avx512Ifma];

    /// The fastest back end that this processor can run.
    #[inline]
    pub fn best() -> Self {
        target::best_backend()
    }

    /// Every back end that this processor can run, the portable one first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&backend| Self::best().includes(backend))
    }

    /// Whether a processor that runs this back end also runs `other`.
    #[inline]
    pub(crate) fn includes(self, other: Self) -> bool {
        match other {
            Self::Portable => true,
            Self::Avx2 => matches!(self, Self::Avx2 | Self::Avx512 | Self::Avx512Ifma),
            Self::Avx512 => matches!(self, Self::Avx512 | Self::Avx512Ifma),
            Self::Avx512Ifma | Self::Neon | Self::Simd128 => self == other,
        }
    }

    /// The back end's name in a tuning file.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Avx512Ifma => "avx512ifma",
            Self::Neon => "neon",
            Self::Simd128 => "simd128",
        }
    }
}

impl Ord for Backend {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |backend: &Self| Self::ALL.iter().position(|each| each == backend);
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Backend {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A back end that this processor is known to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cpu(Backend);

impl Cpu {
    #[inline]
    pub(crate) fn best() -> Self {
        Self(Backend::best())
    }

    pub(crate) fn new(backend: Backend) -> Option<Self> {
        Backend::best().includes(backend).then_some(Self(backend))
    }

    /// The 64-bit lanes in its widest vectors.
    #[inline]
    pub(crate) fn lanes(self) -> usize {
        const fn of<S: IntLanes>(_: S) -> usize {
            S::LANES
        }
        with_simd!(self, |simd| of(simd))
    }

    #[inline]
    pub(crate) fn backend(self) -> Backend {
        self.0
    }
}

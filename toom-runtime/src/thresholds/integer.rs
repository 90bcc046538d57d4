//! The built-in ladders, measured unless they say otherwise. A threshold counts the limbs of the shorter operand.

use crate::arch::{
    Backend, HAS_HARDWARE_F64, PORTABLE_HAS_LANE_DIGITS, PORTABLE_IS_FALLBACK, POSSIBLE_BEST, portable::Wide,
};

/// Stands for a method that is not used.
pub(crate) const NEVER: usize = usize::MAX;

/// One ladder.
pub(crate) struct Thresholds {
    /// Where the basecase changes from limbs to digits.
    pub(crate) digits: usize,
    /// Each Toom kernel by its name, and where it starts.
    pub(crate) kernels: &'static [(&'static str, usize)],
    /// Where the transform starts: the FFT, and past its longest length the NTT.
    pub(crate) ntt: usize,
}

/// For products, and for squares.
#[inline]
pub(crate) const fn of(backend: Backend) -> [Thresholds; 2] {
    match backend {
        Backend::Avx2 | Backend::Avx512 | Backend::Avx512Ifma if cfg!(toom_unoptimised) => UNOPTIMISED_X86,
        _ if cfg!(toom_unoptimised) => PORTABLE_ON_LIMBS,
        Backend::Portable if PORTABLE_HAS_LANE_DIGITS => PORTABLE_32,
        Backend::Portable if Wide::PAYS && PORTABLE_IS_FALLBACK => FALLBACK_64,
        Backend::Portable if Wide::PAYS => PORTABLE_64,
        Backend::Portable => PORTABLE_ON_LIMBS,
        Backend::Simd128 => SIMD128,
        Backend::Neon => NEON,
        Backend::Avx2 => AVX2,
        Backend::Avx512 => AVX512,
        Backend::Avx512Ifma => IFMA,
    }
}

/// Where `symmetric8`, with a point in each lane, overtakes the basecase: for products, and for squares. On a Zen 5.
#[inline]
pub(crate) const fn lanes_from(backend: Backend) -> [usize; 2] {
    match backend {
        Backend::Avx2 => [270, 370],
        Backend::Avx512 => [100, 125],
        Backend::Avx512Ifma => [144, 235],
        Backend::Portable | Backend::Simd128 | Backend::Neon => [NEVER; 2],
    }
}

/// The least of those.
pub(crate) const FEWEST_IN_LANES: usize = lanes_from(Backend::Avx512)[0];

/// Where digits start on this target's fastest back end that has them.
pub(crate) const FEWEST_IN_DIGITS: usize = of(POSSIBLE_BEST[PORTABLE_IS_FALLBACK as usize])[0].digits;

macro_rules! ladder {
    (digits $digits:expr; $($kernel:ident $from:expr),*; ntt $ntt:expr) => {
        Thresholds { digits: $digits, kernels: &[$((stringify!($kernel), $from)),*], ntt: $ntt }
    };
}

/// An estimate, well above what `PORTABLE_64` measured. With `f64` in software no transform pays until far later.
const SCALAR_TRANSFORM: usize = if HAS_HARDWARE_F64 { 1000 } else { 39_560 };

/// In an unoptimised build only the schoolbook product keeps its speed, since it is assembly. The kernels for
/// products are measured on a Zen 5, and the rest are estimates.
const UNOPTIMISED_X86: [Thresholds; 2] = [
    ladder!(digits NEVER; karatsuba 2400, zuras6 4000; ntt 100_000),
    ladder!(digits NEVER; karatsuba 4000, zuras6 6000; ntt 100_000),
];

/// For targets without digits, and for other unoptimised builds. On a Zen 3.
const PORTABLE_ON_LIMBS: [Thresholds; 2] = [
    ladder!(
        digits NEVER; paired3x2 33, karatsuba 33, paired6x3 56, paired4x3 56, paired5x3 56, zuras6 83, zuras8 174;
        ntt SCALAR_TRANSFORM
    ),
    ladder!(digits NEVER; karatsuba 64, paired3 94, zuras6 136, zuras8 281; ntt SCALAR_TRANSFORM),
];

/// On a Zen 3.
const PORTABLE_64: [Thresholds; 2] = [
    ladder!(digits 27; paired3x2 350, paired6x3 350, paired4x3 350, paired5x3 350, zuras6 420, zuras8 600; ntt 350),
    ladder!(digits 72; zuras6 240, zuras8 400; ntt 220),
];

/// The same with fewer leaves, and none for squares.
const FALLBACK_64: [Thresholds; 2] = [
    ladder!(digits 27; paired3x2 320, paired6x3 320, paired4x3 320, paired5x3 320, zuras6 420, zuras8 600; ntt 320),
    ladder!(digits 130; zuras6 240, zuras8 400; ntt 130),
];

/// On a Zen 3, as i686 and as WebAssembly under Node.
const PORTABLE_32: [Thresholds; 2] = [
    ladder!(digits 20; paired3x2 220, paired6x3 220, paired4x3 220, paired5x3 220, zuras6 220, zuras8 400; ntt SCALAR_TRANSFORM),
    ladder!(digits 32; zuras6 300, zuras8 500; ntt SCALAR_TRANSFORM),
];

/// On a Zen 3, under Node.
const SIMD128: [Thresholds; 2] = [
    ladder!(digits 9; paired3x2 290, paired6x3 290, paired4x3 290, paired5x3 290, zuras8 290; ntt SCALAR_TRANSFORM),
    ladder!(digits 12; zuras8 380; ntt SCALAR_TRANSFORM),
];

/// Estimates: the digits from `llvm-mca`'s cycles for traced products on a Neoverse N1 and a V2, and the rest from
/// AVX2 without points in lanes. The plans on digits end at 500 limbs.
const NEON: [Thresholds; 2] = [
    ladder!(digits 14; paired3x2 501, paired5x3 501, paired6x3 501, paired4x3 501, zuras6 501, zuras8 1400; ntt 240),
    ladder!(digits 25; zuras6 410, zuras8 1200; ntt 180),
];

/// The digits on a Zen 3, and the rest on a Zen 5. Kernels on limbs start where the plans of `symmetric8` in lanes end.
const AVX2: [Thresholds; 2] = [
    ladder!(
        digits 18; symmetric8 lanes_from(Backend::Avx2)[0], paired3x2 1985, paired5x3 1985, paired4x3 1985, zuras8 1985;
        ntt 200
    ),
    ladder!(digits 25; symmetric8 lanes_from(Backend::Avx2)[1], zuras8 1985; ntt 150),
];

/// Likewise.
const AVX512: [Thresholds; 2] = [
    ladder!(
        digits 18; symmetric8 lanes_from(Backend::Avx512)[0], paired3x2 889, paired5x3 889, paired4x3 889, zuras6 889,
        zuras8 1500; ntt 370
    ),
    ladder!(digits 25; symmetric8 lanes_from(Backend::Avx512)[1], zuras6 889, zuras8 1500; ntt 240),
];

/// On a Zen 5.
const IFMA: [Thresholds; 2] = [
    ladder!(
        digits NEVER; symmetric8 lanes_from(Backend::Avx512Ifma)[0], paired3x2 1257, paired5x3 1257, paired4x3 1257,
        zuras8 1257; ntt 950
    ),
    ladder!(digits NEVER; symmetric8 lanes_from(Backend::Avx512Ifma)[1], zuras8 1257; ntt 850),
];

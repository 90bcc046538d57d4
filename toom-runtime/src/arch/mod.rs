//! The back ends: which of them this processor runs, their vectors, and their basecases.
//!
//! Every intrinsic and every `cfg(target_*)` of the crate is in this folder.

mod backend;
mod carries;
pub(crate) mod digits;
pub(crate) mod fields;
pub(crate) mod memory;
pub(crate) mod point_lanes;
pub(crate) mod portable;
pub(crate) mod residues;
pub(crate) mod simd;
pub(crate) mod straight;
pub(crate) mod tables;

// `target` has the vectors, and `dispatch` chooses between them and the portable code.
cfg_if::cfg_if! {
    // A target without SSE2 is a kernel or firmware, where vector registers are not ours to use. The assembly takes
    // pointers of 64 bits, which the x32 ABI does not have.
    if #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2", not(miri)))] {
        #[macro_use]
        mod macros;
        mod two_planes;
        pub(crate) mod x86_64;
        use self::{x86_64 as target, x86_64 as dispatch};
    } else if #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(miri)))] {
        #[macro_use]
        mod macros;
        mod aarch64;
        mod undetected;
        use self::{aarch64 as target, undetected as dispatch};
    } else if #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))] {
        #[macro_use]
        mod macros;
        mod two_planes;
        mod undetected;
        mod wasm32;
        use self::{wasm32 as target, undetected as dispatch};
    } else {
        mod generic;
        mod undetected;
        use self::{generic as target, undetected as dispatch};
    }
}

pub use self::{backend::Backend, target::Vectors};
pub(crate) use self::{
    backend::Cpu,
    carries::Carries,
    dispatch::{HAS_LANES, Shortcut, basecase, in_lanes, secret_basecase, with_simd},
    memory::settle,
    portable::{Portable, mul_add},
    target::{PORTABLE_HAS_LANE_DIGITS, POSSIBLE_BEST, vectors},
};

/// Whether the portable back end is linked beside faster ones, only for the few processors that lack them.
pub(crate) const PORTABLE_IS_FALLBACK: bool = POSSIBLE_BEST.len() > 1;

/// Whether `f64` arithmetic is known to be in hardware. In software it branches on the values.
pub(crate) const HAS_HARDWARE_F64: bool = cfg!(any(
    target_feature = "sse2",
    all(target_arch = "aarch64", target_feature = "neon"),
    target_family = "wasm",
    all(any(unix, windows), target_pointer_width = "64"),
    all(any(unix, windows), target_abi = "eabihf", not(target_os = "nuttx")),
));

/// Whether the target is firmware or a real-time system, whose stacks are a few KiB.
pub(crate) const IS_SMALL_SYSTEM: bool =
    cfg!(any(target_os = "none", target_os = "espidf", target_os = "nuttx", target_os = "rtems"));

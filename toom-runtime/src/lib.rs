//! Fast, exact multiplication of big integers and polynomials.
//!
//! A number is a slice of `u64` limbs, lowest first. Any lengths in either order, empty
//! slices and high zero limbs are all fine.
//!
//! - [`multiply`] and [`square`] pick the fastest method for the size and the processor.
//! - [`toom!`] derives, proves and emits a new Toom-Cook kernel, for any length or for one; [`kernels`] has six ready.
//! - [`Multiplier`] holds your own choice of methods, and works without allocating.
//! - `div_rem`, `sqrt_rem` and `pow` reduce quotients, roots and powers to those products.
//! - `decimal` multiplies in base 10^19, for numbers that come and go as decimal text.
//! - [`modular`] has products and powers modulo a long number, as for RSA.
//! - [`poly`] multiplies polynomials over the integers and modulo a number.
//!
//! Only fixed-size kernels, from `toom!(limbs = N)`, and the prepared moduli of [`modular`] and [`poly`] run in
//! constant time.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `alloc` | the functions that return a `Vec` or find their own scratch |
//! | `std` (default) | `alloc`, and the tuner |
//! | `rayon` | `Multiplier::with_threads` |
//! | `num-bigint` | the module `bigint`, for num-bigint 0.5 |
//! | `num-bigint-04` | the module `bigint04`, for num-bigint 0.4 |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// The layers, from the bottom up. Each imports only from those before it.
mod arch;

mod support;

mod thresholds;

mod ring;

mod digits;

mod lanes;

mod kernel;

mod fft;

mod ntt;

mod integer;

mod fixed;

#[cfg(feature = "alloc")]
mod by_kernel;

#[cfg(feature = "alloc")]
mod arithmetic;

#[cfg(feature = "alloc")]
pub mod decimal;

pub mod poly;

pub mod modular;

#[cfg(feature = "num-bigint")]
pub mod bigint;

#[cfg(feature = "num-bigint-04")]
pub mod bigint04;

#[cfg(feature = "alloc")]
pub use crate::arithmetic::{Divisor, div_rem, pow, sqrt_rem};
#[cfg(feature = "std")]
pub use crate::integer::tuning::tuner::Tuner;
#[cfg(feature = "alloc")]
pub use crate::integer::{
    products::{multiply, multiply_into, square, square_into, try_multiply},
    tuning::file::TuningError,
};
pub use crate::{
    arch::Backend,
    fixed::FixedPlan,
    integer::{kernels, multiplier::Multiplier},
    kernel::{
        Kernel,
        tables::{Integer, Point, Tables},
    },
    ring::{DivisionError, Ring},
    support::error::{Error, MAX_PRODUCT_LEN},
};

/// Derives, proves and emits a Toom-Cook kernel, as a module.
///
/// ```
/// use toom_runtime::toom;
///
/// toom!(k = 8, points = integer);
/// toom!(name = rsa4096, limbs = 64);
/// toom!(/** Mine. */ pub name = mine, k = 3, points = [0, 1, -1, 3/4, inf]);
///
/// # fn main() {
/// assert_eq!(tc8::multiply(&[3; 100], &[5]), [15; 100]);
/// assert_eq!(rsa4096::multiply_fixed(&[1; 64], &[1; 64])[63], 64);
/// assert_eq!(mine::TABLES.points()[3].to_string(), "3/4");
/// # }
/// ```
///
/// Attributes and a visibility for the module come first. The arguments follow in any order.
///
/// | Argument | Value |
/// | --- | --- |
/// | `k` | the pieces of each operand, 2 to 32, or a pair such as `(4, 2)` |
/// | `points` | `integer`, `symmetric`, `zuras`, `bodrato`, `powers`, `squares`, `paired`, or a list of k + l - 1 |
/// | `interpolation` | `lagrange`, `end_game`, `row_by_row` or `flow`; by default the one with the least estimated time |
/// | `name` | the module's name; by default `tc8`, `zuras4`, `paired4x2`, `custom3` for a list, or `fixed64` |
/// | `limbs` | a length from 1 to 512, for a fixed-size kernel; `k` and `points` are then optional |
/// | `bits` | the same length in bits, rounded up to whole limbs. Either may be arithmetic on numbers, as in `4096 / 64` |
///
/// [`kernels::zuras4`] shows what `k` and `points` put in the module. With `limbs = N` it holds these, which need
/// neither `std` nor an allocator:
///
/// | Item | What it is |
/// | --- | --- |
/// | `multiply_fixed(&[u64; N], &[u64; N]) -> [u64; 2 * N]` | the product, with no branch or address that depends on a value |
/// | `square_fixed(&[u64; N]) -> [u64; 2 * N]` | the square, likewise |
/// | `LIMBS`, `STACK_BYTES` | N, and the stack that suffices |
/// | `PLAN`, `SQUARE_PLAN` | each a [`FixedPlan`], with its proved bounds and the back ends that run it |
#[macro_export]
macro_rules! toom {
    ($($arguments:tt)*) => {
        $crate::__generated::expand! { $crate; $($arguments)* }
    };
}

/// Keeps its items only if this crate, not the user's, has the feature `alloc`.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => {};
}

/// Imports the interface for generated source, if that came from this very version.
#[doc(hidden)]
#[macro_export]
macro_rules! __import_as_rt {
    ("0.1.1") => {
        use $crate::__generated as rt;
    };
    ($version:literal) => {
        ::core::compile_error!(::core::concat!(
            "this source was generated for toom-runtime ",
            $version,
            ", but the version in use is another; generate it again with `toom expand` or `toom_codegen::generate`"
        ));
    };
}

// Source from 0.1.0 has no such check, and imports this name. The compiler's one error quotes the line below.
#[cfg(false)]
pub mod __private {} // This source was generated for toom-runtime 0.1.0; generate it again.

/// For generated code, which must come from this very version. Not a stable interface.
#[doc(hidden)]
pub mod __generated {
    #[cfg(feature = "alloc")]
    pub use alloc::vec::Vec;
    pub use core::{cfg, result::Result};

    pub use toom_macros::{kernel as expand, opt_level};

    /// A kernel's level with a point in each lane.
    pub mod lanes {
        pub use crate::lanes::{Division, Plan, Plans, Sum, Width, checked, on_avx2, on_avx512, on_avx512ifma};
    }

    pub use crate::{
        __if_alloc as if_alloc,
        arch::{
            Backend,
            digits::{Block, DigitSimd},
            simd::Simd,
        },
        digits::{Limit, arrays, multiply_within, require},
        fixed::{FixedExceptions, FixedPlan, PlanData, fixed, is_optimised, plan, stack_bytes},
        kernel::{
            Combine, DirectTerm, Kernel, NO_SLOT, Shape, Steps, Workspace,
            division::Divisor,
            kernel, lanes_of,
            tables::{TableData, Tables, integers, point, tables},
            with_lanes,
        },
        ring::{DivisionError, NoRing, Ring, Terms, copy, divisor},
    };
    #[cfg(feature = "alloc")]
    pub use crate::{
        integer::products::{multiply_by, product_by},
        ring::{RingSteps, multiply_polynomials},
    };
}

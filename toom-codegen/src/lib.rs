//! The generator behind `toom!`, as a plain library for build scripts.
//!
//! ```
//! let source = toom_codegen::generate("pub k = 4, points = zuras")?;
//! assert!(source.contains("pub mod zuras4"));
//! # Ok::<(), toom_codegen::Error>(())
//! ```
//!
//! The source compiles against the `toom-runtime` of the same version. That of `generate_standalone` needs no crate.

#![forbid(unsafe_code)]

mod arithmetic;
mod basecase;
mod counts;
mod digits;
mod emit;
mod error;
mod grid;
mod invocation;
mod limbs;
mod listing;
mod optimise;
mod plan;
mod point;
mod point_set;
mod program;
mod proof;
mod report;
mod ring_plan;
mod schedule;
mod schedule_name;
#[cfg(feature = "source")]
mod source;
mod spec;
mod staggered_sum;
mod tables;
mod text;

pub use error::Error;
#[cfg(feature = "source")]
pub use source::{generate, generate_standalone};

/// Shared with `toom-macros` and `toom-cli`, which pin this exact version. Not a stable interface.
#[doc(hidden)]
pub mod internals {
    pub use crate::basecase::adx_routines;
    pub use crate::digits::emit::{avx2_conversions, digit_routines};
    pub use crate::digits::{
        Bounds, DigitPlan, FixedPlan, Level, Limbs, Limit, Operation, kernel_level, limits, wide_limits,
    };
    pub use crate::grid::Grid;
    pub use crate::invocation::expand_macro;
    pub use crate::listing::Listing;
    pub use crate::plan::{Plan, Stage};
    pub use crate::point::Point;
    pub use crate::point_set::PointSet;
    pub use crate::program::{Counts, Program, Step, Term};
    pub use crate::proof::{Bound, Proved};
    pub use crate::report::{Report, width_in_bits};
    pub use crate::ring_plan::RingPlan;
    pub use crate::schedule::Schedule;
    pub use crate::spec::{Points, Spec, Split};
    pub use crate::staggered_sum::{Join, StaggeredSum, Summand};
    pub use crate::tables::Tables;
    pub use crate::text::{list, wrapped};
}

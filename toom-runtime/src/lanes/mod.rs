//! One level of Toom-Cook with each point in a vector lane.
//!
//! ```text
//! limbs -> pieces in lanes -> values -> products -> digits -> coefficients -> limbs in lanes -> staggered sum
//!          `evaluation`                 `products`            `interpolation`   `staggered_sum`
//! ```
//!
//! The matrices, the divisors, the digit widths and their limits all come from the generator, whose module `lanes` has
//! the mathematics and the proof. No branch and no address here depends on the value of a limb.

mod evaluation;
mod interpolation;
mod level;
mod matrix;
mod plan;
mod products;
mod schoolbook;
mod staggered_sum;

pub(crate) use self::level::Level;
pub use self::{
    level::{on_avx2, on_avx512, on_avx512ifma},
    plan::{Division, Plan, Plans, Sum, Width, checked},
};

//! The part of `toom program` on digits.

use anyhow::Result;
use toom_codegen::internals::{DigitPlan, FixedPlan, Level, Operation, Plan, kernel_level, limits};

use crate::steps::prose;

pub const KEY: &str = "\
Key to digits
  pair        two neighbouring digits. One vector holds a pair of each operand, or a column of four sums
  a0, a(x)    a pair from each piece, and from the value at the point x
  lo(x)       a column from the low half of the product at x; hi(x) is from the high half
  r0, r1      a column from each row of the result; a row is as long as a piece
Lanes wrap, so only the factors of a multiplication and the final columns need bounds. A division is a
multiplication by the inverse modulo 2^64, and is counted as one.
";

/// The kernel's level on digits, and the widths that the proof allows under it.
pub fn any_length(plan: &Plan) -> Result<String> {
    let (level, karatsuba) = (kernel_level(&plan.spec, &plan.tables)?, Level::karatsuba());
    let mut text = "== On digits: multiply, square and KERNEL, with vectors and within these lengths ==\n\n".to_owned();
    text += &match &level {
        Some(level) => format!("{KEY}\n{}", passes(level)),
        None => prose(
            "This kernel's level stays on limbs: one on digits needs equal splits, small points and interpolation by \
             flow. The products at its points run on digits, by Karatsuba's method.",
        ),
    };
    for operation in Operation::ALL {
        let limits = limits(operation, level.as_ref(), &karatsuba);
        text += &format!("\nThe longest {} at each width, with its proved bounds:\n", operation.name());
        for limit in &limits {
            let built_in = DigitPlan::new(operation, limit.limbs(), None, &karatsuba);
            let plan = match &level {
                Some(level) => built_in.and_then(|plan| plan.under(level, &limits)),
                None => built_in,
            };
            text.extend(plan.as_ref().map(summary));
        }
    }
    Ok(text)
}

fn summary(plan: &DigitPlan) -> String {
    let (bounds, bits, limbs) = (plan.bounds(), plan.bits, plan.limbs);
    let (below, above, column) = (bounds.factor_below, bounds.factor_above, bounds.column);
    format!("  {bits} bits: {limbs:3} limbs, factors in [{}, {above}], columns up to {column}\n", -(below as i128))
}

/// Both plans, and the levels in them.
pub fn fixed(fixed: &FixedPlan) -> String {
    let [product, square] = &fixed.plans;
    let mut text = format!("toom!({fixed})\n\n{KEY}\n{product}\n{square}");
    text.extend(fixed.remark().map(|remark| format!("\n{remark}\n")));
    for (title, level) in
        product.top.iter().map(|top| ("The top level", top)).chain([("Karatsuba's level", &Level::karatsuba())])
    {
        text += &format!("\n== {title} ==\n\n{}", passes(level));
    }
    text
}

fn passes(level: &Level) -> String {
    let scale = if level.scale_bits == 0 { String::new() } else { format!(", times 2^{}", level.scale_bits) };
    let titles = ["Evaluation of both operands at once".into(), format!("Interpolation and staggered sum{scale}")];
    let sections = titles
        .iter()
        .zip(level.passes())
        .map(|(title, pass)| format!("{title}: {}\n  {}\n", pass.counts, pass.lines.join("\n  ")));
    sections.collect::<Vec<_>>().join("\n")
}

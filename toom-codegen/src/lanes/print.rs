//! A kernel's plans as constants, for a module in which `rt` is the runtime.

use proc_macro2::TokenStream;

use super::{
    bounds,
    plan::{Division, LanePlan, Sum},
    report::Lanes,
    vectors::Vectors,
};
use crate::{digits::Operation, support::text::list, tokens::Code};

/// The width of the tables in comments.
const COMMENT_WIDTH: usize = 100;

/// The static `LANES`, and all that it refers to.
pub(crate) fn constants(lanes: &Lanes, has_comments: bool) -> TokenStream {
    let mut code = Code::default();
    let plan = |vectors: Vectors| match lanes.plans.iter().find(|plan| plan.vectors == vectors) {
        Some(plan) => format!("&{}", prefix(plan)),
        None => "&rt::lanes::Plan::NONE".into(),
    };
    code.lines(format!(
        "/// The level with a point in each lane, for each kind of vector.
        static LANES: rt::lanes::Plans = [{}];",
        list(&Vectors::ALL.map(plan))
    ));
    for plan in &lanes.plans {
        let comment = if has_comments { format!("{plan:COMMENT_WIDTH$}") } else { String::new() };
        comment.lines().filter(|line| !line.is_empty()).for_each(|line| code.lines(format!("// {line}")));
        write_plan(&mut code, plan);
    }
    code.tokens(has_comments)
}

fn prefix(plan: &LanePlan) -> String {
    format!("ON_{}", plan.vectors.name().to_uppercase())
}

fn write_plan(code: &mut Code, plan: &LanePlan) {
    // Matrices that are the same at several widths, or for both operands, are written once.
    let (mut matrices, mut widths): (Vec<(&[Sum], String)>, Vec<String>) = (Vec::new(), Vec::new());
    for width in &plan.widths {
        let [long, short] = &width.evaluation;
        let stages = [(long, "EVALUATE"), (short, "EVALUATE_SHORT"), (&width.interpolation, "INTERPOLATE")];
        let [long, short, interpolation] = stages.map(|(sums, stage)| {
            let known = matrices.iter().position(|(other, _)| other == sums).unwrap_or_else(|| {
                matrices.push((sums, format!("{}_{stage}_{}", prefix(plan), width.bits)));
                matrices.len() - 1
            });
            format!("&{}", matrices[known].1)
        });
        widths.push(format!(
            "rt::lanes::Width {{ bits: {}, longest: {:?}, evaluation: [{long}, {short}], interpolation: {interpolation} }}",
            width.bits, width.longest
        ));
    }
    let mask = |stage: usize| plan.layout.paired.iter().map(|paired| -i64::from(paired[stage])).collect::<Vec<_>>();
    let division = |Division { divisors, inverses }: &Division| {
        format!("rt::lanes::Division {{ divisors: &{divisors:?}, inverses: &{inverses:?} }}")
    };
    code.lines(format!(
        "static {}: rt::lanes::Plan = rt::lanes::checked(rt::lanes::Plan {{
            stages: rt::lanes::on_{}, pieces: {:?}, fastest: {:?}, vectors: {}, growth: {}, top_bits: {}, coefficient_growth: {},
            is_signed: {}, longest_schoolbook: {:?},
            paired: [&{:?}, &{:?}], divisions: &[{}], twos: &{:?}, widths: &[{}],
        }});",
        prefix(plan),
        plan.vectors.name(),
        plan.pieces,
        plan.fastest.unwrap_or([0; 2]),
        plan.layout.vectors(),
        plan.growth,
        bounds::top_bits(plan.pieces),
        plan.coefficient_growth,
        plan.is_signed,
        Operation::ALL.map(|operation| plan.vectors.longest_schoolbook(operation)),
        mask(0),
        mask(1),
        list(&plan.divisions.iter().map(division).collect::<Vec<_>>()),
        plan.twos,
        list(&widths),
    ));
    for (sums, name) in matrices {
        let sums: Vec<String> = sums.iter().map(sum).collect();
        code.lines(format!("static {name}: [rt::lanes::Sum; {}] = [{}];", sums.len(), list(&sums)));
    }
}

fn sum(Sum { start, terms }: &Sum) -> String {
    let inputs: Vec<[usize; 2]> = terms.iter().map(|term| [term.source, term.delay]).collect();
    let entries: Vec<i64> = terms.iter().flat_map(|term| term.entries.iter().copied()).collect();
    format!("rt::lanes::Sum {{ start: &{start:?}, inputs: &{inputs:?}, entries: &{entries:?} }}")
}

//! What the runtime takes from the generator: Karatsuba's level, every leaf, the digit widths and the sizes of memory.

use proc_macro2::TokenStream;

use super::{dialect::Dialect, routine};
use crate::{
    digits::{
        lane::Lane,
        limits::{Limit, MOST_PAIRS, limits},
        lower,
        plan::{GROUP, Operation, Tree},
        prove,
        steps::Routine,
    },
    spec::{Error, rejected},
    tokens::Code,
};

/// The body of a module, which `codegen-tests` also compiles and tests by itself.
pub(super) const AVX2_CONVERSIONS: &str = include_str!("../avx2.rs");

/// A level keeps 2 ceil(n / 2) blocks, and those below it half as many each. `digit_routines` checks the sum.
const WORK_PER_PAIR: usize = 2;

/// The module `conversions`, from `avx2.rs`.
pub fn avx2_conversions() -> TokenStream {
    format!("mod conversions {{\n{AVX2_CONVERSIONS}}}").parse().expect("the file is Rust")
}

/// The items of the runtime's `digits::routines`, which documents them. They take their other names from `rt`.
pub fn digit_routines() -> Result<TokenStream, Error> {
    let (mut code, karatsuba) = (Code::default(), lower::any_length());
    routine::write(&mut code, Dialect::Trait, &karatsuba);
    let leaves = Operation::ALL.map(lower::leaves);
    leaves.iter().flatten().for_each(|each| routine::write(&mut code, Dialect::Trait, each));

    for (lane, name) in [(Lane::VECTOR, "vector"), (Lane::WIDE, "wide")] {
        for leaves in &leaves {
            let leaves = &leaves[..lane.longest_leaf];
            prove::routines(lane, leaves)?;
            write_choice(&mut code, name, leaves);
        }
        write_limits(&mut code, lane, name);
    }
    for lane in [Lane::VECTOR, Lane::WIDE, Lane::FALLBACK] {
        // The level's steps depend only on the parity of the length, so one of each is proved here. The tests replay
        // every length.
        prove::any_length(lane, &karatsuba, lane.longest_leaf + 1..=lane.longest_leaf + 2)?;
        let work = |len: usize| Tree { operation: Operation::Product, top: &[] }.work_len(lane, 0, len);
        if (1..=MOST_PAIRS).any(|len| work(len) > WORK_PER_PAIR * len) {
            return Err(rejected("the levels on digits need more work memory than the runtime gives them"));
        }
    }
    code.lines(format!(
        "pub(super) const GROUP: usize = {GROUP};
        pub(super) const MOST_PAIRS: usize = {MOST_PAIRS};
        pub(super) const WORK_PER_PAIR: usize = {WORK_PER_PAIR};
        pub(super) const FALLBACK: rt::Lane = rt::Lane {{ longest_leaf: {}, ..WIDE }};",
        Lane::FALLBACK.longest_leaf
    ));
    Ok(code.tokens(false))
}

/// A function that calls the leaf for the length of its argument.
fn write_choice(code: &mut Code, lane: &str, routines: &[Routine<'_>]) {
    let arm = |(index, routine): (usize, &Routine<'_>)| {
        format!("{} => {},", index + 1, routine.signature.call(Dialect::Trait, "out, pairs", "live"))
    };
    let (arms, longest): (String, _) =
        (routines.iter().enumerate().map(arm).collect(), routines[routines.len() - 1].signature);
    code.lines(format!(
        "#[inline(always)]
        pub(super) fn {lane}_{}<S: rt::DigitSimd>(simd: S, {}) {{
            match pairs.len() {{ {arms} _ => unreachable!() }}
        }}",
        longest.operation.name(),
        longest.parameters(Dialect::Trait.block())
    ));
}

/// A lane's constants, and a function that turns each of its widths into a constant.
fn write_limits(code: &mut Code, lane: Lane, name: &str) {
    let limits = Operation::ALL.map(|operation| limits(lane, operation));
    let item = |Limit { bits, pairs }: &Limit| format!("rt::Limit {{ bits: {bits}, pairs: {pairs} }}, ");
    let [products, squares] = limits.each_ref().map(|limits| limits.iter().map(item).collect::<String>());
    let widths = lane.widths().filter(|&bits| limits.iter().flatten().any(|limit| limit.bits == bits));
    let arms: String = widths.map(|bits| format!("{bits} => job.run(|| {bits}),")).collect();
    code.lines(format!(
        "pub(super) const {}: rt::Lane =
            rt::Lane {{ limits: [&[{products}], &[{squares}]], longest_leaf: {} }};
        #[inline(always)]
        pub(super) fn at_{name}_width(bits: usize, job: impl rt::AtWidth) -> bool {{
            match bits {{ {arms} _ => false }}
        }}",
        name.to_uppercase(),
        lane.longest_leaf
    ));
}

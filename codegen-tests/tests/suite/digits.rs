//! The operands that reach the bounds of a plan on digits. Random ones come nowhere near.

use fast::{
    __generated::{self as rt, Below},
    Backend, Kernel, Multiplier,
};
use toom_codegen::internals::{DigitPlan, Level, Limit, Operation, kernel_level, limits};
use toom_testkit::{Harness, Pattern, on_limbs_and_digits, oracle, rng};

use crate::plan;

/// Calls `check` on each two extreme operands, or on one twice for a square.
pub fn each_extreme(plan: &DigitPlan, mut check: impl FnMut(&[u64], &[u64])) {
    let (operands, copies) = (plan.extreme_operands(), plan.extreme_operands());
    for a in &operands {
        match plan.operation {
            Operation::Product => copies.iter().for_each(|b| check(a, b)),
            Operation::Square => check(a, a),
        }
    }
}

/// The multipliers that run on digits wherever they can: those on wide digits, or those on vectors.
fn with_digits(rungs: &[(&str, usize)], kernels: &[&'static Kernel], are_wide: bool) -> Vec<Multiplier> {
    let mut multipliers = on_limbs_and_digits(rungs, kernels);
    let is_wide = |backend| backend == Backend::Portable && usize::BITS == 64;
    multipliers.retain(|each| each.to_string().contains("digits") && is_wide(each.backend()) == are_wide);
    multipliers
}

/// The multipliers that run `kernel` on digits from this length.
fn on_digits(kernel: &'static Kernel, from: usize) -> Vec<Multiplier> {
    with_digits(&[(kernel.name(), from)], &[kernel], false)
}

#[test]
fn every_built_in_plan() {
    let (mut harness, karatsuba) = (Harness::default(), Level::karatsuba());
    let mut multipliers = with_digits(&[], &[], false);
    multipliers.push(Multiplier::new());
    for operation in Operation::ALL {
        let limits = limits(operation, None, &karatsuba);
        for len in 1..=limits[limits.len() - 1].limbs() {
            let plan = DigitPlan::new(operation, len, None, &karatsuba).unwrap();
            assert_eq!(plan.bits, limits.iter().find(|limit| len <= limit.limbs()).unwrap().bits, "{len}");
            each_extreme(&plan, |a, b| harness.check(&multipliers, a, b));
        }
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn every_plan_on_wide_digits() {
    let (mut harness, karatsuba) = (Harness::default(), Level::karatsuba());
    let multipliers = with_digits(&[], &[], true);
    assert_eq!(multipliers.len(), 1);
    for operation in Operation::ALL {
        let limits = toom_codegen::internals::wide_limits(operation, &karatsuba);
        for len in 1..=limits[limits.len() - 1].limbs() {
            let mut plan = DigitPlan::new(operation, len, None, &karatsuba).unwrap();
            plan.bits = limits.iter().find(|limit| len <= limit.limbs()).unwrap().bits;
            each_extreme(&plan, |a, b| harness.check(&multipliers, a, b));
        }
    }
}

#[test]
fn every_plan_under_a_kernel() {
    let own = [&codegen_tests::bodrato3::KERNEL, &codegen_tests::symmetric4::KERNEL, &codegen_tests::mine::KERNEL];
    let kernels = [
        ("karatsuba", "2", "0,-1,inf"),
        ("paired3", "3", "paired"),
        ("paired4", "4", "paired"),
        ("zuras3", "3", "zuras"),
        ("zuras4", "4", "zuras"),
        ("zuras6", "6", "zuras"),
        ("zuras8", "8", "zuras"),
        ("tc3", "3", "integer"),
        ("tc4", "4", "integer"),
        ("tc8", "8", "integer"),
        ("bodrato3", "3", "bodrato"),
        ("symmetric4", "4", "symmetric"),
        ("mine", "3", "0,1,-1,3/4,inf"),
    ];
    let (mut harness, karatsuba, mut with_level) = (Harness::default(), Level::karatsuba(), Vec::new());
    for kernel in Kernel::built_in().iter().chain(&own).filter(|kernel| kernel.split().0 == kernel.split().1) {
        let &(name, k, points) = kernels.iter().find(|(name, ..)| *name == kernel.name()).unwrap();
        let on_limbs = plan(k, points, None).unwrap();
        let Some(level) = kernel_level(&on_limbs.spec, &on_limbs.tables).unwrap() else { continue };
        with_level.push(name);
        for operation in Operation::ALL {
            let limits = limits(operation, Some(&level), &karatsuba);
            let ends: Vec<usize> = limits.iter().copied().map(Limit::limbs).collect();
            let round_ends = ends.iter().flat_map(|&end| end - 2..=end + 1);
            for len in (8..ends.last().copied().unwrap_or(0)).step_by(7).chain(round_ends) {
                let built_in = DigitPlan::new(operation, len, None, &karatsuba).unwrap();
                let plan = built_in.clone().under(&level, &limits).unwrap_or(built_in);
                assert!(plan.bounds().fit(), "{name} at {len} limbs");
                let multipliers = on_digits(kernel, len);
                each_extreme(&plan, |a, b| harness.check(&multipliers, a, b));
            }
        }
    }
    assert!(with_level.contains(&"paired3") && !with_level.contains(&"tc8"), "{with_level:?}");
}

/// The built-in levels alone, claiming that digits of `bits` bits fit at every length.
fn claiming(bits: u32) -> &'static Kernel {
    let limits: &[rt::Limit] = vec![rt::Limit { bits: bits as usize, pairs: 640 }].leak();
    let level = Box::leak(Box::new(rt::DigitLevel {
        pieces: 1,
        evaluated: 0,
        shortest: 1,
        scale: 0,
        limits: [limits; 2],
        run: |_, out, pairs, live, work, below| below.multiply(out, pairs, live, work),
    }));
    Box::leak(Box::new(rt::with_digits(&codegen_tests::tc2::KERNEL, level)))
}

#[test]
fn a_plan_one_bit_too_wide_is_caught() {
    let karatsuba = Level::karatsuba();
    for operation in Operation::ALL {
        for &limit in &limits(operation, None, &karatsuba)[1..] {
            let proved = DigitPlan::new(operation, limit.limbs(), None, &karatsuba).unwrap();
            let mut too_wide = proved.clone();
            too_wide.bits += 1;
            assert!(proved.bounds().fit() && !too_wide.bounds().fit());
            for (plan, is_exact) in [(proved, true), (too_wide, false)] {
                for multiplier in on_digits(claiming(plan.bits), plan.limbs) {
                    let (mut out, mut agrees) = (vec![0; 2 * plan.limbs], true);
                    each_extreme(&plan, |a, b| {
                        multiplier.multiply_into(&mut out, a, b);
                        agrees &= out == oracle(a, b);
                    });
                    assert_eq!(agrees, is_exact, "{operation:?} of {} limbs on {} bits", plan.limbs, plan.bits);
                }
            }
        }
    }
}

/// Why the proof is needed: here the greatest factor is twice too great, and no random operand shows it.
#[test]
fn random_operands_miss_a_plan_one_bit_too_wide() {
    let mut plan = DigitPlan::new(Operation::Product, 105, None, &Level::karatsuba()).unwrap();
    plan.bits += 1;
    for multiplier in on_digits(claiming(plan.bits), plan.limbs) {
        let (mut rng, mut out) = (rng(), vec![0; 2 * plan.limbs]);
        let mut is_exact = |a: &[u64], b: &[u64]| {
            multiplier.multiply_into(&mut out, a, b);
            out == oracle(a, b)
        };
        for _ in 0..200 {
            let [a, b] = [0; 2].map(|_| Pattern::Random.limbs(&mut rng, plan.limbs, 1));
            assert!(is_exact(&a, &b));
        }
        assert!(plan.extreme_operands().iter().any(|a| !is_exact(a, &a.clone())));
    }
}

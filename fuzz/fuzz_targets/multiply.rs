//! Any operands give the oracle's product on every back end, between guard pages.

#![no_main]

use toom_runtime::{Backend, Multiplier, kernels::*};
use toom_testkit::{Harness, oracle, to_number};

/// Runs of one limb, which is often zero or all ones.
type Runs = Vec<(u8, u8, u64)>;

fn limbs(runs: &Runs) -> Vec<u64> {
    let run =
        |&(len, kind, limb): &(u8, u8, u64)| vec![[0, u64::MAX, limb, limb][usize::from(kind % 4)]; usize::from(len)];
    runs.iter().flat_map(run).take(1500).collect()
}

libfuzzer_sys::fuzz_target!(|input: (u8, u8, Runs, Runs)| {
    let (choice, from, a, b) = (usize::from(input.0), usize::from(input.1), limbs(&input.2), limbs(&input.3));
    let b = if choice >= 224 { &a } else { &b };
    assert_eq!(toom_runtime::multiply(&a, b), to_number(&oracle(&a, b)).to_u64_digits());
    let kernels = [&tc3::KERNEL, &tc4::KERNEL, &tc8::KERNEL, &zuras3::KERNEL, &zuras4::KERNEL, &zuras8::KERNEL];
    let arrange = |multiplier: Multiplier| match kernels.get(choice % 8) {
        Some(kernel) => multiplier.basecase_only().with_kernel(kernel, from).unwrap(),
        None if choice % 8 == 6 => multiplier.with_transform(from),
        None => multiplier,
    };
    let multipliers: Vec<Multiplier> =
        Backend::available().map(|backend| arrange(Multiplier::for_backend(backend).unwrap())).collect();
    Harness::default().check(&multipliers, &a, b);
});

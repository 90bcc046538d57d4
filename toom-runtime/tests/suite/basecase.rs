//! The methods that need no scratch: the schoolbook routines, and digits.

use toom_runtime::{multiply, multiply_into};
use toom_testkit::{Harness, Pattern, oracle, panic_message};

use crate::{ladders, on_each_backend};

#[test]
fn quick_every_small_pair() {
    let (mut harness, multipliers) = (Harness::default(), ladders(&[]));
    for m in 0..=34 {
        (0..=34).for_each(|n| harness.check_patterns(&multipliers, (m, n), (2, 2)));
    }
}

#[test]
fn longer_operands_and_the_ends_of_the_vector_windows() {
    let (mut harness, multipliers) = (Harness::default(), ladders(&[]));
    for len in (35..=225).chain(282..=291).chain(400..=420) {
        for other in [len, 1, len % 23, len / 2, 2 * len + 100] {
            harness.check_patterns(&multipliers, (other, len), (2, 2));
        }
    }
}

/// These go straight to a routine. All ones reach the largest carries, and two prefixes of one slice share an address.
#[test]
fn quick_shortcuts() {
    let (mut harness, multipliers) = (Harness::default(), on_each_backend(|multiplier| multiplier));
    for limbs in [vec![u64::MAX; 70], Pattern::Random.limbs(&mut harness.rng, 70, 1)] {
        for (long, short) in (0..=50).flat_map(|long| (0..=long.min(17)).map(move |short| (long, short))) {
            let (a, prefix, other) = (&limbs[..long], &limbs[..short], &limbs[70 - short..]);
            for (a, b) in [(a, other), (other, a), (a, prefix)] {
                let expected = oracle(a, b);
                harness.check_with(&"free", [&expected, a, b], 0, |out, a, b, _| multiply_into(out, a, b));
                for multiplier in &multipliers {
                    harness.check_with(multiplier, [&expected, a, b], 0, |out, a, b, _| {
                        multiplier.multiply_into(out, a, b)
                    });
                }
                let mut product = multiply(a, b);
                product.resize(expected.len(), 0);
                assert_eq!(product, expected, "{long} x {short}");
            }
        }
    }
}

#[test]
fn wrong_lengths_in_a_shortcut_are_named() {
    let limbs = multiply(&[7; 20], &[9; 20]);
    for (m, n, len) in [(1, 1, 1), (4, 4, 7), (4, 4, 9), (3, 9, 11), (30, 2, 31), (30, 2, 33)] {
        let (a, b) = (&limbs[..m], &limbs[..n]);
        assert!(panic_message(|| multiply_into(&mut vec![0; len], a, b)).contains("out.len() must equal"));
        for multiplier in on_each_backend(|multiplier| multiplier) {
            assert!(
                panic_message(|| multiplier.multiply_into(&mut vec![0; len], a, b)).contains("out.len() must equal")
            );
            let with_scratch = || multiplier.multiply_with_scratch(&mut vec![0; len], a, b, &mut []);
            assert!(panic_message(with_scratch).contains("out.len() must equal"));
        }
    }
}

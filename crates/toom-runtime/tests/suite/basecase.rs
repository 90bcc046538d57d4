//! The schoolbook routines, which are assembly or SIMD on all but the portable back end.

use toom_runtime::Multiplier;
use toom_testkit::Harness;

use crate::on_each_backend;

#[test]
fn quick_every_small_pair() {
    let (mut harness, multipliers) = (Harness::default(), on_each_backend(Multiplier::basecase_only));
    for m in 0..=34 {
        (0..=34).for_each(|n| harness.check_patterns(&multipliers, (m, n), (2, 2)));
    }
}

#[test]
fn longer_operands_and_the_end_of_the_vector_window() {
    let (mut harness, multipliers) = (Harness::default(), on_each_backend(Multiplier::basecase_only));
    for len in (35..=225).chain(400..=420) {
        for other in [len, 1, len % 23, len / 2, 2 * len + 100] {
            harness.check_patterns(&multipliers, (other, len), (2, 2));
        }
    }
}

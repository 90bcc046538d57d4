//! What a ring's costs do to `multiply_polynomials`. `codegen-tests` checks its products over more rings.

use std::cell::Cell;

use toom_runtime::{Ring, kernels::zuras3};

/// The integers, with stated costs and a count of the multiplications.
struct Counted {
    multiply_cost: u32,
    scale_cost: u32,
    multiplications: Cell<usize>,
}

impl Ring for Counted {
    type Element = i128;
    type Divisor = i128;

    fn zero(&self) -> i128 {
        0
    }
    fn add(&self, a: &i128, b: &i128) -> i128 {
        a + b
    }
    fn subtract(&self, a: &i128, b: &i128) -> i128 {
        a - b
    }
    fn multiply(&self, a: &i128, b: &i128) -> i128 {
        self.multiplications.update(|count| count + 1);
        a * b
    }
    fn scale(&self, a: &i128, factor: u64) -> i128 {
        a * i128::from(factor)
    }
    fn divisor(&self, d: &[u64]) -> Option<i128> {
        if let [d] = *d { Some(d.into()) } else { None }
    }
    fn divide(&self, a: &i128, d: &i128) -> i128 {
        a / d
    }
    fn multiply_cost(&self, _: &[i128], _: &[i128]) -> u32 {
        self.multiply_cost
    }
    fn scale_cost(&self) -> u32 {
        self.scale_cost
    }
}

/// `bigint::Integers` states a cost of zero for coefficients of one limb by ones of a hundred.
#[test]
fn no_cost_makes_a_long_product_quadratic_or_wrong() {
    const LEN: usize = 1000;
    let expected: Vec<i128> = (1..2 * LEN).map(|terms| 6 * terms.min(2 * LEN - terms) as i128).collect();
    let costs = [0, 1, 5, u32::MAX];
    for (multiply_cost, scale_cost) in costs.into_iter().flat_map(|multiply| costs.map(|scale| (multiply, scale))) {
        let ring = Counted { multiply_cost, scale_cost, multiplications: Cell::new(0) };
        assert!(zuras3::multiply_polynomials(&ring, &[2; LEN], &[3; LEN]).unwrap() == expected);
        let count = ring.multiplications.get();
        assert!(count < LEN * LEN / 2, "{count} multiplications at the costs {multiply_cost} and {scale_cost}");
    }
}

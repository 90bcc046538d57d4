//! Roots of unity, computed in fixed point. A test checks that each table entry errs by at most 0.85 2^-53.

/// The fixed-point numbers count units of 2^-`POINT`.
const POINT: u32 = 62;
const ONE: i128 = 1 << POINT;

/// By Machin's formula, with 32 more bits.
const HALF_PI: i128 = (8 * arccot(5) - 2 * arccot(239)) >> 32;

const fn arccot(x: i128) -> i128 {
    let (mut sum, mut power, mut odd) = (0, (ONE << 32) / x, 1);
    while power != 0 {
        sum += power / odd;
        (power, odd) = (power / -(x * x), odd + 2);
    }
    sum
}

#[derive(Clone, Copy)]
pub(super) struct Root([i128; 2]);

impl Root {
    pub(super) const ONE: Self = Self([ONE, 0]);

    /// e^(2 pi i `numerator` / `denominator`), by the exponential series within a quadrant.
    pub(super) const fn new(numerator: usize, denominator: usize) -> Self {
        let angle = HALF_PI * (4 * numerator % denominator) as i128 / denominator as i128;
        let (mut parts, mut term, mut index) = ([0; 2], ONE, 0);
        while term != 0 {
            let quarter_turns = index + 4 * numerator / denominator;
            parts[quarter_turns % 2] += if quarter_turns % 4 < 2 { term } else { -term };
            index += 1;
            term = rounded_shift(term * angle / index as i128, POINT);
        }
        Self(parts)
    }

    pub(super) const fn times(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.0, other.0);
        Self([rounded_shift(a * c - b * d, POINT), rounded_shift(a * d + b * c, POINT)])
    }

    /// The real and the imaginary part, each as the nearest multiple of 2^-53.
    pub(super) const fn parts(self) -> [f64; 2] {
        const BITS: u32 = f64::MANTISSA_DIGITS;
        let (Self([re, im]), unit) = (self, f64::EPSILON / 2.0);
        [rounded_shift(re, POINT - BITS) as f64 * unit, rounded_shift(im, POINT - BITS) as f64 * unit]
    }
}

const fn rounded_shift(value: i128, bits: u32) -> i128 {
    (value + (1 << (bits - 1))) >> bits
}

/// All the roots of order `N`, by their angle.
pub(super) const fn circle<const N: usize>() -> [[f64; 2]; N] {
    let (mut roots, mut index) = ([[0.0; 2]; N], 0);
    while index < N {
        roots[index] = Root::new(index, N).parts();
        index += 1;
    }
    roots
}

//! Polynomial products over any ring.

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
use core::fmt;

/// A ring, for the `evaluate`, `interpolate` and `multiply_polynomials` of a kernel's module.
///
/// The implementing value holds whatever the arithmetic needs, such as a modulus. The
/// multiplication need not commute.
///
/// ```
/// use toom_runtime::{Ring, kernels::zuras3};
///
/// struct Integers;
///
/// impl Ring for Integers {
///     type Element = i64;
///     type Divisor = i64;
///     fn zero(&self) -> i64 { 0 }
///     fn add(&self, a: &i64, b: &i64) -> i64 { a + b }
///     fn subtract(&self, a: &i64, b: &i64) -> i64 { a - b }
///     fn multiply(&self, a: &i64, b: &i64) -> i64 { a * b }
///     fn scale(&self, a: &i64, factor: u64) -> i64 { a * factor as i64 }
///     fn divisor(&self, d: &[u64]) -> Option<i64> { if let [d] = *d { d.try_into().ok() } else { None } }
///     fn divide(&self, a: &i64, d: &i64) -> i64 { a / d }
/// }
///
/// assert_eq!(zuras3::multiply_polynomials(&Integers, &[1, 2, 3], &[3, 2, 1])?, [3, 8, 14, 8, 3]);
/// # Ok::<(), toom_runtime::DivisionError>(())
/// ```
pub trait Ring {
    /// A member of the ring.
    type Element: Clone;
    /// What dividing by a constant needs; in a field, its inverse.
    type Divisor;

    /// The additive identity.
    fn zero(&self) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a - b`.
    fn subtract(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a * b`, in that order.
    fn multiply(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The sum of `factor` copies of `a`.
    fn scale(&self, a: &Self::Element, factor: u64) -> Self::Element;
    /// Prepares to divide by the positive integer with the limbs `d`, lowest first. Returns
    /// `None` if that cannot be done, as when d x = d y for some x other than y.
    fn divisor(&self, d: &[u64]) -> Option<Self::Divisor>;
    /// The x with d x = `a`. There always is one.
    fn divide(&self, a: &Self::Element, d: &Self::Divisor) -> Self::Element;
}

/// A ring cannot divide by a kernel's D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DivisionError {
    prime: Option<u64>,
}

impl DivisionError {
    /// The least prime in D that the ring refuses. `None` if it takes them all and refuses only D.
    pub fn prime(&self) -> Option<u64> {
        self.prime
    }
}

impl fmt::Display for DivisionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prime {
            Some(prime) => write!(
                f,
                "this ring cannot divide by the prime {prime}, a factor of the kernel's D; choose other points"
            ),
            None => f.write_str(
                "this ring can divide by each prime in the kernel's D, but not by D; choose fewer or smaller points",
            ),
        }
    }
}

impl core::error::Error for DivisionError {}

/// Prepares the division by `d`, or finds which of its `primes` the ring refuses.
#[inline]
pub fn divisor<R: Ring>(ring: &R, d: &[u64], primes: &[u64]) -> Result<R::Divisor, DivisionError> {
    ring.divisor(d)
        .ok_or_else(|| DivisionError { prime: primes.iter().copied().find(|&prime| ring.divisor(&[prime]).is_none()) })
}

/// A sum of multiples, as generated code builds it. A factor is a slice of limbs.
pub struct Terms<'a, R: Ring> {
    ring: &'a R,
    sum: R::Element,
}

impl<'a, R: Ring> Terms<'a, R> {
    /// Starts from zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn none(ring: &'a R) -> Self {
        Self { ring, sum: ring.zero() }
    }

    /// Starts from a multiple.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(ring: &'a R, value: &R::Element, factor: &[u64]) -> Self {
        let sum = match *factor {
            [1] => value.clone(),
            [factor] => ring.scale(value, factor),
            _ => scale_wide(ring, value, factor),
        };
        Self { ring, sum }
    }

    /// Adds a multiple.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plus(self, value: &R::Element, factor: &[u64]) -> Self {
        let ring = self.ring;
        let sum = if matches!(factor, [1]) {
            ring.add(&self.sum, value)
        } else {
            ring.add(&self.sum, &Self::of(ring, value, factor).sum)
        };
        Self { ring, sum }
    }

    /// Subtracts a multiple.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn minus(self, value: &R::Element, factor: &[u64]) -> Self {
        let ring = self.ring;
        let sum = if matches!(factor, [1]) {
            ring.subtract(&self.sum, value)
        } else {
            ring.subtract(&self.sum, &Self::of(ring, value, factor).sum)
        };
        Self { ring, sum }
    }

    /// Ends the sum.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sum(self) -> R::Element {
        self.sum
    }

    /// Ends the sum with a division.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn over(self, d: &R::Divisor) -> R::Element {
        self.ring.divide(&self.sum, d)
    }
}

fn scale_wide<R: Ring>(ring: &R, value: &R::Element, factor: &[u64]) -> R::Element {
    let next = |sum, &limb: &u64| ring.add(&ring.scale(&ring.scale(&sum, 1 << 32), 1 << 32), &ring.scale(value, limb));
    factor.iter().rev().fold(ring.zero(), next)
}

/// A kernel's `evaluate` for each operand, and its `interpolate`.
#[cfg(feature = "alloc")]
type RingSteps<R, E, D, const K: usize, const L: usize, const P: usize> =
    (fn(&R, &[E; K]) -> [E; P], fn(&R, &[E; L]) -> [E; P], fn(&R, &D, &[E; P]) -> [E; P]);

/// Applies the kernel for as long as the operands can be split, and then the schoolbook sum.
#[cfg(feature = "alloc")]
pub fn multiply_polynomials<R: Ring, const K: usize, const L: usize, const P: usize>(
    ring: &R,
    d: &R::Divisor,
    steps: RingSteps<R, R::Element, R::Divisor, K, L, P>,
    a: &[R::Element],
    b: &[R::Element],
) -> Vec<R::Element> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = vec![ring.zero(); a.len() + b.len() - 1];
    let mut add_at = |power: usize, term: &R::Element| {
        if let Some(sum) = product.get_mut(power) {
            *sum = ring.add(sum, term);
        }
    };
    let (a_piece, b_piece) = (a.len().div_ceil(K), b.len().div_ceil(L));
    let piece = a_piece.max(b_piece);
    if a.len() < K || b.len() < L {
        for (i, x) in a.iter().enumerate() {
            b.iter().enumerate().for_each(|(j, y)| add_at(i + j, &ring.multiply(x, y)));
        }
    } else if piece >= 2 * a_piece.min(b_piece) {
        // Most pieces of the shorter operand would be empty, so the longer goes in slices.
        let (a_len, b_len) = (K * a_piece.min(b_piece), L * a_piece.min(b_piece));
        for (i, x) in a.chunks(a_len).enumerate() {
            for (j, y) in b.chunks(b_len).enumerate() {
                let part = multiply_polynomials(ring, d, steps, x, y);
                part.iter().enumerate().for_each(|(power, term)| add_at(i * a_len + j * b_len + power, term));
            }
        }
    } else {
        let (x, y) = (values_at_points(ring, steps.0, a, piece), values_at_points(ring, steps.1, b, piece));
        let products: [_; P] = core::array::from_fn(|point| multiply_polynomials(ring, d, steps, &x[point], &y[point]));
        for place in 0..2 * piece - 1 {
            let coefficients = steps.2(ring, d, &products.each_ref().map(|product| product[place].clone()));
            coefficients.iter().enumerate().for_each(|(power, term)| add_at(power * piece + place, term));
        }
    }
    product
}

/// For each point, the polynomial of `piece` coefficients that `operand` takes there.
#[cfg(feature = "alloc")]
fn values_at_points<R: Ring, const K: usize, const P: usize>(
    ring: &R,
    evaluate: impl Fn(&R, &[R::Element; K]) -> [R::Element; P],
    operand: &[R::Element],
    piece: usize,
) -> [Vec<R::Element>; P] {
    let mut values = core::array::from_fn(|_| Vec::with_capacity(piece));
    for place in 0..piece {
        let pieces =
            core::array::from_fn(|index| operand.get(index * piece + place).cloned().unwrap_or_else(|| ring.zero()));
        values.iter_mut().zip(evaluate(ring, &pieces)).for_each(|(polynomial, value)| polynomial.push(value));
    }
    values
}

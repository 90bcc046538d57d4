//! A kernel's level in lanes, as generated code writes it.
//!
//! Vectors go in twos, called banks. With W lanes, slot 2W b + W v + i is lane i of vector v of bank b. A bank of
//! coefficients has even powers in its first vector, and odd ones in its second. The last bank may have only one
//! vector, with its powers in order.

use super::level::Stages;

/// The most digits by which a term's input can be shifted. That many zeros precede the digits of each bank.
pub(super) const MOST_DELAY: usize = 3;
pub(super) const MOST_PIECES: usize = 16;
/// The most terms in a sum: one for each digit of each matrix entry. There are fewer than twice as many products as
/// pieces.
pub(super) const MOST_TERMS: usize = 2 * MOST_PIECES * (MOST_DELAY + 1);

/// A kernel's plans, in the order of `LaneMultiplier::PLAN`.
pub type Plans = [&'static Plan; 3];

/// The level on one kind of vector.
#[derive(Debug)]
pub struct Plan {
    /// The loops for this kind of vector. They are named here, so that they are linked only with a plan for it.
    pub stages: fn(Stages<'_>),
    /// The pieces of the longer operand, and of the shorter.
    pub pieces: [usize; 2],
    /// The fewest and the most limbs in a piece at which this is the kernel's fastest form.
    pub fastest: [usize; 2],
    /// The vectors of products.
    pub vectors: usize,
    /// A value has this many bits more than a piece.
    pub growth: usize,
    /// A coefficient has this many bits more than two pieces.
    pub top_bits: u32,
    /// Before its power of two is divided out, a coefficient has this many bits more than two pieces.
    pub coefficient_growth: usize,
    /// Whether a value can be negative.
    pub is_signed: bool,
    /// For products and for squares, the most digits that take no level of Karatsuba's method.
    pub longest_schoolbook: [usize; 2],
    /// For the evaluation and for the interpolation, all ones in each lane of each bank that holds x and -x.
    pub paired: [&'static [i64]; 2],
    /// The odd parts of the denominators.
    pub divisions: &'static [Division],
    /// For each slot of coefficients, the power of two in its denominator.
    pub twos: &'static [i64],
    /// From the widest digits down.
    pub widths: &'static [Width],
}

/// An exact division in each slot of coefficients.
#[derive(Debug)]
pub struct Division {
    /// The divisors, which are odd.
    pub divisors: &'static [i64],
    /// Their inverses, modulo the power of two that the multiplier takes.
    pub inverses: &'static [i64],
}

/// The matrices for one width of digit.
#[derive(Debug)]
pub struct Width {
    /// The digit width B.
    pub bits: usize,
    /// The most digits in a value that the proof allows, for products and for squares.
    pub longest: [usize; 2],
    /// For the longer operand and for the shorter, a sum for each vector of each bank of points.
    pub evaluation: [&'static [Sum]; 2],
    /// A sum for each vector of each bank of coefficients.
    pub interpolation: &'static [Sum],
}

/// One vector of a matrix product.
#[derive(Debug)]
pub struct Sum {
    /// The constant that is added to digit 0.
    pub start: &'static [i64],
    /// For each term, the slot of its input, and the number of digits by which that input is shifted up.
    pub inputs: &'static [[u8; 2]],
    /// For each term, a vector of entries.
    pub entries: &'static [i64],
}

impl Plan {
    /// The plan of a kernel that is too wide for lanes. It accepts no length.
    pub const NONE: Self = Self {
        stages: |_| unreachable!(),
        pieces: [1; 2],
        fastest: [0; 2],
        vectors: 0,
        growth: 0,
        top_bits: 0,
        coefficient_growth: 0,
        is_signed: false,
        longest_schoolbook: [0; 2],
        paired: [&[]; 2],
        divisions: &[],
        twos: &[],
        widths: &[],
    };
}

/// Stops the build if a plan passes the sizes of this module's arrays.
pub const fn checked(plan: Plan) -> Plan {
    assert!(plan.pieces[0] <= MOST_PIECES);
    plan
}

//! The plan for a size: its tree of levels, the bounds that the tree gives, and the widest digit within them.
//!
//! Digits lie in 0 ..= M, with M = 2^B - 1. If the coefficients of a polynomial lie in -below M ..= above M, and a
//! point's positive weights sum to P and its negative ones to -N, then those of its value there lie within
//!
//! ```text
//! above' = P above + N below,    below' = P below + N above.
//! ```
//!
//! For n pairs of digits and a top level that scales by 2^t, a plan is exact if
//!
//! ```text
//! above M < 2^31 and below M <= 2^31    for the factors of every schoolbook product,
//! 2^t 2n M^2 < 2^64                     for the final columns,
//! 2n M^2 + M 2^B < 2^64                 for a column with the low digit of the next.
//! ```

use std::ops::RangeInclusive;

use super::level::Level;

/// A pair and the up to 6 bits before it fit one 8-byte load, so 2B + 6 <= 64. The carry out of a pair, of 64 - B
/// bits and a little, fits the next pair, so 3B > 64.
pub(crate) const DIGIT_BITS: RangeInclusive<u32> = 22..=29;

/// Up to this many pairs, a product is straight-line code. Measured: past it a loop for the top level is as fast.
pub(crate) const LONGEST_LEAF: usize = 28;

/// What is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// a b.
    Product,
    /// a^2, whose schoolbook products take each two coefficients once.
    Square,
}

impl Operation {
    /// Both.
    pub const ALL: [Self; 2] = [Self::Product, Self::Square];

    /// Its name in emitted code.
    pub fn name(self) -> &'static str {
        match self {
            Self::Product => "product",
            Self::Square => "square",
        }
    }

    /// The vector multiplications in a schoolbook product of `len` pairs.
    pub(crate) fn schoolbook_multiplications(self, len: usize) -> usize {
        match self {
            Self::Product => len * len,
            Self::Square => len * (len + 1) / 2,
        }
    }

    /// Longer polynomials take a level of Karatsuba's method. Measured on a Zen 3.
    pub(crate) fn longest_schoolbook(self) -> usize {
        match self {
            Self::Product => 7,
            Self::Square => 14,
        }
    }
}

/// A product somewhere in the tree, whose operands' coefficients lie in -`below` M ..= `above` M.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Branch {
    len: usize,
    pub(super) above: u128,
    pub(super) below: u128,
    /// The point taken at each level, from the top.
    pub(super) points: Vec<usize>,
}

/// The levels of a product of any length: perhaps a kernel's own on top, then Karatsuba's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree<'a> {
    pub(crate) operation: Operation,
    pub(crate) top: Option<&'a Level>,
    pub(crate) karatsuba: &'a Level,
}

impl<'a> Tree<'a> {
    /// The level that splits `len` pairs at this depth, or `None` for a schoolbook product.
    pub(crate) fn level(self, depth: usize, len: usize) -> Option<&'a Level> {
        self.top.filter(|_| depth == 0).or((len > self.operation.longest_schoolbook()).then_some(self.karatsuba))
    }

    pub(crate) fn scale_bits(self) -> u32 {
        self.top.map_or(0, |level| level.scale_bits)
    }

    /// The vector multiplications under a product of `len` pairs at this depth.
    pub(crate) fn multiplications(self, depth: usize, len: usize) -> usize {
        let Some(level) = self.level(depth, len) else { return self.operation.schoolbook_multiplications(len) };
        (0..level.points.len()).map(|point| self.multiplications(depth + 1, level.len_at(point, len))).sum()
    }

    /// Every schoolbook product, less those with the length and the range of another.
    pub(super) fn schoolbook_products(self, pairs: usize) -> Vec<Branch> {
        let (mut branches, mut ends) =
            (vec![Branch { len: pairs, above: 1, below: 0, points: Vec::new() }], Vec::new());
        while !branches.is_empty() {
            for branch in std::mem::take(&mut branches) {
                let Some(level) = self.level(branch.points.len(), branch.len) else {
                    ends.push(branch);
                    continue;
                };
                for (point, weights) in level.weights.iter().enumerate() {
                    let total = |sign: i64| weights.iter().map(|weight| (sign * weight).max(0) as u128).sum::<u128>();
                    branches.push(Branch {
                        len: level.len_at(point, branch.len),
                        above: total(1) * branch.above + total(-1) * branch.below,
                        below: total(1) * branch.below + total(-1) * branch.above,
                        points: [&branch.points[..], &[point]].concat(),
                    });
                }
            }
            branches.sort();
            branches.dedup_by_key(|branch| (branch.len, branch.above, branch.below));
        }
        ends
    }

    /// The bounds for `pairs` pairs of `bits`-bit digits.
    pub(crate) fn bounds(self, pairs: usize, bits: u32) -> Bounds {
        let (ends, digit) = (self.schoolbook_products(pairs), (1_u128 << bits) - 1);
        let column = 2 * pairs as u128 * digit * digit;
        Bounds {
            factor_above: ends.iter().map(|end| end.above * digit).max().unwrap_or(0),
            factor_below: ends.iter().map(|end| end.below * digit).max().unwrap_or(0),
            column: (column << self.scale_bits()).max(column + (digit << bits)),
        }
    }
}

/// What the proof found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// No factor of a multiplication is greater.
    pub factor_above: u128,
    /// No factor is further below zero.
    pub factor_below: u128,
    /// No column is greater, with its scale or with the low digit of the next.
    pub column: u128,
}

impl Bounds {
    /// Whether factors fit signed 32-bit lanes, and columns unsigned 64-bit ones.
    pub fn fit(self) -> bool {
        self.factor_above < 1 << 31 && self.factor_below <= 1 << 31 && self.column < 1 << 64
    }
}

/// How two operands of one length are multiplied on digits.
#[derive(Clone, Debug)]
pub struct DigitPlan {
    /// A product or a square.
    pub operation: Operation,
    /// The length of each operand.
    pub limbs: usize,
    /// B.
    pub bits: u32,
    /// A kernel's own level, above Karatsuba's.
    pub top: Option<Level>,
    pub(crate) karatsuba: Level,
}

impl DigitPlan {
    /// The plan with the widest digits that the proof allows, if it allows any. `top` is left out if the operands are
    /// too short for it at the widest digit of all.
    pub fn new(operation: Operation, limbs: usize, top: Option<&Level>, karatsuba: &Level) -> Option<Self> {
        let top = top.filter(|level| pairs(limbs, *DIGIT_BITS.end()) >= level.shortest()).cloned();
        let mut plan = Self { operation, limbs, bits: 0, top, karatsuba: karatsuba.clone() };
        plan.bits = DIGIT_BITS.rev().find(|&bits| plan.tree().bounds(pairs(limbs, bits), bits).fit())?;
        Some(plan)
    }

    pub(crate) fn tree(&self) -> Tree<'_> {
        Tree { operation: self.operation, top: self.top.as_ref(), karatsuba: &self.karatsuba }
    }

    /// The pairs of digits in an operand.
    pub fn pairs(&self) -> usize {
        pairs(self.limbs, self.bits)
    }

    /// The proved bounds.
    pub fn bounds(&self) -> Bounds {
        self.tree().bounds(self.pairs(), self.bits)
    }

    /// The vector multiplications in all, each of four products of digits.
    pub fn multiplications(&self) -> usize {
        self.tree().multiplications(0, self.pairs())
    }

    /// The memory, in vectors: the pairs, the columns with one before and a group of four after, and for each level
    /// that is not unrolled the products at its evaluated points.
    pub(crate) fn blocks(&self) -> usize {
        let kept = |(depth, len): (usize, usize)| {
            let level = self.top.as_ref().filter(|_| depth == 0).or((len > LONGEST_LEAF).then_some(&self.karatsuba));
            level.map_or(0, |level| 2 * len.div_ceil(level.pieces) * level.evaluated())
        };
        self.pairs() + (2 * self.pairs() + 4) + self.lens().into_iter().enumerate().map(kept).sum::<usize>()
    }

    /// The longest operand at each depth, down to the schoolbook products'.
    pub fn lens(&self) -> Vec<usize> {
        let mut lens = vec![self.pairs()];
        while let Some(level) = self.tree().level(lens.len() - 1, lens[lens.len() - 1]) {
            lens.push(lens[lens.len() - 1].div_ceil(level.pieces));
        }
        lens
    }
}

pub(crate) fn pairs(limbs: usize, bits: u32) -> usize {
    (64 * limbs).div_ceil(2 * bits as usize)
}

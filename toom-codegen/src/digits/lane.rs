//! The arithmetic that digits run on, as the data that the plan and the proof read.

use std::ops::RangeInclusive;

/// A kind of lane. Its additions wrap, and its multiplication takes two signed factors to one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane {
    /// The number of B-bit digits in one factor: one, or a whole pair.
    pub(crate) digits: u32,
    pub(crate) factor_bits: u32,
    pub(crate) column_bits: u32,
    /// The least and the greatest B that the conversions from and to limbs take.
    widths: (u32, u32),
    /// Up to this many pairs, a product is straight-line code.
    pub(crate) longest_leaf: usize,
}

impl Lane {
    /// The lanes of a vector, with a digit in each.
    ///
    /// A pair and the up to 6 bits before it fit one 8-byte load, so 2B + 6 <= 64. The carry out of a pair, of a little
    /// over 64 - B bits, fits the next pair, so 3B > 64. Measured on a Zen 3: past 28 pairs, a loop for the top level
    /// is as fast as straight code.
    pub const VECTOR: Self = Self { digits: 1, factor_bits: 32, column_bits: 64, widths: (22, 29), longest_leaf: 28 };

    /// A 64-bit register that holds a pair as one wide digit, for processors without vectors.
    ///
    /// A pair of 60 bits has at most 4 before it in its first byte, so it is still one 8-byte load. Measured on a
    /// Zen 3: leaves twice as long gain only 4%.
    pub const WIDE: Self = Self { digits: 2, factor_bits: 64, column_bits: 128, widths: (22, 30), longest_leaf: 14 };

    /// The same with the shortest leaves that need no more work memory, for a target where it is only a fallback.
    pub(crate) const FALLBACK: Self = Self { longest_leaf: 10, ..Self::WIDE };

    /// The values of B.
    pub(crate) fn widths(self) -> RangeInclusive<u32> {
        self.widths.0..=self.widths.1
    }
}

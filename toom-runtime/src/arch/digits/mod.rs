//! The vector trait of the carry-free digit kernels.
//!
//! A vector of pairs holds two neighbouring digits of each operand, (a0, a1, b0, b1), in wrapping 32-bit lanes. A
//! vector of columns holds sums of their products, (a0 b0, a1 b0, a0 b1, a1 b1), in wrapping 64-bit lanes.

mod block;
pub(super) mod conversions;

pub(crate) use self::block::settle_blocks;
pub use self::block::{Block, Packing};

/// A value of such a type can only be made after CPU detection succeeds, so its methods may use those instructions.
/// They are fast only inside [`outline`](Self::outline), and none branches on a lane unless it says so.
pub trait DigitSimd: Copy {
    /// Two digits of each operand.
    type Pairs: Copy;
    /// Two digits of one operand, arranged for [`product`](Self::product).
    type Factor: Copy;
    /// Four sums of products.
    type Columns: Copy;

    /// Whether `unpack` and `pack` are as fast when the width is not a constant.
    const TAKES_ANY_WIDTH: bool = false;

    /// Runs `body` as a function of its own, with this back end's instructions enabled.
    #[inline(never)]
    fn outline(self, body: impl FnOnce()) {
        body();
    }

    /// Marks a place in long straight-line code where a jump would help the processor's front end.
    #[inline(always)]
    fn branch_target(self) {}

    /// Marks the end of a schoolbook product's column. A back end may use this to keep the compiler from interleaving
    /// columns.
    #[inline(always)]
    fn finish(self, _: Self::Columns) {}

    /// Reads pairs.
    fn load_pairs(self, from: &Block) -> Self::Pairs;
    /// Writes pairs.
    fn store_pairs(self, to: &mut Block, pairs: Self::Pairs);
    /// x + y.
    fn add_pairs(self, x: Self::Pairs, y: Self::Pairs) -> Self::Pairs;
    /// x - y.
    fn sub_pairs(self, x: Self::Pairs, y: Self::Pairs) -> Self::Pairs;
    /// x times a constant.
    fn scale_pairs(self, x: Self::Pairs, factor: i32) -> Self::Pairs;

    /// (a0, a1).
    fn first(self, pairs: Self::Pairs) -> Self::Factor;
    /// (b0, b1).
    fn second(self, pairs: Self::Pairs) -> Self::Factor;
    /// The four signed products.
    fn product(self, first: Self::Factor, second: Self::Factor) -> Self::Columns;

    /// Reads columns.
    fn load_columns(self, from: &Block) -> Self::Columns;
    /// Writes columns.
    fn store_columns(self, to: &mut Block, columns: Self::Columns);
    /// x + y.
    fn add_columns(self, x: Self::Columns, y: Self::Columns) -> Self::Columns;
    /// x - y.
    fn sub_columns(self, x: Self::Columns, y: Self::Columns) -> Self::Columns;
    /// x times a constant.
    fn scale_columns(self, x: Self::Columns, factor: i64) -> Self::Columns;

    /// Fills `pairs` with the digits of `a`, of `bits` bits, from its group `first` of four pairs, and of `b`, from
    /// its start. Without `b`, its digits stay as they are. Past an operand's end its digits are zero. Neither is empty.
    #[inline(always)]
    fn unpack(self, bits: usize, pairs: &mut [Block], a: &[u64], first: usize, b: Option<&[u64]>) {
        conversions::unpack(bits, pairs, a, first, b, |word| conversions::in_lanes(bits, word));
    }

    /// Propagates the carries through `columns[1..]`, writes their bytes of `out`, and returns the last carry.
    /// `columns[0]` is the column before them. It may write to all of `out` after them. Unless `SECRET`, it may branch
    /// on a carry.
    #[inline(always)]
    fn pack<const SECRET: bool>(self, bits: usize, out: &mut [u64], columns: &[Block], packing: Packing) -> u128 {
        conversions::pack_lanes(bits, out, columns, packing)
    }
}

/// A `DigitSimd` that keeps each digit in a lane of its own. All do but the portable back end's wide digits.
pub(crate) trait DigitLanes: DigitSimd {
    /// The vector (a0, a1, b0, b1).
    fn pairs(self, digits: [i32; 4]) -> Self::Pairs;
}

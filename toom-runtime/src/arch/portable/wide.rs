//! The digit trait in plain Rust, for 64-bit registers. A pair is one wide digit, a0 + a1 2^B, so one multiplication
//! does the work of four lanes, and a column is one sum of 128 bits. Both fill the first half of a block.

use crate::arch::digits::{
    Block, DigitSimd, Packing,
    conversions::{self, low},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide;

impl Wide {
    /// Whether wide digits are used. They pay where a product of two limbs is an instruction or two, but bare-metal
    /// targets have no room for their stack.
    pub(crate) const PAYS: bool = usize::BITS == 64 && !cfg!(target_family = "wasm") && !crate::arch::IS_SMALL_SYSTEM;
}

impl DigitSimd for Wide {
    type Pairs = [i64; 2];
    type Factor = i64;
    type Columns = u128;

    methods! {
        #![inline(always)]
        load_pairs(from: &Block) -> [i64; 2] = [from.0[0] as i64, from.0[1] as i64];
        store_pairs(to: &mut Block, pairs: [i64; 2]) = [to.0[0], to.0[1]] = [pairs[0] as u64, pairs[1] as u64];
        add_pairs(x: [i64; 2], y: [i64; 2]) -> [i64; 2] = [x[0].wrapping_add(y[0]), x[1].wrapping_add(y[1])];
        sub_pairs(x: [i64; 2], y: [i64; 2]) -> [i64; 2] = [x[0].wrapping_sub(y[0]), x[1].wrapping_sub(y[1])];
        scale_pairs(x: [i64; 2], factor: i32) -> [i64; 2] = x.map(|digit| digit.wrapping_mul(factor.into()));

        first(pairs: [i64; 2]) -> i64 = pairs[0];
        second(pairs: [i64; 2]) -> i64 = pairs[1];
        product(first: i64, second: i64) -> u128 = (i128::from(first) * i128::from(second)) as u128;

        load_columns(from: &Block) -> u128 = u128::from(from.0[0]) | u128::from(from.0[1]) << 64;
        store_columns(to: &mut Block, column: u128) = [to.0[0], to.0[1]] = [column as u64, (column >> 64) as u64];
        add_columns(x: u128, y: u128) -> u128 = x.wrapping_add(y);
        sub_columns(x: u128, y: u128) -> u128 = x.wrapping_sub(y);
        scale_columns(x: u128, factor: i64) -> u128 = x.wrapping_mul(factor as u128);
    }

    #[inline(always)]
    fn unpack(self, bits: usize, pairs: &mut [Block], a: &[u64], first: usize, b: Option<&[u64]>) {
        conversions::unpack(bits, pairs, a, first, b, |word| low(word, 2 * bits));
    }

    /// Only the built-in levels run on these digits, so there is no scale.
    #[inline(always)]
    fn pack<const SECRET: bool>(self, bits: usize, out: &mut [u64], columns: &[Block], packing: Packing) -> u128 {
        debug_assert_eq!(packing.scale, 0);
        let mut carry = packing.carry;
        conversions::pack(
            bits,
            out,
            packing.first_group,
            &columns[1..],
            #[inline(always)]
            |column| {
                let sum = self.load_columns(column).wrapping_add(carry);
                carry = sum >> (2 * bits);
                low(sum as u64, 2 * bits)
            },
        );
        carry
    }
}

//! The digit trait in plain Rust, lane by lane, for 32-bit registers.

use core::array::from_fn;

use super::Portable;
use crate::arch::digits::{Block, DigitLanes, DigitSimd};

type Pairs = [i32; 4];
type Columns = [u64; 4];

impl DigitSimd for Portable {
    type Pairs = Pairs;
    type Factor = [i32; 2];
    type Columns = Columns;

    methods! {
        #![inline(always)]
        load_pairs(from: &Block) -> Pairs = from_fn(|lane| (from.0[lane / 2] >> (lane % 2 * 32)) as i32);
        store_pairs(to: &mut Block, pairs: Pairs) = {
            let [a0, a1, b0, b1] = pairs.map(|digit| u64::from(digit as u32));
            (to.0[0], to.0[1]) = (a0 | a1 << 32, b0 | b1 << 32);
        };
        add_pairs(x: Pairs, y: Pairs) -> Pairs = from_fn(|lane| x[lane].wrapping_add(y[lane]));
        sub_pairs(x: Pairs, y: Pairs) -> Pairs = from_fn(|lane| x[lane].wrapping_sub(y[lane]));
        scale_pairs(x: Pairs, factor: i32) -> Pairs = x.map(|digit| digit.wrapping_mul(factor));

        first(pairs: Pairs) -> [i32; 2] = [pairs[0], pairs[1]];
        second(pairs: Pairs) -> [i32; 2] = [pairs[2], pairs[3]];
        product(a: [i32; 2], b: [i32; 2]) -> Columns =
            from_fn(|lane| (i64::from(a[lane % 2]) * i64::from(b[lane / 2])) as u64);

        load_columns(from: &Block) -> Columns = from.0;
        store_columns(to: &mut Block, columns: Columns) = to.0 = columns;
        add_columns(x: Columns, y: Columns) -> Columns = from_fn(|lane| x[lane].wrapping_add(y[lane]));
        sub_columns(x: Columns, y: Columns) -> Columns = from_fn(|lane| x[lane].wrapping_sub(y[lane]));
        scale_columns(x: Columns, factor: i64) -> Columns = x.map(|column| column.wrapping_mul(factor as u64));
    }
}

impl DigitLanes for Portable {
    methods!(#![inline(always)] pairs(digits: Pairs) -> Pairs = digits;);
}

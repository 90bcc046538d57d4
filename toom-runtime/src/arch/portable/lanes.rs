//! The vector trait with one 64-bit lane, and eight 16-bit ones for the compiler to vectorise.

use core::array::from_fn;

use crate::arch::simd::{AtMostFourLanes, FloatLanes, IntLanes, Simd, Sum, WordLanes};

#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Simd for Portable {
    type Sum = i128;
    type Carry = i128;

    #[inline]
    fn enable<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    methods! {
        #![inline]
        widen(limb: u64) -> i128 = limb.into();
        no_carry() -> i128 = 0;
        narrow(sum: i128, carry: &mut i128) -> u64 = {
            let total = sum + *carry;
            *carry = total >> 64;
            total as u64
        };
    }
}

impl AtMostFourLanes for Portable {
    type Simd = Self;

    methods!(#![inline] at_most_four_lanes() -> Self = Self;);
}

impl Sum for i128 {
    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline]
    fn times(self, factor: i64) -> Self {
        self * Self::from(factor)
    }

    #[inline]
    fn plus_times(self, other: Self, factor: i64) -> Self {
        self + other.times(factor)
    }
}

impl IntLanes for Portable {
    const LANES: usize = 1;
    type Ints = u64;

    methods! {
        #![inline]
        splat(value: u64) -> u64 = value;
        load(from: &[u64]) -> u64 = from[0];
        load_some(from: &[u64]) -> u64 = from.first().copied().unwrap_or(0);
        store(to: &mut [u64], value: u64) = to[0] = value;
        store_some(to: &mut [u64], value: u64) = if let Some(first) = to.first_mut() { *first = value };
        load_columns(from: &[u64], _stride: usize) -> [u64; 8] = *from.first_chunk().expect("eight columns");
        store_columns(to: &mut [u64], _stride: usize, columns: [u64; 8]) = *to.first_chunk_mut().expect("eight columns") = columns;
        add(a: u64, b: u64) -> u64 = a.wrapping_add(b);
        sub(a: u64, b: u64) -> u64 = a.wrapping_sub(b);
        mul(a: u64, b: u64) -> u64 = a.wrapping_mul(b);
        and(a: u64, b: u64) -> u64 = a & b;
        shift_left(a: u64, bits: u32) -> u64 = a << bits;
        shift_right(a: u64, bits: u32) -> u64 = a >> bits;
        signs(a: u64) -> u64 = (a as i64 >> 63) as u64;
        less_mask(a: u64, b: u64) -> u32 = (a < b).into();
        equal_mask(a: u64, b: u64) -> u32 = (a == b).into();
        increment(a: u64, mask: u32) -> u64 = a.wrapping_add((mask & 1).into());
    }
}

impl FloatLanes for Portable {
    type Floats = f64;

    methods! {
        #![inline]
        splat_float(value: f64) -> f64 = value;
        bits_as_floats(bits: u64) -> f64 = f64::from_bits(bits);
        floats_as_bits(a: f64) -> u64 = a.to_bits();
        add_floats(a: f64, b: f64) -> f64 = a + b;
        sub_floats(a: f64, b: f64) -> f64 = a - b;
        mul_floats(a: f64, b: f64) -> f64 = a * b;
        mul_add(a: f64, b: f64, c: f64) -> f64 = a * b + c;
    }

    /// Without a fused multiply-add, wrapping integers give the exact remainder. The first
    /// quotient is rounded once more than the bound allows, so a second one mends it.
    #[inline]
    fn mul_mod(self, a: f64, b: f64, p: f64, p_inverse: f64) -> f64 {
        let multiple = self.to_ints(a * b * p_inverse).wrapping_mul(self.to_ints(p));
        let remainder = wrapping_product(a, b).wrapping_sub(multiple) as i64 as f64;
        remainder - self.round_product(remainder, p_inverse) * p
    }
}

/// a b modulo 2^64, for integers below 2^53 in magnitude. `as i64` would test each value by a branch.
#[inline(always)]
fn wrapping_product(a: f64, b: f64) -> u64 {
    cfg_if::cfg_if! {
        if #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))] {
            use core::arch::x86_64::{_mm_cvttsd_si64, _mm_set_sd};
            // SAFETY: the target has SSE2.
            unsafe { _mm_cvttsd_si64(_mm_set_sd(a)).wrapping_mul(_mm_cvttsd_si64(_mm_set_sd(b))) as u64 }
        } else {
            let to_int = |whole: f64| {
                let fours = Portable.round_product(whole, 0.25);
                (Portable.to_ints(fours) << 2).wrapping_add(Portable.to_ints(whole - 4.0 * fours))
            };
            // Otherwise the compiler would move this product to vectors that have no 64-bit multiplication.
            core::hint::black_box(to_int(a).wrapping_mul(to_int(b)))
        }
    }
}

type Words = [u16; 8];

impl WordLanes for Portable {
    const WORDS: usize = 8;
    type Words = Words;

    methods! {
        #![inline]
        splat_word(value: u16) -> Words = [value; 8];
        load_words(from: &[u16]) -> Words = *from.first_chunk().expect("a whole vector");
        store_words(to: &mut [u16], value: Words) = to[..8].copy_from_slice(&value);
        load_word_columns(from: &[u16], stride: usize) -> [Words; 8] =
            from_fn(|column| from_fn(|row| from[row * stride + column]));
        store_word_columns(to: &mut [u16], stride: usize, columns: [Words; 8]) =
            (0..8).for_each(|row| to[row * stride..][..8].copy_from_slice(&columns.map(|column| column[row])));
        add_words(a: Words, b: Words) -> Words = from_fn(|lane| a[lane].wrapping_add(b[lane]));
        sub_words(a: Words, b: Words) -> Words = from_fn(|lane| a[lane].wrapping_sub(b[lane]));
        and_words(a: Words, b: Words) -> Words = from_fn(|lane| a[lane] & b[lane]);
        mul_words(a: Words, b: Words) -> Words = from_fn(|lane| a[lane].wrapping_mul(b[lane]));
        shift_words_right(a: Words, bits: u32) -> Words = a.map(|word| word >> bits);
    }
}

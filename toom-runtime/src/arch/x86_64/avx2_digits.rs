//! The digit trait in 256 bits. Pairs lie in the 64-bit lanes as (a0 b0, a1 b0, a0 b1, a1 b1), low half first, so a
//! multiplication takes the first operand as it stands.

use core::{
    arch::{asm, x86_64::*},
    mem::MaybeUninit,
};

use self::conversions::{align_frame, branch_target, pack, times, unpack};
use super::Avx2;
use crate::arch::digits::{Block, DigitLanes, DigitSimd, Packing};

toom_macros::avx2_conversions!();

impl DigitSimd for Avx2 {
    type Pairs = __m256i;
    type Factor = __m256i;
    type Columns = __m256i;

    const TAKES_ANY_WIDTH: bool = true;

    #[inline(always)]
    fn outline(self, body: impl FnOnce()) {
        #[target_feature(enable = "avx2,bmi1,bmi2")]
        #[inline(never)]
        fn enabled(body: impl FnOnce()) {
            align_frame();
            body();
        }
        // SAFETY: `self` exists only if the processor has these instructions.
        unsafe { enabled(body) }
    }

    intrinsics! {
        // Volatile, so that the compiler reads a pair again where it would otherwise spill it.
        load_pairs(from: &Block) -> __m256i = (&raw const *from).cast::<__m256i>().read_volatile();
        store_pairs(to: &mut Block, pairs: __m256i) = *(&raw mut *to).cast() = pairs;
        add_pairs(x: __m256i, y: __m256i) -> __m256i = _mm256_add_epi32(x, y);
        sub_pairs(x: __m256i, y: __m256i) -> __m256i = _mm256_sub_epi32(x, y);
        scale_pairs(x: __m256i, factor: i32) -> __m256i = _mm256_mullo_epi32(x, _mm256_set1_epi32(factor));

        second(pairs: __m256i) -> __m256i = _mm256_shuffle_epi32::<0b11_11_01_01>(pairs);
        product(first: __m256i, second: __m256i) -> __m256i = _mm256_mul_epi32(first, second);

        load_columns(from: &Block) -> __m256i = *(&raw const *from).cast();
        store_columns(to: &mut Block, columns: __m256i) = *(&raw mut *to).cast() = columns;
        add_columns(x: __m256i, y: __m256i) -> __m256i = _mm256_add_epi64(x, y);
        sub_columns(x: __m256i, y: __m256i) -> __m256i = _mm256_sub_epi64(x, y);
        scale_columns(x: __m256i, factor: i64) -> __m256i = times(x, factor);
    }

    #[inline(always)]
    fn branch_target(self) {
        branch_target();
    }

    #[inline(always)]
    fn first(self, pairs: __m256i) -> __m256i {
        pairs
    }

    #[inline(always)]
    fn unpack(self, bits: usize, pairs: &mut [Block], a: &[u64], first: usize, b: Option<&[u64]>) {
        assert!(matches!(bits, 22..=29) && !a.is_empty() && b.is_none_or(|b| !b.is_empty()));
        assert!(first.saturating_mul(bits) <= 8 * a.len());
        // SAFETY: `self` exists only if the processor has AVX2, and the rest is asserted.
        unsafe { unpack(bits, pairs, a, first, b) }
    }

    #[inline(always)]
    fn pack<const SECRET: bool>(self, bits: usize, out: &mut [u64], columns: &[Block], packing: Packing) -> u128 {
        let Packing { scale, first_group, carry } = packing;
        assert!(matches!(bits, 22..=29) && columns.len() > 4);
        assert!(first_group.saturating_add((columns.len() - 1) / 4 - 1).saturating_mul(bits) < 8 * out.len());
        // SAFETY: `self` exists only if the processor has AVX2, and the rest is asserted.
        unsafe { pack::<SECRET>(bits, out, first_group, columns, scale, carry as u64) }.into()
    }
}

impl DigitLanes for Avx2 {
    intrinsics! {
        pairs(digits: [i32; 4]) -> __m256i = {
            let [a0, a1, b0, b1] = digits;
            _mm256_setr_epi32(a0, b0, a1, b0, a0, b1, a1, b1)
        };
    }
}

//! The AVX2 conversions that the runtime and stand-alone source both take as text, compiled here as a module.

#![cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]

#[path = "../../../toom-codegen/src/digits/avx2.rs"]
mod avx2;

use std::{
    arch::{asm, x86_64::*},
    mem::{MaybeUninit, transmute},
};

use num_bigint::BigUint;
use toom_testkit::{Fence, Pattern, Side, rng, to_limbs, to_number};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(32))]
struct Block([u64; 4]);

/// Runs `check` at each width, against each guard page, if the processor has AVX2.
macro_rules! at_each_width {
    ($check:ident) => {
        for side in [Side::Low, Side::High].into_iter().filter(|_| is_x86_feature_detected!("avx2")) {
            for bits in 22..=29 {
                (1..40).for_each(|len| $check(bits, len, side));
            }
        }
    };
}

fn unpacks(bits: usize, len: usize, side: Side) {
    let (mut rng, mut fences) = (rng(), [Fence::default(), Fence::default()]);
    let [a, b] = [len, len.div_ceil(3)].map(|len| Pattern::Random.limbs(&mut rng, len, 1));
    let digit = |limbs: &[u64], index: usize| to_limbs(&(to_number(limbs) >> (bits * index)), len)[0] % (1 << bits);
    let expected = |first: usize, pair: usize| {
        let lane = |lane: usize| digit(&a, 8 * first + 2 * pair + lane % 2) | digit(&b, 2 * pair + lane / 2) << 32;
        Block([0, 1, 2, 3].map(lane))
    };
    let [fence_a, fence_b] = &mut fences;
    let (fenced_a, mut pairs) = (fence_a.copy(&a, side), vec![Block([!0; 4]); 32 * len / bits + 3]);
    // The later slice keeps the digits of `b`.
    for (first, b) in [(0, Some(fence_b.copy(&b, side))), (8 * len / bits, None)] {
        // SAFETY: the processor has AVX2, no operand is empty, and `first` is within `a`.
        unsafe { avx2::unpack(bits, &mut pairs, fenced_a, first, b) };
        assert!(
            pairs.iter().enumerate().all(|(index, &pair)| pair == expected(first, index)),
            "{len} limbs at {bits} bits"
        );
    }
}

#[test]
fn unpacking_gives_the_digits_and_stays_within_the_operands() {
    at_each_width!(unpacks);
}

fn packs(bits: usize, len: usize, side: Side) {
    let (mut rng, mut fence, groups) = (rng(), Fence::default(), (8 * len).div_ceil(bits));
    let (full, carries_one) = (Block([(1 << bits) - 1, (1 << bits) - 1, 0, 0]), Block([0, 0, 0, 1]));
    let rippling = [carries_one].into_iter().chain((0..4 * groups).map(|_| full)).collect();
    let random = (0..=4 * groups).map(|_| Block([0; 4].map(|_| rng.u64(..1 << 61)))).collect();
    for (columns, scale) in [(rippling, 0), (random, 1)] as [(Vec<Block>, u32); 2] {
        let pairs = columns.windows(2).rev().map(|two| {
            let ([.., before], [ee, oe, eo, _]) = (two[0].0, two[1].0);
            (BigUint::from(oe + eo) << bits) + ee + before
        });
        let number = pairs.fold(BigUint::ZERO, |high, pair| (high << (2 * bits)) + pair);
        let expected = to_limbs(&(number % (BigUint::from(1_u8) << (64 * len))), len);
        let scaled: Vec<Block> = columns.iter().map(|column| Block(column.0.map(|lane| lane << scale))).collect();
        for pack in [avx2::pack::<false>, avx2::pack::<true>] {
            let out = fence.buffer(len, side);
            // SAFETY: the processor has AVX2, and the last group starts within `out`.
            unsafe { pack(bits, out, 0, &scaled, scale, 0) };
            assert!(*out == expected && fence.is_intact(), "{len} limbs at {bits} bits");
        }
    }
}

#[test]
fn packing_takes_every_carry_and_stays_within_the_result() {
    at_each_width!(packs);
}

#[test]
fn a_constant_factor_wraps() {
    let lanes = [1, -1, i64::MIN + 5, 0x1234_5678_9abc_def1];
    for factor in
        [1, 8, 3, -2, i64::MIN, -0x5555_5555_5555_5555].into_iter().filter(|_| is_x86_feature_detected!("avx2"))
    {
        avx2::align_frame();
        avx2::branch_target();
        // SAFETY: the processor has AVX2, and both types are 32 bytes of integers.
        let product =
            unsafe { transmute::<__m256i, [i64; 4]>(avx2::times(transmute::<[i64; 4], __m256i>(lanes), factor)) };
        assert_eq!(product, lanes.map(|lane| lane.wrapping_mul(factor)));
    }
}

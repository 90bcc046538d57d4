//! From a bank's values to the digits of their products, with Karatsuba's method in each lane.

use super::{
    level::{Level, two_len, vector_len},
    matrix::{Carries, sum_and_difference},
    plan::MOST_DELAY,
    schoolbook,
};
use crate::{
    arch::{
        point_lanes::{LaneMultiplier, Shuffles, Vector, blocks},
        simd::IntLanes,
    },
    digits::Karatsuba,
};

/// The digits in a sum of two halves of values, given the low half's.
fn sum_len<M: LaneMultiplier>(half: usize) -> usize {
    half + usize::from(M::IS_FULL_WIDTH)
}

/// The columns of both vectors, and the work of Karatsuba's levels.
pub(super) fn frame_len<M: LaneMultiplier>(multiplier: M, level: &Level) -> usize {
    let (mut len, mut work) = (level.digits, 0);
    if multiplier.as_digit_vectors().is_some() {
        work = Karatsuba::work_len(len) * vector_len::<M>();
    } else {
        while len > level.plan.longest_schoolbook[usize::from(level.is_square)] {
            len = sum_len::<M>(len.div_ceil(2));
            work += len * (two_len::<M>() + 2 * vector_len::<M>());
        }
    }
    4 * level.padded_digits() * vector_len::<M>() + work
}

/// Replaces the values in `bank` by the digits of the sum and difference of their products, in two's complement.
pub(super) fn multiply_bank<M: LaneMultiplier>(
    multiplier: M,
    level: &Level,
    index: usize,
    bank: &mut [u64],
    frame: &mut [u64],
) {
    let (simd, lanes, digits, padded) = (multiplier.simd(), vector_len::<M>(), level.digits, level.padded_digits());
    let (columns, work) = frame.split_at_mut(4 * padded * lanes);
    let products = 2.min(level.plan.vectors - 2 * index);
    for vector in 0..products {
        let values = &mut bank[(MOST_DELAY + vector * padded) * two_len::<M>()..][..digits * two_len::<M>()];
        let columns = &mut columns[2 * vector * padded * lanes..][..2 * digits * lanes];
        if let Some(simd) = multiplier.as_digit_vectors() {
            let columns = &mut blocks(columns)[..2 * digits - 1];
            Karatsuba { simd, is_square: level.is_square }.multiply_any(columns, blocks(values), digits, blocks(work));
        } else {
            karatsuba(multiplier, level, multiplier.vectors(columns), multiplier.twos(values), work);
        }
    }
    let (columns, bank) = (multiplier.vectors(columns), multiplier.twos(bank));
    multiplier.outline(
        #[inline(always)]
        move || {
            let ((zeros, bank), zero) = (bank.split_at_mut(MOST_DELAY), simd.splat(0));
            zeros.fill(multiplier.two(zero, zero));
            let (first, second) = columns.split_at_mut(2 * padded);
            let written = 2 * digits - usize::from(!M::IS_FULL_WIDTH);
            first[written..].fill(zero);
            second[if products == 2 { written } else { 0 }..].fill(zero);
            if M::IS_FULL_WIDTH && level.plan.is_signed {
                apply_signs(multiplier, level, &mut first[digits..], &bank[..digits]);
                apply_signs(multiplier, level, &mut second[digits..], &bank[padded..][..digits]);
            }
            let (carries, paired) =
                (Carries::new(simd, level.width.bits), simd.load_signed(&level.plan.paired[1][index * lanes..]));
            let mut carry = [carries.none; 2];
            for ((two, &first), &second) in bank.iter_mut().zip(&*first).zip(&*second) {
                let [p, q] = sum_and_difference(simd, [first, second], paired);
                let p = carries.take(simd, simd.add(p, carries.bias), &mut carry[0]);
                *two = multiplier.two(p, carries.take(simd, simd.add(q, carries.bias), &mut carry[1]));
            }
        },
    );
}

/// Values in two's complement were multiplied as if unsigned. Modulo X^2h, the true product is that less
/// X^h (b if a < 0) and X^h (a if b < 0).
#[inline(always)]
fn apply_signs<M: LaneMultiplier>(multiplier: M, level: &Level, high_columns: &mut [Vector<M>], values: &[M::Two]) {
    let (simd, top, to_sign) = (multiplier.simd(), values[values.len() - 1], 64 - level.width.bits as u32);
    let a_sign = simd.signs(simd.shift_left(multiplier.first(top), to_sign));
    let b_sign = simd.signs(simd.shift_left(multiplier.second(top), to_sign));
    for (column, &two) in high_columns.iter_mut().zip(values) {
        let excess = simd.add(simd.and(multiplier.second(two), a_sign), simd.and(multiplier.first(two), b_sign));
        *column = simd.sub(*column, excess);
    }
}

/// Writes the 2h columns of the product of the two halves of h `values`.
///
/// ```text
/// (a0 + a1 Y)(b0 + b1 Y) = z0 + (z1 - z0 - z2) Y + z2 Y^2,    z1 = (a0 + a1)(b0 + b1),    Y = X^ceil(h / 2)
/// ```
fn karatsuba<M: LaneMultiplier>(
    multiplier: M,
    level: &Level,
    columns: &mut [Vector<M>],
    values: &[M::Two],
    work: &mut [u64],
) {
    if values.len() <= level.plan.longest_schoolbook[usize::from(level.is_square)] {
        return schoolbook::multiply(multiplier, level.is_square, columns, values);
    }
    let (simd, half) = (multiplier.simd(), values.len().div_ceil(2));
    let (low, high) = values.split_at(half);
    let (sums, work) = work.split_at_mut(sum_len::<M>(half) * two_len::<M>());
    let (z1, work) = work.split_at_mut(2 * sum_len::<M>(half) * vector_len::<M>());
    let (sums, z1, (z0, z2)) = (multiplier.twos(sums), multiplier.vectors(z1), columns.split_at_mut(2 * half));
    multiplier.outline(
        #[inline(always)]
        || add_halves(multiplier, level, sums, low, high),
    );
    karatsuba(multiplier, level, z0, low, work);
    karatsuba(multiplier, level, z2, high, work);
    karatsuba(multiplier, level, z1, sums, work);
    multiplier.outline(
        #[inline(always)]
        move || {
            let ((z0_low, z0_high), (z2_low, z2_high)) = (z0.split_at_mut(half), z2.split_at_mut(half));
            let (z1_low, z1_high, z1_top) = (&z1[..half], &z1[half..2 * half], &z1[2 * half..]);
            for index in 0..half {
                let (shared, top) = (simd.sub(z0_high[index], z2_low[index]), z2_high.get(index).copied());
                z0_high[index] = simd.add(simd.sub(z1_low[index], z0_low[index]), shared);
                z2_low[index] = simd.sub(simd.sub(z1_high[index], top.unwrap_or(simd.splat(0))), shared);
            }
            for (column, &top) in z2_high.iter_mut().zip(z1_top) {
                *column = simd.add(*column, top);
            }
        },
    );
}

/// `high` may be one digit shorter than `low`. At full width the sums take their carries, and have one digit more.
#[inline(always)]
fn add_halves<M: LaneMultiplier>(multiplier: M, level: &Level, sums: &mut [M::Two], low: &[M::Two], high: &[M::Two]) {
    let simd = multiplier.simd();
    let (digit, none) = (Carries::new(simd, level.width.bits), multiplier.two(simd.splat(0), simd.splat(0)));
    let mut carry = [simd.splat(0); 2];
    for (index, (sum, &low)) in sums.iter_mut().zip(low).enumerate() {
        let both = multiplier.add_twos(low, high.get(index).copied().unwrap_or(none));
        *sum = if M::IS_FULL_WIDTH {
            let first = digit.take(simd, multiplier.first(both), &mut carry[0]);
            multiplier.two(first, digit.take(simd, multiplier.second(both), &mut carry[1]))
        } else {
            both
        };
    }
    if M::IS_FULL_WIDTH {
        sums[low.len()] = multiplier.two(carry[0], carry[1]);
    }
}

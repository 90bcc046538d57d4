//! Long products of signed coefficients, by an NTT that takes no signs.
//!
//! Let every coefficient of A be 2^`bits[0]`, and every one of B be 2^`bits[1]`. The NTT multiplies a + A by
//! b + B, and a b = (a + A)(b + B) - a B - A (b + B). All of that is taken modulo 2^128, as a b fits.

use alloc::vec::Vec;

use crate::{
    arch::{
        Cpu,
        memory::scratch_len_beside,
        simd::{Simd, dispatched},
    },
    ntt::{self, Coefficients, garner::DIGIT_ROW_LEN, primes::PRIMES},
    support::{error::Error, scratch::with_scratch},
};

/// The geometric mean of the two bounds needs as many primes as they do.
pub(super) fn plan(long: usize, short: usize, bits: [u32; 2]) -> ntt::Plan {
    ntt::Plan::whole(long, short, u64::MAX >> (63 - (bits[0] + bits[1]).div_ceil(2)))
}

/// Fills the empty `product`. Each operand's coefficients are from -2^`bits` to 2^`bits` - 1.
#[cfg_attr(toom_on_demand, inline)]
pub(super) fn multiply(
    cpu: Cpu,
    mut product: Vec<i128>,
    [a, b]: [&[i64]; 2],
    bits: [u32; 2],
) -> Result<Vec<i128>, Error> {
    let (plan, count) = (plan(a.len(), b.len(), bits), a.len() + b.len() - 1);
    let needed = a.len() + b.len() + count + plan.scratch_len();
    with_scratch(scratch_len_beside(product.spare_capacity_mut(), needed), |scratch| {
        let (x, scratch) = scratch.split_at_mut(a.len());
        let (y, scratch) = scratch.split_at_mut(b.len());
        let (work, scratch) = scratch.split_at_mut(count);
        for (biased, operand, bits) in [(&mut *x, a, bits[0]), (&mut *y, b, bits[1])] {
            biased.iter_mut().zip(operand).for_each(|(to, &value)| *to = (value as u64).wrapping_add(1 << bits));
        }
        let coefficients = plan.multiply(cpu, work, x, if core::ptr::eq(a, b) { x } else { y }, scratch);
        let out = &mut product;
        match plan.primes {
            1 => dispatched!(cpu, |simd| from_ntt::<_, 1>(simd, out, count, coefficients)),
            2 => dispatched!(cpu, |simd| from_ntt::<_, 2>(simd, out, count, coefficients)),
            _ => dispatched!(cpu, |simd| from_ntt::<_, 3>(simd, out, count, coefficients)),
        }
        // A product by a constant polynomial is a sum over a sliding window.
        let (mut of_a, mut of_y) = (0_i128, 0_i128);
        let [a_weight, y_weight] = [1_i128 << bits[1], 1 << bits[0]];
        for (power, coefficient) in product.iter_mut().enumerate() {
            let from_a = |index: usize| a.get(index).map_or(0, |&value| i128::from(value));
            let from_y = |index: usize| y.get(index).map_or(0, |&value| i128::from(value));
            of_a += from_a(power) - from_a(power.wrapping_sub(b.len()));
            of_y += from_y(power) - from_y(power.wrapping_sub(a.len()));
            *coefficient = coefficient.wrapping_sub(of_a * a_weight).wrapping_sub(of_y.wrapping_mul(y_weight));
        }
    })?;
    Ok(product)
}

/// Appends `count` coefficients d0 + p0 (d1 + p1 d2) modulo 2^128, from their `P` mixed-radix digits.
#[inline(always)]
fn from_ntt<S: Simd, const P: usize>(simd: S, out: &mut Vec<i128>, count: usize, coefficients: Coefficients<'_>) {
    let source = coefficients.digits::<S, P>(simd);
    let mut digits = [[0; DIGIT_ROW_LEN]; P];
    for start in (0..count).step_by(DIGIT_ROW_LEN) {
        let len = (count - start).min(DIGIT_ROW_LEN);
        source.fill(&mut digits, start, len);
        let horner = |place: usize| {
            let step = |sum: i128, k: usize| sum.wrapping_mul(PRIMES[k].into()).wrapping_add(digits[k][place].into());
            (0..P).rev().fold(0, step)
        };
        out.extend((0..len).map(horner));
    }
}

/// The FFT takes such lengths, so this forces the NTT, on each count of primes.
#[cfg(feature = "std")]
#[test]
fn extreme_and_random_coefficients_of_every_width() {
    use crate::{arch::Backend, poly::terms};

    let mut rng = fastrand::Rng::with_seed(128);
    for bits in (0..58).flat_map(|bits| [[bits, bits], [bits, bits + 1], [bits / 2, 63]]) {
        for turn in 0..5 {
            let [a, b] = [0, 1].map(|index| {
                let ends = [-1_i64 << bits[index], !(-1 << bits[index])];
                let coefficient = |_| if turn == 4 { rng.i64(ends[0]..=ends[1]) } else { ends[turn >> index & 1] };
                (0..[200, 127][index]).map(coefficient).collect::<Vec<_>>()
            });
            let sum = |power| terms(&a, &b, power).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
            let expected: Vec<i128> = (0..a.len() + b.len() - 1).map(sum).collect();
            for cpu in Backend::available().flat_map(Cpu::new) {
                let product = multiply(cpu, Vec::new(), [&a, &b], bits);
                assert!(product.is_ok_and(|product| product == expected), "{bits:?} on {cpu:?}");
            }
        }
    }
}

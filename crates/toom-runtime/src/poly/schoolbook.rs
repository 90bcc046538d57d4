//! The schoolbook sum, in two arrangements of the lanes.

use super::lanes::Lanes;
use crate::simd::vectorised;

/// One vector of a product's coefficients from `start`, for each pair of digits of the operands.
///
/// Each plane of `long` starts with a vector of zeros and ends with one. Entry `[i][j]` is the
/// product of plane i of `long` and plane j of `short`.
#[inline(always)]
pub(super) fn along_coefficients<L: Lanes, const D: usize>(
    lanes: L,
    long: [&[L::Scalar]; D],
    short: [&[L::Scalar]; D],
    start: usize,
) -> [[L::Element; D]; D] {
    let long_len = long[0].len() - 2 * L::WIDTH;
    let (first, end) = ((start + 1).saturating_sub(long_len), short[0].len().min(start + L::WIDTH));
    // With one plane, four sums take turns, so that none waits on its last addition.
    let turns = if D == 1 { 4 } else { 1 };
    let mut sums = [[[lanes.zero(); D]; D]; 4];
    let mut index = first;
    while index < end {
        for (turn, sums) in sums[..turns].iter_mut().enumerate() {
            if index + turn < end {
                for i in 0..D {
                    let x = lanes.load(&long[i][start + L::WIDTH - index - turn..]);
                    for j in 0..D {
                        sums[i][j] = lanes.multiply_add(x, lanes.splat(short[j][index + turn]), sums[i][j]);
                    }
                }
            }
        }
        index += turns;
    }
    for turn in 1..turns {
        sums[0][0][0] = lanes.add(&sums[0][0][0], &sums[turn][0][0]);
    }
    sums[0]
}

/// A product in every lane. `a` and `b` are equally many vectors, and `out` is both together.
pub(super) fn across_lanes<L: Lanes>(lanes: L, out: &mut [L::Scalar], a: &[L::Scalar], b: &[L::Scalar]) {
    const WIDEST_STRIP: usize = 6;
    vectorised!(lanes, {
        for (index, strip) in b.chunks(WIDEST_STRIP * L::WIDTH).enumerate() {
            let (out, is_first) = (&mut out[index * WIDEST_STRIP * L::WIDTH..], index == 0);
            match strip.len() / L::WIDTH {
                1 => add_strip::<L, 1>(lanes, out, a, strip, is_first),
                2 => add_strip::<L, 2>(lanes, out, a, strip, is_first),
                3 => add_strip::<L, 3>(lanes, out, a, strip, is_first),
                4 => add_strip::<L, 4>(lanes, out, a, strip, is_first),
                5 => add_strip::<L, 5>(lanes, out, a, strip, is_first),
                _ => add_strip::<L, WIDEST_STRIP>(lanes, out, a, strip, is_first),
            }
        }
    });
}

/// Slides a window of `W` sums up the product, with the strip in registers.
#[inline(always)]
fn add_strip<L: Lanes, const W: usize>(
    lanes: L,
    out: &mut [L::Scalar],
    a: &[L::Scalar],
    strip: &[L::Scalar],
    is_first: bool,
) {
    let (mut factors, mut window) = ([lanes.zero(); W], [lanes.zero(); W]);
    for (index, factor) in factors.iter_mut().enumerate() {
        *factor = lanes.load(&strip[index * L::WIDTH..]);
    }
    let (body, top) = out.split_at_mut(a.len());
    for (out, x) in body.chunks_exact_mut(L::WIDTH).zip(a.chunks_exact(L::WIDTH)) {
        let x = lanes.load(x);
        let lowest = lanes.multiply_add(x, factors[0], window[0]);
        lanes.store(out, if is_first { lowest } else { lanes.add(&lowest, &lanes.load(out)) });
        for index in 1..W {
            window[index - 1] = if index + 1 < W {
                lanes.multiply_add(x, factors[index], window[index])
            } else {
                lanes.multiply(&x, &factors[index])
            };
        }
    }
    for (index, &sum) in window.iter().enumerate() {
        lanes.store(&mut top[index * L::WIDTH..], sum);
    }
}

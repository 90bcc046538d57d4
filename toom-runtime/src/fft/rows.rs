//! The pass of odd radix R, by Good's mapping, which leaves every row with the same modulus.
//!
//! Let z = e^(2 pi i / R), and c = +-i with c^R = i. The roots of x^N - i are x = y z^(j/M), where y^M = c, j < R, and
//! j/M is taken modulo R. At those,
//!
//! ```text
//! sum a(t M + v) x^(t M + v) = sum over v of y^v [ z^(j v / M) sum over t of a(t M + v) c^t z^(j t) ].
//! ```
//!
//! The bracket is number v of row j. Its last factor has the period R in v, so a small table holds it.
//!
//! # The error of the sum over t
//!
//! Let R = 2h + 1. The sum takes three stages: x(t) +- x(R - t), dot products with cosines and with sines, and a sum and
//! a difference of those. Forwards, each stage is a multiple of a unitary map. The outer two err by 1 each. The dot
//! products are two orthogonal matrices Q of order at most h + 1, where the matrix of the |Q(j, t)| has a norm of at
//! most sqrt(h + 1). So their roundings err by (h + 1)^(3/2), and their constants, each within 0.6, by 1.2 h / sqrt(R).
//! Backwards, an input reaches a result with an error of (h + 2)(|cos| + |sin|) + 2.2. For h <= 3, both totals are below
//! 2.5 h + 4.

use super::{
    complex::Complex,
    roots::circle,
    shape::{Blocks, Shape},
};
use crate::arch::{
    simd::{Simd, WIDEST, vectorised},
    straight::{Cut, chunks_of_each, copies, unrolled},
};

/// A vector can start at any v < R.
const PERIOD_AND_VECTOR: usize = 7 + WIDEST + 1;

/// The real and the imaginary parts of z^(j v), for v from 0.
type Twist = [[u64; PERIOD_AND_VECTOR]; 2];

/// Those of each j for R = 3, then for 5, and then for 7.
static TWISTS: [Twist; 3 + 5 + 7] = {
    let mut twists = [[[0; PERIOD_AND_VECTOR]; 2]; 3 + 5 + 7];
    fill::<3>(&mut twists);
    fill::<5>(&mut twists);
    fill::<7>(&mut twists);
    twists
};

const fn first_twist(rows: usize) -> usize {
    (rows / 2) * (rows / 2) - 1
}

const fn fill<const R: usize>(twists: &mut [Twist]) {
    let (roots, mut index) = (circle::<R>(), 0);
    while index < R * PERIOD_AND_VECTOR {
        let (j, v) = (index / PERIOD_AND_VECTOR, index % PERIOD_AND_VECTOR);
        let ([re, im], twist) = (roots[j * v % R], &mut twists[first_twist(R) + j]);
        (twist[0][v], twist[1][v]) = (re.to_bits(), im.to_bits());
        index += 1;
    }
}

/// Backwards, the result is R times too large. `data` may hold shorter rows than `shape` has.
#[inline(always)]
pub(super) fn transform<S: Simd, const FORWARD: bool>(simd: S, shape: Shape, data: &mut [u64]) {
    match shape.rows {
        1 => {}
        3 => pass::<S, FORWARD, 3>(simd, data, shape.levels),
        5 => pass::<S, FORWARD, 5>(simd, data, shape.levels),
        _ => pass::<S, FORWARD, 7>(simd, data, shape.levels),
    }
}

#[inline(never)]
fn pass<S: Simd, const FORWARD: bool, const R: usize>(simd: S, data: &mut [u64], levels: u32) {
    vectorised!(simd, {
        let (block, table) = (S::BLOCK, TWISTS.part(first_twist(R), R));
        // c = i^R, and 2^12 = 1 modulo each R.
        let (mut twists, inverse_of_m) = ([table[0].as_flattened(); R], (1 << (12 - levels % 12)) % R);
        for (j, twist) in twists.iter_mut().enumerate() {
            *twist = table[j * inverse_of_m % R].as_flattened();
        }
        let mut phase = 0;
        for [blocks] in chunks_of_each([data], 2 * block * R) {
            unrolled!(vector in ..S::BLOCK / S::LANES => {
                let lane = vector * S::LANES;
                let mut x = copies::<_, R>(Complex::splat(simd, [0.0, 0.0]));
                unrolled!(t in ..R => {
                    x[t] = Complex::load(simd, blocks, 2 * block * t + lane, block);
                    if FORWARD {
                        x[t] = x[t].times_i_to(R * t);
                    } else if t > 0 {
                        x[t] = x[t].times_conjugate(Complex::load(simd, twists[t], phase % 8, PERIOD_AND_VECTOR));
                    }
                });
                let mut y = dft::<S, FORWARD, R>(simd, x);
                unrolled!(j in ..R => {
                    if !FORWARD {
                        y[j] = y[j].times_i_to(3 * R * j);
                    } else if j > 0 {
                        y[j] = y[j] * Complex::load(simd, twists[j], phase % 8, PERIOD_AND_VECTOR);
                    }
                    y[j].store(blocks, 2 * block * j + lane, block);
                });
                phase += S::LANES % R;
                phase -= if phase >= R { R } else { 0 };
            });
        }
    });
}

/// y(j) = sum x(t) z^(j t), or backwards with 1/z.
#[cfg_attr(not(toom_unoptimised), inline(always))]
fn dft<S: Simd, const FORWARD: bool, const R: usize>(simd: S, mut x: [Complex<S>; R]) -> [Complex<S>; R] {
    let (roots, mut y) = (const { circle::<R>() }, copies::<_, R>(x[0]));
    unrolled!(below in ..R / 2 => {
        let t = below + 1;
        (x[t], x[R - t]) = (x[t] + x[R - t], x[t] - x[R - t]);
        y[0] = y[0] + x[t];
    });
    unrolled!(below in ..R / 2 => {
        let j = below + 1;
        let (mut even, mut odd) = (x[0], x[R - 1].scaled(simd.splat_float(roots[j][1])));
        unrolled!(below in ..R / 2 => {
            let t = below + 1;
            let [cos, sin] = roots[j * t % R];
            even = even.plus_scaled(x[t], simd.splat_float(cos));
            if t > 1 {
                odd = odd.plus_scaled(x[R - t], simd.splat_float(sin));
            }
        });
        let odd = odd.times_i_to(if FORWARD { 1 } else { 3 });
        (y[j], y[R - j]) = (even + odd, even - odd);
    });
    y
}

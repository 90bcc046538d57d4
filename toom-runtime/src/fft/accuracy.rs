//! Checks the tables of roots, and the measured error before rounding, against the bound in `shape`.

use alloc::{vec, vec::Vec};
use core::f64::consts::PI;

use num_bigint::BigInt;

use super::{
    Shape, is_exact,
    limbs::Wraparound,
    roots::circle,
    twiddles::{EXPONENTS, TABLE_LEN, Twiddles},
};
use crate::arch::{Backend, Cpu, simd::WIDEST};

/// Each back end with vectors of its own.
pub(super) fn cpus() -> impl Iterator<Item = Cpu> {
    Backend::available().filter(|&backend| backend != Backend::Avx512Ifma).flat_map(Cpu::new)
}

/// The reference values are derived independently, to 128 bits: by Euler's formula for pi and the full exponential
/// series.
#[test]
fn every_root_is_within_its_bound() {
    const BITS: usize = 128;
    let one = BigInt::from(1) << BITS;
    let arccot = |x: i32| -> BigInt {
        (0..70).map(|k: u32| &one / (BigInt::from(x).pow(2 * k + 1) * (2 * k + 1)) * (-1_i32).pow(k)).sum()
    };
    let pi = 4 * (arccot(2) + arccot(3));
    // The error of each part of a root at so many turns, in units of 2^-53.
    let errors = |parts: [f64; 2], numerator: u64, denominator: u64| {
        let angle: BigInt = 2 * &pi * (numerator % denominator) / denominator;
        let (mut truth, mut term) = ([BigInt::ZERO; 2], one.clone());
        for k in 0..70 {
            truth[k % 2] += if k % 4 < 2 { term.clone() } else { -&term };
            term = ((term * &angle) >> BITS) / (k + 1);
        }
        [0, 1].map(|part| {
            let units = parts[part] * (1_u64 << 53) as f64;
            assert_eq!(units, units as i64 as f64);
            let error = ((BigInt::from(units as i64) << (BITS - 53)) - &truth[part]) >> (BITS - 53 - 16);
            i64::try_from(error).unwrap() as f64 / 65536.0
        })
    };
    let Twiddles { low, high } = Twiddles::get();
    for (table, step) in [(&low.0[..], 1), (&high.0[..], TABLE_LEN)] {
        for (entry, column) in (0..table.len() * WIDEST).flat_map(|entry| (0..4).map(move |column| (entry, column))) {
            let parts = table[entry / WIDEST][column].map(|part| f64::from_bits(part[entry % WIDEST]));
            let turns = u64::from(((8 * entry * step) as u32).reverse_bits()) * EXPONENTS[column] as u64;
            let [re, im] = errors(parts, turns, 1 << 32);
            assert!(re.hypot(im) < 0.85, "column {column} of node {}", entry * step);
        }
    }
    for roots in [&circle::<3>()[..], &circle::<5>(), &circle::<7>(), &circle::<32>()] {
        for (turns, &root) in (0..).zip(roots) {
            assert!(errors(root, turns, roots.len() as u64).iter().all(|error| error.abs() < 0.6));
        }
    }
}

/// Real errors are far below the bound, so testing products would not expose a plan that allows too much. This test
/// checks the limit itself.
#[test]
fn the_limit_is_an_error_of_one_half() {
    let cpu = Cpu::new(Backend::Portable).unwrap();
    let units = |len| Shape::from(cpu, len, 0).next().unwrap().error_units(1);
    // Four passes of radix 4; then radix 7, radix 2, and five passes of radix 4, of which one has factored twiddles.
    assert!((units(256) - (3.0 * 4.0 * 5.3 + 5.0)).abs() < 1e-9);
    assert!((units(7 << 11) - (3.0 * (14.8 + 4.3 + 5.0 * 5.3 + 3.3) + 5.0)).abs() < 1e-9);
    // 64 units, sqrt(m n) = 2^10 and D = 2^36 make exactly 1/2.
    let most = (1_u64 << 36) as f64;
    assert_eq!([most - 1.0, most].map(|product| is_exact(64.0, f64::from(1 << 20), product)), [true, false]);
}

#[test]
fn the_error_stays_within_its_bound() {
    const DIGIT: i64 = 1 << 12;
    let mut rng = fastrand::Rng::with_seed(1);
    for shape in cpus().flat_map(|cpu| Shape::from(cpu, 1, 0)) {
        // The longest of each radix stand for the rest.
        let len = shape.len();
        if (1 << 14..1 << 18).contains(&len) {
            continue;
        }
        // A square wave at one of the transform's own frequencies puts most of its weight on one value.
        let wave = |root: usize| {
            let phase =
                |power: usize| PI / 2.0 * ((4 * root as u64 + 1) * power as u64 % (4 * len as u64)) as f64 / len as f64;
            (0..len).map(|power| (DIGIT - 1) * phase(power).cos().signum() as i64).collect()
        };
        let noise = (0..len).map(|_| if rng.bool() { DIGIT } else { -DIGIT }).collect();
        for a in [vec![DIGIT - 1; len], wave(rng.usize(..len)), noise] {
            let a: Vec<i64> = a;
            let place = |power: usize| 4 * shape.quads(power / 4 * 4).next().unwrap() + power % 4;
            let mut data = vec![0; shape.words()];
            a.iter().enumerate().for_each(|(power, &digit)| data[place(power)] = (digit as f64).to_bits());
            shape.forward(&mut data);
            Wraparound { shape, bits: 0 }.multiply(&mut data, None);
            shape.inverse(&mut data);
            let found: Vec<f64> =
                (0..2 * len).map(|power| f64::from_bits(data[place(power)]) * (1.0 / len as f64)).collect();
            let error = found.iter().map(|value| (value - value.round()).abs()).fold(0.0, f64::max);
            let bound = shape.error_units(1) * f64::EPSILON / 2.0 * len as f64 * (DIGIT * DIGIT) as f64;
            assert!(error < bound && bound < 0.5, "{shape:?}: {error}");
            // Checks that the rounded coefficients are the true ones, by evaluating them at a point.
            let at_a_point = |sum: i64, coefficient: i64| (sum * 12_345 + coefficient).rem_euclid((1 << 31) - 1);
            let of_a = a.iter().rev().copied().fold(0, at_a_point);
            let of_square = found.iter().rev().map(|value| value.round() as i64).fold(0, at_a_point);
            assert_eq!(of_square, at_a_point(0, of_a * of_a), "{shape:?}");
        }
    }
}

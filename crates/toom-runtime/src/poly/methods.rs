//! The ways to multiply reduced coefficients modulo a word, and the choice among them.

use super::{lanes::Floats, reduction::Reducer, schoolbook, toom::Scheme};
use crate::{
    backend::Cpu,
    limbs::window,
    platform::with_simd,
    scratch::aligned,
    simd::{IntLanes, Simd, WIDEST, vectorised},
    transform::{Coefficients, Plan, primes::PRIMES},
};

/// Every sum in `f64` lanes stays within this, which leaves room to round a quotient.
const LARGEST_FLOAT: f64 = (1_u64 << 50) as f64;

/// For coefficients of one, two and three digits, the shorter length at which the transform takes over.
const TRANSFORM_FROM: [usize; 3] = [200, 100, 64];
const SCALAR_TRANSFORM_FROM: usize = 48;
const TOOM_FROM: usize = 44;

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// The schoolbook sum in three limbs.
    Scalar,
    /// The schoolbook sum on `count` digits of each coefficient.
    Digits {
        count: usize,
        scratch_len: usize,
    },
    Toom(Scheme),
    Transform(Plan),
}

impl Method {
    #[inline]
    pub(super) fn choose(cpu: Cpu, modulus: u64, long: usize, short: usize) -> Self {
        fn lanes<S: IntLanes>(_: S) -> usize {
            S::LANES
        }
        let lanes = with_simd!(cpu, |simd| lanes(simd));
        let transform = || Self::Transform(Plan::whole(long, short, modulus - 1));
        let stays_exact = |&count: &usize| {
            let digit = ((1_u64 << (digit_bits(modulus, count) - 1)) + 1) as f64;
            (count * count * short) as f64 * digit * digit <= LARGEST_FLOAT
        };
        let digits = if lanes == 1 { 1..=1 } else { 1..=TRANSFORM_FROM.len() };
        let Some(count) = digits.filter(|_| modulus < Reducer::VECTOR_LIMIT).find(stays_exact) else {
            return if short < SCALAR_TRANSFORM_FROM * WIDEST / lanes { Self::Scalar } else { transform() };
        };
        if short >= TRANSFORM_FROM[count - 1] * if lanes == 1 { WIDEST } else { 1 } {
            return transform();
        }
        let is_exact = |scheme: &Scheme| scheme.largest_value((modulus / 2) as f64) <= LARGEST_FLOAT;
        match (count == 1 && short >= TOOM_FROM).then(|| Scheme::choose(long, short, lanes, is_exact)).flatten() {
            Some(scheme) => Self::Toom(scheme),
            None => Self::Digits { count, scratch_len: count * (long + short + 5 * WIDEST) + WIDEST },
        }
    }

    pub(super) fn scratch_len(&self) -> usize {
        match self {
            Self::Scalar => 0,
            Self::Digits { scratch_len, .. } => *scratch_len,
            Self::Toom(scheme) => scheme.buffers().iter().sum::<usize>() + WIDEST,
            Self::Transform(plan) => plan.scratch_len(),
        }
    }

    /// No method needs more, and this never falls as a length grows.
    pub(super) fn most_scratch(long: usize, short: usize) -> usize {
        let for_toom = 100 * short.min(WIDEST * TRANSFORM_FROM[0]);
        long.saturating_add(short).saturating_mul(6).saturating_add(for_toom + 512)
    }

    #[inline]
    pub(super) fn multiply<S: Simd>(
        self,
        simd: S,
        reducer: Reducer,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
        scratch: &mut [u64],
    ) {
        match self {
            Self::Scalar => scalar(reducer, out, long, short),
            Self::Digits { count: 1, .. } => {
                vectorised!(simd, in_digits::<S, 1, 1>(simd, reducer, out, long, short, scratch))
            }
            Self::Digits { count: 2, .. } => {
                vectorised!(simd, in_digits::<S, 2, 3>(simd, reducer, out, long, short, scratch))
            }
            Self::Digits { .. } => vectorised!(simd, in_digits::<S, 3, 5>(simd, reducer, out, long, short, scratch)),
            Self::Toom(scheme) => vectorised!(simd, by_toom(simd, reducer, &scheme, out, [long, short], scratch)),
            Self::Transform(plan) => {
                let coefficients = plan.multiply(simd, false, out, long, short, scratch);
                match plan.primes {
                    1 => vectorised!(simd, from_residues::<S, 1>(simd, reducer, out, coefficients)),
                    2 => vectorised!(simd, from_residues::<S, 2>(simd, reducer, out, coefficients)),
                    3 => vectorised!(simd, from_residues::<S, 3>(simd, reducer, out, coefficients)),
                    _ => vectorised!(simd, from_residues::<S, 4>(simd, reducer, out, coefficients)),
                }
            }
        }
    }
}

fn digit_bits(modulus: u64, count: usize) -> u32 {
    (modulus.ilog2() + 1).div_ceil(count as u32)
}

fn scalar(reducer: Reducer, out: &mut [u64], long: &[u64], short: &[u64]) {
    let weights = reducer.limb_weights();
    for (power, out) in out.iter_mut().enumerate() {
        let first = (power + 1).saturating_sub(long.len());
        let (mut sum, mut top) = (0_u128, 0);
        for (&x, &y) in short[first..].iter().zip(long[..=power - first].iter().rev()) {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
            top += u64::from(carry);
        }
        *out = reducer.dot([sum as u64, (sum >> 64) as u64, top], &weights);
    }
}

/// Centres each coefficient on zero and writes its `D` signed digits to as many equal parts of
/// `planes`, from `skipped` on, with zeros all round.
#[inline(always)]
fn split<S: Simd, const D: usize>(simd: S, modulus: u64, planes: &mut [u64], skipped: usize, coefficients: &[u64]) {
    let (bits, len) = (digit_bits(modulus, D), planes.len() / D);
    let half = 1 << (bits - 1);
    let bias = simd.splat((0..D as u32).map(|digit| half << (digit * bits)).sum());
    for place in (0..len).step_by(S::LANES) {
        let value = simd.load_some(if place < skipped { &[] } else { window(coefficients, place - skipped, S::LANES) });
        let excess = simd.and(simd.signs(simd.sub(simd.splat(modulus / 2), value)), simd.splat(modulus));
        let mut biased = simd.sub(simd.add(value, bias), excess);
        for digit in 0..D {
            let field = if digit + 1 < D { simd.and(biased, simd.splat(2 * half - 1)) } else { biased };
            simd.store_floats(&mut planes[digit * len + place..], simd.to_floats(simd.sub(field, simd.splat(half))));
            biased = simd.shift_right(biased, bits);
        }
    }
}

/// `SUMS` is 2 `D` - 1.
#[inline(always)]
fn in_digits<S: Simd, const D: usize, const SUMS: usize>(
    simd: S,
    reducer: Reducer,
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
    scratch: &mut [u64],
) {
    let (long_room, short_room) =
        (long.len().next_multiple_of(S::LANES) + 2 * S::LANES, short.len().next_multiple_of(S::LANES));
    let (long_planes, rest) = aligned(scratch).split_at_mut(D * long_room);
    let short_planes = &mut rest[..D * short_room];
    split::<S, D>(simd, reducer.modulus, long_planes, S::LANES, long);
    split::<S, D>(simd, reducer.modulus, short_planes, 0, short);
    let (mut xs, mut ys): ([&[u64]; D], [&[u64]; D]) = ([&[]; D], [&[]; D]);
    for digit in 0..D {
        xs[digit] = &long_planes[digit * long_room..][..long.len() + 2 * S::LANES];
        ys[digit] = &short_planes[digit * short_room..][..short.len()];
    }
    let weights = reducer.weights::<SUMS>(|_| 1 << digit_bits(reducer.modulus, D));
    for (index, out) in out.chunks_mut(S::LANES).enumerate() {
        let products = schoolbook::along_coefficients(Floats(simd), xs, ys, index * S::LANES);
        let mut sums = [simd.splat_float(0.0); SUMS];
        for (i, row) in products.iter().enumerate() {
            for (j, &product) in row.iter().enumerate() {
                sums[i + j] = if i == 0 || j + 1 == D { product } else { simd.add_floats(sums[i + j], product) };
            }
        }
        simd.store_some(out, reducer.dot_lanes(simd, sums, &weights));
    }
}

#[inline(always)]
fn by_toom<S: Simd>(
    simd: S,
    reducer: Reducer,
    scheme: &Scheme,
    out: &mut [u64],
    [long, short]: [&[u64]; 2],
    scratch: &mut [u64],
) {
    let [x, y, product, work] = scheme.carve(aligned(scratch));
    split::<S, 1>(simd, reducer.modulus, x, 0, long);
    split::<S, 1>(simd, reducer.modulus, y, 0, short);
    scheme.multiply(Floats(simd), product, x, y, work);
    let weights = reducer.weights(|_| 1);
    for (out, sums) in out.chunks_mut(S::LANES).zip(product.chunks_exact(S::LANES)) {
        simd.store_some(out, reducer.dot_lanes(simd, [simd.load_floats(sums)], &weights));
    }
}

#[inline(always)]
fn from_residues<S: Simd, const P: usize>(simd: S, reducer: Reducer, out: &mut [u64], coefficients: Coefficients<'_>) {
    let (source, weights) = (coefficients.digits::<S, P>(simd), reducer.weights::<P>(|index| PRIMES[index].value));
    for (index, out) in out.chunks_mut(S::LANES).enumerate() {
        let digits = source.at(index * S::LANES);
        if reducer.modulus < Reducer::VECTOR_LIMIT {
            let mut floats = [simd.splat_float(0.0); P];
            for (float, &digit) in floats.iter_mut().zip(&digits) {
                *float = simd.to_floats(digit);
            }
            simd.store_some(out, reducer.dot_lanes(simd, floats, &weights));
        } else {
            let mut lanes = [[0; WIDEST]; P];
            for (lanes, &digit) in lanes.iter_mut().zip(&digits) {
                simd.store(lanes, digit);
            }
            out.iter_mut()
                .enumerate()
                .for_each(|(lane, out)| *out = reducer.dot(lanes.map(|digits| digits[lane]), &weights));
        }
    }
}

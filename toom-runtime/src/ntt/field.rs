//! Arithmetic modulo a prime p < 2^50 in `f64` lanes, and the butterflies made of it.
//!
//! Residues are signed, and reduced lazily. `bounds` checks every bound stated here, for every prime.

use crate::arch::{
    simd::Simd,
    straight::{Cut, copies, unrolled},
};

/// w[i], w[2i] and w[2i + 1]: the twiddles of node i and of its left and right children.
pub(super) type Radix4Twiddles<T> = [T; 3];

/// Z/pZ, on vectors. With `SMALL`, p is so small beside 2^53 that the butterflies never reduce a sum.
#[derive(Clone, Copy)]
pub(super) struct Field<S: Simd, const SMALL: bool = false> {
    pub(super) simd: S,
    p: S::Floats,
    minus_p: S::Floats,
    p_inverse: S::Floats,
}

/// What the butterflies are made of. `bounds` runs the same butterflies on magnitudes.
pub(super) trait Arithmetic: Copy {
    type Value: Copy;

    /// a + b, not reduced.
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// a - b, not reduced.
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// r = ab mod p. Needs |ab| < 2p^2; gives |r| <= p/2 + max(|ab|/4p, p/2^26).
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// r = a mod p. Needs |a| + p/2 < 2^53; gives |r| <= p/2 + 3.
    fn reduce(self, a: Self::Value) -> Self::Value;

    /// Reduces a value that is not about to be multiplied, and so would otherwise keep growing. With `SMALL` it does
    /// nothing.
    fn keep_small(self, a: Self::Value) -> Self::Value;

    /// The Cooley-Tukey butterfly: (x0 + w x1, x0 - w x1).
    #[inline(always)]
    fn forward_radix2(self, [x0, x1]: [Self::Value; 2], w: Self::Value) -> [Self::Value; 2] {
        let (t, x0) = (self.mul(x1, w), self.keep_small(x0));
        [self.add(x0, t), self.sub(x0, t)]
    }

    /// The Gentleman-Sande butterfly: (x0 + x1, (x0 - x1) w). With 1/w, that is twice the inverse of the forward one.
    #[inline(always)]
    fn inverse_radix2(self, [x0, x1]: [Self::Value; 2], w: Self::Value) -> [Self::Value; 2] {
        [self.keep_small(self.add(x0, x1)), self.mul(self.sub(x0, x1), w)]
    }

    /// Two levels: (x0 + w x2) +- left (x1 + w x3), then (x0 - w x2) +- right (x1 - w x3).
    /// Magnitudes stay below 2.25 p.
    #[inline(always)]
    fn forward_radix4(self, x: [Self::Value; 4], twiddles: Radix4Twiddles<Self::Value>) -> [Self::Value; 4] {
        let ([x0, x1, x2, x3], [w, left, right]) = (x, twiddles);
        // x3 passes through two products in a row, so it starts first.
        let (w_x3, w_x2) = (self.mul(x3, w), self.mul(x2, w));
        let y1 = self.mul(self.add(x1, w_x3), left);
        let y3 = self.mul(self.sub(x1, w_x3), right);
        let x0 = self.keep_small(x0);
        let (y0, y2) = (self.add(x0, w_x2), self.sub(x0, w_x2));
        [self.add(y0, y1), self.sub(y0, y1), self.add(y2, y3), self.sub(y2, y3)]
    }

    /// With the inverse twiddles, four times the inverse of `forward_radix4`. Magnitudes fall below 1.001 p.
    #[inline(always)]
    fn inverse_radix4(self, x: [Self::Value; 4], twiddles: Radix4Twiddles<Self::Value>) -> [Self::Value; 4] {
        let ([x0, x1, x2, x3], [w, left, right]) = (x, twiddles);
        let [y0, y1] = self.inverse_radix2([x0, x1], left);
        let [y2, y3] = self.inverse_radix2([x2, x3], right);
        let [z1, z3] = self.inverse_radix2([y1, y3], w);
        // y0 and y2 are reduced already, so their sum need not be.
        [self.add(y0, y2), z1, self.mul(self.sub(y0, y2), w), z3]
    }

    /// (a0 + a1 x)(b0 + b1 x) mod (x^2 - w). Needs b0 and b1 reduced.
    #[inline(always)]
    fn multiply_pairs(
        self,
        [a0, a1]: [Self::Value; 2],
        [b0, b1]: [Self::Value; 2],
        w: Self::Value,
    ) -> [Self::Value; 2] {
        let quadratic = self.mul(a1, b1);
        let linear = self.add(self.mul(a0, b1), self.mul(a1, b0));
        let constant = self.add(self.mul(a0, b0), self.mul(quadratic, w));
        [constant, linear]
    }
}

impl<S: Simd, const SMALL: bool> Arithmetic for Field<S, SMALL> {
    type Value = S::Floats;

    #[inline(always)]
    fn add(self, a: S::Floats, b: S::Floats) -> S::Floats {
        self.simd.add_floats(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Floats, b: S::Floats) -> S::Floats {
        self.simd.sub_floats(a, b)
    }

    #[cfg_attr(not(toom_unoptimised), inline(always))]
    fn mul(self, a: S::Floats, b: S::Floats) -> S::Floats {
        self.simd.mul_mod(a, b, self.p, self.p_inverse)
    }

    #[cfg_attr(not(toom_unoptimised), inline(always))]
    fn reduce(self, a: S::Floats) -> S::Floats {
        let quotient = self.simd.round_product(a, self.p_inverse);
        self.simd.mul_add(quotient, self.minus_p, a)
    }

    #[inline(always)]
    fn keep_small(self, a: S::Floats) -> S::Floats {
        if SMALL { a } else { self.reduce(a) }
    }
}

/// The same arithmetic on `N` independent values, with their instructions interleaved. A butterfly is
/// one long dependency chain, and the out-of-order window is too short to overlap it with the next.
#[derive(Clone, Copy)]
pub(super) struct Interleaved<R, const N: usize>(pub(super) R);

macro_rules! interleave {
    ($($name:ident($first:ident $(, $second:ident)?))*) => {$(
        #[cfg_attr(not(toom_unoptimised), inline(always))]
        fn $name(self, mut $first: Self::Value $(, $second: Self::Value)?) -> Self::Value {
            unrolled!(index in ..N => $first[index] = self.0.$name($first[index] $(, $second[index])?));
            $first
        }
    )*};
}

impl<R: Arithmetic, const N: usize> Arithmetic for Interleaved<R, N> {
    type Value = [R::Value; N];

    interleave!(add(a, b) sub(a, b) mul(a, b) reduce(a) keep_small(a));
}

impl<S: Simd> Field<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, p: u64) -> Self {
        let p = p as i64 as f64;
        Self { simd, p: simd.splat_float(p), minus_p: simd.splat_float(-p), p_inverse: simd.splat_float(1.0 / p) }
    }

    /// The same, with `SMALL` as given.
    #[inline(always)]
    pub(super) fn sized<const SMALL: bool>(self) -> Field<S, SMALL> {
        Field { simd: self.simd, p: self.p, minus_p: self.minus_p, p_inverse: self.p_inverse }
    }
}

impl<S: Simd, const SMALL: bool> Field<S, SMALL> {
    /// `count` <= `N` consecutive vectors. The rest are filler, and the compiler drops what is computed from them.
    #[inline(always)]
    pub(super) fn load<const N: usize>(self, from: &[u64], count: usize) -> [S::Floats; N] {
        let from = from.part(0, count * S::LANES);
        let mut vectors = copies::<_, N>(self.p);
        unrolled!(index in ..N => if index < count {
            vectors[index] = self.simd.load_floats(from.after(index * S::LANES));
        });
        vectors
    }

    /// The first `count` of the vectors.
    #[inline(always)]
    pub(super) fn store<const N: usize>(self, to: &mut [u64], count: usize, vectors: [S::Floats; N]) {
        let to = to.part_mut(0, count * S::LANES);
        unrolled!(index in ..N => if index < count {
            self.simd.store_floats(to.after_mut(index * S::LANES), vectors[index]);
        });
    }
}

/// How many vectors a loop interleaves, of the `most` that it has room for. With one lane, a product is so many
/// instructions that interleaving would only lengthen the code.
#[inline(always)]
pub(super) const fn interleaved<S: Simd>(most: usize) -> usize {
    if S::LANES == 1 { 1 } else { most }
}

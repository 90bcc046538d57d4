//! a <- (n/2) ab mod (p, x^n - w[i]^2), at a node i of length n in the tree that `twiddles` describes.
//!
//! The forward NTT, the products and the inverse NTT are one depth-first recursion, so a subtree
//! stays in cache from start to finish:
//!
//! ```text
//! n > LEAF_LEN    one radix-4 pass, then four recursive calls
//! 8 < n           a leaf: a radix-2 pass if the levels are odd, then radix-4 passes, breadth first
//! n = 8           transposed to one node per lane: radix-4, then products modulo x^2 -+ w
//! ```
//!
//! Each of the log2(n) - 1 inverse levels doubles the result. `garner` divides that out.

use super::{
    butterflies::{BOTTOM_LEN, radix2_node, radix4_level, radix4_node},
    field::{Arithmetic, Field, Interleaved},
    primes::Prime,
    twiddles::{Bases, LevelTwiddles, TABLE_LEN},
};
use crate::{
    arch::{
        Cpu,
        simd::{Simd, WIDEST, dispatched},
        straight::{Cut, copies, quarters, unrolled},
    },
    support::threads::{GRAIN, for_chunks, join},
};

/// The shortest transform has a bottom node for every lane.
pub(super) const SHORTEST: usize = BOTTOM_LEN * WIDEST;
const LEAF_LEN: usize = BOTTOM_LEN * TABLE_LEN;

/// The second operand, b. Its residues are as many as those of a.
pub(super) enum Second<'a> {
    /// There is none, and a is only transformed, to serve as `Transformed`.
    Absent,
    /// It is a itself.
    Same,
    /// It holds coefficients, which are overwritten.
    Fresh(&'a mut [u64]),
    Transformed(&'a [u64]),
}

impl Second<'_> {
    fn quarters(self) -> [Self; 4] {
        match self {
            Self::Absent => [const { Self::Absent }; 4],
            Self::Same => [const { Self::Same }; 4],
            Self::Fresh(b) => quarters(b).map(Self::Fresh),
            Self::Transformed(b) => {
                [0, 1, 2, 3].map(|index| Self::Transformed(&b[index * (b.len() / 4)..][..b.len() / 4]))
            }
        }
    }

    #[inline(always)]
    pub(super) fn fresh(&mut self) -> Option<&mut [u64]> {
        if let Self::Fresh(b) = self { Some(b) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Convolution<'a, const SMALL: bool> {
    pub(super) cpu: Cpu,
    pub(super) prime: &'a Prime,
    pub(super) is_threaded: bool,
}

impl<const SMALL: bool> Convolution<'_, SMALL> {
    /// Leaves the product in `a`, whose length is a power of two.
    pub(super) fn run(mut self, node: usize, a: &mut [u64], mut b: Second<'_>) {
        if a.len() <= LEAF_LEN {
            return self.leaf(node, a, b);
        }
        self.is_threaded &= a.len() >= GRAIN;
        let is_product = !matches!(b, Second::Absent);
        let transform_b = || b.fresh().map(|b| self.radix4_pass::<true>(node, b));
        join(self.is_threaded, || self.radix4_pass::<true>(node, a), transform_b);
        let ([a0, a1, a2, a3], [b0, b1, b2, b3]) = (quarters(a), b.quarters());
        let grandchild = |index: usize, a: &mut [u64], b: Second<'_>| self.run(4 * node + index, a, b);
        join(
            self.is_threaded,
            || join(self.is_threaded, || grandchild(0, a0, b0), || grandchild(1, a1, b1)),
            || join(self.is_threaded, || grandchild(2, a2, b2), || grandchild(3, a3, b3)),
        );
        if is_product {
            self.radix4_pass::<false>(node, a);
        }
    }

    #[inline(never)]
    fn radix4_pass<const FORWARD: bool>(self, node: usize, data: &mut [u64]) {
        let twiddles = if FORWARD { &self.prime.forward } else { &self.prime.inverse };
        for_chunks(self.is_threaded, quarters(data), &|quarters, _| {
            dispatched!(self.cpu, |simd| {
                let field = Field::new(simd, self.prime.value);
                let bases = twiddles.bases(field, node, 2);
                radix4_node::<_, FORWARD, SMALL>(
                    field.sized(),
                    quarters,
                    0,
                    &LevelTwiddles::new(field, twiddles, &bases, 0),
                );
            });
        });
    }

    /// Levels count down from `node`, which is level 0.
    #[inline(never)]
    fn leaf(self, node: usize, a: &mut [u64], mut b: Second<'_>) {
        let Self { cpu, prime, .. } = self;
        let bottom_level = (a.len() / BOTTOM_LEN).ilog2() as usize;
        let first_radix4_level = bottom_level % 2;
        let (forward, inverse) = &dispatched!(cpu, |simd| {
            // From level 0 to the children of the bottom nodes.
            let (field, levels) = (Field::new(simd, prime.value), bottom_level + 2);
            (prime.forward.bases(field, node, levels), prime.inverse.bases(field, node, levels))
        });

        let fresh_count = if b.fresh().is_some() { 2 } else { 1 };
        let fresh = &mut [&mut *a, b.fresh().unwrap_or_default()][..fresh_count];
        dispatched!(cpu, |simd| {
            let field = Field::new(simd, prime.value);
            if first_radix4_level == 1 {
                for data in &mut *fresh {
                    radix2_node::<_, true, SMALL>(field.sized(), data, forward.splat(simd, 0));
                }
            }
            for level in (first_radix4_level..bottom_level).step_by(2) {
                let twiddles = LevelTwiddles::new(field, &prime.forward, forward, level);
                for data in &mut *fresh {
                    radix4_level::<_, true, SMALL>(field.sized(), data, level, &twiddles);
                }
            }
        });

        // On vectors each arm compiles a loop of its own, with no tests of `b` left in it.
        let (bases, data) = ([forward, inverse], &mut *a);
        match b {
            Second::Absent | Second::Transformed(_) if SMALL => unreachable!("a small prime keeps no transform"),
            Second::Absent => return dispatched!(cpu, |simd| self.bottom_on(simd, bases, data, Second::Absent)),
            Second::Same => dispatched!(cpu, |simd| self.bottom_on(simd, bases, data, Second::Same)),
            Second::Fresh(b) => dispatched!(cpu, |simd| self.bottom_on(simd, bases, data, Second::Fresh(b))),
            Second::Transformed(b) => {
                dispatched!(cpu, |simd| self.bottom_on(simd, bases, data, Second::Transformed(b)))
            }
        }

        dispatched!(cpu, |simd| {
            let field = Field::new(simd, prime.value);
            for level in (first_radix4_level..bottom_level).step_by(2).rev() {
                radix4_level::<_, false, SMALL>(
                    field.sized(),
                    a,
                    level,
                    &LevelTwiddles::new(field, &prime.inverse, inverse, level),
                );
            }
            if first_radix4_level == 1 {
                radix2_node::<_, false, SMALL>(field.sized(), a, inverse.splat(simd, 0));
            }
        });
    }

    /// With one lane, the tests of `b` take no time to speak of, so all cases share one loop.
    #[inline(always)]
    fn bottom_on<S: Simd>(self, simd: S, bases: [&Bases; 2], a: &mut [u64], b: Second<'_>) {
        if const { S::LANES == 1 } { self.shared_bottom(simd, bases, a, b) } else { self.bottom(simd, bases, a, b) }
    }

    #[inline(never)]
    fn shared_bottom<S: Simd>(self, simd: S, bases: [&Bases; 2], a: &mut [u64], b: Second<'_>) {
        self.bottom(simd, bases, a, b);
    }

    /// Takes each bottom node down to four pairs, multiplies those, and brings the products back up.
    /// Without a `b`, `a` is left reduced and transposed, as `Second::Transformed` reads it.
    #[inline(always)]
    fn bottom<S: Simd>(self, simd: S, [forward, inverse]: [&Bases; 2], a: &mut [u64], b: Second<'_>) {
        let prime = self.prime;
        let (field, zero) = (Field::new(simd, prime.value), simd.splat_float(0.0));
        let (both_terms, all_pairs) = (Interleaved::<_, 2>(field.sized::<SMALL>()), Interleaved::<_, 4>(field));
        let level = (a.len() / BOTTOM_LEN).ilog2() as usize;
        let mut next_twiddles = prime.forward.of_descendants(field, forward, level, 0);
        let len = BOTTOM_LEN * S::LANES;
        for index in 0..a.len() / len {
            let a = a.part_mut(index * len, len);
            let [own, left, right] = next_twiddles;
            let w = [copies(own), copies(left), copies(right)];
            let x = by_term(both_terms.forward_radix4(load_pairs(simd, a), w));
            let mut y = match &b {
                Second::Fresh(b) => by_term(both_terms.forward_radix4(load_pairs(simd, b.part(index * len, len)), w)),
                _ => x,
            };
            unrolled!(column in ..BOTTOM_LEN => {
                let y = &mut y[column / 4][column % 4];
                *y = match b {
                    Second::Transformed(b) => simd.load_floats(b.part(index * len, len).after(column * S::LANES)),
                    _ => field.reduce(*y),
                };
                if matches!(b, Second::Absent) {
                    simd.store_floats(a.after_mut(column * S::LANES), *y);
                }
            });
            let x = if matches!(b, Second::Same) { y } else { x };

            // Twiddles are made well before their use, to hide their latency. The last `next_twiddles` go unused.
            let inverse_twiddles = prime.inverse.of_descendants(field, inverse, level, index * S::LANES);
            let moduli = [left, field.sub(zero, left), right, field.sub(zero, right)];
            let products = all_pairs.multiply_pairs(x, y, moduli);
            next_twiddles = prime.forward.of_descendants(field, forward, level, (index + 1) * S::LANES % TABLE_LEN);

            let [own, left, right] = inverse_twiddles;
            if !matches!(b, Second::Absent) {
                store_pairs(
                    simd,
                    a,
                    both_terms.inverse_radix4(by_pair(products), [copies(own), copies(left), copies(right)]),
                );
            }
        }
    }
}

/// One bottom node to a lane, as four pairs of coefficients.
#[inline(always)]
fn load_pairs<S: Simd>(simd: S, nodes: &[u64]) -> [[S::Floats; 2]; 4] {
    let (mut pairs, columns) =
        (copies::<_, 4>(copies::<_, 2>(simd.splat_float(0.0))), simd.load_columns(nodes, BOTTOM_LEN));
    unrolled!(column in ..BOTTOM_LEN => pairs[column / 2][column % 2] = simd.bits_as_floats(columns[column]));
    pairs
}

#[inline(always)]
fn store_pairs<S: Simd>(simd: S, nodes: &mut [u64], [[c0, d0], [c1, d1], [c2, d2], [c3, d3]]: [[S::Floats; 2]; 4]) {
    simd.store_float_columns(nodes, BOTTOM_LEN, &[c0, d0, c1, d1, c2, d2, c3, d3]);
}

/// From four pairs c + dx to their constant terms and their linear terms.
#[inline(always)]
fn by_term<T>([[c0, d0], [c1, d1], [c2, d2], [c3, d3]]: [[T; 2]; 4]) -> [[T; 4]; 2] {
    [[c0, c1, c2, c3], [d0, d1, d2, d3]]
}

#[inline(always)]
fn by_pair<T>([[c0, c1, c2, c3], [d0, d1, d2, d3]]: [[T; 4]; 2]) -> [[T; 2]; 4] {
    [[c0, d0], [c1, d1], [c2, d2], [c3, d3]]
}

//! The product of two residues at a node: down the tree, multiply, and back up, depth first
//! so that the work stays in cache. The result is too large by half the node's length.

use super::{
    field::{Bases, Field, Residues},
    primes::{Prime, TABLE_LEN, Twiddles},
};
use crate::{
    simd::{Simd, WIDEST, vectorised},
    threads::{GRAIN, for_stretches, join},
};

/// The last levels work on nodes of eight residues, one node to a lane.
pub(super) const SHORTEST: usize = 8 * WIDEST;
const LEAF: usize = 8 * TABLE_LEN;

/// What becomes of the second operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Second {
    /// There is none: the first is squared.
    Same,
    /// It is transformed in place.
    Fresh,
    /// An earlier call has transformed it.
    Transformed,
}

#[derive(Clone, Copy)]
pub(super) struct Convolution<S> {
    pub(super) simd: S,
    pub(super) prime: &'static Prime,
    pub(super) second: Second,
    pub(super) is_threaded: bool,
}

impl<S: Simd> Convolution<S> {
    /// Leaves the product in `a`, whose length is a power of two. `b` is as long, or empty for a square.
    pub(super) fn run(mut self, node: usize, a: &mut [u64], b: &mut [u64]) {
        if a.len() <= LEAF {
            return self.leaf(node, a, b);
        }
        self.is_threaded &= a.len() >= GRAIN;
        let transform_b = || (self.second == Second::Fresh).then(|| self.upper_level::<true>(node, b));
        join(self.is_threaded, || self.upper_level::<true>(node, a), transform_b);
        let ([a0, a1, a2, a3], [b0, b1, b2, b3]) = (quarters(a), quarters(b));
        let child = |index: usize, a: &mut [u64], b: &mut [u64]| self.run(4 * node + index, a, b);
        join(
            self.is_threaded,
            || join(self.is_threaded, || child(0, a0, b0), || child(1, a1, b1)),
            || join(self.is_threaded, || child(2, a2, b2), || child(3, a3, b3)),
        );
        self.upper_level::<false>(node, a);
    }

    fn upper_level<const FORWARD: bool>(self, node: usize, data: &mut [u64]) {
        let (simd, twiddles) = (self.simd, self.twiddles::<FORWARD>());
        for_stretches(self.is_threaded, quarters(data), 0, &|quarters, _| {
            vectorised!(simd, {
                let field = Field::new(simd, self.prime);
                let spilled = spill(simd, field.twiddles(twiddles, &field.bases(twiddles, node, 2), 0, 0));
                radix4::<S, FORWARD>(field, quarters, broadcast(simd, &spilled, 0));
            });
        });
    }

    fn twiddles<const FORWARD: bool>(self) -> &'static Twiddles {
        if FORWARD { &self.prime.forward } else { &self.prime.inverse }
    }

    fn leaf(self, node: usize, a: &mut [u64], b: &mut [u64]) {
        let (simd, prime, last_level) = (self.simd, self.prime, (a.len() / 8).ilog2() as usize);
        let (forward, inverse) = &vectorised!(simd, {
            let field = Field::new(simd, prime);
            (field.bases(&prime.forward, node, last_level + 2), field.bases(&prime.inverse, node, last_level + 2))
        });
        let fresh = if self.second == Second::Fresh { &mut *b } else { &mut [] };
        let (first_level, operands) = (last_level % 2, [&mut *a, fresh]);
        vectorised!(simd, {
            let (field, [a, b]) = (Field::new(simd, prime), operands);
            if first_level == 1 {
                radix2::<S, true>(field, a, field.base(forward, 0));
                radix2::<S, true>(field, b, field.base(forward, 0));
            }
            for level in (first_level..last_level).step_by(2) {
                leaf_level::<S, true>(field, &prime.forward, forward, level, a, b);
            }
        });
        let operands = [&mut *a, b];
        match self.second {
            Second::Same => vectorised!(simd, self.in_lanes(Second::Same, [forward, inverse], operands)),
            Second::Fresh => vectorised!(simd, self.in_lanes(Second::Fresh, [forward, inverse], operands)),
            Second::Transformed => vectorised!(simd, self.in_lanes(Second::Transformed, [forward, inverse], operands)),
        }
        vectorised!(simd, {
            let field = Field::new(simd, prime);
            for level in (first_level..last_level).step_by(2).rev() {
                leaf_level::<S, false>(field, &prime.inverse, inverse, level, a, &mut []);
            }
            if first_level == 1 {
                radix2::<S, false>(field, a, field.base(inverse, 0));
            }
        });
    }

    /// Takes nodes of eight down to pairs, multiplies those, and brings the products back up.
    #[inline(always)]
    fn in_lanes(self, second: Second, [forward, inverse]: [&Bases; 2], [a, b]: [&mut [u64]; 2]) {
        let (simd, field, level) = (self.simd, Field::new(self.simd, self.prime), (a.len() / 8).ilog2() as usize);
        for (index, a) in a.chunks_exact_mut(8 * S::LANES).enumerate() {
            let w = field.twiddles(&self.prime.forward, forward, level, index * S::LANES);
            let mut x = pairs(field, a, w);
            let b = if second == Second::Same { &mut [] } else { &mut b[index * a.len()..][..a.len()] };
            let mut y = if second == Second::Fresh { pairs(field, b, w) } else { x };
            for (column, y) in y.as_flattened_mut().iter_mut().enumerate() {
                *y = if second == Second::Transformed {
                    simd.load_floats(&b[column * S::LANES..])
                } else {
                    field.reduce(*y)
                };
                if second == Second::Fresh {
                    simd.store_floats(&mut b[column * S::LANES..], *y);
                }
            }
            for pair in 0..4 {
                let factor = if second == Second::Same { y } else { x };
                let [low, high] = [[factor[0][pair], factor[1][pair]], [y[0][pair], y[1][pair]]];
                [x[0][pair], x[1][pair]] = field.multiply_pairs(low, high, w[1 + pair / 2], pair % 2 == 1);
            }
            let w = field.twiddles(&self.prime.inverse, inverse, level, index * S::LANES);
            let halves = [field.inverse4(x[0], w), field.inverse4(x[1], w)];
            let mut columns = [simd.splat(0); 8];
            for (index, column) in columns.iter_mut().enumerate() {
                *column = simd.floats_as_bits(halves[index % 2][index / 2]);
            }
            simd.store_columns(a, 8, columns);
        }
    }
}

/// The constant terms and the linear terms of the four grandchildren of each lane's node.
#[inline(always)]
fn pairs<S: Simd>(field: Field<S>, nodes: &[u64], w: [S::Floats; 3]) -> [[S::Floats; 4]; 2] {
    let mut halves = [[w[0]; 4]; 2];
    for (index, &column) in field.simd.load_columns(nodes, 8).iter().enumerate() {
        halves[index % 2][index / 2] = field.simd.bits_as_floats(column);
    }
    [field.forward4(halves[0], w), field.forward4(halves[1], w)]
}

/// Two levels of butterflies on every node of `level`, in `a` and in `b` unless that is empty.
#[inline(always)]
fn leaf_level<S: Simd, const FORWARD: bool>(
    field: Field<S>,
    twiddles: &Twiddles,
    bases: &Bases,
    level: usize,
    a: &mut [u64],
    b: &mut [u64],
) {
    let (nodes, len) = (1_usize << level, a.len() >> level);
    let mut spilled = [[0; WIDEST]; 3];
    for node in 0..nodes {
        if node % S::LANES == 0 {
            spilled = spill(field.simd, field.twiddles(twiddles, bases, level, node));
        }
        let w = broadcast(field.simd, &spilled, node % S::LANES);
        radix4::<S, FORWARD>(field, quarters(&mut a[node * len..][..len]), w);
        if !b.is_empty() {
            radix4::<S, FORWARD>(field, quarters(&mut b[node * len..][..len]), w);
        }
    }
}

#[inline(always)]
fn spill<S: Simd>(simd: S, vectors: [S::Floats; 3]) -> [[u64; WIDEST]; 3] {
    let mut lanes = [[0; WIDEST]; 3];
    for index in 0..3 {
        simd.store_floats(&mut lanes[index], vectors[index]);
    }
    lanes
}

#[inline(always)]
fn broadcast<S: Simd>(simd: S, [own, left, right]: &[[u64; WIDEST]; 3], lane: usize) -> [S::Floats; 3] {
    [
        simd.splat_float(f64::from_bits(own[lane])),
        simd.splat_float(f64::from_bits(left[lane])),
        simd.splat_float(f64::from_bits(right[lane])),
    ]
}

#[inline(always)]
fn quarters(data: &mut [u64]) -> [&mut [u64]; 4] {
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    [q0, q1, q2, &mut q3[..quarter]]
}

#[inline(always)]
fn radix4<S: Simd, const FORWARD: bool>(field: Field<S>, [q0, q1, q2, q3]: [&mut [u64]; 4], w: [S::Floats; 3]) {
    let simd = field.simd;
    let (low, high) = (
        q0.chunks_exact_mut(S::LANES).zip(q1.chunks_exact_mut(S::LANES)),
        q2.chunks_exact_mut(S::LANES).zip(q3.chunks_exact_mut(S::LANES)),
    );
    for ((q0, q1), (q2, q3)) in low.zip(high) {
        let x = [simd.load_floats(q0), simd.load_floats(q1), simd.load_floats(q2), simd.load_floats(q3)];
        let [y0, y1, y2, y3] = if FORWARD { field.forward4(x, w) } else { field.inverse4(x, w) };
        simd.store_floats(q0, y0);
        simd.store_floats(q1, y1);
        simd.store_floats(q2, y2);
        simd.store_floats(q3, y3);
    }
}

#[inline(always)]
fn radix2<S: Simd, const FORWARD: bool>(field: Field<S>, data: &mut [u64], w: S::Floats) {
    let (simd, (low, high)) = (field.simd, data.split_at_mut(data.len() / 2));
    for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact_mut(S::LANES)) {
        let x = [simd.load_floats(low), simd.load_floats(high)];
        let [y0, y1] = if FORWARD { field.forward2(x, w) } else { field.inverse2(x, w) };
        simd.store_floats(low, y0);
        simd.store_floats(high, y1);
    }
}

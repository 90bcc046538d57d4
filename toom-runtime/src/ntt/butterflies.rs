//! Radix-2 and radix-4 passes over nodes whose halves or quarters are whole vectors.

use super::{
    field::{Arithmetic, Field, Interleaved, Radix4Twiddles, interleaved},
    twiddles::LevelTwiddles,
};
use crate::arch::{
    simd::Simd,
    straight::{Cut, chunks_of_each, copies, quarters, unrolled},
};

/// The length of the bottom nodes: the columns of one `load_columns`.
pub(super) const BOTTOM_LEN: usize = 8;
/// The vectors that a pass has in flight. The shortest leaf has no more, and AVX2 has no registers for more.
const IN_FLIGHT: usize = 8;
/// The radix-4 butterflies that are interleaved.
const N: usize = IN_FLIGHT / 4;

/// A radix-4 pass on each of the 2^`level` nodes that make up `data`.
#[inline(always)]
pub(super) fn radix4_level<S: Simd, const FORWARD: bool, const SMALL: bool>(
    field: Field<S, SMALL>,
    data: &mut [u64],
    level: usize,
    twiddles: &LevelTwiddles,
) {
    let (simd, node_len) = (field.simd, data.len() >> level);
    // A node has at least four bottom nodes, so only the widest vectors need the second loop.
    if const { BOTTOM_LEN > S::LANES } || node_len > 4 * S::LANES {
        for node in 0..1 << level {
            radix4_node::<S, FORWARD, SMALL>(field, quarters(data.part_mut(node * node_len, node_len)), node, twiddles);
        }
        return;
    }
    // A node is just one butterfly, so neighbouring nodes are interleaved, as x[quarter][node].
    let mut first = 0;
    for [data] in chunks_of_each([data], IN_FLIGHT * S::LANES) {
        let mut x = copies::<_, 4>(copies::<_, N>(simd.splat_float(0.0)));
        unrolled!(index in ..IN_FLIGHT => x[index % 4][index / 4] = simd.load_floats(data.after(index * S::LANES)));
        x = radix4::<S, FORWARD, SMALL>(field, x, twiddles.splat(simd, first, 1));
        unrolled!(index in ..IN_FLIGHT => simd.store_floats(data.after_mut(index * S::LANES), x[index % 4][index / 4]));
        first += N;
    }
}

/// A radix-4 pass on the quarters of one node, or on matching chunks of them.
#[inline(always)]
pub(super) fn radix4_node<S: Simd, const FORWARD: bool, const SMALL: bool>(
    field: Field<S, SMALL>,
    quarters: [&mut [u64]; 4],
    node: usize,
    twiddles: &LevelTwiddles,
) {
    let (w, count) = (twiddles.splat(field.simd, node, 0), interleaved::<S>(N));
    for [q0, q1, q2, q3] in chunks_of_each(quarters, count * S::LANES) {
        let x = [field.load(q0, count), field.load(q1, count), field.load(q2, count), field.load(q3, count)];
        let [y0, y1, y2, y3] = radix4::<S, FORWARD, SMALL>(field, x, w);
        field.store(q0, count, y0);
        field.store(q1, count, y1);
        field.store(q2, count, y2);
        field.store(q3, count, y3);
    }
}

#[inline(always)]
fn radix4<S: Simd, const FORWARD: bool, const SMALL: bool>(
    field: Field<S, SMALL>,
    x: [[S::Floats; N]; 4],
    w: Radix4Twiddles<[S::Floats; N]>,
) -> [[S::Floats; N]; 4] {
    if FORWARD { Interleaved(field).forward_radix4(x, w) } else { Interleaved(field).inverse_radix4(x, w) }
}

/// A radix-2 pass on one node, whose twiddle is `w`.
#[inline(always)]
pub(super) fn radix2_node<S: Simd, const FORWARD: bool, const SMALL: bool>(
    field: Field<S, SMALL>,
    data: &mut [u64],
    w: S::Floats,
) {
    const N: usize = IN_FLIGHT / 2;
    let (ring, w, count) = (Interleaved(field), copies::<_, N>(w), interleaved::<S>(N));
    let (low, high) = data.split_at_mut(data.len() / 2);
    for [low, high] in chunks_of_each([low, high], count * S::LANES) {
        let x = [field.load(low, count), field.load(high, count)];
        let [y0, y1] = if FORWARD { ring.forward_radix2(x, w) } else { ring.inverse_radix2(x, w) };
        field.store(low, count, y0);
        field.store(high, count, y1);
    }
}

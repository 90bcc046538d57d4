//! The passes of the FFT over the tree that `twiddles` describes, forward and inverse, in place and for all rows at
//! once.

use super::{
    complex::{Complex, radix2, radix4, radix8},
    shape::{Blocks, LEAF_WORDS},
    twiddles::Twiddles,
};
use crate::arch::{
    simd::{Simd, vectorised},
    straight::{Cut, chunks_of_each, copies, quarters, unrolled},
};

/// Transforms `node`, which has 2^`levels` blocks in each row. Backwards, the result is its length times too large.
pub(super) fn transform<S: Simd, const FORWARD: bool>(
    simd: S,
    data: &mut [u64],
    rows: usize,
    node: usize,
    levels: u32,
) {
    let len = data.len();
    if len > LEAF_WORDS && levels >= 2 + S::LANES.ilog2() {
        if FORWARD {
            radix4_pass::<S, true>(simd, data, node, len / 4);
        }
        for (child, quarter) in (4 * node..).zip(data.chunks_mut(len / 4)) {
            transform::<S, FORWARD>(simd, quarter, rows, child, levels - 2);
        }
        if !FORWARD {
            radix4_pass::<S, false>(simd, data, node, len / 4);
        }
        return;
    }
    let depths = (0..levels / 2).map(|pass| 2 * pass + levels % 2);
    if FORWARD {
        if levels % 2 == 1 {
            radix2_pass::<S, true>(simd, data, node);
        }
        depths.for_each(|depth| radix4_pass::<S, true>(simd, data, node << depth, len >> (depth + 2)));
        block_pass::<S, true>(simd, data, rows, node << levels);
    } else {
        block_pass::<S, false>(simd, data, rows, node << levels);
        depths.rev().for_each(|depth| radix4_pass::<S, false>(simd, data, node << depth, len >> (depth + 2)));
        if levels % 2 == 1 {
            radix2_pass::<S, false>(simd, data, node);
        }
    }
}

#[inline(never)]
fn radix2_pass<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], node: usize) {
    let twiddles = Twiddles::get();
    vectorised!(simd, {
        let ([_, w], block) = (twiddles.of::<S, 2, false>(simd, node), S::BLOCK);
        let (low, high) = data.split_at_mut(data.len() / 2);
        for [low, high] in chunks_of_each([low, high], 2 * block) {
            unrolled!(vector in ..S::BLOCK / S::LANES => {
                let lane = vector * S::LANES;
                let x = [Complex::load(simd, low, lane, block), Complex::load(simd, high, lane, block)];
                let [y0, y1] = radix2::<S, FORWARD>(x, w);
                y0.store(low, lane, block);
                y1.store(high, lane, block);
            });
        }
    });
}

/// With no store among the loads of two lanes, the compiler can vectorise the portable code.
#[inline(always)]
const fn together<S: Simd>() -> usize {
    if S::LANES == 1 { 2 } else { 1 }
}

/// Radix 4 on the nodes from `first` on, each of four times `quarter` words.
#[inline(never)]
fn radix4_pass<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], first: usize, quarter: usize) {
    let twiddles = Twiddles::get();
    vectorised!(simd, {
        let (block, mut data, mut node) = (S::BLOCK, data, first);
        let step = 2 * block;
        let quarter = quarter.min(data.len()) / step * step;
        while let Some(words) = data.split_off_mut(..4 * quarter.max(step)) {
            let w = twiddles.of::<S, 3, false>(simd, node);
            for blocks in chunks_of_each(quarters(words), step) {
                unrolled!(turn in ..S::BLOCK / S::LANES / together::<S>() => {
                    let lane = turn * together::<S>() * S::LANES;
                    let mut x = copies::<_, 2>(copies::<_, 4>(w[0]));
                    unrolled!(next in ..together::<S>() => {
                        unrolled!(k in ..4 => x[next][k] = Complex::load(simd, blocks[k], lane + next, block));
                        x[next] = radix4::<S, FORWARD>(x[next], w);
                    });
                    unrolled!(k in ..4 => {
                        unrolled!(next in ..together::<S>() => x[next][k].store(blocks[k], lane + next, block));
                    });
                });
            }
            node += 1;
        }
    });
}

/// The nodes of one block, from `first` on, with one node in each lane. The values stay transposed.
#[inline(never)]
fn block_pass<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], rows: usize, first: usize) {
    let twiddles = Twiddles::get();
    vectorised!(simd, {
        let (block, mut data, mut node) = (S::BLOCK, data, first);
        // Taking a remainder tells the compiler a bound on the stride, so it drops the bounds check on each access.
        let stride = 2 * block * (rows % 8);
        while let Some(nodes) = data.split_off_mut(..S::LANES * stride.max(2 * block)) {
            let w = twiddles.of::<S, 4, true>(simd, node);
            let mut start = 0;
            while start < stride {
                let tile = nodes.part_mut(start, (S::LANES - 1) * stride + 2 * block);
                transform_tile::<S, FORWARD>(simd, tile, stride, w);
                start += 2 * block;
            }
            node += S::LANES;
        }
    });
}

/// Value k of the nodes in a tile has this place among their own blocks.
#[inline(always)]
fn place<S: Simd>(k: usize, stride: usize) -> usize {
    k * S::LANES / S::BLOCK * stride + k * S::LANES % S::BLOCK
}

/// `tile` has a block for each lane, `stride` apart.
#[inline(always)]
fn transform_tile<S: Simd, const FORWARD: bool>(simd: S, tile: &mut [u64], stride: usize, w: [Complex<S>; 4]) {
    let (block, mut x) = (S::BLOCK, copies::<_, 8>(w[0]));

    let mut columns = copies::<_, 2>(copies::<_, 8>(simd.splat(0)));
    if FORWARD {
        unrolled!(index in ..S::BLOCK / 4 => columns[index] = simd.load_columns(tile.after(8 * index), stride));
        unrolled!(k in ..S::BLOCK => {
            let (re, im) = (columns[0][k], columns[(block + k) / 8][(block + k) % 8]);
            (x[k].re, x[k].im) = (simd.bits_as_floats(re), simd.bits_as_floats(im));
        });
    } else {
        unrolled!(k in ..S::BLOCK => x[k] = Complex::load(simd, tile, place::<S>(k, stride), block));
    }
    if const { S::BLOCK == 8 } {
        x = radix8::<S, FORWARD>(x, w);
    } else {
        [x[0], x[1], x[2], x[3]] = radix4::<S, FORWARD>([x[0], x[1], x[2], x[3]], [w[0], w[1], w[2]]);
    }
    if FORWARD {
        unrolled!(k in ..S::BLOCK => x[k].store(tile, place::<S>(k, stride), block));
    } else {
        unrolled!(k in ..S::BLOCK => {
            columns[0][k] = simd.floats_as_bits(x[k].re);
            columns[(block + k) / 8][(block + k) % 8] = simd.floats_as_bits(x[k].im);
        });
        unrolled!(index in ..S::BLOCK / 4 => simd.store_columns(tile.after_mut(8 * index), stride, columns[index]));
    }
}

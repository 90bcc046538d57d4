//! One level of Toom-Cook: evaluate, multiply pairwise, interpolate, and take the staggered sum.
//!
//! The values at point j are in slot j + 1, and their product goes to slot j, whose values have just been used. With
//! threads, the values and the products are in separate slots.

use super::{Kernel, Layout, OnLimbs, Shape, Workspace, staggered_sum::staggered_sum};
use crate::{
    arch::{
        Cpu,
        simd::{Simd, dispatched},
    },
    support::{
        limbs::{negate, trimmed, window},
        scratch::aligned,
        threads::{self, HAS_THREADS},
    },
};

/// From here up, a pairwise product takes much longer than handing it to a thread.
const SHORTEST_THREADED_PIECE: usize = 1000;

/// Computes the pairwise products of a level. The caller of a level implements it.
pub(crate) trait Pairwise: Sync {
    fn cpu(&self) -> Cpu;
    fn is_threaded(&self) -> bool;
    /// The scratch for a product of two values of `len` limbs.
    fn scratch_len(&self, len: usize) -> usize;
    /// `out` is as long as both operands together.
    fn multiply(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]);
}

impl Kernel {
    /// Writes the product. `scratch` holds at least what `layout` asks for.
    pub(crate) fn run(
        &self,
        below: &dyn Pairwise,
        layout: Layout,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
        scratch: &mut [u64],
    ) {
        let steps = self.on_limbs.as_ref().expect("a kernel without steps on limbs is never given a layout to run");
        (steps.driver)(steps, &self.shape, below, layout, out, [long, short], scratch);
    }
}

pub(super) type Driver = fn(&OnLimbs, &Shape, &dyn Pairwise, Layout, &mut [u64], [&[u64]; 2], &mut [u64]);

pub(super) fn run(
    steps: &OnLimbs,
    shape: &Shape,
    below: &dyn Pairwise,
    layout: Layout,
    out: &mut [u64],
    [long, short]: [&[u64]; 2],
    scratch: &mut [u64],
) {
    debug_assert!(out.len() == long.len() + short.len());
    let [a, b] = if shape.pieces[0] >= shape.pieces[1] { [long, short] } else { [short, long] };
    let is_square = core::ptr::eq(a, b) && shape.pieces[0] == shape.pieces[1];
    let level = Level { below, shape, layout, a, b, is_square };
    let Layout { piece_len, value_len, product_len, stride, .. } = layout;
    debug_assert!(a.len() <= shape.pieces[0] * piece_len && b.len() <= shape.pieces[1] * piece_len);
    let (scratch, points) = (aligned(scratch), shape.summand_slots.len());

    let threaded_slots = layout.slots.max(points + shape.value_slots);
    let is_threaded = HAS_THREADS
        && below.is_threaded()
        && piece_len >= SHORTEST_THREADED_PIECE
        && threaded_slots * stride + 2 * level.scratch_below() <= scratch.len();
    let (slots, first_value) = if is_threaded { (threaded_slots, points) } else { (layout.slots, 1) };
    let (slots, scratch) = scratch.split_at_mut(slots * stride);

    for (index, operand) in [a, b].into_iter().enumerate().take(if is_square { 1 } else { 2 }) {
        let slots = &mut slots[first_value * stride + index * (stride / 2)..];
        steps.evaluate[index](below.cpu(), &mut Workspace { operand, piece_len, slots, stride, len: value_len });
    }
    if is_threaded {
        let (products, values) = slots.split_at_mut(points * stride);
        level.multiply_in_threads(0, products, values, scratch);
    } else {
        let (level, slots) = (&level, &mut *slots);
        dispatched!(below.cpu(), |simd| level.multiply_in_turn(simd, slots, scratch));
    }
    (steps.interpolate)(below.cpu(), &mut Workspace { operand: &[], piece_len, slots, stride, len: product_len });
    let layout = &level.layout;
    dispatched!(below.cpu(), |simd| staggered_sum(simd, shape, layout, out, slots));
}

/// The pairwise products of one call.
struct Level<'a> {
    below: &'a dyn Pairwise,
    shape: &'a Shape,
    layout: Layout,
    a: &'a [u64],
    b: &'a [u64],
    is_square: bool,
}

impl Level<'_> {
    fn scratch_below(&self) -> usize {
        self.below.scratch_len(self.layout.value_len)
    }

    #[inline(always)]
    fn multiply_in_turn<S: Simd>(&self, simd: S, mut slots: &mut [u64], scratch: &mut [u64]) {
        for point in 0..self.shape.summand_slots.len() {
            let product;
            (product, slots) = slots.split_at_mut(self.layout.stride);
            self.multiply_at(simd, point, product, slots, scratch);
        }
    }

    /// Splits the points between two threads, recursively, as long as each half of the scratch is large enough.
    fn multiply_in_threads(&self, first: usize, products: &mut [u64], values: &mut [u64], scratch: &mut [u64]) {
        let stride = self.layout.stride;
        let half = products.len() / stride / 2;
        if half == 0 {
            return dispatched!(self.below.cpu(), |simd| self.multiply_at(simd, first, products, values, scratch));
        }
        let (products, later_products) = products.split_at_mut(half * stride);
        let (values, later_values) = values.split_at_mut(values.len().min(half * stride));
        let mut earlier = |scratch: &mut [u64]| self.multiply_in_threads(first, products, values, scratch);
        let mut later =
            |scratch: &mut [u64]| self.multiply_in_threads(first + half, later_products, later_values, scratch);
        if scratch.len() / 2 >= self.scratch_below() {
            let (scratch, later_scratch) = scratch.split_at_mut(scratch.len() / 2);
            threads::join(true, || earlier(scratch), || later(later_scratch));
        } else {
            earlier(scratch);
            later(scratch);
        }
    }

    /// Fills `product`, in two's complement, from the slot that `values` starts with.
    #[inline(always)]
    fn multiply_at<S: Simd>(
        &self,
        simd: S,
        point: usize,
        product: &mut [u64],
        values: &mut [u64],
        scratch: &mut [u64],
    ) {
        let Layout { piece_len, value_len, product_len, stride, .. } = self.layout;
        let evaluated = self.shape.summand_slots.len() - self.shape.direct_pieces.len();
        let mut is_negative = false;
        let (x, y): (&[u64], &[u64]) = if point >= evaluated {
            let [i, j] = self.shape.direct_pieces[point - evaluated];
            (window(self.a, i * piece_len, piece_len), window(self.b, j * piece_len, piece_len))
        } else {
            let (x, y) = values.split_at_mut(stride / 2);
            let (x, y) = (&mut x[..value_len], &mut y[..value_len]);
            let x_was_negative = make_positive(simd, x);
            is_negative = !self.is_square && x_was_negative != make_positive(simd, y);
            (trimmed(x), trimmed(if self.is_square { x } else { y }))
        };
        let len = x.len() + y.len();
        self.below.multiply(&mut product[..len], x, y, scratch);
        // A pass reads whole vectors.
        for rest in product[len.min(product_len)..product_len.next_multiple_of(S::LANES)].chunks_mut(S::LANES) {
            simd.store_some(rest, simd.splat(0));
        }
        if is_negative {
            negate(simd, &mut product[..product_len]);
        }
    }
}

/// Returns whether `value` was negative.
#[inline(always)]
fn make_positive<S: Simd>(simd: S, value: &mut [u64]) -> bool {
    let is_negative = value[value.len() - 1] >> 63 == 1;
    if is_negative {
        negate(simd, value);
    }
    is_negative
}

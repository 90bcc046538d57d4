//! Toom-Cook with one sub-product in each lane.
//!
//! A few levels along the coefficients make enough sub-products to fill the lanes. Those are
//! transposed, and all that lies below, Karatsuba and then the schoolbook sum, needs no shuffle.

use core::marker::PhantomData;

use super::{
    lanes::{Lanes, Strided},
    levels::{Levels, Two},
    schoolbook,
};
use crate::simd::vectorised;

/// Within the lanes, longer operands are halved.
const LONGEST_SCHOOLBOOK: usize = 36;

/// The sizes of a product whose upper levels are `T`.
pub(super) struct Scheme<T> {
    /// Karatsuba levels within the lanes.
    halvings: u32,
    /// The length of a sub-product's operands; at least one vector.
    leaf: usize,
    width: usize,
    /// The longer operand goes in this many slices of the shorter one's padded length.
    slices: usize,
    levels: PhantomData<T>,
}

impl<T: Levels> Scheme<T> {
    #[inline(always)]
    pub(super) fn new(long: usize, short: usize, width: usize) -> Self {
        let slices = if 2 * long < 3 * short { 1 } else { (long + short / 2) / short };
        let least = if slices == 1 { long } else { long.div_ceil(slices).max(short) }.div_ceil(T::PIECES).max(width);
        let halvings = least.div_ceil(LONGEST_SCHOOLBOOK).next_power_of_two().ilog2();
        let leaf = ((least - 1) >> halvings << halvings) + (1 << halvings);
        Self { halvings, leaf, width, slices, levels: PhantomData }
    }

    /// The top bits of a word that the divisions spoil. Karatsuba has none.
    #[inline(always)]
    pub(super) fn lost_bits() -> u32 {
        T::kernels().map(|(_, bounds)| bounds.lost_bits).sum()
    }

    /// A bound on every value and partial sum, for coefficients up to `largest` in magnitude.
    #[inline(always)]
    pub(super) fn largest_value(&self, mut largest: u64) -> u64 {
        let (mut len, mut bound) = (self.size() as u64, 0);
        let product = |len: u64, largest: u64| len.saturating_mul(largest).saturating_mul(largest);
        T::kernels().chain((0..self.halvings).flat_map(|_| <Two>::kernels())).for_each(|(pieces, bounds)| {
            len /= pieces as u64;
            bound = product(len, largest).saturating_mul(bounds.product_growth).max(bound);
            largest = largest.saturating_mul(bounds.value_growth);
        });
        product(len, largest).max(bound)
    }

    #[inline(always)]
    fn size(&self) -> usize {
        T::PIECES * self.leaf
    }

    /// Whole vectors, and whole groups of columns.
    #[inline(always)]
    fn padded(&self, len: usize) -> usize {
        (len + self.width.max(8) - 1) & self.width.max(8).wrapping_neg()
    }

    /// The lengths of the longer operand, the shorter, the product, the rows and the lanes' work.
    #[inline(always)]
    pub(super) fn buffers(&self) -> [usize; 5] {
        // The last vector of a piece may reach past the operand.
        let operand = |slices: usize| self.padded(slices * self.size() + self.width);
        let rows = self.padded(T::ROWS) * 2 * self.padded(self.leaf);
        let in_lanes =
            self.width * (4 * self.leaf.next_multiple_of(8) + if self.halvings > 0 { 4 * self.leaf } else { 0 });
        [operand(self.slices), operand(1), operand(self.slices + 1), rows, in_lanes.max(operand(2))]
    }

    #[inline(always)]
    pub(super) fn carve<'a, C>(&self, memory: &'a mut [C]) -> [&'a mut [C]; 5] {
        let [long, short, product, rows, work] = self.buffers();
        let (long, rest) = memory.split_at_mut(long);
        let (short, rest) = rest.split_at_mut(short);
        let (product, rest) = rest.split_at_mut(product);
        let (rows, rest) = rest.split_at_mut(rows);
        [long, short, product, rows, &mut rest[..work]]
    }

    /// The slices come from `carve`, and the operands are padded with zeros.
    #[inline(always)]
    pub(super) fn multiply<L: Lanes>(&self, lanes: L, [long, short, out, rows, work]: [&mut [L::Scalar]; 5]) {
        let (half, size, batches) = (self.padded(self.leaf), self.size(), T::ROWS.div_ceil(L::WIDTH));
        for slice in 0..self.slices {
            lanes.clear(&mut rows[T::ROWS * 2 * half..batches * L::WIDTH * 2 * half]);
            for (operand, start) in [(&long[slice * size..], 0), (short, half)] {
                self.spread(lanes, operand, &mut rows[start..]);
            }
            for batch in 0..batches {
                self.multiply_batch(lanes, &mut rows[batch * L::WIDTH * 2 * half..], work);
            }
            let out = &mut out[slice * size..];
            if slice == 0 {
                self.collect(lanes, out, rows);
            } else {
                self.collect(lanes, work, rows);
                out[size..].iter_mut().take(size + L::WIDTH).for_each(|sum| *sum = L::Scalar::default());
                for (out, part) in
                    out.chunks_exact_mut(L::WIDTH).zip(work[..self.padded(2 * size)].chunks_exact(L::WIDTH))
                {
                    lanes.store(out, lanes.add(&lanes.load(out), &lanes.load(part)));
                }
            }
        }
    }

    /// Evaluates an operand into one half of each row. What follows a value in its last vector is junk.
    #[inline(never)]
    fn spread<L: Lanes>(&self, lanes: L, operand: &[L::Scalar], rows: &mut [L::Scalar]) {
        let (leaf, stride) = (self.leaf, 2 * self.padded(self.leaf));
        vectorised!(lanes, {
            for place in (0..leaf).step_by(L::WIDTH) {
                let (pieces, mut rows) = (
                    Strided::new(lanes, &operand[place..], T::PIECES, leaf),
                    Strided::new(lanes, &mut rows[place..], T::ROWS, stride),
                );
                T::evaluate(
                    lanes,
                    #[inline(always)]
                    |piece| pieces.load(piece),
                    #[inline(always)]
                    |row, value| rows.store(row, value),
                );
            }
        });
    }

    /// Interpolates the rows' products. The last vector of each stretch overlaps the one before.
    #[inline(never)]
    fn collect<L: Lanes>(&self, lanes: L, out: &mut [L::Scalar], rows: &[L::Scalar]) {
        let (leaf, stride) = (self.leaf, 2 * self.padded(self.leaf));
        vectorised!(lanes, {
            for place in (0..leaf).step_by(L::WIDTH) {
                let place = place.min(leaf - L::WIDTH);
                let (low, high) = (
                    Strided::new(lanes, &rows[place..], T::ROWS, stride),
                    Strided::new(lanes, &rows[leaf + place..], T::ROWS, stride),
                );
                let mut out = Strided::new(lanes, &mut out[place..], 2 * T::PIECES, leaf);
                T::interpolate(
                    lanes,
                    #[inline(always)]
                    |row| [low.load(row), high.load(row)],
                    #[inline(always)]
                    |stretch, value| out.store(stretch, value),
                );
            }
        });
    }

    /// Replaces the two operands in each of `WIDTH` rows by their product.
    #[inline(always)]
    fn multiply_batch<L: Lanes>(&self, lanes: L, rows: &mut [L::Scalar], work: &mut [L::Scalar]) {
        let (len, half, room) =
            (self.leaf * L::WIDTH, self.padded(self.leaf), self.leaf.next_multiple_of(8) * L::WIDTH);
        let (operands, work) = work.split_at_mut(2 * room);
        let (product, work) = work.split_at_mut(2 * room);
        let (a, b) = operands.split_at_mut(room);
        for (columns, start) in [(&mut *a, 0), (&mut *b, half)] {
            for (group, to) in columns.chunks_exact_mut(8 * L::WIDTH).enumerate() {
                for (index, &column) in lanes.load_columns(&rows[start + 8 * group..], 2 * half).iter().enumerate() {
                    lanes.store(&mut to[index * L::WIDTH..], column);
                }
            }
        }
        in_lanes(lanes, self.halvings, &mut product[..2 * len], &a[..len], &b[..len], work);
        for (group, from) in
            product[..(2 * self.leaf).next_multiple_of(8) * L::WIDTH].chunks_exact(8 * L::WIDTH).enumerate()
        {
            let mut columns = [lanes.zero(); 8];
            for (index, column) in columns.iter_mut().enumerate() {
                *column = lanes.load(&from[index * L::WIDTH..]);
            }
            lanes.store_columns(&mut rows[8 * group..], 2 * half, columns);
        }
    }
}

/// A product in every lane. Karatsuba's first and last points need no copies: their operands
/// are the pieces, and their products are written where most of each will stay.
fn in_lanes<L: Lanes>(
    lanes: L,
    halvings: u32,
    out: &mut [L::Scalar],
    a: &[L::Scalar],
    b: &[L::Scalar],
    work: &mut [L::Scalar],
) {
    if halvings == 0 {
        return schoolbook::across_lanes(lanes, out, a, b);
    }
    let piece = a.len() / 2;
    let (values, work) = work.split_at_mut(2 * piece);
    let (middle, work) = work.split_at_mut(2 * piece);
    let (x, y) = values.split_at_mut(piece);
    let operands = [(a, &mut *x), (b, &mut *y)];
    vectorised!(lanes, {
        for (operand, values) in operands {
            let pieces = operand.chunks_exact(L::WIDTH).zip(operand[piece..].chunks_exact(L::WIDTH));
            for ((low, high), to) in pieces.zip(values.chunks_exact_mut(L::WIDTH)) {
                let pieces = [lanes.load(low), lanes.load(high)];
                <Two>::evaluate(
                    lanes,
                    #[inline(always)]
                    |piece| pieces[piece],
                    #[inline(always)]
                    |row, value| {
                        if row == 1 {
                            lanes.store(to, value)
                        }
                    },
                );
            }
        }
    });
    let (low, high) = out.split_at_mut(2 * piece);
    in_lanes(lanes, halvings - 1, low, &a[..piece], &b[..piece], work);
    in_lanes(lanes, halvings - 1, middle, x, y, work);
    in_lanes(lanes, halvings - 1, high, &a[piece..], &b[piece..], work);
    vectorised!(lanes, {
        for place in (0..piece).step_by(L::WIDTH) {
            let (middle, mut out) =
                (Strided::new(lanes, &middle[place..], 2, piece), Strided::new(lanes, &mut out[place..], 4, piece));
            let halves = [[out.load(0), out.load(1)], [middle.load(0), middle.load(1)], [out.load(2), out.load(3)]];
            <Two>::interpolate(
                lanes,
                #[inline(always)]
                |row| halves[row],
                #[inline(always)]
                |stretch, value| {
                    if matches!(stretch, 1 | 2) {
                        out.store(stretch, value)
                    }
                },
            );
        }
    });
}

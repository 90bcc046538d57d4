//! Toom-Cook with one sub-product in each lane.
//!
//! A few levels along the coefficients make enough sub-products to fill the lanes. Those are
//! transposed, and all that lies below, Karatsuba and then the schoolbook sum, needs no shuffle.

use super::{
    lanes::Lanes,
    level::{
        Level::{self, *},
        Rows,
    },
    schoolbook,
};
use crate::simd::vectorised;

/// The upper levels on offer. They give 7, 15, 27 and 63 rows, each just short of filling some vectors.
const SCHEMES: [&[Level]; 4] = [&[Four], &[Three, Two], &[Two, Two, Two], &[Four, Two, Two]];

/// Within the lanes, longer operands are halved.
const LONGEST_SCHOOLBOOK: usize = 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scheme {
    levels: &'static [Level],
    /// Karatsuba levels within the lanes.
    halvings: u32,
    /// The length of a sub-product's operands.
    leaf: usize,
    rows: usize,
    width: usize,
    /// The length of the operands, with their padding.
    size: usize,
    /// The longer operand has this many times `size`.
    slices: usize,
}

impl Scheme {
    /// The cheapest scheme that `is_exact`.
    #[inline]
    pub(super) fn choose(long: usize, short: usize, width: usize, is_exact: impl Fn(&Self) -> bool) -> Option<Self> {
        let slices = (long + short / 2) / short;
        let len = long.div_ceil(slices).max(short);
        let schemes = SCHEMES.into_iter().map(|levels| {
            let (pieces, rows) =
                levels.iter().fold((1, 1), |(pieces, rows), level| (pieces * level.pieces(), rows * level.points()));
            let least = len.div_ceil(pieces);
            let halvings = least.div_ceil(LONGEST_SCHOOLBOOK).next_power_of_two().ilog2();
            let leaf = least.next_multiple_of(1 << halvings);
            Self { levels, halvings, leaf, rows, width, size: leaf * pieces, slices: long.div_ceil(leaf * pieces) }
        });
        schemes.filter(is_exact).min_by_key(Self::cost)
    }

    /// Roughly, in cycles.
    fn cost(&self) -> usize {
        let base = self.leaf >> self.halvings;
        let batch = 3_usize.pow(self.halvings) * base * (base + 8) + 20 * self.leaf.next_multiple_of(8);
        self.rows.div_ceil(self.width) * batch + self.rows * (10 + 16 * self.leaf.div_ceil(self.width))
    }

    fn all_levels(&self) -> impl Iterator<Item = Level> {
        self.levels.iter().copied().chain((0..self.halvings).map(|_| Two))
    }

    /// The top bits of a word that the divisions spoil.
    pub(super) fn lost_bits(&self) -> u32 {
        self.all_levels().map(|level| level.bounds().lost_bits).sum()
    }

    /// A bound on every value and partial sum, for coefficients up to `largest` in magnitude.
    pub(super) fn largest_value(&self, mut largest: f64) -> f64 {
        let (mut len, mut bound) = (self.size, 0.0_f64);
        for level in self.all_levels() {
            len /= level.pieces();
            bound = bound.max(level.bounds().product_growth as f64 * len as f64 * largest * largest);
            largest *= level.bounds().value_growth as f64;
        }
        bound.max(len as f64 * largest * largest)
    }

    fn padded(&self, len: usize) -> usize {
        len.next_multiple_of(self.width.max(8))
    }

    /// The room to give an operand or product of `len` coefficients, which are overrun by up to a vector.
    fn room(&self, len: usize) -> usize {
        self.padded(len + self.width)
    }

    /// The lengths of the sub-products' rows, and of what the other steps need, each in its turn.
    fn areas(&self) -> [usize; 2] {
        let rows = self.room(self.rows.next_multiple_of(self.width) * 2 * self.padded(self.leaf));
        let in_lanes =
            self.width * (4 * self.leaf.next_multiple_of(8) + if self.halvings > 0 { 8 * self.leaf } else { 0 });
        let between_levels = (1..self.levels.len()).map(|depth| self.upper_area(depth, 2)).sum();
        [rows, in_lanes.max(between_levels)]
    }

    /// The rows below `depth` upper levels, and the length of an operand there.
    fn shape_at(&self, depth: usize) -> (usize, usize) {
        let (above, below) = self.levels.split_at(depth);
        (
            above.iter().map(|level| level.points()).product(),
            below.iter().map(|level| level.pieces()).product::<usize>() * self.leaf,
        )
    }

    /// The room for the rows at `depth`: operands if `factor` is 1, and products if it is 2.
    fn upper_area(&self, depth: usize, factor: usize) -> usize {
        let (rows, len) = self.shape_at(depth);
        self.room(rows * self.padded(factor * len))
    }

    /// The lengths of the longer operand, the shorter, the product and the scratch, in coefficients.
    pub(super) fn buffers(&self) -> [usize; 4] {
        let scratch = self.areas().iter().sum::<usize>() + if self.slices > 1 { self.room(self.size) } else { 0 };
        [self.room(self.slices * self.size), self.room(self.size), self.room((self.slices + 1) * self.size), scratch]
    }

    pub(super) fn carve<'a, T>(&self, mut memory: &'a mut [T]) -> [&'a mut [T]; 4] {
        self.buffers().map(|len| memory.split_off_mut(..len).expect("the scratch holds a scheme's buffers"))
    }

    /// The slices come from `carve`, and the operands are padded with zeros.
    pub(super) fn multiply<L: Lanes>(
        &self,
        lanes: L,
        out: &mut [L::Scalar],
        long: &[L::Scalar],
        short: &[L::Scalar],
        scratch: &mut [L::Scalar],
    ) {
        let [rows, work] = self.areas();
        let (rows, scratch) = scratch.split_at_mut(rows);
        let (work, saved) = scratch.split_at_mut(work);
        let (half, size) = (self.padded(self.leaf), self.size);
        for slice in 0..self.slices {
            let out = &mut out[slice * size..];
            rows[self.rows * 2 * half..self.rows.next_multiple_of(L::WIDTH) * 2 * half].fill(L::Scalar::default());
            self.spread(lanes, 0, Rows { memory: &long[slice * size..], stride: 0 }, rows, work);
            self.spread(lanes, 0, Rows { memory: short, stride: 0 }, &mut rows[half..], work);
            for batch in rows.chunks_exact_mut(L::WIDTH * 2 * half).take(self.rows.div_ceil(L::WIDTH)) {
                self.multiply_batch(lanes, batch, work);
            }
            if slice > 0 {
                saved[..size].copy_from_slice(&out[..size]);
                saved[size..self.padded(size)].fill(L::Scalar::default());
            }
            self.collect(lanes, 0, Rows { memory: &mut *out, stride: 0 }, rows, work);
            if slice > 0 {
                let saved = &saved[..self.padded(size)];
                vectorised!(lanes, {
                    for (out, saved) in out.chunks_exact_mut(L::WIDTH).zip(saved.chunks_exact(L::WIDTH)) {
                        lanes.store(out, lanes.add(&lanes.load(out), &lanes.load(saved)));
                    }
                });
            }
        }
    }

    /// Evaluates the rows at `depth` down to one half of each of `leaves`.
    fn spread<L: Lanes>(
        &self,
        lanes: L,
        depth: usize,
        from: Rows<&[L::Scalar]>,
        leaves: &mut [L::Scalar],
        work: &mut [L::Scalar],
    ) {
        let (level, count, piece) = (self.levels[depth], self.shape_at(depth).0, self.shape_at(depth + 1).1);
        let stride = self.padded(piece);
        if depth + 1 == self.levels.len() {
            return level.evaluate(lanes, count, piece, from, Rows { memory: leaves, stride: 2 * stride });
        }
        let (values, work) = work.split_at_mut(self.upper_area(depth + 1, 1));
        level.evaluate(lanes, count, piece, from, Rows { memory: values, stride });
        self.spread(lanes, depth + 1, Rows { memory: values, stride }, leaves, work);
    }

    /// Interpolates `leaves` up to the rows at `depth`.
    fn collect<L: Lanes>(
        &self,
        lanes: L,
        depth: usize,
        to: Rows<&mut [L::Scalar]>,
        leaves: &[L::Scalar],
        work: &mut [L::Scalar],
    ) {
        let (level, count, piece) = (self.levels[depth], self.shape_at(depth).0, self.shape_at(depth + 1).1);
        if depth + 1 == self.levels.len() {
            return level.interpolate(lanes, count, piece, Rows { memory: leaves, stride: 2 * self.padded(piece) }, to);
        }
        let (stride, (products, work)) = (self.padded(2 * piece), work.split_at_mut(self.upper_area(depth + 1, 2)));
        self.collect(lanes, depth + 1, Rows { memory: products, stride }, leaves, work);
        level.interpolate(lanes, count, piece, Rows { memory: products, stride }, to);
    }

    /// Replaces the two operands in each of `WIDTH` rows by their product.
    fn multiply_batch<L: Lanes>(&self, lanes: L, batch: &mut [L::Scalar], work: &mut [L::Scalar]) {
        let (leaf, half, room) = (self.leaf, self.padded(self.leaf), self.leaf.next_multiple_of(8) * L::WIDTH);
        let (operands, work) = work.split_at_mut(2 * room);
        let (product, work) = work.split_at_mut(2 * room);
        let (rows, columns) = (&*batch, &mut *operands);
        vectorised!(lanes, {
            for (operand, columns) in columns.chunks_exact_mut(room).enumerate() {
                for (group, to) in columns.chunks_exact_mut(8 * L::WIDTH).enumerate() {
                    for (index, &column) in
                        lanes.load_columns(&rows[operand * half + 8 * group..], 2 * half).iter().enumerate()
                    {
                        lanes.store(&mut to[index * L::WIDTH..], column);
                    }
                }
            }
        });
        let len = leaf * L::WIDTH;
        in_lanes(lanes, self.halvings, &mut product[..2 * len], &operands[..len], &operands[room..][..len], work);
        vectorised!(lanes, {
            for (group, from) in product.chunks_exact(8 * L::WIDTH).take((2 * leaf).div_ceil(8)).enumerate() {
                let mut columns = [lanes.zero(); 8];
                for (index, column) in columns.iter_mut().enumerate() {
                    *column = lanes.load(&from[index * L::WIDTH..]);
                }
                lanes.store_columns(&mut batch[8 * group..], 2 * half, columns);
            }
        });
    }
}

/// A product in every lane. Here a row of vectors is just a long row of coefficients.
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
    // The product at each point goes to the slot below that of its values.
    let (piece, slot) = (a.len() / 2, a.len());
    let (slots, work) = work.split_at_mut((Two.points() + 1) * slot);
    for (index, memory) in [a, b].into_iter().enumerate() {
        Two.evaluate(
            lanes,
            1,
            piece,
            Rows { memory, stride: 0 },
            Rows { memory: &mut slots[slot + index * piece..], stride: slot },
        );
    }
    for point in 0..Two.points() {
        let (product, values) = slots[point * slot..].split_at_mut(slot);
        in_lanes(lanes, halvings - 1, product, &values[..piece], &values[piece..slot], work);
    }
    Two.interpolate(lanes, 1, piece, Rows { memory: slots, stride: slot }, Rows { memory: out, stride: 0 });
}

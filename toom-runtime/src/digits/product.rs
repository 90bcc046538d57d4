//! A product of integers on digits.
//!
//! The longer operand is taken in slices of s pairs, each at least as long as the shorter operand, which is unpacked
//! once. The columns of one slice's product overlap those of the next, and are added before any carry is taken:
//!
//! ```text
//! slice i        | s columns: packed now | pending  |
//! slice i + 1                            | + pending: packed next | pending |
//! ```

use core::mem::MaybeUninit;

use super::{
    polynomial::{Karatsuba, Tree, WideKaratsuba, work_len},
    routines::{AtWidth, GROUP, Limit, MOST_PAIRS, WORK_PER_PAIR, at_vector_width, at_wide_width},
};
use crate::arch::{
    Backend, Cpu,
    digits::{Block, DigitSimd, Packing, settle_blocks},
    memory::fill,
    portable::Wide,
    vectors,
};

/// The blocks are on the stack, since they take some 13 times the room of the product. Entering a stack frame touches
/// each of its pages, so short operands get a small one, of 20 KiB. The large one holds the longest plan, in 120 KiB.
const FRAMES: [usize; 2] = [
    (20 << 10) / size_of::<Block>(),
    Layout { long: usize::MAX, short: MOST_PAIRS, slice: MOST_PAIRS, work: WORK_PER_PAIR * MOST_PAIRS }.blocks(),
];

/// Whether the back end has digits of either kind.
#[cfg(feature = "std")]
pub(crate) fn are_available(cpu: Cpu) -> bool {
    vectors(cpu).is_some() || Wide::PAYS
}

/// Writes the product. Returns false, having done nothing, if the back end has no digits or no proved plan takes such
/// lengths.
pub(crate) fn multiply(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) -> bool {
    within(cpu, None, out, long, short)
}

/// For tests: the same within other limits than the proof's, and so perhaps with a wrong product.
#[inline]
pub fn multiply_within(backend: Backend, limits: &[Limit], out: &mut [u64], long: &[u64], short: &[u64]) -> bool {
    assert!(out.len() == long.len() + short.len() && long.len() >= short.len());
    Cpu::new(backend).is_some_and(|cpu| within(cpu, Some(limits), out, long, short))
}

#[inline(never)]
fn within(cpu: Cpu, limits: Option<&[Limit]>, out: &mut [u64], long: &[u64], short: &[u64]) -> bool {
    debug_assert!(out.len() == long.len() + short.len() && long.len() >= short.len());
    let is_square = core::ptr::eq(long, short);
    macro_rules! run {
        ($at_width:ident, $tree:ident $fields:tt) => {
            Product::new($tree $fields, limits, out, long, short).is_some_and(|(product, bits)| {
                if $tree::IS_COMPILED_PER_WIDTH { $at_width(bits, product) } else { product.run(move || bits) }
            })
        };
    }
    match vectors(cpu) {
        // Unoptimised, a leaf takes 200 KiB of stack and is slower than the schoolbook product.
        _ if cfg!(toom_unoptimised) => false,
        Some(simd) => run!(at_vector_width, Karatsuba { simd, is_square }),
        None => Wide::PAYS && run!(at_wide_width, WideKaratsuba { is_square }),
    }
}

/// The limbs in a slice of the longer operand, and the widest digits that the proof allows for it. The proved limits
/// still hold when the slice is rounded up to whole groups.
#[inline(always)]
fn slice_and_width(limits: &[Limit], long: usize, short: usize) -> Option<(usize, usize)> {
    let with_width = |slice: usize| {
        limits.iter().find(|limit| 32 * slice <= limit.pairs * limit.bits).map(|limit| (slice, limit.bits))
    };
    if long > usize::MAX / 64 {
        return None;
    }
    // Levels skip the products of the shorter operand's zero padding, so a slice may be longer than that operand.
    // Measured: a slice up to 1.6 times as long is faster than one more slice.
    let stretched = if 5 * long < 8 * short { long } else { long.div_ceil((5 * long + 2 * short) / (5 * short)) };
    with_width(stretched.max(short)).or_else(|| with_width(short))
}

struct Product<'a, T> {
    tree: T,
    out: &'a mut [u64],
    long: &'a [u64],
    short: &'a [u64],
    /// The limbs in a slice of `long`.
    slice: usize,
}

/// Lengths in pairs, which are blocks.
#[derive(Clone, Copy)]
struct Layout {
    long: usize,
    short: usize,
    slice: usize,
    work: usize,
}

impl Layout {
    const fn pending(self) -> usize {
        if self.slice < self.long { self.short - 1 } else { 0 }
    }

    const fn blocks(self) -> usize {
        self.slice + columns_len(self.slice) + self.pending() + self.work
    }
}

impl<T: Tree> AtWidth for Product<'_, T> {
    #[inline(always)]
    fn run(mut self, bits: impl Fn() -> usize + Copy) -> bool {
        let pairs = |limbs: usize| (32 * limbs).div_ceil(bits());
        let slice = pairs(self.slice);
        let [long, short] =
            [self.long, self.short].map(|limbs| if limbs.len() == self.slice { slice } else { pairs(limbs.len()) });
        let slice = if slice < long { slice.next_multiple_of(GROUP).min(long) } else { slice };
        let (layout, simd) = (Layout { long, short, slice, work: work_len(&T::LANE, slice) }, self.tree.simd());
        with_blocks(layout.blocks(), &mut |memory| {
            // For a variable width, preparing the loop over the slices takes a twentieth of a short product's time.
            if T::Simd::TAKES_ANY_WIDTH && slice >= long {
                simd.outline(
                    #[inline(always)]
                    || self.whole(bits(), layout, memory),
                );
            } else {
                simd.outline(
                    #[inline(always)]
                    || self.by_slices(bits(), layout, memory),
                );
            }
        })
    }
}

impl<'a, T: Tree> Product<'a, T> {
    /// The product, and the width of its digits.
    #[inline(always)]
    fn new(
        tree: T,
        limits: Option<&[Limit]>,
        out: &'a mut [u64],
        long: &'a [u64],
        short: &'a [u64],
    ) -> Option<(Self, usize)> {
        let limits = limits.unwrap_or(T::LANE.limits[usize::from(tree.is_square())]);
        // A pair is shorter than a limb, so this padding makes enough pairs.
        let [long_len, short_len] = [long, short].map(|limbs| limbs.len().max(T::FEWEST_PAIRS));
        let (slice, bits) = slice_and_width(limits, long_len, short_len).filter(|_| !short.is_empty())?;
        Some((Self { tree, out, long, short, slice }, bits))
    }

    #[inline(always)]
    fn whole(&mut self, bits: usize, layout: Layout, memory: &mut [Block]) {
        let Self { tree, long, short, .. } = *self;
        in_one_slice::<false>(
            tree.simd(),
            self.out,
            [long, short],
            Digits { bits, pairs: layout.slice, scale: 0 },
            memory,
            #[inline(always)]
            |out, pairs, work| tree.multiply(out, pairs, layout.short, work),
        );
    }

    #[inline(always)]
    fn by_slices(&mut self, bits: usize, layout: Layout, memory: &mut [Block]) {
        let (simd, mut packing) = (self.tree.simd(), Packing { scale: 0, first_group: 0, carry: 0 });
        let (mut pairs, memory) = memory.split_at_mut(layout.slice);
        let (columns, memory) = memory.split_at_mut(columns_len(layout.slice));
        let (pending, work) = memory.split_at_mut(layout.pending());
        simd.unpack(bits, pairs, self.long, 0, Some(self.short));
        columns[0] = Block::ZERO;
        loop {
            let rest = layout.long - GROUP * packing.first_group;
            self.tree.multiply(padded(columns, pairs.len()), pairs, layout.short.min(rest), work);
            if packing.first_group > 0 {
                for (column, pending) in columns[1..].iter_mut().zip(&*pending) {
                    simd.store_columns(column, simd.add_columns(simd.load_columns(column), simd.load_columns(pending)));
                }
            }
            let is_last = rest <= layout.slice;
            let groups =
                if is_last { (8 * self.out.len()).div_ceil(bits) - packing.first_group } else { layout.slice / GROUP };
            packing.carry = simd.pack::<false>(bits, self.out, &columns[..1 + GROUP * groups], packing);
            if is_last {
                return;
            }
            packing.first_group += groups;
            columns[0] = columns[layout.slice];
            pending.copy_from_slice(&columns[1 + layout.slice..][..layout.pending()]);
            pairs = &mut pairs[..(rest - layout.slice).max(layout.short).max(T::FEWEST_PAIRS).min(layout.slice)];
            simd.unpack(bits, pairs, self.long, packing.first_group, None);
        }
    }
}

/// The blocks for the product of n pairs: the column before it, its 2n - 1 columns, and a group of zeros.
const fn columns_len(pairs: usize) -> usize {
    2 * pairs + GROUP
}

/// Clears the group after the product's columns, and returns the blocks for the product itself.
#[inline(always)]
fn padded(columns: &mut [Block], pairs: usize) -> &mut [Block] {
    let (product, padding) = columns[1..].split_at_mut(2 * pairs - 1);
    fill(&mut padding[..GROUP], Block::ZERO);
    product
}

/// How the operands of one slice are cut.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    pub(crate) bits: usize,
    pub(crate) pairs: usize,
    /// The levels leave the columns 2^`scale` times too large.
    pub(crate) scale: u32,
}

/// Unpacks both operands, calls `levels(columns, pairs, work)`, and packs the columns. The work is the rest of `memory`.
#[inline(always)]
pub(crate) fn in_one_slice<const SECRET: bool>(
    simd: impl DigitSimd,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    Digits { bits, pairs: len, scale }: Digits,
    memory: &mut [Block],
    levels: impl FnOnce(&mut [Block], &[Block], &mut [Block]),
) {
    let (pairs, memory) = memory.split_at_mut(len);
    let (columns, work) = memory.split_at_mut(columns_len(len));
    simd.unpack(bits, pairs, a, 0, Some(b));
    columns[0] = Block::ZERO;
    levels(padded(columns, len), pairs, work);
    let groups = (8 * out.len()).div_ceil(bits);
    simd.pack::<SECRET>(bits, out, &columns[..1 + GROUP * groups], Packing { scale, first_group: 0, carry: 0 });
}

/// Lends `len` blocks of the stack to `work`, or returns false if they are too many.
#[inline(always)]
fn with_blocks(len: usize, work: &mut dyn FnMut(&mut [Block])) -> bool {
    #[inline(never)]
    fn in_frame<const BLOCKS: usize>(len: usize, work: &mut dyn FnMut(&mut [Block])) {
        work(settle_blocks(&mut [const { MaybeUninit::uninit() }; BLOCKS][..len]));
    }
    match len {
        _ if len <= FRAMES[0] => in_frame::<{ FRAMES[0] }>(len, work),
        _ if len <= FRAMES[1] => in_frame::<{ FRAMES[1] }>(len, work),
        _ => return false,
    }
    true
}

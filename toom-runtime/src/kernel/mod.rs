//! A generated kernel as a value, and the interface that its code is written against.

pub(crate) mod division;
mod driver;
mod pass;
mod staggered_sum;
pub(crate) mod tables;
mod workspace;

use core::fmt;

use self::driver::Driver;
pub(crate) use self::driver::Pairwise;
pub use self::{
    pass::Combine,
    staggered_sum::{DirectTerm, NO_SLOT},
    workspace::Workspace,
};
use crate::{
    arch::{
        Cpu, HAS_LANES,
        simd::{Simd, WIDEST, vectorised},
        with_simd,
    },
    lanes::{Plan, Plans},
};

/// A kernel made by [`toom!`](crate::toom), as the `KERNEL` of its module.
pub struct Kernel {
    name: &'static str,
    pub(crate) shape: Shape,
    /// Only a copy from `in_wide_lanes_only` lacks this.
    on_limbs: Option<OnLimbs>,
    /// The same level with a point in each lane.
    pub(crate) lanes: Plans,
}

/// All the code of a level on limbs. Even the driver is reached only from here, so that it is linked only with a kernel.
#[derive(Clone, Copy)]
struct OnLimbs {
    driver: Driver,
    evaluate: [fn(Cpu, &mut Workspace<'_>); 2],
    interpolate: fn(Cpu, &mut Workspace<'_>),
}

impl Kernel {
    /// The name of the kernel's module, which is also its name in a tuning file.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// How many pieces it cuts each operand into.
    pub const fn split(&self) -> (usize, usize) {
        (self.shape.pieces[0], self.shape.pieces[1])
    }

    /// A copy with only its plans in 512-bit lanes. It links no code for AVX2's lanes, or for limbs.
    pub(crate) const fn in_wide_lanes_only(&self) -> Self {
        let [_, avx512, ifma] = self.lanes;
        Self { on_limbs: None, lanes: [&Plan::NONE, avx512, ifma], ..*self }
    }

    pub(crate) fn runs_on_limbs(&self) -> bool {
        self.on_limbs.is_some()
    }

    /// The pieces of the longer operand, then of the shorter.
    pub(crate) fn pieces(&self) -> (usize, usize) {
        let (k, l) = self.split();
        (k.max(l), k.min(l))
    }

    /// The sizes of this kernel's work on such operands.
    #[inline]
    pub(crate) fn layout(&self, long: usize, short: usize) -> Layout {
        let (shape, (k, l)) = (&self.shape, self.pieces());
        let piece_len = long.div_ceil(k).max(short.div_ceil(l));
        let (value_len, product_len) = (piece_len + shape.value_spare, 2 * piece_len + shape.product_spare);
        // A shift reads one limb past a number, and a pass writes whole vectors.
        let padded = |len: usize| (len + 1).next_multiple_of(WIDEST);
        let stride = (2 * padded(value_len)).max(padded(product_len));
        // The values start at slot 1, so that the first product has slot 0 to go to.
        let slots = shape.product_slots.max(shape.value_slots + 1);
        Layout { piece_len, value_len, product_len, stride, slots }
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kernel").field("name", &self.name).field("split", &self.split()).finish()
    }
}

impl PartialEq for Kernel {
    /// Each kernel is a static, and equals only itself.
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
    }
}

impl Eq for Kernel {}

/// A slot holds one product, or in its two halves the values that a product is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) piece_len: usize,
    pub(crate) value_len: usize,
    product_len: usize,
    /// The limbs from one slot to the next.
    stride: usize,
    slots: usize,
}

impl Layout {
    /// The scratch of one level, with room to align it.
    pub(crate) fn scratch_len(&self) -> usize {
        self.slots * self.stride + WIDEST - 1
    }
}

/// What the generator found out about a kernel. Its counts of spare limbs come from the proof.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The pieces of each operand.
    pub pieces: [usize; 2],
    /// For the points 0 and infinity, the two pieces whose product is directly a coefficient. Their slots follow the
    /// other points'.
    pub direct_pieces: &'static [[usize; 2]],
    /// The slots that an evaluation uses.
    pub value_slots: usize,
    /// The limbs that its values need beyond a piece's.
    pub value_spare: usize,
    /// The slots that the interpolation uses.
    pub product_slots: usize,
    /// The limbs that its values need beyond two pieces'.
    pub product_spare: usize,
    /// For each power of x, the slot that the interpolation leaves its summand in, or `NO_SLOT`.
    pub summand_slots: &'static [usize],
    /// The odd number that the staggered sum of those is divided by.
    pub sum_divisor: &'static [u64],
    /// The terms that are added after that division.
    pub direct_terms: &'static [DirectTerm],
    /// The top bits of a coefficient that the steps for rings spoil by their divisions, modulo a power of two.
    pub lost_bits: u32,
}

/// The generated part of a kernel.
pub trait Steps {
    /// What the driver needs to know.
    const SHAPE: Shape;

    /// Takes the first operand's pieces to its values.
    fn evaluate_first<S: Simd>(simd: S, work: &mut Workspace<'_>);
    /// Takes the second operand's pieces to its values.
    fn evaluate_second<S: Simd>(simd: S, work: &mut Workspace<'_>);
    /// Takes the pairwise products to the summands of the staggered sum.
    fn interpolate<S: Simd>(simd: S, work: &mut Workspace<'_>);
}

/// Compiles the steps for every back end.
pub const fn kernel<K: Steps>(name: &'static str) -> Kernel {
    macro_rules! compiled {
        ($step:ident) => {
            |cpu, work| {
                with_simd!(cpu, |simd| {
                    // In a debug build every temporary of a pass has a place on the stack. Narrow vectors halve that.
                    #[cfg(debug_assertions)]
                    let simd = crate::arch::simd::AtMostFourLanes::at_most_four_lanes(simd);
                    vectorised!(simd, K::$step(simd, work))
                })
            }
        };
    }
    let first: fn(Cpu, &mut Workspace<'_>) = compiled!(evaluate_first);
    let is_balanced = const { K::SHAPE.pieces[0] == K::SHAPE.pieces[1] };
    let evaluate = [first, if is_balanced { first } else { compiled!(evaluate_second) }];
    let on_limbs = Some(OnLimbs { driver: driver::run, evaluate, interpolate: compiled!(interpolate) });
    Kernel { name, shape: K::SHAPE, on_limbs, lanes: [&Plan::NONE; 3] }
}

/// Gives a kernel its plans in lanes. A target without such lanes does not link them.
pub const fn with_lanes(kernel: &Kernel, lanes: &'static Plans) -> Kernel {
    Kernel { lanes: if HAS_LANES { *lanes } else { kernel.lanes }, ..*kernel }
}

/// A kernel's plans in lanes.
pub const fn lanes_of(kernel: &Kernel) -> Plans {
    kernel.lanes
}

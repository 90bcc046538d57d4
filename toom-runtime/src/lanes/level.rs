//! The lengths of a level, its memory, and the order of its stages.
//!
//! Each bank of points has a stretch of the scratch. It holds the values of the bank's two vectors, and then the digits
//! of their products. The stages take turns in one frame on the stack.

use core::mem::MaybeUninit;

use super::{
    evaluation, interpolation,
    matrix::BLOCK,
    plan::{MOST_DELAY, Plan, Plans, Width},
    products, schoolbook, staggered_sum,
};
use crate::{
    arch::{
        Cpu, in_lanes,
        point_lanes::{InLanes, LaneMultiplier},
        settle,
        simd::{IntLanes, WIDEST},
    },
    support::scratch::aligned,
};

/// The sizes of frame, in limbs. Entering a stack frame touches each of its pages, so short operands get the small one.
const FRAMES: [usize; 2] = [(32 << 10) / 8, (120 << 10) / 8];

/// A plan, with the sizes that it has for two operands of given lengths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    cpu: Cpu,
    pub(super) plan: &'static Plan,
    pub(super) width: &'static Width,
    pub(super) is_square: bool,
    /// The limbs in a piece.
    pub(super) piece: usize,
    /// The digits in a value.
    pub(super) digits: usize,
    /// The digits in a coefficient before its power of two is divided out. They are at most twice those of a value.
    pub(super) coefficient_digits: usize,
    scratch_len: usize,
    frame_len: usize,
}

/// Finds the level for two lengths.
#[derive(Clone, Copy)]
struct Planning<'a> {
    cpu: Cpu,
    plans: &'a Plans,
    lens: [usize; 2],
    is_square: bool,
}

impl InLanes for Planning<'_> {
    type Output = Option<Level>;

    #[inline]
    fn run<M: LaneMultiplier>(self, multiplier: M) -> Option<Level> {
        let (Self { cpu, lens: [long, short], .. }, plan) = (self, self.plans[M::PLAN]);
        let is_square = self.is_square && plan.pieces[0] == plan.pieces[1];
        let piece = long.div_ceil(plan.pieces[0]).max(short.div_ceil(plan.pieces[1]));
        let bits = piece.checked_mul(64)?.checked_add(plan.growth)?;
        let width = plan.widths.iter().find(|width| bits <= width.longest[usize::from(is_square)] * width.bits)?;
        let digits = bits.div_ceil(width.bits).max(schoolbook::SHORTEST);
        let coefficient_digits = (128 * piece + plan.coefficient_growth).div_ceil(width.bits);
        let mut level =
            Level { cpu, plan, width, is_square, piece, digits, coefficient_digits, scratch_len: 0, frame_len: 0 };
        let linear = evaluation::frame_len::<M>(&level).max(staggered_sum::frame_len::<M>(&level));
        level.frame_len = linear.max(products::frame_len(multiplier, &level)) + WIDEST - 1;
        level.scratch_len = level.banks() * level.bank_len() * two_len::<M>() + WIDEST - 1;
        (level.frame_len <= FRAMES[1]).then_some(level)
    }
}

impl Level {
    /// The level with the widest digits that the proof allows, if the back end has lanes and it allows any.
    #[inline]
    pub(crate) fn new(cpu: Cpu, plans: &Plans, long: usize, short: usize, is_square: bool) -> Option<Self> {
        // Unoptimised, the vector code takes too much stack and is slower than the same level on limbs.
        let is_possible = short > 0 && !cfg!(toom_unoptimised);
        in_lanes(cpu, Planning { cpu, plans, lens: [long, short], is_square }).flatten().filter(|_| is_possible)
    }

    /// Whether the generator expects it to beat the same level on limbs.
    pub(crate) fn pays(&self) -> bool {
        (self.plan.fastest[0]..=self.plan.fastest[1]).contains(&self.piece)
    }

    /// The limbs of scratch that [`run`](Self::run) takes.
    pub(crate) fn scratch_len(&self) -> usize {
        self.scratch_len
    }

    /// Writes the product of operands that have the lengths it was made for.
    pub(crate) fn run(&self, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        #[inline(never)]
        fn in_frame<const LEN: usize>(len: usize, work: &mut dyn FnMut(&mut [u64])) {
            work(settle(&mut [MaybeUninit::uninit(); LEN][..len]));
        }
        let mut work = |frame: &mut [u64]| self.run_in(out, [long, short], scratch, frame);
        if self.frame_len <= FRAMES[0] {
            in_frame::<{ FRAMES[0] }>(self.frame_len, &mut work);
        } else {
            in_frame::<{ FRAMES[1] }>(self.frame_len, &mut work);
        }
    }

    /// The same in `memory` alone. Returns false, having done nothing, if that is too short.
    pub(crate) fn run_within(&self, out: &mut [u64], long: &[u64], short: &[u64], memory: &mut [u64]) -> bool {
        let parts = memory.split_at_mut_checked(self.scratch_len).filter(|(_, frame)| frame.len() >= self.frame_len);
        parts.map(|(scratch, frame)| self.run_in(out, [long, short], scratch, frame)).is_some()
    }

    fn run_in(&self, out: &mut [u64], operands: [&[u64]; 2], scratch: &mut [u64], frame: &mut [u64]) {
        debug_assert!(out.len() == operands[0].len() + operands[1].len());
        debug_assert!((0..2).all(|side| operands[side].len() <= self.piece * self.plan.pieces[side]));
        (self.plan.stages)(Stages { level: self, out, operands, scratch: aligned(scratch), frame: aligned(frame) });
    }

    pub(super) fn banks(&self) -> usize {
        self.plan.vectors.div_ceil(2)
    }

    /// The digits of a value, in whole blocks.
    pub(super) fn padded_digits(&self) -> usize {
        self.digits.next_multiple_of(BLOCK)
    }

    /// The `Two`s in a bank.
    pub(super) fn bank_len(&self) -> usize {
        MOST_DELAY + 2 * self.padded_digits()
    }
}

/// The operands, the output and the memory of one product.
pub struct Stages<'a> {
    level: &'a Level,
    out: &'a mut [u64],
    operands: [&'a [u64]; 2],
    scratch: &'a mut [u64],
    frame: &'a mut [u64],
}

/// Runs the stages on one kind of vector, which is that of `Plans[PLAN]`.
struct On<'a, const PLAN: usize>(Stages<'a>);

impl<const PLAN: usize> InLanes for On<'_, PLAN> {
    type Output = ();

    #[inline(always)]
    fn run<M: LaneMultiplier>(self, multiplier: M) {
        if const { M::PLAN == PLAN } { self.0.run(multiplier) } else { unreachable!("a plan is for other vectors") }
    }
}

macro_rules! stages {
    ($($name:ident = $plan:literal),*) => {$(
        /// A value for [`Plan::stages`].
        pub fn $name(stages: Stages<'_>) {
            in_lanes(stages.level.cpu, On::<$plan>(stages));
        }
    )*};
}
stages!(on_avx2 = 0, on_avx512 = 1, on_avx512ifma = 2);

impl Stages<'_> {
    #[inline(always)]
    fn run<M: LaneMultiplier>(self, multiplier: M) {
        let Self { level, out, operands, scratch, frame } = self;
        let bank_limbs = level.bank_len() * two_len::<M>();
        let banks = &mut scratch[..level.banks() * bank_limbs];
        evaluation::evaluate(multiplier, level, operands, banks, frame);
        for index in 0..level.banks() {
            products::multiply_bank(multiplier, level, index, &mut banks[index * bank_limbs..][..bank_limbs], frame);
        }
        let (mut sum, words) = staggered_sum::Rows::new(multiplier, level, out, frame);
        let (digits, words) = (&*multiplier.twos(banks), multiplier.vectors(words).as_chunks_mut().0);
        for (index, bank) in level.width.interpolation.chunks(2).enumerate() {
            if bank.len() == 2 {
                interpolation::interpolate::<M, 2>(multiplier, level, index, digits, words);
                sum.add_bank::<2>(index, words);
            } else {
                interpolation::interpolate::<M, 1>(multiplier, level, index, digits, words);
                sum.add_bank::<1>(index, words);
            }
        }
    }
}

/// The limbs of memory in a `Two`.
pub(super) const fn two_len<M: LaneMultiplier>() -> usize {
    size_of::<M::Two>() / size_of::<u64>()
}

/// The limbs of memory in a vector.
pub(super) const fn vector_len<M: LaneMultiplier>() -> usize {
    M::Simd::LANES
}

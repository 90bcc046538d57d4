//! What a fixed-size kernel calls, and its plan as a constant.
//!
//! Every branch and every address here depends only on the length and the back end.

use core::{fmt, mem::MaybeUninit, ops::RangeInclusive};

use crate::{
    arch::{
        self, Backend, Cpu, HAS_LANES, PORTABLE_HAS_LANE_DIGITS, Vectors,
        digits::{Block, DigitSimd, settle_blocks},
        portable, settle,
    },
    digits::{Digits, in_one_slice},
    integer::kernels::symmetric8,
    kernel::lanes_of,
    lanes::{Level, Plans},
    support::error::{or_panic, pinned},
    thresholds::integer,
};

/// The plans in lanes of `symmetric8`. Naming only these keeps its steps on limbs from being linked.
const LANES: &Plans = &lanes_of(&symmetric8::KERNEL);

/// The memory for points in lanes, in limbs for each limb of the product. A test checks that it suffices at every
/// length.
const LANE_MEMORY: usize = 14;

/// Up to this many limbs, the portable code unrolled in place is faster than any call. Measured on a Zen 3.
const LONGEST_INLINED: usize = 4;

/// How a fixed-size kernel works on digits: the `PLAN` or `SQUARE_PLAN` of its module. `Display` prints it all.
///
/// Where another method is faster, that runs instead: Toom-8 with a point in each lane on long operands, and otherwise
/// the schoolbook product if the operands are very short, or the back end has IFMA or no vectors.
/// [`runs_on`](Self::runs_on) tells whether this plan runs, and `Display` names the back ends with vectors that run
/// something else.
///
/// ```
/// toom_runtime::toom!(limbs = 64);
///
/// # fn main() {
/// assert_eq!((fixed64::PLAN.digit_bits(), fixed64::PLAN.pairs()), (28, &[74, 37, 19, 10, 5][..]));
/// assert_eq!(*fixed64::PLAN.factors().end(), 8 * ((1 << 28) - 1));
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct FixedPlan(&'static PlanData);

/// The fields of [`FixedPlan`], as generated code writes them.
#[derive(Debug)]
#[expect(missing_docs, reason = "the methods of `FixedPlan` document them")]
pub struct PlanData {
    pub limbs: usize,
    pub is_square: bool,
    /// Whether the user asked for a kernel's level on top, and the plan has it.
    pub has_top: bool,
    pub digit_bits: u32,
    pub pairs: &'static [usize],
    /// The columns come out 2^`scale` times too large.
    pub scale: u32,
    pub factors: (i32, i32),
    pub column: u64,
    pub text: &'static str,
}

/// Makes a plan.
pub const fn plan(data: &'static PlanData) -> FixedPlan {
    FixedPlan(data)
}

/// Whether a fixed-size kernel is optimised: both its own crate, which has these settings, and this one.
pub const fn is_optimised(opt_level: char, has_debug_assertions: bool) -> bool {
    opt_level != '0' && !has_debug_assertions && !cfg!(toom_unoptimised)
}

/// The stack that a kernel needs, given that of its plans on digits.
pub const fn stack_bytes(limbs: usize, on_digits: usize) -> usize {
    /// The frames of the stages, measured on x86-64 and doubled.
    const FRAMES: usize = 12 << 10;
    // The result may be built in one place and moved to another.
    let in_lanes = (LANE_MEMORY + 2) * 2 * limbs * size_of::<u64>() + FRAMES;
    if HAS_LANES && limbs >= integer::FEWEST_IN_LANES && in_lanes > on_digits { in_lanes } else { on_digits }
}

/// What a fixed-size kernel runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FixedMethod {
    /// On limbs, or with IFMA on digits of 52 bits.
    Schoolbook,
    /// Its own plan.
    Digits,
    /// `symmetric8`.
    Lanes,
}

/// The fastest method for a length. A level that the user asked for runs on digits, wherever there are vectors.
#[inline]
fn fixed_method(backend: Backend, limbs: usize, is_square: bool, has_top: bool) -> FixedMethod {
    let (ladder, has_vectors) = (usize::from(is_square), backend != Backend::Portable || PORTABLE_HAS_LANE_DIGITS);
    let with_digits = if has_top && backend == Backend::Avx512Ifma { Backend::Avx2 } else { backend };
    if limbs >= integer::lanes_from(backend)[ladder] && !has_top && !cfg!(toom_unoptimised) {
        FixedMethod::Lanes
    } else if has_vectors && limbs > LONGEST_INLINED && limbs >= integer::of(with_digits)[ladder].digits {
        FixedMethod::Digits
    } else {
        FixedMethod::Schoolbook
    }
}

impl FixedPlan {
    /// Whether this plan is what runs on `backend`.
    #[inline]
    pub fn runs_on(&self, backend: Backend) -> bool {
        self.method(backend) == FixedMethod::Digits
    }

    #[inline]
    fn method(&self, backend: Backend) -> FixedMethod {
        fixed_method(backend, self.0.limbs, self.0.is_square, self.0.has_top)
    }

    /// The width of a digit: the greatest for which the bounds fit their lanes.
    pub const fn digit_bits(&self) -> u32 {
        self.0.digit_bits
    }

    /// The pairs of digits in an operand, then in the longest at each level below, down to the schoolbook products.
    pub const fn pairs(&self) -> &'static [usize] {
        self.0.pairs
    }

    /// The proved range of every factor of a multiplication.
    pub const fn factors(&self) -> RangeInclusive<i32> {
        self.0.factors.0..=self.0.factors.1
    }

    /// The proved bound on every final column.
    pub const fn greatest_column(&self) -> u64 {
        self.0.column
    }
}

impl fmt::Display for FixedPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let PlanData { limbs, is_square, has_top, text, .. } = *self.0;
        write!(f, "{}{text}", FixedExceptions { limbs, is_square, has_top })
    }
}

/// Displays a line for each other method that a back end with vectors runs instead of a plan.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "they are the arguments of `fixed_method`")]
pub struct FixedExceptions {
    pub limbs: usize,
    pub is_square: bool,
    pub has_top: bool,
}

impl fmt::Display for FixedExceptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let others = [(FixedMethod::Schoolbook, "the schoolbook product"), (FixedMethod::Lanes, "Toom-8 in lanes")];
        for (method, name) in others {
            let runs = |&backend: &Backend| fixed_method(backend, self.limbs, self.is_square, self.has_top) == method;
            let mut backends = Backend::ALL.into_iter().filter(|&backend| backend != Backend::Portable).filter(runs);
            if let Some(first) = backends.next() {
                write!(f, "On {first}")?;
                backends.try_for_each(|backend| write!(f, ", {backend}"))?;
                writeln!(f, ": {name} runs, and not this plan.")?;
            }
        }
        Ok(())
    }
}

/// The product of `a` and `b`, of `LIMBS` limbs, in `BLOCKS` blocks of stack. `tree` takes the arguments of a level.
#[inline(always)]
#[track_caller]
pub fn fixed<const BITS: usize, const BLOCKS: usize, const LIMBS: usize>(
    backend: Backend,
    FixedPlan(plan): FixedPlan,
    a: &[u64],
    b: &[u64],
    tree: impl FnOnce(Vectors, &mut [Block], &[Block], &mut [Block]),
) -> [u64; LIMBS] {
    debug_assert!(a.len() == plan.limbs && b.len() == plan.limbs && LIMBS == 2 * plan.limbs);
    if a.len() <= LONGEST_INLINED {
        let mut out = [0; LIMBS];
        if plan.is_square {
            portable::basecase::square(&mut out, a);
        } else {
            // `out` is zero, so every row is alike, and the compiler unrolls them.
            for (row, &factor) in b.iter().enumerate() {
                out[row + a.len()] = portable::basecase::add_multiple(&mut out[row..], a, factor);
            }
        }
        return out;
    }
    // When one call writes all of `out`, the compiler lets it write to the caller's result, with no copy.
    let mut out = MaybeUninit::<[u64; LIMBS]>::uninit();
    // SAFETY: an array that may be unwritten is an array of limbs that may be.
    let limbs = unsafe { &mut *out.as_mut_ptr().cast::<[MaybeUninit<u64>; LIMBS]>() };
    write_product::<BITS, BLOCKS, LIMBS>(limbs, backend, FixedPlan(plan), a, b, tree);
    // SAFETY: `write_product` has given every limb a value.
    unsafe { out.assume_init() }
}

#[inline(never)]
#[track_caller]
fn write_product<const BITS: usize, const BLOCKS: usize, const LIMBS: usize>(
    out: &mut [MaybeUninit<u64>; LIMBS],
    backend: Backend,
    plan: FixedPlan,
    a: &[u64],
    b: &[u64],
    tree: impl FnOnce(Vectors, &mut [Block], &[Block], &mut [Block]),
) {
    let (cpu, method, FixedPlan(plan)) = (or_panic(pinned(backend)), plan.method(backend), plan);
    let (out, a, b) = (settle(out), &a[..LIMBS / 2], &b[..LIMBS / 2]);
    if LIMBS >= 2 * integer::FEWEST_IN_LANES
        && method == FixedMethod::Lanes
        && in_lanes::<LIMBS>(cpu, out, a, b, plan.is_square)
    {
        return;
    }
    let Some(simd) = arch::vectors(cpu).filter(|_| method == FixedMethod::Digits) else {
        return arch::secret_basecase(cpu, out, a, b);
    };
    simd.outline(
        #[inline(always)]
        || {
            let mut memory = [const { MaybeUninit::uninit() }; BLOCKS];
            let memory = settle_blocks(&mut memory);
            in_one_slice::<true>(
                simd,
                &mut out[..LIMBS],
                [&a[..LIMBS / 2], &b[..LIMBS / 2]],
                Digits { bits: BITS, pairs: plan.pairs[0], scale: plan.scale },
                memory,
                #[inline(always)]
                |out, pairs, work| tree(simd, out, pairs, work),
            );
        },
    );
}

/// Writes the product, or returns false if there is no plan.
#[inline(never)]
fn in_lanes<const LIMBS: usize>(cpu: Cpu, out: &mut [u64], a: &[u64], b: &[u64], is_square: bool) -> bool {
    let mut memory = [[MaybeUninit::uninit(); LIMBS]; LANE_MEMORY];
    let level = Level::new(cpu, LANES, a.len(), b.len(), is_square);
    level.is_some_and(|level| level.run_within(out, a, b, settle(memory.as_flattened_mut())))
}

#[cfg(feature = "std")]
#[test]
fn every_length_in_lanes_has_a_plan_that_fits_its_memory() {
    for (cpu, is_square) in Backend::available().flat_map(Cpu::new).flat_map(|cpu| [(cpu, false), (cpu, true)]) {
        for limbs in
            (1..=512).filter(|&limbs| fixed_method(cpu.backend(), limbs, is_square, false) == FixedMethod::Lanes)
        {
            let (a, level) = (std::vec![0; limbs], Level::new(cpu, LANES, limbs, limbs, is_square).unwrap());
            let [mut out, mut memory] = [1, LANE_MEMORY].map(|factor| std::vec![0; factor * 2 * limbs]);
            assert!(
                limbs >= integer::FEWEST_IN_LANES && level.run_within(&mut out, &a, &a, &mut memory),
                "{limbs} on {cpu:?}"
            );
        }
    }
}

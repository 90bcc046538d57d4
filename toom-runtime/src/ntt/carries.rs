//! From the coefficients' mixed-radix digits to the product's limbs.
//!
//! Let D_i be the integer that has digit d_i of each coefficient at that coefficient's place. The
//! product is D_0 + p_0 (D_1 + p_1 (D_2 + ...)), so it takes one `addmul_1` for each prime but the
//! last. They run fused in one pass, each with a carry of its own.

use core::{array::from_fn, iter::repeat, mem::MaybeUninit};

use super::{
    garner::{BATCH, Coefficients, DIGIT_ROW_LEN, Digits},
    packing::{GROUP, join_group},
    primes::PRIMES,
};
use crate::{
    arch::{
        Cpu, mul_add, settle,
        simd::{AtMostFourLanes, Simd, Sum, WIDEST, vectorised},
        straight::unrolled,
        with_simd,
    },
    support::{
        limbs::add_into,
        threads::{GRAIN, HAS_THREADS, join},
    },
};

/// What a chunk carries out: fewer limbs than there are primes, padded to whole vectors.
type Overflow = [u64; WIDEST];

impl Coefficients<'_> {
    /// Writes the sum of the coefficients, each at its place. Any limbs past it are cleared. A group has `LIMBS`.
    pub(super) fn carry_into<const P: usize, const LIMBS: usize>(self, cpu: Cpu, is_threaded: bool, out: &mut [u64]) {
        let reach = self.len / GROUP * LIMBS;
        let (out, top) = out.split_at_mut(reach.min(out.len()));
        let overflow = self.carry_chunk::<P, LIMBS>(cpu, is_threaded, out, 0);
        top.iter_mut().zip(overflow.into_iter().chain(repeat(0))).for_each(|(to, limb)| *to = limb);
    }

    /// Fills `out` from the coefficients that start at `offset`.
    fn carry_chunk<const P: usize, const LIMBS: usize>(
        self,
        cpu: Cpu,
        is_threaded: bool,
        out: &mut [u64],
        offset: usize,
    ) -> Overflow {
        let half = out.len() / LIMBS * GROUP / 2 / GRAIN * GRAIN;
        if HAS_THREADS && is_threaded && half > 0 {
            let (low, high) = out.split_at_mut(half / GROUP * LIMBS);
            let (low_overflow, mut overflow) = join(
                true,
                || self.carry_chunk::<P, LIMBS>(cpu, true, low, offset),
                || self.carry_chunk::<P, LIMBS>(cpu, true, high, offset + half),
            );
            let carry = add_into(high, &low_overflow);
            add_into(&mut overflow, &[carry.into()]);
            return overflow;
        }
        with_simd!(cpu, |simd| self.carry_on::<_, P, LIMBS>(simd, out, offset))
    }

    #[inline(always)]
    fn carry_on<S: Simd + AtMostFourLanes, const P: usize, const LIMBS: usize>(
        self,
        simd: S,
        out: &mut [u64],
        offset: usize,
    ) -> Overflow {
        // Measured: narrower vectors propagate carries more slowly than scalar code.
        if const { S::LANES == WIDEST && LIMBS == GROUP } {
            vectorised!(simd, in_lanes(simd, &self.digits::<S, P>(simd), out, offset))
        } else {
            let source = &self.digits::<S, P>(simd);
            limb_by_limb::<P, LIMBS>(
                out,
                offset,
                &|rows, first, count| fill(simd, source, rows, first, count),
                &|out, rows, carries| carry_rows::<_, P, LIMBS>(simd.at_most_four_lanes(), out, rows, carries),
            )
        }
    }
}

type Rows = [[u64; DIGIT_ROW_LEN]];
type CarryRows<'a, const P: usize> = &'a dyn Fn(&mut [u64], &Rows, &mut [u64; P]);

/// `fill` and `carry` are the next two functions, on the processor's vectors.
fn limb_by_limb<const P: usize, const LIMBS: usize>(
    out: &mut [u64],
    offset: usize,
    fill: &dyn Fn(&mut Rows, usize, usize),
    carry: CarryRows<'_, P>,
) -> Overflow {
    let (mut carries, mut memory) = ([0; P], [[MaybeUninit::uninit(); DIGIT_ROW_LEN]; P]);
    let rows = settle(memory.as_flattened_mut()).as_chunks_mut().0;
    for (first, out) in (offset..).step_by(DIGIT_ROW_LEN).zip(out.chunks_mut(DIGIT_ROW_LEN / GROUP * LIMBS)) {
        fill(rows, first, out.len().div_ceil(LIMBS) * GROUP);
        carry(out, rows, &mut carries);
    }
    from_fn(|_| next_limb(&[[0]; P], 0, &mut carries))
}

#[inline(never)]
fn fill<S: Simd, const P: usize>(simd: S, source: &Digits<'_, S, P>, rows: &mut Rows, first: usize, count: usize) {
    vectorised!(simd, source.fill(&mut rows[..P], first, count));
}

/// It uses no vectors, only the back end's scalar instructions.
#[inline(never)]
fn carry_rows<S: Simd, const P: usize, const LIMBS: usize>(
    simd: S,
    out: &mut [u64],
    rows: &Rows,
    saved: &mut [u64; P],
) {
    vectorised!(simd, {
        let (rows, mut carries) = (&rows[..P], *saved);
        if LIMBS > GROUP {
            for (group, out) in out.chunks_mut(LIMBS).enumerate() {
                let limbs: [_; P] = from_fn(|index| join_group::<LIMBS>(rows[index].as_chunks().0[group]));
                for (place, limb) in out.iter_mut().enumerate() {
                    *limb = next_limb(&limbs, place, &mut carries);
                }
            }
        } else {
            for (place, limb) in out.iter_mut().enumerate() {
                *limb = next_limb(rows, place, &mut carries);
            }
        }
        *saved = carries;
    });
}

/// The next limb of the product, from limb `place` of each D_i.
#[inline(always)]
fn next_limb<const P: usize, const LEN: usize>(rows: &[[u64; LEN]], place: usize, carries: &mut [u64; P]) -> u64 {
    let mut limb = rows[P - 1][place];
    unrolled!(turn in ..P - 1 => {
        let index = P - 2 - turn;
        (limb, carries[index]) = mul_add(limb, PRIMES[index], rows[index][place], carries[index]);
    });
    limb
}

#[inline(always)]
fn in_lanes<S: Simd, const P: usize>(simd: S, source: &Digits<'_, S, P>, out: &mut [u64], offset: usize) -> Overflow {
    let (mut carries, mut overflow) = ([simd.no_carry(); P], [0; WIDEST]);
    for (index, out) in out.chunks_mut(BATCH * S::LANES).enumerate() {
        let limbs = horner(simd, source.at(offset + index * BATCH * S::LANES), &mut carries);
        simd.store_several(out, limbs);
    }
    for out in overflow.chunks_mut(S::LANES) {
        simd.store(out, horner(simd, [[simd.splat(0)]; P], &mut carries)[0]);
    }
    overflow
}

/// The next `N` vectors of the product, from those of each D_i.
///
/// A `Sum` may find its carry by rounding an `f64` estimate to a multiple of 2^64. For one limb times
/// p < 2^50 that estimate is off by less than (3/8) 2^64, so the rounding is right.
#[inline(always)]
fn horner<S: Simd, const P: usize, const N: usize>(
    simd: S,
    digits: [[S::Ints; N]; P],
    carries: &mut [S::Carry; P],
) -> [S::Ints; N] {
    let mut limbs = digits[P - 1];
    unrolled!(turn in ..P - 1 => unrolled!(k in ..N => {
        let index = P - 2 - turn;
        let sum = simd.widen(digits[index][k]).plus_times(simd.widen(limbs[k]), PRIMES[index] as i64);
        limbs[k] = simd.narrow(sum, &mut carries[index]);
    }));
    limbs
}

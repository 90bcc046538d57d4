//! Between limbs and digits, on AVX2.
//!
//! The parent module supplies the intrinsics, `asm!`, `MaybeUninit` and `Block`, a type of 32 bytes aligned to 32.

use super::*;

/// Cuts `a` into digits of B = `bits` bits, from group `first` of four pairs, and writes them to the low halves of the
/// lanes of `pairs`, as (a0, a1, a0, a1). Those of `b` go to the high halves, as (b0, b0, b1, b1); without `b` the high
/// halves stay. Past an operand's end its digits are zero.
///
/// # Safety
///
/// The processor has AVX2, 22 <= B <= 29, no operand is empty, and `first` B <= 8 `a.len()`.
#[inline(always)]
pub(super) unsafe fn unpack(bits: usize, pairs: &mut [Block], a: &[u64], first: usize, b: Option<&[u64]>) {
    debug_assert!(2 * bits + 6 <= 64, "a pair and the bits before it fit one load");
    debug_assert!(!a.is_empty() && b.is_none_or(|b| !b.is_empty()) && first * bits <= 8 * a.len());
    // SAFETY: every load is of 8 bytes that start no later than the operand's last limb, and every store is to a
    // block of `pairs`.
    unsafe {
        let width = bits as i64;
        let (a_lanes, b_lanes) = (_mm256_setr_epi64x(0, width, 0, width), _mm256_setr_epi64x(0, 0, width, width));
        let (start, len, out) = (first * bits, pairs.len(), pairs.as_mut_ptr().cast::<__m256i>());

        // In each lane, the operand from this byte and `shift + lanes` bits more. A shift of 64 or more gives zero.
        macro_rules! read {
            ($limbs:expr, $byte:expr, $shift:expr, $lanes:expr) => {{
                let word = _mm256_set1_epi64x($limbs.as_ptr().byte_add($byte).read_unaligned() as i64);
                _mm256_srlv_epi64(word, _mm256_add_epi64($lanes, _mm256_set1_epi64x($shift as i64)))
            }};
        }
        macro_rules! write {
            ($index:expr, $a:expr, |$b_limbs:ident| $b:expr) => {{
                let high = match b {
                    Some($b_limbs) => _mm256_shuffle_epi32::<0b10_10_00_00>($b),
                    None => *out.add($index),
                };
                let digits = _mm256_blend_epi32::<0b1010_1010>($a, high);
                *out.add($index) = _mm256_and_si256(digits, _mm256_set1_epi32((1 << bits) - 1));
            }};
        }

        // Pair i starts at bit 2Bi, and a group is B bytes. This loop takes the pairs that start before every last limb.
        let last_byte = |limbs: &[u64]| 8 * (limbs.len() - 1);
        let end = (bits * len / 4).min(last_byte(a).saturating_sub(start)).min(b.map_or(usize::MAX, last_byte));
        let (mut index, mut byte) = (0, 0);
        'groups: loop {
            for bit in [0, 2 * bits, 4 * bits, 6 * bits].iter().copied() {
                let (offset, shift) = (byte + bit / 8, bit % 8);
                if offset >= end {
                    break 'groups;
                }
                write!(index, read!(a, start + offset, shift, a_lanes), |b| read!(b, offset, shift, b_lanes));
                index += 1;
            }
            byte += bits;
        }
        // The load stops at the last limb, and the shift grows.
        macro_rules! read_clamped {
            ($limbs:expr, $bit:expr, $lanes:expr) => {{
                let byte = ($bit / 8).min(last_byte($limbs));
                read!($limbs, byte, $bit - 8 * byte, $lanes)
            }};
        }
        while index < len {
            let bit = 2 * bits * index;
            write!(index, read_clamped!(a, 8 * start + bit, a_lanes), |b| read_clamped!(b, bit, b_lanes));
            index += 1;
        }
    }
}

/// Propagates the carries through `columns[1..]`, and writes each group of four as B = `bits` bytes of `out`, from those
/// of group `first`. It may write to all of `out` after them. `columns[0]` is the column before. Takes and returns the
/// carry between groups. If `SECRET`, no branch depends on a value.
///
/// A column holds 2^`scale` (ee, oe, eo, oo). With X = 2^B, pair i of the result is
/// (ee_i + oo_(i-1)) + (oe_i + eo_i) X + carry, modulo X^2.
///
/// # Safety
///
/// The processor has AVX2, 22 <= B <= 29, there is a group, and the last starts within `out`.
#[inline(always)]
pub(super) unsafe fn pack<const SECRET: bool>(
    bits: usize,
    out: &mut [u64],
    first: usize,
    columns: &[Block],
    scale: u32,
    carry: u64,
) -> u64 {
    debug_assert!(3 * bits > 64 && bits < 32, "a carry fits a pair, and a pair fits a lane");
    debug_assert!(columns.len() > 4 && (first + (columns.len() - 1) / 4 - 1) * bits < 8 * out.len());
    // SAFETY: group g reads from the last lane of block 4g to the third of block 4g + 4, which `columns` holds. The
    // loop writes 32 bytes where 2B + 1 or more are left, and `store_within` keeps within `out`.
    unsafe {
        let (width, gap) = (2 * bits as i64, 64 - 2 * bits as i64);
        let (digit_mask, pair_mask) = (_mm256_set1_epi64x((1 << bits) - 1), _mm256_set1_epi64x((1 << width) - 1));
        let (digit_shift, pair_shift) = (_mm256_set1_epi64x(bits as i64), _mm256_set1_epi64x(width));
        let (mut previous, mut ripple) = (_mm256_set1_epi64x(carry as i64), 0);

        // Stage 1: (ee_i + oo_(i-1), oe_i + eo_i). A load one lane early gives those four in order.
        macro_rules! fold {
            ($group:expr) => {{
                let at = columns.as_ptr().add(4 * $group + 1).cast::<__m256i>().byte_sub(8);
                let (c0, c1) = (_mm256_loadu_si256(at), _mm256_loadu_si256(at.add(1)));
                let (c2, c3) = (_mm256_loadu_si256(at.add(2)), _mm256_loadu_si256(at.add(3)));
                let sums01 = _mm256_add_epi64(_mm256_unpacklo_epi64(c0, c1), _mm256_unpackhi_epi64(c0, c1));
                let sums23 = _mm256_add_epi64(_mm256_unpacklo_epi64(c2, c3), _mm256_unpackhi_epi64(c2, c3));
                (_mm256_permute2x128_si256::<0x20>(sums01, sums23), _mm256_permute2x128_si256::<0x31>(sums01, sums23))
            }};
        }
        // Stage 2: even + odd X = low + high X^2, and each pair is its low part plus the high part of the one before.
        macro_rules! carry_once {
            ($folded:expr) => {{
                let (mut even, mut odd) = $folded;
                if scale != 0 {
                    even = _mm256_srlv_epi64(even, _mm256_set1_epi64x(i64::from(scale)));
                    odd = _mm256_srlv_epi64(odd, _mm256_set1_epi64x(i64::from(scale)));
                }
                let sum = _mm256_add_epi64(even, _mm256_sllv_epi64(_mm256_and_si256(odd, digit_mask), digit_shift));
                let high = _mm256_add_epi64(_mm256_srlv_epi64(sum, pair_shift), _mm256_srlv_epi64(odd, digit_shift));
                let before = _mm256_alignr_epi8::<8>(high, _mm256_permute2x128_si256::<0x21>(previous, high));
                previous = high;
                _mm256_add_epi64(_mm256_and_si256(sum, pair_mask), before)
            }};
        }
        // Stage 3: what is left is one bit a pair, and rare; an addition of bit masks lets it ripple. Then the gaps close.
        macro_rules! close {
            ($pairs:expr) => {{
                let mut pairs = $pairs;
                let generates = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(pairs, pair_mask)));
                if SECRET || generates | ripple != 0 {
                    let propagates = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(pairs, pair_mask)));
                    let rippled = (generates << 1 | ripple).wrapping_add(propagates);
                    let carries = _mm256_set1_epi32(rippled ^ propagates);
                    let carries = _mm256_srlv_epi64(carries, _mm256_setr_epi64x(0, 1, 2, 3));
                    pairs = _mm256_add_epi64(pairs, _mm256_and_si256(carries, _mm256_set1_epi64x(1)));
                    pairs = _mm256_and_si256(pairs, pair_mask);
                    ripple = rippled >> 4;
                }
                let next = _mm256_permute4x64_epi64::<0b00_11_10_01>(pairs);
                let low = _mm256_srlv_epi64(pairs, _mm256_setr_epi64x(0, gap, 2 * gap, 3 * gap));
                _mm256_or_si256(
                    low,
                    _mm256_sllv_epi64(next, _mm256_setr_epi64x(width, width - gap, width - 2 * gap, 64)),
                )
            }};
        }

        // Each turn takes three groups a stage further, so that no instruction waits long for the one before.
        let (last, bytes, out) = ((columns.len() - 1) / 4 - 1, 8 * out.len(), out.as_mut_ptr().cast::<u8>());
        let (mut group, mut byte) = (0, first * bits);
        let mut pairs = carry_once!(fold!(0));
        let mut folded = fold!(last.min(1));
        while group + 2 <= last {
            let later = fold!(group + 2);
            let next = carry_once!(folded);
            _mm256_storeu_si256(out.add(byte).cast(), close!(pairs));
            (folded, pairs, group, byte) = (later, next, group + 1, byte + bits);
        }
        if group < last {
            let next = carry_once!(folded);
            store_within(out.add(byte), bytes - byte, close!(pairs));
            (pairs, byte) = (next, byte + bits);
        }
        store_within(out.add(byte), bytes - byte, close!(pairs));
        (_mm256_extract_epi64::<3>(previous) as u64).wrapping_add(ripple as u64)
    }
}

/// Writes the first 32 bytes of `vector`, or `rest` if that is less.
///
/// # Safety
///
/// The processor has AVX2, and `to` has `rest` bytes.
#[inline(always)]
unsafe fn store_within(to: *mut u8, rest: usize, vector: __m256i) {
    let from = (&raw const vector).cast::<u8>();
    // SAFETY: every copy ends by byte `rest`, and by byte 32.
    unsafe {
        let both_ends = |len: usize| {
            to.copy_from_nonoverlapping(from, len);
            to.add(rest - len).copy_from_nonoverlapping(from.add(rest - len), len);
        };
        match rest {
            32.. => to.copy_from_nonoverlapping(from, 32),
            16.. => both_ends(16),
            8.. => both_ends(8),
            4.. => both_ends(4),
            2.. => both_ends(2),
            _ => both_ends(1),
        }
    }
}

/// Each 64-bit lane times a constant, modulo 2^64: (x0 + x1 2^32)(f0 + f1 2^32) = x0 f0 + (x1 f0 + x0 f1) 2^32.
///
/// # Safety
///
/// The processor has AVX2.
#[inline(always)]
pub(super) unsafe fn times(x: __m256i, factor: i64) -> __m256i {
    // SAFETY: the caller vouches for the processor.
    unsafe {
        if factor.count_ones() == 1 {
            return _mm256_sllv_epi64(x, _mm256_set1_epi64x(i64::from(factor.trailing_zeros())));
        }
        let (low, high) = (_mm256_set1_epi64x(factor), _mm256_set1_epi64x(factor >> 32));
        let middle = _mm256_add_epi64(_mm256_mul_epu32(_mm256_srli_epi64::<32>(x), low), _mm256_mul_epu32(x, high));
        _mm256_add_epi64(_mm256_mul_epu32(x, low), _mm256_slli_epi64::<32>(middle))
    }
}

/// Makes the caller's frame start at a multiple of 32 bytes. The compiler does not do that for the vectors that it
/// spills, and those that straddle two cache lines slow a leaf by a third.
#[inline(always)]
pub(super) fn align_frame() {
    let mut block = MaybeUninit::<Block>::uninit();
    // SAFETY: the assembly is empty.
    unsafe { asm!("/* {} */", in(reg) block.as_mut_ptr(), options(nostack, preserves_flags)) };
}

/// A jump to the next instruction. Without any, some long leaves were measured to take a third longer on a Zen 3, as
/// they would if a miss in its cache of decoded instructions lasted until the next branch.
#[inline(always)]
pub(super) fn branch_target() {
    // SAFETY: the assembly has no effect.
    unsafe { asm!("jmp 2f", "nop", "2:", options(nostack, preserves_flags)) };
}

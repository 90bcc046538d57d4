//! The schoolbook product on 52-bit digits, eight to a vector.
//!
//! For each vector of the product, nine accumulators gather the digit products whose columns
//! are off by 0 to 8 lanes. They are slid into place once, so every load is a whole vector.

use core::{arch::x86_64::*, mem::MaybeUninit};

/// The bytes in a vector of digits.
const BYTES: usize = 52;
const DIGIT_MASK: i64 = (1 << 52) - 1;
/// The vectors of the shorter operand. A column sums under 2^9 halves of 52 bits, so it fits a lane.
const WINDOW: usize = 32;
const MOST_LIMBS: usize = WINDOW * BYTES / 8;

/// Whether this method takes these lengths and beats `mulx` on them.
#[inline]
pub(super) fn suits(long: usize, short: usize) -> bool {
    (4..=MOST_LIMBS).contains(&short) && long * (short - 3) >= 90
}

#[inline]
pub(super) fn suits_square(len: usize) -> bool {
    (16..=MOST_LIMBS).contains(&len)
}

/// For each byte of a vector of digits, the byte of the limbs that it starts in.
const UNPACK: [u8; 64] = {
    let mut table = [0; 64];
    let mut byte = 0;
    while byte < 64 {
        table[byte] = (byte / 8 * 13 / 2 + byte % 8) as u8;
        byte += 1;
    }
    table
};

/// For each byte of the limbs, its byte in an even digit and in an odd one. A digit's eighth byte is zero.
const PACK: [[u8; 64]; 2] = {
    let mut tables = [[7; 64]; 2];
    let mut byte = 0;
    while byte < BYTES {
        let (pair, place) = (byte / 13 * 16, byte % 13);
        if place <= 6 {
            tables[0][byte] = (pair + place) as u8;
        }
        if place >= 6 {
            tables[1][byte] = (pair + place + 2) as u8;
        }
        byte += 1;
    }
    tables
};

/// Marks functions as using this module's instructions.
macro_rules! with_ifma {
    ($($function:item)*) => {
        $(#[target_feature(enable = "bmi2,avx512f,avx512dq,avx512bw,avx512ifma,avx512vbmi")] $function)*
    };
}

/// Sums of digit products; those in accumulator r belong r lanes higher.
type Accumulators = [__m512i; 9];

/// Turns accumulators into limbs, a vector at a time.
struct Writer<'a> {
    out: &'a mut [u64],
    below: Accumulators,
    highs: __m512i,
    ripple: u32,
}

with_ifma! {
    #[inline]
    fn bytes(table: &[u8; 64]) -> __m512i {
        // SAFETY: the table is one vector long.
        unsafe { _mm512_loadu_si512(table.as_ptr().cast()) }
    }

    /// Odd digits start in the middle of a byte.
    #[inline]
    fn odd_shifts() -> __m512i {
        _mm512_setr_epi64(0, 4, 0, 4, 0, 4, 0, 4)
    }

    /// The bytes of vector `index` that lie within `limbs`.
    #[inline]
    fn byte_mask(limbs: &[u64], index: usize) -> u64 {
        (1 << (8 * limbs.len()).saturating_sub(BYTES * index).min(BYTES)) - 1
    }

    /// A vector of digits. Their top 12 bits are junk, which the multiplier ignores.
    #[inline]
    fn digits(limbs: &[u64], index: usize) -> __m512i {
        let from = limbs.as_ptr().cast::<i8>().wrapping_add(BYTES * index);
        // SAFETY: the mask keeps the load within `limbs`.
        let packed = unsafe { _mm512_maskz_loadu_epi8(byte_mask(limbs, index), from) };
        _mm512_srlv_epi64(_mm512_permutexvar_epi8(bytes(&UNPACK), packed), odd_shifts())
    }

    /// Adds `vector` times each of the first `count` of `factors`.
    #[inline]
    fn accumulate(sums: &mut Accumulators, vector: __m512i, factors: &[u64; 8], count: usize) {
        for lane in 0..8 {
            if lane < count {
                let factor = _mm512_set1_epi64(factors[lane] as i64);
                sums[lane] = _mm512_madd52lo_epu64(sums[lane], vector, factor);
                sums[lane + 1] = _mm512_madd52hi_epu64(sums[lane + 1], vector, factor);
            }
        }
    }

    /// `short` has 1 to `MOST_LIMBS` limbs, and no more than `long`.
    pub(super) fn multiply(out: &mut [u64], long: &[u64], short: &[u64]) {
        let mut memory = Vectors::UNSET;
        let (window, factors) = memory.halves();
        let (long_vectors, short_digits) = (vectors(long), (64 * short.len()).div_ceil(52));
        let (whole, extra) = (short_digits / 8, short_digits % 8);
        for (index, factors) in factors[..vectors(short)].iter_mut().enumerate() {
            *factors = to_lanes(digits(short, index));
        }
        let mut writer = Writer::new(out);
        for index in 0..vectors(writer.out) {
            if index < long_vectors {
                window[index % WINDOW] = to_lanes(digits(long, index));
            }
            let mut sums = [_mm512_setzero_si512(); 9];
            if extra != 0 && index.wrapping_sub(whole) < long_vectors {
                accumulate(&mut sums, to_vector(window[(index - whole) % WINDOW]), &factors[whole % WINDOW], extra);
            }
            for row in ((index + 1).saturating_sub(long_vectors)..whole.min(index + 1)).rev() {
                accumulate(&mut sums, to_vector(window[(index - row) % WINDOW]), &factors[row % WINDOW], 8);
            }
            writer.write(index, sums);
        }
    }

    /// `a` has 1 to `MOST_LIMBS` limbs.
    pub(super) fn square(out: &mut [u64], a: &[u64]) {
        let mut memory = Vectors::UNSET;
        let (window, _) = memory.halves();
        let (count, all_digits) = (vectors(a), (64 * a.len()).div_ceil(52));
        for (index, lanes) in window[..count].iter_mut().enumerate() {
            *lanes = to_lanes(digits(a, index));
        }
        let last_digits = all_digits - 8 * (count - 1);
        let mut writer = Writer::new(out);
        for index in 0..vectors(writer.out) {
            let mut sums = [_mm512_setzero_si512(); 9];
            if let Some(other) = index.checked_sub(count - 1).filter(|&other| other < count - 1) {
                accumulate(&mut sums, to_vector(window[other % WINDOW]), &window[(count - 1) % WINDOW], last_digits);
            }
            for row in index / 2 + 1..(count - 1).min(index + 1) {
                accumulate(&mut sums, to_vector(window[(index - row) % WINDOW]), &window[row % WINDOW], 8);
            }
            for sum in &mut sums {
                *sum = _mm512_add_epi64(*sum, *sum);
            }
            if index % 2 == 0 {
                let lanes = &window[index / 2 % WINDOW];
                accumulate(&mut sums, to_vector(*lanes), lanes, if index / 2 == count - 1 { last_digits } else { 8 });
            }
            writer.write(index, sums);
        }
    }
}

impl<'a> Writer<'a> {
    with_ifma! {
        #[inline]
        fn new(out: &'a mut [u64]) -> Self {
            Self { out, below: [_mm512_setzero_si512(); 9], highs: _mm512_setzero_si512(), ripple: 0 }
        }

        #[inline]
        fn write(&mut self, index: usize, sums: Accumulators) {
            let below = core::mem::replace(&mut self.below, sums);
            let mut columns = _mm512_add_epi64(sums[0], below[8]);
            macro_rules! slide {
                ($($lanes:literal)*) => {
                    $(columns = _mm512_add_epi64(columns, _mm512_alignr_epi64(sums[$lanes], below[$lanes], 8 - $lanes));)*
                };
            }
            slide!(1 2 3 4 5 6 7);

            let (mask, highs) = (_mm512_set1_epi64(DIGIT_MASK), _mm512_srli_epi64(columns, 52));
            let carried = _mm512_alignr_epi64(highs, core::mem::replace(&mut self.highs, highs), 7);
            let mut digits = _mm512_add_epi64(_mm512_and_si512(columns, mask), carried);
            let starts = u32::from(_mm512_cmpgt_epu64_mask(digits, mask));
            if starts | self.ripple != 0 {
                core::hint::cold_path();
                let passes = u32::from(_mm512_cmpeq_epi64_mask(digits, mask));
                let carries = (2 * starts + self.ripple + passes) ^ passes;
                digits = _mm512_and_si512(_mm512_mask_add_epi64(digits, carries as u8, digits, _mm512_set1_epi64(1)), mask);
                self.ripple = carries >> 8;
            }

            let digits = _mm512_sllv_epi64(digits, odd_shifts());
            let (even, odd) = (_mm512_permutexvar_epi8(bytes(&PACK[0]), digits), _mm512_permutexvar_epi8(bytes(&PACK[1]), digits));
            let to = self.out.as_mut_ptr().cast::<i8>().wrapping_add(BYTES * index);
            // SAFETY: the mask keeps the store within `out`.
            unsafe { _mm512_mask_storeu_epi8(to, byte_mask(self.out, index), _mm512_or_si512(even, odd)) };
        }
    }
}

/// Room for both operands' digits.
#[repr(align(64))]
struct Vectors([MaybeUninit<u64>; 2 * 8 * WINDOW]);

impl Vectors {
    const UNSET: Self = Self([MaybeUninit::uninit(); 2 * 8 * WINDOW]);

    #[inline(always)]
    fn halves(&mut self) -> (&mut [[u64; 8]], &mut [[u64; 8]]) {
        super::settle(&mut self.0).as_chunks_mut().0.split_at_mut(WINDOW)
    }
}

fn vectors(limbs: &[u64]) -> usize {
    (8 * limbs.len()).div_ceil(BYTES)
}

#[inline(always)]
fn to_vector(lanes: [u64; 8]) -> __m512i {
    // SAFETY: both types are 64 plain bytes.
    unsafe { core::mem::transmute(lanes) }
}

#[inline(always)]
fn to_lanes(vector: __m512i) -> [u64; 8] {
    // SAFETY: both types are 64 plain bytes.
    unsafe { core::mem::transmute(vector) }
}

//! The vector trait. Every fast loop is written once over it.
//!
//! A value of a type that implements [`Simd`] can only be made after CPU detection succeeds, so the methods are safe to
//! call. They are fast only inside [`vectorised`].

use super::fields::{Fields, WINDOW};
use crate::arch::straight::{Cut, copies, unrolled};

/// The most 64-bit lanes on any back end. Slots and scratch are aligned to this many limbs.
pub const WIDEST: usize = 8;

/// 1.5 * 2^52. Adding it rounds a magnitude below 2^51 to an integer, held in the low bits.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;

/// Runs an expression with the back end's instructions enabled. Whatever it calls must be inlined.
macro_rules! vectorised {
    ($simd:expr, $body:expr) => {
        $simd.enable(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorised;

/// `vectorised`, with `simd` bound to the processor's vector type. The code around it is then compiled only once.
macro_rules! dispatched {
    ($cpu:expr, |$simd:ident| $body:expr) => {
        $crate::arch::with_simd!($cpu, |$simd| $crate::arch::simd::vectorised!($simd, $body))
    };
}
pub(crate) use dispatched;

/// A back end's vectors.
pub trait Simd: FloatLanes + WordLanes {
    /// A sum of multiples of limbs, with its carries not yet taken.
    type Sum: Sum;
    /// What one block of a sum passes to the next.
    type Carry: Copy;

    /// Calls `body` with this back end's instructions enabled.
    fn enable<R>(self, body: impl FnOnce() -> R) -> R;
    /// Starts a sum.
    fn widen(self, limbs: Self::Ints) -> Self::Sum;
    /// The carry into a number's first block.
    fn no_carry(self) -> Self::Carry;
    /// Takes the carries of a block, and returns its limbs.
    fn narrow(self, sum: Self::Sum, carry: &mut Self::Carry) -> Self::Ints;
}

/// For code that is laid out for at most four 64-bit lanes.
pub(crate) trait AtMostFourLanes {
    type Simd: Simd;

    /// The widest such vectors that this back end has.
    fn at_most_four_lanes(self) -> Self::Simd;
}

/// Lane-wise exact arithmetic, within the growth that the generator proves.
pub trait Sum: Copy {
    /// `self + other`.
    fn plus(self, other: Self) -> Self;
    /// `self - other`.
    fn minus(self, other: Self) -> Self;
    /// `self * factor`.
    fn times(self, factor: i64) -> Self;
    /// `self + other * factor`.
    fn plus_times(self, other: Self, factor: i64) -> Self;
}

/// Wrapping arithmetic on `u64` lanes. A mask has one bit per lane.
pub trait IntLanes: Copy + Send + Sync {
    const LANES: usize;
    type Ints: Copy;

    fn splat(self, value: u64) -> Self::Ints;
    /// Panics if `from` is shorter than a vector.
    fn load(self, from: &[u64]) -> Self::Ints;
    /// Pads a short `from` with zeros.
    fn load_some(self, from: &[u64]) -> Self::Ints;
    /// Panics if `to` is shorter than a vector.
    fn store(self, to: &mut [u64], value: Self::Ints);
    /// Stores as many lanes as fit.
    fn store_some(self, to: &mut [u64], value: Self::Ints);
    /// Reads eight columns of a matrix with one row per lane.
    fn load_columns(self, from: &[u64], stride: usize) -> [Self::Ints; 8];
    fn store_columns(self, to: &mut [u64], stride: usize, columns: [Self::Ints; 8]);

    fn add(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn sub(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn mul(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    fn and(self, a: Self::Ints, b: Self::Ints) -> Self::Ints;
    /// `bits` is below 64.
    fn shift_left(self, a: Self::Ints, bits: u32) -> Self::Ints;
    /// `bits` is below 64.
    fn shift_right(self, a: Self::Ints, bits: u32) -> Self::Ints;
    /// All ones in the lanes whose top bit is set, and zero elsewhere.
    fn signs(self, a: Self::Ints) -> Self::Ints;
    fn less_mask(self, a: Self::Ints, b: Self::Ints) -> u32;
    fn equal_mask(self, a: Self::Ints, b: Self::Ints) -> u32;
    fn increment(self, a: Self::Ints, mask: u32) -> Self::Ints;

    /// Stores as many lanes of these vectors as fit.
    #[inline(always)]
    fn store_several<const N: usize>(self, to: &mut [u64], vectors: [Self::Ints; N]) {
        let (is_whole, len) = (to.len() >= N * Self::LANES, to.len());
        unrolled!(index in ..N => match is_whole {
            true => self.store(to.after_mut(index * Self::LANES), vectors[index]),
            false => self.store_some(to.after_mut(len.min(index * Self::LANES)), vectors[index]),
        });
    }

    /// Adds two blocks of limbs and a carry. Bit i of `carry` then tells the carry into lane i.
    #[inline(always)]
    fn add_limbs(self, a: Self::Ints, b: Self::Ints, carry: &mut u32) -> Self::Ints {
        let sum = self.add(a, b);
        let (starts, passes) = (self.less_mask(sum, a), self.equal_mask(sum, self.splat(u64::MAX)));
        // One scalar addition ripples the carries through all lanes.
        *carry = (2 * starts + *carry + passes) ^ passes;
        self.increment(sum, *carry)
    }
}

/// Arithmetic on `f64` lanes that hold integers.
pub trait FloatLanes: IntLanes {
    type Floats: Copy;

    fn splat_float(self, value: f64) -> Self::Floats;
    fn bits_as_floats(self, bits: Self::Ints) -> Self::Floats;
    fn floats_as_bits(self, a: Self::Floats) -> Self::Ints;
    fn add_floats(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub_floats(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul_floats(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `a * b + c`, rounded once or twice.
    fn mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// A residue of `a * b` within p/2 + max(|ab|/2^52, p/2^26) of zero, for p < 2^50 and |ab| < 2^51 p.
    fn mul_mod(self, a: Self::Floats, b: Self::Floats, p: Self::Floats, p_inverse: Self::Floats) -> Self::Floats;

    #[inline(always)]
    fn load_floats(self, from: &[u64]) -> Self::Floats {
        self.bits_as_floats(self.load(from))
    }

    #[inline(always)]
    fn store_floats(self, to: &mut [u64], value: Self::Floats) {
        self.store(to, self.floats_as_bits(value));
    }

    #[inline(always)]
    fn store_float_columns(self, to: &mut [u64], stride: usize, columns: &[Self::Floats; 8]) {
        let mut bits = copies::<_, 8>(self.splat(0));
        unrolled!(index in ..8 => bits[index] = self.floats_as_bits(columns[index]));
        self.store_columns(to, stride, bits);
    }

    /// The digits from `first` on, of the eight in `window`: field - 2^b (its top bit) + (the top bit of the one below).
    #[inline(always)]
    fn balanced_digits(self, window: &[u8; WINDOW], fields: &Fields, first: usize) -> Self::Floats {
        let mut digits = [0; WIDEST];
        unrolled!(lane in ..Self::LANES => digits[lane] = f64::from(fields.digit(window, first + lane)).to_bits());
        self.load_floats(&digits)
    }

    /// The integer nearest to `a * b`, which is below 2^51 in magnitude.
    #[inline(always)]
    fn round_product(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        let rounder = self.splat_float(ROUNDER);
        self.sub_floats(self.mul_add(a, b, rounder), rounder)
    }

    /// Converts signed integers below 2^51 in magnitude.
    #[inline(always)]
    fn to_floats(self, a: Self::Ints) -> Self::Floats {
        let biased = self.bits_as_floats(self.add(a, self.splat(ROUNDER.to_bits())));
        self.sub_floats(biased, self.splat_float(ROUNDER))
    }

    /// Rounds magnitudes below 2^51 to signed integers.
    #[inline(always)]
    fn to_ints(self, a: Self::Floats) -> Self::Ints {
        let biased = self.add_floats(a, self.splat_float(ROUNDER));
        self.sub(self.floats_as_bits(biased), self.splat(ROUNDER.to_bits()))
    }
}

/// Wrapping arithmetic on `u16` lanes.
pub trait WordLanes: Copy {
    const WORDS: usize;
    type Words: Copy;

    fn splat_word(self, value: u16) -> Self::Words;
    fn load_words(self, from: &[u16]) -> Self::Words;
    fn store_words(self, to: &mut [u16], value: Self::Words);
    /// Reads eight columns of a matrix with one row per lane.
    fn load_word_columns(self, from: &[u16], stride: usize) -> [Self::Words; 8];
    fn store_word_columns(self, to: &mut [u16], stride: usize, columns: [Self::Words; 8]);
    fn add_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn and_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn mul_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `bits` is below 16.
    fn shift_words_right(self, a: Self::Words, bits: u32) -> Self::Words;
}

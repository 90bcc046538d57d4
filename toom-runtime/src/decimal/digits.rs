//! Between limbs and ASCII digits, eight digits at a time in the bytes of one word (SWAR).

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::{BASE, LIMB_DIGITS, multiply};
use crate::support::{
    error::or_panic,
    limbs::trimmed,
    scratch::{allocate, with_room},
};

/// A limb's 19 digits are taken as 3 + 8 + 8.
const HEAD_DIGITS: usize = LIMB_DIGITS % 8;
const TEN_TO_THE_8: u64 = 10_u64.pow(8);
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// A byte that is not an ASCII digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigitError {
    index: usize,
}

impl DigitError {
    /// The index of the first such byte.
    #[cfg_attr(toom_on_demand, inline)]
    pub fn index(&self) -> usize {
        self.index
    }
}

impl fmt::Display for DigitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the byte at index {} is not a decimal digit", self.index)
    }
}

impl core::error::Error for DigitError {}

/// Reads ASCII digits, highest first, in linear time. No digits at all are zero.
///
/// # Errors
///
/// At any other byte, be it a sign or a blank.
///
/// # Panics
///
/// If memory runs out.
#[track_caller]
#[cfg_attr(toom_on_demand, inline)]
pub fn from_digits(digits: &[u8]) -> Result<Vec<u64>, DigitError> {
    // With no early exit, this pass is vectorised.
    if !digits.iter().fold(true, |all, byte| all & byte.is_ascii_digit()) {
        return Err(DigitError { index: digits.iter().take_while(|byte| byte.is_ascii_digit()).count() });
    }
    let (top, whole) = digits.as_rchunks::<LIMB_DIGITS>();
    let mut limbs = or_panic(allocate(whole.len() + 1));
    for (limb, digits) in limbs.iter_mut().zip(whole.iter().rev()) {
        let (head, words) = digits.as_rchunks();
        *limb = words.iter().fold(read_few(head), |high, &word| high * TEN_TO_THE_8 + read_eight(word));
    }
    limbs[whole.len()] = read_few(top);
    limbs.truncate(trimmed(&limbs).len());
    Ok(limbs)
}

/// Writes the digits, highest first and with no leading zeros, in linear time. Zero is `"0"`.
///
/// # Panics
///
/// If memory runs out.
#[track_caller]
#[cfg_attr(toom_on_demand, inline)]
pub fn to_digits(limbs: &[u64]) -> String {
    if limbs.iter().any(|&limb| limb >= BASE) {
        return to_digits(&multiply(limbs, &[1]));
    }
    let Some((&top, lower)) = trimmed(limbs).split_last() else { return "0".into() };
    let mut digits = or_panic(with_room((lower.len() + 1).saturating_mul(LIMB_DIGITS)));
    digits.extend_from_slice(&write_limb(top)[LIMB_DIGITS - 1 - top.ilog10() as usize..]);
    for &limb in lower.iter().rev() {
        digits.extend_from_slice(&write_limb(limb));
    }
    String::from_utf8(digits).expect("digits are ASCII")
}

#[inline]
fn read_few(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |high, digit| 10 * high + u64::from(digit - b'0'))
}

/// The low `bits` of every field of `width` bits.
const fn field_mask(width: u32, bits: u32) -> u64 {
    u64::MAX / (u64::MAX >> (64 - width)) * ((1 << bits) - 1)
}

/// Each step joins neighbouring fields, of which the lower holds the higher digits.
#[inline]
fn read_eight(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) - ASCII_ZEROS;
    let twos = (10 * ones + (ones >> 8)) & field_mask(16, 8);
    let fours = (100 * twos + (twos >> 16)) & field_mask(32, 16);
    10_000 * u64::from(fours as u32) + (fours >> 32)
}

#[inline]
fn write_limb(limb: u64) -> [u8; LIMB_DIGITS] {
    let (upper, low) = (limb / TEN_TO_THE_8, limb % TEN_TO_THE_8);
    let (head, middle) = (upper / TEN_TO_THE_8, upper % TEN_TO_THE_8);
    let mut digits = [0; LIMB_DIGITS];
    digits[..HEAD_DIGITS].copy_from_slice(&[head / 100, head / 10 % 10, head % 10].map(|digit| b'0' + digit as u8));
    digits[HEAD_DIGITS..][..8].copy_from_slice(&write_eight(middle));
    digits[HEAD_DIGITS + 8..].copy_from_slice(&write_eight(low));
    digits
}

/// Undoes [`read_eight`]. It takes x / d as (x ceil(2^s / d)) >> s, which is exact while x d <= 2^s.
#[inline]
fn write_eight(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * (1_u64 << 20).div_ceil(100)) >> 20) & field_mask(32, 32 - 20);
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * (1_u64 << 10).div_ceil(10)) >> 10) & field_mask(16, 16 - 10);
    let ones = tens | ((twos - 10 * tens) << 8);
    (ones + ASCII_ZEROS).to_le_bytes()
}

#[test]
fn every_four_digits_in_either_half_of_a_word() {
    for value in (0..10_000).flat_map(|four| [10_000 * four + 9999, 99_990_000 + four, 10_001 * four]) {
        assert_eq!(write_eight(value), alloc::format!("{value:08}").as_bytes());
        assert_eq!(read_eight(write_eight(value)), value);
    }
}

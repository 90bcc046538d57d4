//! The proof that signed digits fit the kernels' lanes, and that their columns reach `Domain::store` exactly.
//!
//! It follows intervals through the steps, for each width B, and tabulates how far it holds. The generator has shown that
//! the factors fit their lanes on every branch of a kernel, for digits from 0 to 2^B - 1. So it suffices to show that
//! signed digits fit on every branch on which those do.

use crate::arch::tables::derived_table;

/// The columns go to `Domain::store` in the radix 2^R, with R = B + `EXCESS`. That takes them from 63 bits to 51.
pub(super) const EXCESS: u32 = 13;

/// The most pairs for which the proof holds at this B.
pub(super) fn most_pairs(bits: usize) -> usize {
    derived_table!([usize; 32] = limits()).get(bits).copied().unwrap_or(0)
}

const fn limits() -> [usize; 32] {
    let (mut table, mut bits) = ([0; 32], EXCESS);
    while bits < 32 {
        // The bounds grow with the length, so it is found bit by bit. No kernel takes 2^12 pairs.
        let mut step = 1 << 11;
        while step > 0 {
            if Steps::new(bits).prove(table[bits as usize] + step).is_ok() {
                table[bits as usize] += step;
            }
            step /= 2;
        }
        bits += 1;
    }
    table
}

/// Cuts a column at bit `at`. Its low part, times 2^`shift`, goes to `digit`, and its high part to the next digit.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) at: u32,
    pub(super) shift: u32,
    pub(super) digit: usize,
    /// Whether the column is read as an `i64`.
    pub(super) is_signed: bool,
}

/// All that happens to a pair of digits.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    bits: u32,
    /// The ranges of a0 and a1.
    digits: [Range; 2],
    /// A level's weights at the one point that mixes its two pieces.
    weights: [i128; 2],
    /// For c0, c1 and c2.
    pub(super) cuts: [Cut; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Refusal {
    /// A factor passes its 32-bit lane.
    Factor,
    /// A column passes its 64-bit lane, or is read with the wrong sign.
    Column,
    /// A part of a column lands at the wrong power of two.
    Place,
    /// A digit passes what `Domain::store` takes.
    Digit,
}

impl Steps {
    /// `bits` is at least `EXCESS`.
    #[inline(always)]
    pub(super) const fn new(bits: u32) -> Self {
        let half = 1 << (bits - 1);
        let cuts = [
            Cut { at: bits + EXCESS, shift: 0, digit: 0, is_signed: false },
            Cut { at: EXCESS, shift: bits, digit: 0, is_signed: true },
            Cut { at: 2 * EXCESS, shift: bits - EXCESS, digit: 1, is_signed: true },
        ];
        Self { bits, digits: [Range(0, 2 * half - 1), Range(-half, half - 1)], weights: [1, -1], cuts }
    }

    const fn prove(&self, pairs: usize) -> Result<(), Refusal> {
        let ([low, high], radix) = (self.digits, self.bits + EXCESS);
        let mut factors = [Range(0, (1 << self.bits) - 1), low, high];
        while factors[0].fits(32) {
            if !factors[1].fits(32) || !factors[2].fits(32) {
                return Err(Refusal::Factor);
            }
            factors = [self.value(factors[0]), self.value(factors[1]), self.value(factors[2])];
        }

        let terms = [low.times(low), low.times(high).plus(low.times(high)), high.times(high)];
        let (mut digits, mut index) = ([Range(0, 0); 3], 0);
        while index < 3 {
            let (column, Cut { at, shift, digit, is_signed }) =
                (terms[index].times(Range(0, pairs as i128)), self.cuts[index]);
            // The two lanes of c1 are added modulo 2^64, so only their sum must fit.
            if !(if is_signed { column.fits(64) } else { column.0 >= 0 && column.fits(65) }) {
                return Err(Refusal::Column);
            }
            if digit as u32 * radix + shift != index as u32 * self.bits || shift + at != radix {
                return Err(Refusal::Place);
            }
            digits[digit] = digits[digit].plus(Range(0, ((1 << at) - 1) << shift));
            digits[digit + 1] = digits[digit + 1].plus(Range(column.0 >> at, column.1 >> at));
            index += 1;
        }
        // The modulus is at least 2^(2B - 3), and d1 2^R must stay below 2^45 times it.
        let is_small_beside_the_modulus = digits[1].fits(45 + 2 * self.bits - 3 - radix + 1);
        match digits[0].fits(52) && digits[1].fits(52) && digits[2].fits(50) && is_small_beside_the_modulus {
            true => Ok(()),
            false => Err(Refusal::Digit),
        }
    }

    /// The range of a level's value, from that of its pieces.
    const fn value(&self, piece: Range) -> Range {
        let [first, second] = self.weights;
        piece.times(Range(first, first)).plus(piece.times(Range(second, second)))
    }
}

/// The integers from the first to the second.
#[derive(Clone, Copy)]
struct Range(i128, i128);

impl Range {
    const fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    const fn times(self, other: Self) -> Self {
        let corners = [self.0 * other.0, self.0 * other.1, self.1 * other.0, self.1 * other.1];
        let (mut range, mut index) = (Self(corners[0], corners[0]), 1);
        while index < 4 {
            let corner = corners[index];
            range =
                Self(if corner < range.0 { corner } else { range.0 }, if corner > range.1 { corner } else { range.1 });
            index += 1;
        }
        range
    }

    /// Whether a signed integer of so many bits holds all of it.
    const fn fits(self, bits: u32) -> bool {
        self.0 >= -(1 << (bits - 1)) && self.1 < 1 << (bits - 1)
    }
}

#[test]
fn a_corrupted_step_is_refused() {
    let verdict = |pairs, corrupt: fn(&mut Steps)| {
        let mut steps = Steps::new(29);
        corrupt(&mut steps);
        steps.prove(pairs)
    };
    assert_eq!((verdict(32, |_| ()), most_pairs(29)), (Ok(()), 32));
    assert_eq!(verdict(33, |_| ()), Err(Refusal::Column));
    assert_eq!(verdict(8, |steps| steps.digits[1].0 *= 2), Err(Refusal::Factor));
    assert_eq!(verdict(8, |steps| steps.cuts[2].is_signed = false), Err(Refusal::Column));
    assert_eq!(verdict(8, |steps| steps.cuts[1].shift -= 1), Err(Refusal::Place));
    assert_eq!(verdict(8, |steps| steps.cuts[2].at += 1), Err(Refusal::Place));
    assert_eq!(Steps::new(EXCESS).prove(1 << 30), Err(Refusal::Digit));
}

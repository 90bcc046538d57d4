//! The form of the primes, and the scalar arithmetic modulo one that builds their tables.

use crate::support::error::MAX_PRODUCT_LEN;

/// An `f64` holds 53 bits, so residues may grow to nearly 8p between reductions.
pub(super) const PRIME_BITS: u32 = 50;

/// 2^`TWO_ADICITY` divides p - 1, so there are roots of unity for the longest product.
pub(super) const TWO_ADICITY: usize = MAX_PRODUCT_LEN.ilog2() as usize;

pub(super) const fn mul_mod(a: u64, b: u64, p: u64) -> u64 {
    // The tables of a modulus are made at run time, where a short division is much the faster.
    if p >> 32 == 0 { a * b % p } else { (a as u128 * b as u128 % p as u128) as u64 }
}

pub(super) const fn pow_mod(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = mul_mod(result, base, p);
        }
        base = mul_mod(base, base, p);
        exponent /= 2;
    }
    result
}

/// By Fermat's little theorem.
pub(super) const fn inverse_mod(a: u64, p: u64) -> u64 {
    pow_mod(a, p - 2, p)
}

/// The representative within p/2 of zero.
pub(super) const fn centred(residue: u64, p: u64) -> f64 {
    (residue as i64 - if residue > p / 2 { p as i64 } else { 0 }) as f64
}

//! The NTT's primes p = c 2^`TWO_ADICITY` + 1, which are found at compile time, and their tables.

use super::{
    residues::{PRIME_BITS, TWO_ADICITY, centred, inverse_mod, mul_mod, pow_mod},
    twiddles::Twiddles,
};
use crate::arch::tables::derived_table;

/// Enough for the longest product, as `bounds` checks.
pub(crate) const MOST_PRIMES: usize = 4;

pub(crate) struct Prime {
    pub(crate) value: u64,
    pub(super) forward: Twiddles,
    /// The inverses of `forward`.
    pub(super) inverse: Twiddles,
    /// For prime i, with M_j = p_0 ... p_(j-1): entry j < i is M_j / M_i, and entry i is 1 / M_i, modulo p_i.
    pub(super) garner: [f64; MOST_PRIMES],
}

/// The largest such primes below 2^`PRIME_BITS`, in falling order.
const FOUND: [WithRoots; MOST_PRIMES] = [search(0), search(1), search(2), search(3)];
pub(crate) const PRIMES: [u64; MOST_PRIMES] = [FOUND[0].p, FOUND[1].p, FOUND[2].p, FOUND[3].p];

impl Prime {
    /// `PRIMES`, with their tables.
    pub(crate) fn all() -> &'static [Self; MOST_PRIMES] {
        const fn prime(index: usize) -> Prime {
            Prime::new(FOUND[index], index)
        }
        derived_table!([Prime; MOST_PRIMES] = [prime(0), prime(1), prime(2), prime(3)])
    }

    /// As prime `index` of the Chinese remainder theorem.
    pub(super) const fn new(WithRoots { p, non_residue }: WithRoots, index: usize) -> Self {
        let twos = (p - 1).trailing_zeros() as usize;
        let log_order = if twos < TWO_ADICITY { twos } else { TWO_ADICITY };
        let root = pow_mod(non_residue, p >> log_order, p);
        Self {
            value: p,
            forward: Twiddles::new(root, log_order, p),
            inverse: Twiddles::new(pow_mod(root, (1 << log_order) - 1, p), log_order, p),
            garner: garner_constants(index, p),
        }
    }
}

const fn garner_constants(i: usize, p: u64) -> [f64; MOST_PRIMES] {
    let (mut m, mut j) = ([1; MOST_PRIMES], 0);
    while j < i {
        m[j + 1] = mul_mod(m[j], PRIMES[j], p);
        j += 1;
    }
    let inverse = if i == 0 { 1 } else { inverse_mod(m[i], p) };
    let (mut constants, mut j) = ([0.0; MOST_PRIMES], 0);
    while j < i {
        constants[j] = centred(mul_mod(m[j], inverse, p), p);
        j += 1;
    }
    constants[i] = centred(inverse, p);
    constants
}

/// An odd p with `non_residue`^((p-1)/2) = -1 mod p. So it has a principal root of unity of every order 2^k that
/// divides p - 1, which is all that the NTT needs. If such a 2^k passes sqrt p, Proth's theorem proves p prime.
#[derive(Clone, Copy, Debug)]
pub(super) struct WithRoots {
    pub(super) p: u64,
    non_residue: u64,
}

impl WithRoots {
    /// For p = 1 mod 8, where 2 is a square if p is prime. It may miss a p that has no small non-residue.
    pub(super) const fn find(p: u64) -> Option<Self> {
        let mut base = 3;
        while base < 100 {
            match pow_mod(base, p / 2, p) {
                1 => base += 2,
                power if power == p - 1 => return Some(Self { p, non_residue: base }),
                _ => break,
            }
        }
        None
    }
}

const fn search(index: usize) -> WithRoots {
    let mut p = if index == 0 { (1 << PRIME_BITS) + 1 } else { search(index - 1).p };
    loop {
        p -= 1 << TWO_ADICITY;
        if let Some(prime) = WithRoots::find(p) {
            return prime;
        }
    }
}

/// The fewest primes whose product exceeds `terms` `largest`^2, the bound on a coefficient.
pub(crate) fn count_for(terms: usize, largest: u64) -> usize {
    /// Far above the ten or so roundings below, each of 2^-53.
    const ROUNDING_MARGIN: f64 = 1e-12;
    let bound = terms as f64 * largest as f64 * largest as f64 * (1.0 + ROUNDING_MARGIN);
    let (mut count, mut product) = (1, PRIMES[0] as f64);
    while product <= bound {
        product *= PRIMES[count] as f64;
        count += 1;
    }
    count
}

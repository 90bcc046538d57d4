//! The proof that no `f64` operation loses a bit: it runs the butterflies on upper bounds for the
//! residues' magnitudes, for every prime and the longest transform.

use super::{
    block_crt::ROWS_PER_REDUCTION,
    blocks::{LARGEST_RATIO, MOST_BLOCKS},
    convolution::SHORTEST,
    field::{Arithmetic, Field},
    packing::{MOST_WIDEST_TERMS, Packing, low_bits},
    plan::{MOST_GROWTH, OWN_PRIMES},
    primes::*,
    residues::{PRIME_BITS, TWO_ADICITY},
    twiddles::BASES_LEN,
};
use crate::{
    arch::{Cpu, with_simd},
    support::error::MAX_PRODUCT_LEN,
};

/// Arithmetic on upper bounds for magnitudes. It panics where the real one could be inexact.
#[derive(Clone, Copy)]
struct Magnitudes {
    p: f64,
    is_small: bool,
}

/// Every integer up to this is an `f64`.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

impl Arithmetic for Magnitudes {
    type Value = f64;

    fn add(self, a: f64, b: f64) -> f64 {
        assert!(a + b < EXACT);
        a + b
    }

    fn sub(self, a: f64, b: f64) -> f64 {
        self.add(a, b)
    }

    /// ab and 1/p are each off by 2^-53 of themselves before the quotient is rounded. The factors 0.999
    /// and 2.001, and the 1, cover the terms of second order and this check's own rounding. Without a fused
    /// multiply-add, the quotient is found in two parts and is off by less than 2^-26.
    fn mul(self, a: f64, b: f64) -> f64 {
        assert!(a * b / self.p < 0.999 * EXACT / 4.0, "the quotient must stay below 2^51");
        self.p / 2.0 + (2.001 * a * b / EXACT).max(self.p / f64::from(1 << 26)) + 1.0
    }

    /// 1/p, and on some back ends a/p, are rounded before the quotient is. Each costs |a| 2^-53 < 1.
    fn reduce(self, a: f64) -> f64 {
        assert!(a + self.p / 2.0 < EXACT);
        self.p / 2.0 + 3.0
    }

    fn keep_small(self, a: f64) -> f64 {
        if self.is_small { a } else { self.reduce(a) }
    }
}

fn largest<const N: usize>(sizes: [f64; N]) -> f64 {
    sizes.into_iter().fold(0.0, f64::max)
}

/// Follows a product from its coefficients to Garner's first digit. Returns the bounds on the residues in the forward
/// and in the inverse transform, over p.
fn follow(sizes: Magnitudes, packing: Packing, levels: u32) -> [f64; 2] {
    let (p, reduced) = (sizes.p, sizes.reduce(sizes.p));
    let w = sizes.mul(reduced, reduced);
    // Folding: the whole length is below twice the first block's, which bounds the rows.
    let (rows, unit) = (2.0 * LARGEST_RATIO as f64, (1_u64 << low_bits(packing as usize)) as f64);
    let (low, high) = (rows * unit, rows * unit);
    assert!(high < EXACT / 4.0, "the sums of both parts must convert exactly");

    // The largest residue after any count of levels up to `levels`, by any sequence of passes.
    let after = |first: f64, radix2: &dyn Fn(f64) -> f64, radix4: &dyn Fn(f64) -> f64, levels: u32| {
        let (mut before, mut size) = (first, first.max(radix2(first)));
        for _ in 1..levels {
            (before, size) = (size, largest([size, radix2(size), radix4(before)]));
        }
        size
    };
    let radix2 = |size| largest(sizes.forward_radix2([size; 2], w));
    let radix4 = |size| largest(sizes.forward_radix4([size; 4], [w; 3]));
    let forward = after(sizes.add(sizes.mul(high, unit), low), &radix2, &radix4, levels - 1);

    let product = largest(sizes.multiply_pairs([forward; 2], [sizes.reduce(forward); 2], w));
    let radix2 = |size| largest(sizes.inverse_radix2([size; 2], w));
    let radix4 = |size| largest(sizes.inverse_radix4([size; 4], [w; 3]));
    let size = after(radix4(product), &radix2, &radix4, levels - 3);

    // The CRT over the blocks. The rows of a step are a power of two, so at most half a group is left unreduced.
    sizes.reduce((1 + ROWS_PER_REDUCTION) as f64 * size);
    let halved = sizes.mul((1 + ROWS_PER_REDUCTION / 2) as f64 * size, reduced);
    assert!(halved <= size);
    let coefficient = size + (MOST_BLOCKS - 1) as f64 * halved;
    assert!(sizes.mul(coefficient, reduced) < p, "one addition of p must make the first digit positive");
    [forward / p, size / p]
}

#[test]
fn every_residue_stays_exact() {
    for prime in Prime::all() {
        let sizes = Magnitudes { p: prime.value as f64, is_small: false };
        for packing in [Packing::Limbs, Packing::Wide, Packing::Widest] {
            let [forward, inverse] = follow(sizes, packing, MAX_PRODUCT_LEN.ilog2());
            assert!(forward < 2.25 && inverse < 1.001, "{packing:?}: {forward}, {inverse}");
        }
        // The later digits of Garner's algorithm.
        sizes.reduce(sizes.p + (MOST_PRIMES - 1) as f64 * sizes.mul(PRIMES[0] as f64, sizes.reduce(sizes.p)));
    }
}

/// Between two powers of two, each bound over p is largest at an end.
#[test]
fn every_residue_stays_exact_modulo_a_prime_of_its_own() {
    for p in (OWN_PRIMES.start.ilog2()..=OWN_PRIMES.end.ilog2()).map(|bits| 1_u64 << bits) {
        follow(Magnitudes { p: p as f64, is_small: false }, Packing::Limbs, MAX_PRODUCT_LEN.ilog2());
        if MOST_GROWTH / p >= SHORTEST as u64 {
            follow(Magnitudes { p: p as f64, is_small: true }, Packing::Limbs, (MOST_GROWTH / p).ilog2());
        }
    }
}

#[test]
fn the_primes_cover_the_longest_product() {
    assert!(Prime::all().iter().all(|prime| prime.value < 1 << PRIME_BITS && prime.value % MAX_PRODUCT_LEN == 1));
    assert_eq!(count_for(usize::try_from(MAX_PRODUCT_LEN).unwrap_or(usize::MAX), u64::MAX), MOST_PRIMES);
    let range: f64 = Prime::all().iter().map(|prime| (prime.value as f64).log2()).sum();
    assert!(range > (4 * low_bits(Packing::Wide as usize) + TWO_ADICITY) as f64);
    assert!(range > (4 * low_bits(Packing::Widest as usize)) as f64 + (MOST_WIDEST_TERMS as f64).log2());
    assert_eq!(
        [4_189_441, 4_189_442, 21_626_880, 21_626_881].map(|len| Packing::for_limbs(len) as usize),
        [8, 11, 11, 10]
    );
    assert_eq!((count_for(4_189_441, u64::MAX), count_for(4_189_442, u64::MAX)), (3, 4));
    assert_eq!((count_for(1, u64::MAX), count_for(1 << 20, 1 << 14), count_for(1 << 22, 1 << 14)), (3, 1, 2));
}

/// The bound on a twiddle assumes that both of its factors are reduced.
#[test]
fn the_bases_of_twiddles_are_reduced() {
    for (prime, node) in Prime::all().iter().flat_map(|prime| (0..3000).map(move |node| (prime, node))) {
        let bases = with_simd!(Cpu::best(), |simd| prime.forward.bases(Field::new(simd, prime.value), node, BASES_LEN));
        assert!(bases.0.iter().all(|&bits| f64::from_bits(bits).abs() <= prime.value as f64 / 2.0 + 3.0));
    }
}

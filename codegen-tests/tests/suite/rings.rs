//! Generated kernels multiply polynomials over any ring.

#![expect(unexpected_cfgs, reason = "ark-ff's derive tests for a feature of its own")]

use std::{cell::Cell, fmt::Debug};

use ark_ff::{AdditiveGroup, Field, Fp256, MontBackend, MontConfig, PrimeField};
use codegen_tests::{original3, paired4x2};
use fast::{Ring, bigint::Integers, kernels::zuras4};
use fastrand::Rng;
use num_bigint::BigInt;
use toom_testkit::rng;

use crate::each_kernel;

/// The scalar field of BN254.
#[derive(MontConfig)]
#[modulus = "21888242871839275222246405745257275088548364400416034343698204186575808495617"]
#[generator = "5"]
struct Bn254;
type Scalar = Fp256<MontBackend<Bn254, 4>>;

#[derive(Default)]
struct Scalars {
    inversions: Cell<usize>,
}

impl Ring for Scalars {
    type Element = Scalar;
    type Divisor = Scalar;

    fn zero(&self) -> Scalar {
        Scalar::ZERO
    }
    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        a + b
    }
    fn subtract(&self, a: &Scalar, b: &Scalar) -> Scalar {
        a - b
    }
    fn multiply(&self, a: &Scalar, b: &Scalar) -> Scalar {
        a * b
    }
    fn scale(&self, a: &Scalar, factor: u64) -> Scalar {
        Scalar::from(factor) * a
    }
    fn divide(&self, a: &Scalar, inverse: &Scalar) -> Scalar {
        a * inverse
    }

    fn divisor(&self, d: &[u64]) -> Option<Scalar> {
        self.inversions.update(|count| count + 1);
        Scalar::from_le_bytes_mod_order(&d.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>()).inverse()
    }
}

/// 2 x 2 matrices modulo a small number, which do not commute.
struct Matrices(u64);

impl Ring for Matrices {
    type Element = [u64; 4];
    type Divisor = u64;

    fn zero(&self) -> [u64; 4] {
        [0; 4]
    }
    fn add(&self, a: &[u64; 4], b: &[u64; 4]) -> [u64; 4] {
        std::array::from_fn(|i| (a[i] + b[i]) % self.0)
    }
    fn subtract(&self, a: &[u64; 4], b: &[u64; 4]) -> [u64; 4] {
        self.add(a, &b.map(|entry| self.0 - entry))
    }
    fn multiply(&self, a: &[u64; 4], b: &[u64; 4]) -> [u64; 4] {
        std::array::from_fn(|i| (a[i & 2] * b[i & 1] + a[i | 1] * b[i | 2]) % self.0)
    }
    fn scale(&self, a: &[u64; 4], factor: u64) -> [u64; 4] {
        a.map(|entry| entry * (factor % self.0) % self.0)
    }
    fn divide(&self, a: &[u64; 4], &inverse: &u64) -> [u64; 4] {
        self.scale(a, inverse)
    }

    fn divisor(&self, d: &[u64]) -> Option<u64> {
        let d = toom_testkit::residue(d, self.0) as u64;
        (1..self.0).find(|inverse| inverse * d % self.0 == 1)
    }
}

/// A ring that claims these costs, and counts its multiplications and its calls of `scale`.
pub struct Priced<'a, R> {
    ring: &'a R,
    multiply_cost: u32,
    scale_cost: u32,
    multiplications: Cell<usize>,
    scalings: Cell<usize>,
}

pub fn priced<R>(ring: &R, multiply_cost: u32, scale_cost: u32) -> Priced<'_, R> {
    Priced { ring, multiply_cost, scale_cost, multiplications: Cell::new(0), scalings: Cell::new(0) }
}

impl<R: Ring> Ring for Priced<'_, R> {
    type Element = R::Element;
    type Divisor = R::Divisor;

    fn zero(&self) -> R::Element {
        self.ring.zero()
    }
    fn add(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.ring.add(a, b)
    }
    fn subtract(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.ring.subtract(a, b)
    }
    fn multiply(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.multiplications.update(|count| count + 1);
        self.ring.multiply(a, b)
    }
    fn scale(&self, a: &R::Element, factor: u64) -> R::Element {
        self.scalings.update(|count| count + 1);
        self.ring.scale(a, factor)
    }
    fn divide(&self, a: &R::Element, d: &R::Divisor) -> R::Element {
        self.ring.divide(a, d)
    }
    fn divisor(&self, d: &[u64]) -> Option<R::Divisor> {
        self.ring.divisor(d)
    }
    fn multiply_cost(&self, _: &[R::Element], _: &[R::Element]) -> u32 {
        self.multiply_cost
    }
    fn scale_cost(&self) -> u32 {
        self.scale_cost
    }
}

fn schoolbook<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let coefficient = |power: usize| {
        let terms = (0..a.len()).filter_map(|i| Some(ring.multiply(&a[i], b.get(power.checked_sub(i)?)?)));
        terms.fold(ring.zero(), |sum, term| ring.add(&sum, &term))
    };
    (0..if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }).map(coefficient).collect()
}

fn check_every_kernel<R: Ring<Element: PartialEq + Debug>>(ring: &R, element: impl Fn(&mut Rng) -> R::Element) {
    // With the dearest multiplication, even the largest kernel runs wherever it saves one.
    let (mut rng, ring) = (rng(), &priced(ring, u32::MAX, 3));
    for (m, n) in [(0, 3), (3, 0), (1, 1), (2, 5), (4, 2), (16, 16), (33, 31), (90, 7), (9, 70)] {
        let [a, b] = [m, n].map(|len| (0..len).map(|_| element(&mut rng)).collect::<Vec<_>>());
        let expected = Ok(schoolbook(ring, &a, &b));
        macro_rules! check {
            ($module:ident) => {
                assert_eq!(
                    codegen_tests::$module::multiply_polynomials(ring, &a, &b),
                    expected,
                    "{} at {m} x {n}",
                    stringify!($module)
                )
            };
        }
        each_kernel!(check);
    }
}

#[test]
fn a_prime_field() {
    check_every_kernel(&Scalars::default(), |rng| -Scalar::from(rng.u128(..)).square());
}

#[test]
fn a_ring_that_does_not_commute() {
    check_every_kernel(&Matrices(65_537), |rng| [(); 4].map(|()| rng.u64(..65_537)));
}

#[test]
fn the_integers() {
    check_every_kernel(&Integers, |rng| BigInt::from(rng.i128(..)));
}

#[test]
fn every_pair_of_lengths_at_any_cost() {
    let (matrices, mut rng) = (Matrices(101), rng());
    let [a, b] = [(); 2].map(|()| [(); 28].map(|()| [(); 4].map(|()| rng.u64(..101))));
    let rings =
        [(0, 0), (5, 10), (40, 1), (u32::MAX, 1000)].map(|(multiply, scale)| priced(&matrices, multiply, scale));
    let (d4, d4x2) = (zuras4::divisor(&matrices).unwrap(), paired4x2::divisor(&matrices).unwrap());
    for (m, n) in (1..=a.len()).flat_map(|m| (1..=b.len()).map(move |n| (m, n))) {
        let (a, b) = (&a[..m], &b[..n]);
        let expected = schoolbook(&matrices, a, b);
        for ring in &rings {
            assert_eq!(zuras4::multiply_polynomials_with(ring, &d4, a, b), expected, "{m} x {n}");
            assert_eq!(paired4x2::multiply_polynomials_with(ring, &d4x2, a, b), expected, "{m} x {n}");
        }
    }
}

#[test]
fn the_costs_choose_the_method() {
    let (matrices, a) = (Matrices(101), [[1, 2, 3, 4]; 16]);
    let calls = |multiply_cost, scale_cost| {
        let ring = priced(&matrices, multiply_cost, scale_cost);
        assert_eq!(zuras4::multiply_polynomials(&ring, &a, &a), Ok(schoolbook(&matrices, &a, &a)));
        (ring.multiplications.get(), ring.scalings.get() > 0)
    };
    // One level of Karatsuba's, which saves additions too; two levels of the kernel; the same with its multiples made by additions.
    assert_eq!([calls(0, 1), calls(u32::MAX, 1), calls(u32::MAX, 100)], [(192, false), (49, true), (49, false)]);
}

#[test]
fn a_field_is_asked_for_one_inverse() {
    let (field, a) = (Scalars::default(), vec![Scalar::from(3); 100]);
    assert_eq!(zuras4::multiply_polynomials(&field, &a, &a).unwrap()[99], Scalar::from(900));
    assert_eq!(field.inversions.get(), 1);
    let d = zuras4::divisor(&field).unwrap();
    assert_eq!(zuras4::multiply_polynomials_with(&field, &d, &a, &a)[99], Scalar::from(900));
    assert_eq!(field.inversions.get(), 2);
}

#[test]
fn the_prime_in_the_way_is_named() {
    for (modulus, prime) in [(1 << 13, 2), (21, 3), (35, 5)] {
        let error = zuras4::multiply_polynomials(&Matrices(modulus), &[], &[]).unwrap_err();
        assert!(error.prime() == Some(prime) && error.to_string().contains(&format!("the prime {prime},")));
    }
    assert!(zuras4::divisor(&Matrices(49)).is_ok());
}

#[test]
fn the_steps_on_their_own() {
    let values = original3::evaluate(&Integers, &[7, 5, 3].map(BigInt::from));
    assert_eq!(values, [7, 15, 29, 49, 75].map(BigInt::from));
    let (d, products) = (original3::divisor(&Integers).unwrap(), [14, 135, 696, 2303, 5850].map(BigInt::from));
    assert_eq!(original3::interpolate(&Integers, &d, &products), [14, 31, 49, 29, 12].map(BigInt::from));
    assert_eq!(paired4x2::evaluate_second(&Integers, &[7, 5].map(BigInt::from)), [7, 5, 12, 2, 17].map(BigInt::from));
}

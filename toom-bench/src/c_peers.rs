//! GMP, FLINT and PQClean, behind safe functions.

use std::ffi::c_long;

use num_bigint::{BigInt, Sign};
#[cfg(feature = "c-peers")]
use {flint3_sys as _, gmp_mpfr_sys as _, pqcrypto_ntru as _};

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct FlintModulus([u64; 3]);

#[repr(C)]
pub struct FlintPolynomial {
    coefficients: *mut c_long,
    allocated: c_long,
    len: c_long,
}

/// Room for the longest of NTRU's polynomials, padded to 32 coefficients.
#[repr(C, align(32))]
pub struct NtruPolynomial(pub [u16; 832]);

/// One of NTRU's rings, modulo 2^`bits` and x^`len` - 1.
#[derive(Clone, Copy)]
pub struct NtruRing {
    pub len: usize,
    pub bits: u32,
    pqclean: unsafe extern "C" fn(*mut NtruPolynomial, *const NtruPolynomial, *const NtruPolynomial),
}

unsafe extern "C" {
    fn __gmpn_mul(out: *mut u64, long: *const u64, long_len: c_long, short: *const u64, short_len: c_long) -> u64;
    fn __gmpn_sqr(out: *mut u64, a: *const u64, len: c_long);
    fn __gmpn_sec_mul(out: *mut u64, a: *const u64, a_len: c_long, b: *const u64, b_len: c_long, scratch: *mut u64);
    fn __gmpn_sec_mul_itch(a_len: c_long, b_len: c_long) -> c_long;
    fn flint_mpn_mul(out: *mut u64, long: *const u64, long_len: c_long, short: *const u64, short_len: c_long) -> u64;
    fn flint_mpn_sqr(out: *mut u64, a: *const u64, len: c_long);
    fn nmod_init(prepared: *mut FlintModulus, modulus: u64);
    fn _nmod_poly_mul(
        out: *mut u64,
        long: *const u64,
        long_len: c_long,
        short: *const u64,
        short_len: c_long,
        modulus: FlintModulus,
    );
    fn fmpz_poly_init(polynomial: *mut FlintPolynomial);
    fn fmpz_poly_clear(polynomial: *mut FlintPolynomial);
    fn fmpz_poly_set_coeff_fmpz(polynomial: *mut FlintPolynomial, power: c_long, value: *const c_long);
    fn fmpz_poly_fit_length(polynomial: *mut FlintPolynomial, len: c_long);
    fn _fmpz_poly_mul(out: *mut c_long, long: *const c_long, long_len: c_long, short: *const c_long, short_len: c_long);
    fn fmpz_poly_equal(a: *const FlintPolynomial, b: *const FlintPolynomial) -> i32;
    fn fmpz_set_signed_ui_array(value: *mut c_long, limbs: *const u64, len: c_long);
    fn fmpz_clear(value: *mut c_long);
}

macro_rules! ntru_rings {
    ($($function:ident: $len:literal, $bits:literal;)*) => {
        unsafe extern "C" {
            $(fn $function(out: *mut NtruPolynomial, a: *const NtruPolynomial, b: *const NtruPolynomial);)*
        }
        pub const NTRU_RINGS: &[NtruRing] = &[$(NtruRing { len: $len, bits: $bits, pqclean: $function }),*];
    };
}

/// PQClean's name in a table. It has vector code for NTRU only on x86-64.
pub const PQCLEAN: &str = if cfg!(target_arch = "x86_64") { "PQClean" } else { "PQClean's portable C" };

#[cfg(not(target_arch = "x86_64"))]
ntru_rings! {
    PQCLEAN_NTRUHPS2048509_CLEAN_poly_Rq_mul: 509, 11;
    PQCLEAN_NTRUHPS2048677_CLEAN_poly_Rq_mul: 677, 11;
    PQCLEAN_NTRUHRSS701_CLEAN_poly_Rq_mul: 701, 13;
    PQCLEAN_NTRUHPS4096821_CLEAN_poly_Rq_mul: 821, 12;
}

#[cfg(target_arch = "x86_64")]
ntru_rings! {
    PQCLEAN_NTRUHPS2048509_AVX2_poly_Rq_mul: 509, 11;
    PQCLEAN_NTRUHPS2048677_AVX2_poly_Rq_mul: 677, 11;
    PQCLEAN_NTRUHRSS701_AVX2_poly_Rq_mul: 701, 13;
    PQCLEAN_NTRUHPS4096821_AVX2_poly_Rq_mul: 821, 12;
}

/// GMP's product for secrets, on operands of `len` limbs.
pub fn gmp_for_secrets(len: usize) -> impl Fn(&mut [u64], &[u64], &[u64]) {
    // SAFETY: this only computes a length.
    assert_eq!(unsafe { __gmpn_sec_mul_itch(len as _, len as _) }, 0, "mpn_sec_mul needs scratch");
    move |out, a, b| {
        assert!(len > 0 && a.len() == len && b.len() == len && out.len() == 2 * len);
        // SAFETY: the lengths are as the library asks, and it needs no scratch.
        unsafe { __gmpn_sec_mul(out.as_mut_ptr(), a.as_ptr(), len as _, b.as_ptr(), len as _, std::ptr::null_mut()) }
    }
}

macro_rules! integer_peer {
    ($name:ident, $multiply:ident, $square:ident) => {
        /// One slice twice is squared.
        #[inline(always)]
        pub fn $name(out: &mut [u64], long: &[u64], short: &[u64]) {
            assert!(out.len() == long.len() + short.len() && long.len() >= short.len() && !short.is_empty());
            // SAFETY: the lengths are as the library asks.
            unsafe {
                if std::ptr::eq(long, short) {
                    $square(out.as_mut_ptr(), long.as_ptr(), long.len() as c_long);
                } else {
                    $multiply(
                        out.as_mut_ptr(),
                        long.as_ptr(),
                        long.len() as c_long,
                        short.as_ptr(),
                        short.len() as c_long,
                    );
                }
            }
        }
    };
}

integer_peer!(gmp, __gmpn_mul, __gmpn_sqr);
integer_peer!(flint, flint_mpn_mul, flint_mpn_sqr);

impl FlintModulus {
    pub fn new(modulus: u64) -> Self {
        assert!(modulus > 0);
        let mut prepared = Self::default();
        // SAFETY: the struct has `nmod_t`'s three words.
        unsafe { nmod_init(&mut prepared, modulus) };
        prepared
    }

    pub fn multiply(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        assert!(out.len() + 1 == long.len() + short.len() && long.len() >= short.len() && !short.is_empty());
        // SAFETY: the lengths are as the library asks.
        unsafe {
            _nmod_poly_mul(
                out.as_mut_ptr(),
                long.as_ptr(),
                long.len() as c_long,
                short.as_ptr(),
                short.len() as c_long,
                self,
            )
        }
    }
}

impl FlintPolynomial {
    pub fn new(coefficients: &[BigInt]) -> Self {
        let mut polynomial = Self { coefficients: std::ptr::null_mut(), allocated: 0, len: 0 };
        // SAFETY: the struct has `fmpz_poly_t`'s layout.
        unsafe { fmpz_poly_init(&mut polynomial) };
        for (power, coefficient) in coefficients.iter().enumerate() {
            let mut bytes = coefficient.to_signed_bytes_le();
            bytes.resize(bytes.len().next_multiple_of(8), if coefficient.sign() == Sign::Minus { 0xff } else { 0 });
            let limbs: Vec<u64> = bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect();
            let mut value = 0;
            // SAFETY: zero is a valid `fmpz`, and there is at least one limb.
            unsafe {
                fmpz_set_signed_ui_array(&mut value, limbs.as_ptr(), limbs.len() as c_long);
                fmpz_poly_set_coeff_fmpz(&mut polynomial, power as c_long, &value);
                fmpz_clear(&mut value);
            }
        }
        polynomial
    }

    /// Keeps its coefficients' memory from one product to the next. Neither operand is zero.
    pub fn set_to_product(&mut self, a: &Self, b: &Self) {
        let (long, short, len) =
            (if a.len < b.len { b } else { a }, if a.len < b.len { a } else { b }, a.len + b.len - 1);
        assert!(short.len > 0 && self.len <= len);
        // SAFETY: all three were made by `new`, and the product has room.
        unsafe {
            if self.allocated < len {
                fmpz_poly_fit_length(self, len);
            }
            _fmpz_poly_mul(self.coefficients, long.coefficients, long.len, short.coefficients, short.len);
        }
        self.len = len;
    }
}

impl PartialEq for FlintPolynomial {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: both were made by `new`.
        unsafe { fmpz_poly_equal(self, other) != 0 }
    }
}

impl Drop for FlintPolynomial {
    fn drop(&mut self) {
        // SAFETY: it was made by `new`.
        unsafe { fmpz_poly_clear(self) }
    }
}

impl NtruRing {
    /// PQClean's product, right in its low `bits`.
    pub fn multiply(self, out: &mut NtruPolynomial, a: &NtruPolynomial, b: &NtruPolynomial) {
        #[cfg(target_arch = "x86_64")]
        assert!(is_x86_feature_detected!("avx2"));
        // SAFETY: the processor has what the routine needs, and the type has PQClean's alignment and at least its size.
        unsafe { (self.pqclean)(out, a, b) }
    }
}

//! The x86-64 back ends, and the choice among them.

#![cfg_attr(toom_avx512_model, allow(unused_unsafe, reason = "the model's intrinsics are safe"))]

#[macro_use]
mod as_written;
mod adx;
mod adx_reduction;
mod avx2;
mod avx2_digits;
mod avx512;
mod detect;
mod ifma;
mod ifma_digits;
mod point_lanes;
pub(super) mod residues;
mod shortcut;

#[cfg_attr(toom_avx512_model, path = "model.rs")]
mod zmm;

pub(crate) use self::{
    avx2::Avx2,
    avx512::Avx512,
    detect::{BACKENDS as POSSIBLE_BEST, best_backend},
    point_lanes::{HAS_LANES, in_lanes},
    shortcut::Shortcut,
};
use crate::arch::{Backend, Cpu, portable, settle, two_planes};

/// Evaluates `body` with `simd` bound to the processor's vector type.
macro_rules! with_simd {
    ($cpu:expr, |$simd:ident| $body:expr) => {
        if let Some($simd) = $crate::arch::x86_64::Avx512::of($cpu) {
            $body
        } else if let Some($simd) = $crate::arch::x86_64::Avx2::of($cpu) {
            $body
        } else {
            let $simd = $crate::arch::Portable;
            $body
        }
    };
}
pub(crate) use with_simd;

/// The vector type that the digit kernels run on. AVX-512 uses them too.
pub type Vectors = Avx2;

/// On x86-64 the portable back end uses wide digits instead.
pub(crate) const PORTABLE_HAS_LANE_DIGITS: bool = false;

#[inline]
pub(crate) fn vectors(cpu: Cpu) -> Option<Vectors> {
    Avx2::of(cpu)
}

/// Up to these lengths, for products and for squares, straight `mulx` code runs even where there is IFMA.
const LONGEST_WITHOUT_IFMA: [usize; 2] = [9, 11];

/// The schoolbook product, for `long` no shorter than `short`.
pub(crate) fn basecase(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    schoolbook::<false>(cpu, out, long, short);
}

/// The same, with no branch that depends on the value of a limb.
pub(crate) fn secret_basecase(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    schoolbook::<true>(cpu, out, long, short);
}

#[inline(always)]
fn schoolbook<const SECRET: bool>(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    assert!(out.len() == long.len() + short.len() && long.len() >= short.len());
    let is_square = core::ptr::eq(long, short);
    // SAFETY: the assembly runs only after `has_adx`, the last back end has IFMA
    // and VBMI, and the lengths are as asserted and as each guard requires.
    unsafe {
        // Unoptimised, IFMA is some 50 times slower than the assembly.
        let has_ifma = cpu.backend() == Backend::Avx512Ifma && !cfg!(toom_unoptimised);
        match cpu.backend() {
            backend if backend == Backend::Portable || !detect::has_adx() || short.is_empty() => {
                portable::schoolbook(out, long, short)
            }
            _ if long.len() <= LONGEST_WITHOUT_IFMA[usize::from(is_square)] => {
                adx::multiply(out.as_mut_ptr(), long, short)
            }
            _ if has_ifma && is_square && long.len() <= ifma::MOST_LIMBS => ifma::square::<SECRET>(out, long),
            _ if has_ifma && ifma::suits(long.len(), short.len()) => ifma::multiply::<SECRET>(out, long, short),
            _ => adx::multiply(out.as_mut_ptr(), long, short),
        }
    }
}

/// Returns `memory`, or panics if it does not hold eight columns of so many rows.
#[inline(always)]
fn matrix<T>(memory: &[T], rows: usize, stride: usize) -> &[T] {
    assert!((rows - 1).saturating_mul(stride).saturating_add(8) <= memory.len());
    memory
}

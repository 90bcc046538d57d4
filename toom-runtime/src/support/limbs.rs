//! Linear-time operations on slices of limbs.

use crate::arch::{Carries, simd::Simd, straight::Cut};

/// `limbs` without its high zeros.
#[inline]
pub(crate) fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// Up to `len` items from `start`, which may lie past the end.
#[inline(always)]
pub(crate) fn window<T>(items: &[T], start: usize, len: usize) -> &[T] {
    let rest = items.after(start.min(items.len()));
    rest.part(0, len.min(rest.len()))
}

/// Adds as much of `addend` as `sum` is long, and returns the carry.
#[inline]
pub(crate) fn add_into(sum: &mut [u64], addend: &[u64]) -> bool {
    let (low, high) = sum.split_at_mut(addend.len().min(sum.len()));
    let mut carry = false;
    for (limb, &other) in low.iter_mut().zip(addend) {
        (*limb, carry) = limb.add_carry(other, carry);
    }
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = limb.overflowing_add(1);
    }
    carry
}

/// Negates in two's complement.
#[inline(always)]
pub(crate) fn negate<S: Simd>(simd: S, limbs: &mut [u64]) {
    let Some(lowest) = limbs.iter().position(|&limb| limb != 0) else { return };
    let negated = limbs[lowest].wrapping_neg();
    let mut blocks = limbs[lowest..].chunks_exact_mut(S::LANES);
    for block in &mut blocks {
        simd.store(block, simd.sub(simd.splat(u64::MAX), simd.load(block)));
    }
    let rest = blocks.into_remainder();
    simd.store_some(rest, simd.sub(simd.splat(u64::MAX), simd.load_some(rest)));
    limbs[lowest] = negated;
}

/// Writes `a + b + carry` and returns the carry. All three have one length, but `b` may be empty.
#[inline(always)]
pub(crate) fn add<S: Simd>(simd: S, sum: &mut [u64], a: &[u64], b: &[u64], mut carry: u32) -> u32 {
    let whole = sum.len() - sum.len() % S::LANES;
    let blocks = sum.chunks_exact_mut(S::LANES).zip(a.chunks_exact(S::LANES));
    if b.is_empty() {
        for (sum, a) in blocks {
            simd.store(sum, simd.add_limbs(simd.load(a), simd.splat(0), &mut carry));
            carry >>= S::LANES;
        }
    } else {
        for ((sum, a), b) in blocks.zip(b.chunks_exact(S::LANES)) {
            simd.store(sum, simd.add_limbs(simd.load(a), simd.load(b), &mut carry));
            carry >>= S::LANES;
        }
    }
    let rest = &mut sum[whole..];
    if !rest.is_empty() {
        let (a, b) = (simd.load_some(&a[whole..]), simd.load_some(window(b, whole, S::LANES)));
        simd.store_some(rest, simd.add_limbs(a, b, &mut carry));
        carry = carry >> rest.len() & 1;
    }
    carry
}

/// The operands, the longer first.
#[inline(always)]
pub(crate) fn by_length<'a, T>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}

/// Builds a product from those of the slices of `long`. `saved` is as long as the other operand.
pub(crate) fn in_slices(
    out: &mut [u64],
    long: &[u64],
    slice_len: usize,
    saved: &mut [u64],
    multiply: &mut dyn FnMut(&mut [u64], &[u64]),
) {
    for (index, slice) in long.chunks(slice_len).enumerate() {
        let out = &mut out[index * slice_len..][..slice.len() + saved.len()];
        if index == 0 {
            multiply(out, slice);
        } else {
            saved.copy_from_slice(&out[..saved.len()]);
            multiply(out, slice);
            add_into(out, saved);
        }
    }
}

/// Adds a signed number below 2^126 in magnitude, and returns what passes the top limb.
#[inline]
pub(crate) fn add_signed(limbs: &mut [u64], mut addend: i128) -> i128 {
    for (index, limb) in limbs.iter_mut().enumerate() {
        addend += i128::from(*limb);
        (*limb, addend) = (addend as u64, addend >> 64);
        // It always adds to two limbs, since a branch after the first would be hard to predict.
        if index > 0 && addend == 0 {
            break;
        }
    }
    addend
}

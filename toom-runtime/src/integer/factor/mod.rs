//! An operand that is transformed once for many products, and differences c - a b that are known to be short.
//!
//! A short difference is fixed by its remainder modulo B^n + 1, which the FFT gives, or modulo B^n - 1, which the NTT
//! does. Here B = 2^64, and n need only be as long as the difference.
//!
//! Its functions are `#[inline]`, so that a program that only multiplies does not compile them.

#[cfg(all(test, feature = "std"))]
mod tests;

use alloc::vec::Vec;

use super::engine::Engine;
use crate::{
    arch::{Portable, simd::WIDEST},
    fft::limbs::Wraparound,
    ntt,
    support::{
        error::{Error, product_len},
        limbs::{add_into, add_signed, negate},
        scratch::{aligned, allocate, with_scratch},
    },
};

impl Engine<'_> {
    /// Writes c - a b in two's complement, given that |c - a b| < B^`out.len()` / 2.
    #[inline]
    pub(crate) fn difference(self, out: &mut [u64], c: &[u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let total = product_len(a.len(), b.len())?;
        // A wraparound product that saves less than an eighth is no faster than the ladder's.
        if let Some(ring) = Ring::new(self, [a.len(), b.len()], out.len(), false)
            && ring.len < total - total / 8
        {
            return Kept::new(self, ring, b)?.difference(self, out, c, a);
        }
        let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
        with_scratch(a.len() + b.len(), |product| {
            self.multiply_allocating(product, a, b)?;
            let len = out.len().min(product.len());
            out[..len].copy_from_slice(&product[..len]);
            out[len..].fill(0);
            negate(Portable, out);
            add_into(out, c);
            Ok(())
        })?
    }
}

/// An operand b, for many products.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    limbs: Vec<u64>,
    /// The longest other operand that `kept` is exact for.
    a_len: usize,
    kept: Option<Kept>,
}

impl Factor {
    /// Prepares b for other operands of up to `a_len` limbs, and results of up to `out_len`. Longer ones still give the
    /// right result, but do not use the kept transform.
    #[inline]
    pub(crate) fn new(engine: Engine<'_>, b: &[u64], a_len: usize, out_len: usize) -> Result<Self, Error> {
        product_len(a_len, b.len())?;
        let mut limbs = allocate(b.len())?;
        limbs.copy_from_slice(b);
        let kept = Ring::new(engine, [a_len, b.len()], out_len, true).map(|ring| Kept::new(engine, ring, b));
        Ok(Self { limbs, a_len, kept: kept.transpose()? })
    }

    #[inline]
    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The kept transform, if it is exact for this operand, and the operand has at least a quarter of the length that
    /// it was made for.
    #[inline]
    fn kept_for(&self, a: &[u64], out: &[u64]) -> Option<&Kept> {
        self.kept.as_ref().filter(|kept| (self.a_len / 4..=self.a_len).contains(&a.len()) && out.len() <= kept.ring.len)
    }

    /// Writes a b. `out` is as long as both together.
    #[inline]
    pub(crate) fn multiply(&self, engine: Engine<'_>, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        let Some(kept) = self.kept_for(a, out) else { return engine.multiply_allocating(out, a, &self.limbs) };
        with_scratch(kept.ring.scratch_len(), |scratch| {
            // Only a product of all n limbs can have wrapped round, by the borrow of its top digits.
            let carry = kept.multiply(engine, out, a, scratch);
            if out.len() == kept.ring.len {
                add_signed(out, kept.ring.sign() * carry);
            }
        })
    }

    /// As [`Engine::difference`].
    #[inline]
    pub(crate) fn difference(&self, engine: Engine<'_>, out: &mut [u64], c: &[u64], a: &[u64]) -> Result<(), Error> {
        match self.kept_for(a, out) {
            Some(kept) => kept.difference(engine, out, c, a),
            None => engine.difference(out, c, a, &self.limbs),
        }
    }
}

/// The integers modulo B^n + 1 or B^n - 1.
#[derive(Clone, Copy, Debug)]
struct Ring {
    /// n.
    len: usize,
    method: Method,
}

#[derive(Clone, Copy, Debug)]
enum Method {
    Fft(Wraparound),
    Ntt(ntt::Plan),
}

impl Ring {
    /// A ring for operands of these lengths with n >= `least`, if it beats the methods below the transform.
    #[inline]
    fn new(engine: Engine<'_>, [a, b]: [usize; 2], least: usize, is_kept: bool) -> Option<Self> {
        let (long, short) = (a.max(b), a.min(b));
        let least = least.max(long + 1);
        // The transform starts lower by the share of a whole product's work that is saved.
        let work = least as f64 / (long + short) as f64 * if is_kept { 2.0 / 3.0 } else { 1.0 };
        if short == 0 || (short as f64) < engine.ladder.ntt_start() as f64 * work || least / short > 8 {
            return None;
        }
        if engine.may_take_fft(least)
            && let Some(wraparound) = Wraparound::covering(engine.cpu, least, long, short)
        {
            return Some(Self { len: wraparound.len(), method: Method::Fft(wraparound) });
        }
        let (plan, len) = ntt::Plan::wrapping(least, long, short);
        Some(Self { len, method: Method::Ntt(if engine.is_threaded { plan.with_threads(0, 0) } else { plan }) })
    }

    /// The value of B^n in this ring: -1 or 1.
    #[inline]
    fn sign(&self) -> i128 {
        if matches!(self.method, Method::Fft(_)) { -1 } else { 1 }
    }

    /// One transform, and room to align it.
    #[inline]
    fn scratch_len(&self) -> usize {
        let words = match self.method {
            Method::Fft(wraparound) => wraparound.words(),
            Method::Ntt(plan) => plan.transform_len(),
        };
        words + WIDEST - 1
    }
}

/// The transform of b.
#[derive(Clone, Debug)]
struct Kept {
    ring: Ring,
    memory: Vec<u64>,
    /// The offset of the transform in its memory. It is aligned to a cache line, except in a clone.
    start: usize,
}

/// The most limbs by which the NTT's sum of coefficients passes n.
const OVERFLOW: usize = 3;

impl Kept {
    #[inline]
    fn new(engine: Engine<'_>, ring: Ring, b: &[u64]) -> Result<Self, Error> {
        let mut memory = allocate(ring.scratch_len())?;
        // `clone` reads the whole vector, so all of it is initialised.
        memory[..WIDEST].fill(0);
        memory[ring.scratch_len() - WIDEST..].fill(0);
        let values = aligned(&mut memory);
        match ring.method {
            Method::Fft(wraparound) => wraparound.transform(values, b),
            Method::Ntt(plan) => plan.keep(engine.cpu, values, b),
        }
        Ok(Self { ring, start: ring.scratch_len() - values.len(), memory })
    }

    /// Writes the low limbs of a number that is congruent to a b. For the FFT, that is up to n limbs, and if it is n,
    /// this returns the rest over B^n.
    #[inline]
    fn multiply(&self, engine: Engine<'_>, out: &mut [u64], a: &[u64], scratch: &mut [u64]) -> i128 {
        let (kept, values) = (&self.memory[self.start..], aligned(scratch));
        match self.ring.method {
            Method::Fft(wraparound) => {
                wraparound.transform(values, a);
                wraparound.multiply(values, Some(kept));
                wraparound.finish(out, values).into()
            }
            Method::Ntt(plan) => {
                plan.carry(engine.cpu, plan.multiply_by_kept(engine.cpu, a, kept, values), out);
                0
            }
        }
    }

    #[inline]
    fn difference(&self, engine: Engine<'_>, out: &mut [u64], c: &[u64], a: &[u64]) -> Result<(), Error> {
        let (len, sign) = (self.ring.len, self.ring.sign());
        with_scratch(len + OVERFLOW + self.ring.scratch_len(), |scratch| {
            let (product, scratch) = scratch.split_at_mut(len + OVERFLOW);
            product[len..].fill(0);
            let mut carry = self.multiply(engine, product, a, scratch);
            // From here on, x + carry B^n is congruent to a b, and then to a b - c.
            let (x, overflow) = product.split_at_mut(len);
            carry += i128::from(add_into(x, overflow));
            for (index, run) in c.chunks(len).enumerate() {
                carry += if sign < 0 && index % 2 == 1 { add_into(x, run).into() } else { -subtract(x, run) };
            }
            // With x read in two's complement, what is left of the carry moves it by at most one.
            carry = add_signed(x, sign * carry);
            carry += i128::from(x[len - 1] >> 63);
            out.copy_from_slice(&x[..out.len()]);
            add_signed(out, sign * carry);
            negate(Portable, out);
        })
    }
}

/// Subtracts a number that is no longer, and returns the borrow.
#[inline]
fn subtract(limbs: &mut [u64], other: &[u64]) -> i128 {
    let ((low, high), mut borrow) = (limbs.split_at_mut(other.len()), false);
    for (limb, &other) in low.iter_mut().zip(other) {
        let (difference, first) = limb.overflowing_sub(other);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (*limb, borrow) = (difference, first | second);
    }
    -add_signed(high, -i128::from(borrow))
}

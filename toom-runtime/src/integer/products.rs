//! Products that find their own memory.

use alloc::vec::Vec;

use crate::{
    arch::{Cpu, Shortcut},
    integer::{
        built_in,
        engine::{Engine, Method, check_lengths},
    },
    kernel::Kernel,
    support::{
        error::{Error, or_panic, product_len},
        limbs::{by_length, trimmed},
        scratch::{allocate, with_scratch},
    },
};

/// Returns `a` times `b`, with no high zero limbs; zero is empty.
///
/// ```
/// assert_eq!(toom_runtime::multiply(&[u64::MAX], &[2, 0, 0]), [u64::MAX - 1, 1]);
/// ```
///
/// # Panics
///
/// Where [`try_multiply`] returns an error.
#[inline]
#[track_caller]
pub fn multiply(a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(try_multiply(a, b))
}

/// Returns the square of `a`, with no high zero limbs. It panics as [`multiply`] does.
#[inline]
#[track_caller]
pub fn square(a: &[u64]) -> Vec<u64> {
    multiply(a, a)
}

/// Returns `a` times `b`, with no high zero limbs.
///
/// # Errors
///
/// [`Error::TooLong`] past [`MAX_PRODUCT_LEN`](crate::MAX_PRODUCT_LEN), and
/// [`Error::OutOfMemory`] if an allocation fails.
pub fn try_multiply(a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
    product(Shortcut::best(), a, b, |out, a, b| {
        Shortcut::remember_best();
        built_in_engine(a, b).multiply_allocating(out, a, b)
    })
}

/// Writes `a` times `b` to `out`. It allocates scratch at most once, and not for short operands.
///
/// # Panics
///
/// Unless `out.len() == a.len() + b.len()`, and where [`try_multiply`] returns an error.
#[inline]
#[track_caller]
pub fn multiply_into(out: &mut [u64], a: &[u64], b: &[u64]) {
    #[inline(never)]
    #[track_caller]
    fn by_ladder(out: &mut [u64], a: &[u64], b: &[u64]) {
        check_lengths(out, a, b);
        Shortcut::remember_best();
        or_panic(built_in_engine(a, b).multiply_allocating(out, a, b));
    }
    if !Shortcut::best().multiply(out, a, b) {
        by_ladder(out, a, b);
    }
}

/// Writes the square of `a` to `out`.
///
/// # Panics
///
/// Unless `out.len() == 2 * a.len()`, and where [`try_multiply`] returns an error.
#[inline]
#[track_caller]
pub fn square_into(out: &mut [u64], a: &[u64]) {
    multiply_into(out, a, a);
}

/// [`multiply`], with `kernel` at the top level.
#[track_caller]
pub fn product_by(kernel: &Kernel, a: &[u64], b: &[u64]) -> Vec<u64> {
    or_panic(product(Shortcut::NONE, a, b, |out, a, b| built_in_engine(a, b).multiply_by(kernel, out, a, b)))
}

/// [`multiply_into`], with `kernel` at the top level.
#[track_caller]
pub fn multiply_by(kernel: &Kernel, out: &mut [u64], a: &[u64], b: &[u64]) {
    check_lengths(out, a, b);
    or_panic(built_in_engine(a, b).multiply_by(kernel, out, a, b));
}

#[inline]
pub(crate) fn built_in_engine(a: &[u64], b: &[u64]) -> Engine<'static> {
    let cpu = Cpu::best();
    Engine::new(cpu, built_in::pruned(cpu), a, b)
}

/// Trims the operands, fills a new vector by the shortcut or else by `multiply`, and trims the product.
#[inline]
pub(crate) fn product(
    shortcut: Shortcut,
    a: &[u64],
    b: &[u64],
    multiply: impl FnOnce(&mut [u64], &[u64], &[u64]) -> Result<(), Error>,
) -> Result<Vec<u64>, Error> {
    let (a, b) = (trimmed(a), trimmed(b));
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let mut out = allocate(product_len(a.len(), b.len())?)?;
    if !shortcut.multiply(&mut out, a, b) {
        multiply(&mut out, a, b)?;
    }
    out.truncate(trimmed(&out).len());
    Ok(out)
}

impl Engine<'_> {
    #[inline]
    pub(crate) fn multiply_allocating(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let (long, short) = by_length(a, b);
        if self.ladder.is_basecase(short.len()) {
            self.basecase(out, long, short);
            return Ok(());
        }
        self.climb_allocating(out, long, short)
    }

    #[inline(never)]
    fn climb_allocating(self, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<(), Error> {
        product_len(long.len(), short.len())?;
        let most = self.ladder.scratch_len(long.len(), short.len());
        let method = self.choose(long.len(), short.len(), core::ptr::eq(long, short), most);
        let needed = match method {
            Method::Basecase => 0,
            Method::Transform(plan) => plan.scratch_len(),
            Method::Lanes(level) => level.scratch_len(),
            Method::Halves | Method::Limbs(..) | Method::Slices(_) => most,
        };
        with_scratch(needed, |scratch| self.run(method, out, long, short, scratch))
    }

    /// Runs `kernel` at the top level if each operand has a limb for each of its pieces.
    pub(crate) fn multiply_by(self, kernel: &Kernel, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let (long, short) = by_length(a, b);
        if long.len() < kernel.pieces().0 || short.len() < kernel.pieces().1 {
            return self.multiply_allocating(out, long, short);
        }
        product_len(long.len(), short.len())?;
        if let Some(level) = self.in_lanes(kernel, long.len(), short.len(), core::ptr::eq(long, short)) {
            return with_scratch(level.scratch_len(), |scratch| level.run(out, long, short, scratch));
        }
        let layout = kernel.layout(long.len(), short.len());
        with_scratch(self.scratch_under(layout), |scratch| kernel.run(&self, layout, out, long, short, scratch))
    }
}

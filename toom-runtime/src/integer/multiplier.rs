//! A ladder of methods on a back end, as a value.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{
    arch::{Backend, Cpu, Shortcut},
    integer::{
        built_in,
        engine::{Engine, check_lengths},
        ladder::{Digits, Ladder, Ladders, NEVER},
    },
    kernel::Kernel,
    support::error::{Error, or_panic, pinned, product_len},
};

/// Chooses a method for each size: the basecase, then Toom kernels, then the transform, which is an FFT or an NTT. The
/// basecase needs no scratch. It is the schoolbook product, and on most back ends Karatsuba's method on digits from
/// some 20 limbs to 500.
///
/// A threshold counts the limbs of the shorter operand. Among the kernels whose threshold is reached and whose split
/// suits the operands' ratio, the one with the highest threshold runs. No ladder can make a product wrong. `Display`
/// writes the multiplier as a tuning file.
///
/// ```
/// use toom_runtime::{Multiplier, toom};
///
/// toom!(k = 6, points = integer);
///
/// # fn main() -> Result<(), toom_runtime::Error> {
/// let multiplier = Multiplier::new().without_transform().with_kernel(&tc6::KERNEL, 2000)?;
/// let (a, b) = (vec![7; 3000], vec![9; 2900]);
/// let mut out = vec![0; a.len() + b.len()];
/// let mut scratch = vec![0; multiplier.scratch_len(a.len(), b.len())];
/// multiplier.multiply_with_scratch(&mut out, &a, &b, &mut scratch);
/// assert_eq!(out[..2], [63, 126]);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiplier {
    pub(crate) cpu: Cpu,
    pub(crate) ladders: Ladders,
    pub(crate) is_threaded: bool,
    /// It follows from the back end and the ladders: see `with_ladders`.
    shortcut: Shortcut,
}

impl Default for Multiplier {
    fn default() -> Self {
        Self::new()
    }
}

impl Multiplier {
    /// What the free functions use: the best back end, with its built-in ladder.
    pub fn new() -> Self {
        Self::on(Cpu::best())
    }

    /// Pins a back end, with its built-in ladder.
    ///
    /// # Errors
    ///
    /// [`Error::BackendUnavailable`] if this processor cannot run it.
    pub fn for_backend(backend: Backend) -> Result<Self, Error> {
        pinned(backend).map(Self::on)
    }

    pub(crate) fn on(cpu: Cpu) -> Self {
        Self::from_ladders(cpu, built_in::ladders(cpu).clone())
    }

    /// As `new`, for the free functions. It links only the kernels that it runs.
    #[cfg(feature = "alloc")]
    pub(crate) fn pruned() -> Self {
        let cpu = Cpu::best();
        Self::from_ladders(cpu, built_in::pruned(cpu).clone())
    }

    pub(crate) fn from_ladders(cpu: Cpu, ladders: Ladders) -> Self {
        let is_clear = ladders.iter().all(|ladder| ladder.is_schoolbook(Shortcut::LONGEST));
        let shortcut = if is_clear { Shortcut::of(cpu) } else { Shortcut::NONE };
        Self { cpu, ladders, is_threaded: false, shortcut }
    }

    /// Replaces the ladders. Every change goes through here, because a low threshold must also turn the shortcut off.
    fn with_ladders(&self, ladders: Ladders) -> Self {
        Self { is_threaded: self.is_threaded, ..Self::from_ladders(self.cpu, ladders) }
    }

    /// The back end that this multiplier runs on.
    pub fn backend(&self) -> Backend {
        self.cpu.backend()
    }

    /// The length from which `kernel` is on the ladder for products, if it is.
    pub fn threshold(&self, kernel: &Kernel) -> Option<usize> {
        self.ladders[0].rungs().find(|rung| rung.kernel == kernel).map(|rung| rung.from)
    }

    /// Empties the ladder, so that only the basecase and what is added afterwards run.
    #[must_use]
    pub fn basecase_only(self) -> Self {
        self.with_ladders(self.ladders.each_ref().map(|ladder| Ladder::on(Digits::from(ladder.digits().from))))
    }

    /// Adds a kernel for products and squares, from `from_limbs` up. A threshold below 4 counts as 4.
    ///
    /// # Errors
    ///
    /// [`Error::LadderFull`] past 24 kernels.
    pub fn with_kernel(mut self, kernel: &'static Kernel, from_limbs: usize) -> Result<Self, Error> {
        for ladder in &mut self.ladders {
            ladder.add(kernel, from_limbs)?;
            ladder.end_digits_at(from_limbs);
        }
        Ok(self.with_ladders(self.ladders.clone()))
    }

    /// Uses the transform from `from_limbs` up, ahead of every kernel. If one operand is much longer, the transform
    /// starts as early as an eighth of that, though this never takes it below 100 limbs.
    #[must_use]
    pub fn with_transform(mut self, from_limbs: usize) -> Self {
        for ladder in &mut self.ladders {
            ladder.set_transform(from_limbs);
            ladder.end_digits_at(from_limbs);
        }
        self.with_ladders(self.ladders.clone())
    }

    /// Uses Toom kernels at every size above the basecase.
    #[must_use]
    pub fn without_transform(self) -> Self {
        self.with_transform(NEVER)
    }

    /// Spreads large products over the current rayon pool. The results do not change.
    #[cfg(feature = "rayon")]
    #[must_use]
    pub fn with_threads(self) -> Self {
        Self { is_threaded: true, ..self }
    }

    /// The scratch that suffices for a product or square of these lengths, and for any shorter
    /// one. It is at most five times their sum, and saturates at `usize::MAX`.
    pub fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        let [products, squares] = &self.ladders;
        let (long, short) = (a_len.max(b_len), a_len.min(b_len));
        products.scratch_len(long, short).max(squares.scratch_len(short, short))
    }

    /// Writes `a` times `b` to `out` without allocating. Pass one slice twice to square it.
    /// What `scratch` holds does not matter.
    ///
    /// # Panics
    ///
    /// Unless `out.len() == a.len() + b.len()` and `scratch` has [`scratch_len`](Self::scratch_len) limbs.
    #[track_caller]
    pub fn multiply_with_scratch(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        // Such a product needs no scratch on either ladder.
        if self.shortcut.multiply(out, a, b) {
            return;
        }
        check_lengths(out, a, b);
        or_panic(product_len(a.len(), b.len()));
        let (needed, given) = (self.scratch_len(a.len(), b.len()), scratch.len());
        assert!(given >= needed, "the scratch has {given} limbs, but scratch_len asks for {needed}");
        self.engine(a, b).multiply(out, a, b, scratch);
    }

    #[inline]
    pub(crate) fn engine(&self, a: &[u64], b: &[u64]) -> Engine<'_> {
        Engine { is_threaded: self.is_threaded, ..Engine::new(self.cpu, &self.ladders, a, b) }
    }
}

#[cfg(feature = "alloc")]
impl Multiplier {
    /// As [`multiply`](crate::multiply), on this ladder.
    #[track_caller]
    pub fn multiply(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        or_panic(self.try_multiply(a, b))
    }

    /// As [`square`](crate::square), on this ladder.
    #[track_caller]
    pub fn square(&self, a: &[u64]) -> Vec<u64> {
        self.multiply(a, a)
    }

    /// As [`try_multiply`](crate::try_multiply), on this ladder.
    pub fn try_multiply(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        crate::integer::products::product(self.shortcut, a, b, |out, a, b| {
            self.engine(a, b).multiply_allocating(out, a, b)
        })
    }

    /// As [`multiply_into`](crate::multiply_into), on this ladder.
    #[inline]
    #[track_caller]
    pub fn multiply_into(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        if !self.shortcut.multiply(out, a, b) {
            self.multiply_by_ladder(out, a, b);
        }
    }

    /// As `multiply_into`, but a failed allocation is an error.
    #[inline]
    pub(crate) fn try_multiply_into(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        if self.shortcut.multiply(out, a, b) {
            return Ok(());
        }
        check_lengths(out, a, b);
        self.engine(a, b).multiply_allocating(out, a, b)
    }

    #[inline(never)]
    #[track_caller]
    fn multiply_by_ladder(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        check_lengths(out, a, b);
        or_panic(self.engine(a, b).multiply_allocating(out, a, b));
    }

    /// As [`square_into`](crate::square_into), on this ladder.
    #[inline]
    #[track_caller]
    pub fn square_into(&self, out: &mut [u64], a: &[u64]) {
        self.multiply_into(out, a, a);
    }
}

/// The free functions take the shortcut without consulting their ladders, so the built-in ladders must leave it on.
#[test]
fn only_a_low_threshold_closes_the_shortcut() {
    for multiplier in Backend::available().flat_map(Multiplier::for_backend) {
        let open = Shortcut::of(multiplier.cpu);
        let from = |limbs| multiplier.clone().with_kernel(&super::kernels::karatsuba::KERNEL, limbs).unwrap();
        assert_eq!([multiplier.shortcut, from(Shortcut::LONGEST + 1).shortcut], [open; 2]);
        assert_eq!(from(Shortcut::LONGEST).shortcut, Shortcut::NONE);
        assert_eq!(from(Shortcut::LONGEST).basecase_only().shortcut, open);
    }
}

//! The choice of method, made again at every level of a product.
//!
//! A method runs only if it shortens the operands and the scratch suffices; the basecase needs
//! neither. So a poor ladder can make a product slow, but not wrong or endless.

use crate::{
    arch::{self, Cpu},
    digits,
    integer::{
        ladder::{Ladder, Ladders},
        transform::Transform,
    },
    kernel::{Kernel, Layout, Pairwise},
    lanes::Level,
    support::{
        limbs::{add_into, by_length, in_slices},
        threads::{HAS_THREADS, SHORTEST_THREADED, join},
    },
    thresholds::integer::lanes_from,
};

#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub(crate) cpu: Cpu,
    pub(crate) ladder: &'a Ladder,
    pub(crate) is_threaded: bool,
}

/// How to multiply operands above the basecase.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    /// A thread for each half of a much longer operand.
    Halves,
    Transform(Transform),
    /// A kernel, with a point in each lane.
    Lanes(Level),
    /// A kernel on limbs.
    Limbs(&'static Kernel, Layout),
    /// The longer operand in slices of this length.
    Slices(usize),
    /// No other method applies to these lengths.
    Basecase,
}

impl Engine<'_> {
    /// `out` is as long as both operands together.
    #[inline]
    pub(crate) fn multiply(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (long, short) = by_length(a, b);
        if self.ladder.is_basecase(short.len()) {
            self.basecase(out, long, short);
        } else {
            self.climb(out, long, short, scratch);
        }
    }

    /// The methods that need no scratch: digits, or else the schoolbook product on limbs.
    #[inline]
    pub(crate) fn basecase(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        if short.len() < self.ladder.digits().from || !digits::multiply(self.cpu, out, long, short) {
            arch::basecase(self.cpu, out, long, short);
        }
    }

    fn climb(self, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        let method = self.choose(long.len(), short.len(), core::ptr::eq(long, short), scratch.len());
        self.run(method, out, long, short, scratch);
    }

    #[inline]
    pub(crate) fn choose(self, long: usize, short: usize, is_square: bool, scratch: usize) -> Method {
        let is_lopsided = long >= SHORTEST_THREADED && long / short >= 16;
        if HAS_THREADS && self.is_threaded && is_lopsided && scratch >= self.ladder.scratch_len(long, short) {
            return Method::Halves;
        }
        // A transform costs about m + n. As measured, the basecase on digits costs m n^(2/3), kernels on limbs m n^(1/2),
        // and kernels in lanes, with their padding, m n^(1/3). At m = n = from they are level. So with r = (m + n) / 2m,
        // the transform starts at n = from r^(3/2), from r^2 or from r^3.
        let has_kernel = self.ladder.kernels_at(short).next().is_some();
        let [m, n, from] = [long, short, self.ladder.ntt_start()].map(|len| len as f64);
        let r = (m + n) / (2.0 * m);
        let is_due = match has_kernel {
            false => n * n >= from * from * r * r * r,
            true if short < lanes_from(self.cpu.backend())[0] => n >= from * r * r,
            true => n >= from * r * r * r,
        };
        match is_due.then(|| Transform::new(self, long, short, is_square, scratch)).flatten() {
            Some(plan) => Method::Transform(plan),
            None if has_kernel => self.choose_kernel(long, short, is_square, scratch),
            None => Method::Basecase,
        }
    }

    #[inline]
    pub(crate) fn run(self, method: Method, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        match method {
            Method::Halves if HAS_THREADS => self.by_halves(out, long, short, scratch),
            Method::Transform(plan) => plan.multiply(self, out, [long, short], scratch),
            Method::Lanes(level) => level.run(out, long, short, scratch),
            Method::Limbs(kernel, layout) => kernel.run(&self, layout, out, long, short, scratch),
            Method::Slices(len) => {
                let (saved, scratch) = scratch.split_at_mut(short.len());
                in_slices(out, long, len, saved, &mut |out, slice| self.multiply(out, slice, short, scratch));
            }
            Method::Basecase | Method::Halves => self.basecase(out, long, short),
        }
    }

    /// Gives each half of `long` to a thread. The two products would overlap in `out`, so the last `short.len()` limbs
    /// of the low half are multiplied separately, and that product is added last.
    fn by_halves(self, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        let half = long.len() / 2;
        let seam = half - short.len()..half;
        let (seam_product, scratch) = scratch.split_at_mut(2 * short.len());
        let ((low, high), (scratch, high_scratch)) = (out.split_at_mut(half), scratch.split_at_mut(scratch.len() / 2));
        let lower_half = || {
            self.multiply(low, &long[..seam.start], short, scratch);
            self.multiply(seam_product, &long[seam.clone()], short, scratch);
        };
        join(true, lower_half, || self.multiply(high, &long[half..], short, high_scratch));
        add_into(&mut out[seam.start..], seam_product);
    }

    /// The scratch for a kernel's level and all below it.
    #[inline]
    pub(crate) fn scratch_under(self, layout: Layout) -> usize {
        layout.scratch_len() + self.ladder.scratch_len(layout.value_len, layout.value_len)
    }
}

impl Pairwise for Engine<'_> {
    fn cpu(&self) -> Cpu {
        self.cpu
    }

    fn is_threaded(&self) -> bool {
        self.is_threaded
    }

    fn scratch_len(&self, len: usize) -> usize {
        self.ladder.scratch_len(len, len)
    }

    fn multiply(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        Engine::multiply(*self, out, a, b, scratch);
    }
}

impl<'a> Engine<'a> {
    /// Picks the ladder for these operands.
    #[inline]
    pub(crate) fn new(cpu: Cpu, ladders: &'a Ladders, a: &[u64], b: &[u64]) -> Self {
        Self { cpu, ladder: &ladders[usize::from(core::ptr::eq(a, b))], is_threaded: false }
    }
}

#[inline]
#[track_caller]
pub(crate) fn check_lengths(out: &[u64], a: &[u64], b: &[u64]) {
    #[cold]
    #[track_caller]
    fn refuse(out: usize, a: usize, b: usize) -> ! {
        panic!("out.len() must equal a.len() + b.len(), which is {a} + {b} = {}, but it is {out}", a + b)
    }
    if out.len() != a.len() + b.len() {
        refuse(out.len(), a.len(), b.len());
    }
}

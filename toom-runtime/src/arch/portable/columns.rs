//! The schoolbook product column by column (Comba's method), in strips of up to eight limbs of the shorter operand.
//!
//! A row at a time takes a load and a store for each product of two limbs. A column takes one for up to eight.

use crate::arch::Carries;

/// The widest strip.
const WIDTH: usize = 8;

/// The sum of a column's products, in three limbs.
#[derive(Clone, Copy, Default)]
struct Column([u64; 3]);

impl Column {
    /// Adds limb by limb, since detecting the overflow of a `u128` can compile to a branch on targets with no carry
    /// flag. The top limb cannot overflow, and wraps only because an overflow check would be a branch too.
    #[inline(always)]
    fn add(&mut self, [low, high, top]: [u64; 3]) {
        let (low, carry) = self.0[0].overflowing_add(low);
        let (high, carry) = self.0[1].add_carry(high, carry);
        self.0 = [low, high, in_order(self.0[2].wrapping_add(top).wrapping_add(carry.into()))];
    }

    #[inline(always)]
    fn add_product(&mut self, x: u64, y: u64) {
        let (low, high) = x.mul_carry(y, 0);
        self.add([low, high, 0]);
    }

    /// Writes this column's limb, and starts the next column with the carry.
    #[inline(always)]
    fn finish(&mut self, limb: &mut u64) {
        *limb = self.0[0];
        self.0 = [self.0[1], self.0[2], 0];
    }
}

/// Returns `sum`. The compiler would otherwise regroup a column's additions, and save each carry flag in a register.
#[inline(always)]
fn in_order(#[allow(unused_mut, reason = "only some targets have the assembly")] mut sum: u64) -> u64 {
    #[cfg(all(
        any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "s390x"),
        target_pointer_width = "64",
        not(miri)
    ))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {} */", inout(reg) sum, options(nomem, nostack, preserves_flags));
    }
    sum
}

/// Runs `body` for each `index` below `count` <= 2 `WIDTH`, as straight code.
macro_rules! unrolled {
    ($index:ident in ..$count:expr => $body:block) => {
        unrolled!($index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($index:ident, $count:expr, $body:block, $($value:literal)*) => {$({
        let $index: usize = $value;
        if $index < $count $body
    })*};
}

/// The instance of a function for a strip of 1 to `WIDTH` limbs.
macro_rules! for_width {
    ($function:ident, $width:expr) => {
        for_width!($function, $width, 1 2 3 4 5 6 7 8)
    };
    ($function:ident, $width:expr, $($each:literal)*) => {
        const { [$($function::<$each>),*] }[$width - 1]
    };
}

/// `out` is as long as both operands together, and `long` no shorter than `short`.
pub(super) fn multiply(out: &mut [u64], long: &[u64], short: &[u64]) {
    debug_assert!(out.len() == long.len() + short.len() && long.len() >= short.len());
    out[..long.len()].fill(0);
    for (index, strip) in short.chunks(WIDTH).enumerate() {
        for_width!(add_strip, strip.len())(&mut out[index * WIDTH..], long, strip);
    }
}

/// Sums each product of two different strips once, doubles that, and adds the strips' squares.
pub(super) fn square(out: &mut [u64], a: &[u64]) {
    debug_assert!(out.len() == 2 * a.len());
    out.fill(0);
    for (index, strip) in a.chunks(WIDTH).enumerate().skip(1) {
        for_width!(add_strip, strip.len())(&mut out[index * WIDTH..], &a[..index * WIDTH], strip);
    }
    let mut carry = 0;
    for (out, strip) in out.chunks_mut(2 * WIDTH).zip(a.chunks(WIDTH)) {
        carry = for_width!(double_and_add_square, strip.len())(out, strip, carry);
    }
}

/// out[..n + W] = out[..n] + `long` `strip`, for a `long` of n >= W limbs.
fn add_strip<const W: usize>(out: &mut [u64], long: &[u64], strip: &[u64]) {
    let (strip, head, tail) = (&strip[..W], &long[..W], &long[long.len() - W..]);
    let (out, top) = out[..long.len() + W].split_at_mut(long.len());
    let mut column = Column::default();
    unrolled!(place in ..W - 1 => {
        column.add([out[place], 0, 0]);
        for index in 0..place + 1 {
            column.add_product(head[place - index], strip[index]);
        }
        column.finish(&mut out[place]);
    });
    for (limb, window) in out[W - 1..].iter_mut().zip(long.windows(W).flat_map(<[u64]>::first_chunk::<W>)) {
        column.add([*limb, 0, 0]);
        for index in 0..W {
            column.add_product(window[index], strip[W - 1 - index]);
        }
        column.finish(limb);
    }
    unrolled!(place in ..W => {
        for index in place + 1..W {
            column.add_product(tail[index], strip[W + place - index]);
        }
        column.finish(&mut top[place]);
    });
}

/// out[..2W] = 2 out[..2W] + `strip`^2 + `carry`. Returns the carry, which is at most 2.
fn double_and_add_square<const W: usize>(out: &mut [u64], strip: &[u64], carry: u64) -> u64 {
    let (out, strip, mut column) = (&mut out[..2 * W], &strip[..W], Column([carry, 0, 0]));
    unrolled!(place in ..2 * W => {
        let mut half = Column([out[place], 0, 0]);
        for index in (place + 1).saturating_sub(W)..place.div_ceil(2) {
            half.add_product(strip[index], strip[place - index]);
        }
        if place.is_multiple_of(2) {
            column.add_product(strip[place / 2], strip[place / 2]);
        }
        column.add(half.0);
        column.add(half.0);
        column.finish(&mut out[place]);
    });
    column.0[0]
}

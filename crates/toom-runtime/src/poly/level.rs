//! One Toom level on rows of coefficients, a vector at a time, by a kernel's generated steps.
//!
//! A piece need not be whole vectors. What is read past its end is junk that stays in its own
//! lanes, and what is written there is later overwritten or ignored.

use super::lanes::Lanes;
use crate::{
    kernel::RingBounds,
    kernels::{karatsuba, paired3, paired4},
    simd::vectorised,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Two = 2,
    Three,
    Four,
}

/// Rows that lie `stride` apart.
pub(super) struct Rows<T> {
    pub(super) memory: T,
    pub(super) stride: usize,
}

macro_rules! with_kernel {
    ($level:expr, $kernel:ident => $body:expr) => {
        match $level {
            Level::Two => {
                use karatsuba as $kernel;
                $body
            }
            Level::Three => {
                use paired3 as $kernel;
                $body
            }
            Level::Four => {
                use paired4 as $kernel;
                $body
            }
        }
    };
}

impl Level {
    pub(super) fn pieces(self) -> usize {
        self as usize
    }

    pub(super) fn points(self) -> usize {
        2 * self.pieces() - 1
    }

    pub(super) fn bounds(self) -> RingBounds {
        with_kernel!(self, kernel => kernel::KERNEL.shape.ring)
    }

    /// Turns each of `count` rows into one row of `piece` coefficients for each point.
    pub(super) fn evaluate<L: Lanes>(
        self,
        lanes: L,
        count: usize,
        piece: usize,
        from: Rows<&[L::Scalar]>,
        to: Rows<&mut [L::Scalar]>,
    ) {
        with_kernel!(self, kernel => vectorised!(lanes, {
            evaluate(lanes, count, piece, from, to, #[inline(always)] |pieces| kernel::evaluate(&lanes, pieces));
        }));
    }

    /// Undoes `evaluate` for products, whose rows are twice as long.
    pub(super) fn interpolate<L: Lanes>(
        self,
        lanes: L,
        count: usize,
        piece: usize,
        from: Rows<&[L::Scalar]>,
        to: Rows<&mut [L::Scalar]>,
    ) {
        with_kernel!(self, kernel => vectorised!(lanes, {
            let d = kernel::divisor(&lanes).expect("lanes divide by any small D");
            interpolate(lanes, count, piece, from, to, #[inline(always)] |values| kernel::interpolate(&lanes, &d, values));
        }));
    }
}

#[inline(always)]
fn evaluate<L: Lanes, const K: usize, const P: usize>(
    lanes: L,
    count: usize,
    piece: usize,
    from: Rows<&[L::Scalar]>,
    to: Rows<&mut [L::Scalar]>,
    steps: impl Fn(&[L::Element; K]) -> [L::Element; P],
) {
    for row in 0..count {
        let (source, target) = (&from.memory[row * from.stride..], &mut to.memory[row * P * to.stride..]);
        for place in (0..piece).step_by(L::WIDTH) {
            let values = steps(&gather(lanes, &source[place..], piece));
            for (point, &value) in values.iter().enumerate() {
                lanes.store(&mut target[point * to.stride + place..], value);
            }
        }
    }
}

/// Each stretch of the product is one coefficient's low half plus the high half of the one
/// before. Places go downwards, so that the junk past a stretch's end is overwritten.
#[inline(always)]
fn interpolate<L: Lanes, const P: usize>(
    lanes: L,
    count: usize,
    piece: usize,
    from: Rows<&[L::Scalar]>,
    to: Rows<&mut [L::Scalar]>,
    steps: impl Fn(&[L::Element; P]) -> [L::Element; P],
) {
    for row in 0..count {
        let (source, target) = (&from.memory[row * P * from.stride..], &mut to.memory[row * to.stride..]);
        for vector in (0..piece.div_ceil(L::WIDTH)).rev() {
            let place = vector * L::WIDTH;
            let low = steps(&gather(lanes, &source[place..], from.stride));
            let high = steps(&gather(lanes, &source[place + piece..], from.stride));
            lanes.store(&mut target[place..], low[0]);
            for power in 1..P {
                lanes.store(&mut target[power * piece + place..], lanes.add(&low[power], &high[power - 1]));
            }
            lanes.store(&mut target[P * piece + place..], high[P - 1]);
        }
    }
}

#[inline(always)]
fn gather<L: Lanes, const N: usize>(lanes: L, from: &[L::Scalar], stride: usize) -> [L::Element; N] {
    let mut vectors = [lanes.zero(); N];
    for (index, vector) in vectors.iter_mut().enumerate() {
        *vector = lanes.load(&from[index * stride..]);
    }
    vectors
}

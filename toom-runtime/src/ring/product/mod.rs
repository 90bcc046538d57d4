//! A kernel's ring steps, applied to polynomials of any length.
//!
//! At each level `method` picks the kernel, Karatsuba's method or a basecase, whichever the ring's costs make
//! cheapest. Every product keeps a's coefficient on the left, and all levels share one buffer.

mod basecase;
mod chains;
mod method;

use alloc::{vec, vec::Vec};
use core::{array, marker::PhantomData, mem};

use self::{
    chains::Chains,
    method::{CHOICE, Costs, Method},
};
use super::Ring;

/// A kernel's generated steps, for K and L pieces and P points.
pub trait RingSteps<const K: usize, const L: usize, const P: usize> {
    /// Takes the first operand's pieces to its values.
    fn evaluate_first<R: Ring>(ring: &R, pieces: &[R::Element; K]) -> [R::Element; P];
    /// Takes the second operand's pieces to its values.
    fn evaluate_second<R: Ring>(ring: &R, pieces: &[R::Element; L]) -> [R::Element; P];
    /// Takes the pairwise products to the coefficients.
    fn interpolate<R: Ring>(ring: &R, d: &R::Divisor, products: &[R::Element; P]) -> [R::Element; P];
}

/// The product, lowest coefficient first. `d` is the kernel's D, as the ring prepared it.
pub fn multiply_polynomials<S: RingSteps<K, L, P>, R: Ring, const K: usize, const L: usize, const P: usize>(
    ring: &R,
    d: &R::Divisor,
    a: &[R::Element],
    b: &[R::Element],
) -> Vec<R::Element> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut out = vec![ring.zero(); a.len() + b.len() - 1];
    let multiply_cost = ring.multiply_cost(a, b);
    // Each term is added too, so even a free multiplication counts for one.
    if a.len().saturating_mul(b.len()).saturating_mul(multiply_cost.max(1) as usize) <= CHOICE {
        basecase::schoolbook(ring, &mut out, a, b);
        return out;
    }
    let costs = &Costs::new::<S, K, L, P>(multiply_cost, ring.scale_cost());
    let mut scratch = vec![ring.zero(); costs.scratch_len(a.len(), b.len())];
    Product::<S, R, K, L, P> { ring, d, costs, steps: PhantomData }.multiply(&mut out, a, b, &mut scratch);
    out
}

struct Product<'a, S, R: Ring, const K: usize, const L: usize, const P: usize> {
    ring: &'a R,
    d: &'a R::Divisor,
    costs: &'a Costs,
    steps: PhantomData<S>,
}

impl<S, R, E, const K: usize, const L: usize, const P: usize> Product<'_, S, R, K, L, P>
where
    S: RingSteps<K, L, P>,
    R: Ring<Element = E>,
    E: Clone,
{
    /// Overwrites `out`, which has `a.len() + b.len() - 1` coefficients.
    fn multiply(&self, out: &mut [E], a: &[E], b: &[E], scratch: &mut [E]) {
        let method = self.costs.method(a.len(), b.len());
        let (own, below) = scratch.split_at_mut(method.own_scratch_len(P));
        match method {
            Method::Schoolbook => basecase::schoolbook(self.ring, out, a, b),
            Method::Differences => basecase::differences(self.ring, out, a, b),
            Method::Karatsuba { half } => self.karatsuba(half, out, [a, b], own, below),
            Method::Kernel { piece } => self.kernel(piece, out, [a, b], own, below),
            Method::Slices { a_len, b_len } => self.in_slices([a_len, b_len], out, [a, b], own, below),
        }
    }

    /// With a = a0 + a1 y and b = b0 + b1 y, ab = (1 - y)(a0 b0 - y a1 b1) + y (a0 + a1)(b0 + b1).
    fn karatsuba(&self, half: usize, out: &mut [E], [a, b]: [&[E]; 2], own: &mut [E], below: &mut [E]) {
        let ring = self.ring;
        let (sums, middle) = own.split_at_mut(2 * half);
        let (a_sum, b_sum) = sums.split_at_mut(half);
        for (sum, operand) in [(&mut *a_sum, a), (&mut *b_sum, b)] {
            for (index, sum) in sum.iter_mut().enumerate() {
                let low = &operand[index];
                *sum = operand.get(half + index).map_or_else(|| low.clone(), |high| ring.add(low, high));
            }
        }
        self.multiply(&mut middle[..2 * half - 1], a_sum, b_sum, below);
        self.multiply(&mut out[..2 * half - 1], &a[..half], &b[..half], below);
        self.multiply(&mut out[2 * half..], &a[half..], &b[half..], below);
        (out[2 * half - 1], middle[2 * half - 1]) = (ring.zero(), ring.zero());

        // `out` holds the halves of a0 b0 and a1 b1. The two in the middle both need their difference.
        let minus = |value: E, other: Option<&E>| match other {
            Some(other) => ring.subtract(&value, other),
            None => value,
        };
        for index in 0..half {
            let (second, third) = (half + index, 2 * half + index);
            let shared = out.get(third).map_or_else(|| out[second].clone(), |other| ring.subtract(&out[second], other));
            out[second] = ring.subtract(&ring.add(&middle[index], &shared), &out[index]);
            if third < out.len() {
                out[third] = minus(ring.subtract(&middle[second], &shared), out.get(third + half));
            }
        }
    }

    /// One level of Toom-Cook. The steps run on each place of the pieces in turn.
    fn kernel(&self, piece: usize, out: &mut [E], [a, b]: [&[E]; 2], own: &mut [E], below: &mut [E]) {
        let (ring, product_len) = (&Chains(self.ring), 2 * piece - 1);
        let (values, products) = own.split_at_mut(2 * P * piece);
        let (a_values, b_values) = values.split_at_mut(P * piece);
        self.evaluate(a_values, a, |pieces| S::evaluate_first(ring, pieces));
        self.evaluate(b_values, b, |pieces| S::evaluate_second(ring, pieces));
        for ((product, x), y) in
            products.chunks_mut(product_len).zip(a_values.chunks(piece)).zip(b_values.chunks(piece))
        {
            self.multiply(product, x, y, below);
        }

        let mut at_points: [E; P] = array::from_fn(|_| ring.zero());
        for place in 0..product_len {
            for (point, product) in at_points.iter_mut().enumerate() {
                mem::swap(product, &mut products[point * product_len + place]);
            }
            for (power, coefficient) in S::interpolate(ring, self.d, &at_points).into_iter().enumerate() {
                // The staggered sum: a high half lands on the next coefficient's low half, which is written first.
                let overlaps = place >= piece && power + 1 < P;
                if let Some(sum) = out.get_mut(power * piece + place) {
                    *sum = if overlaps { ring.add(sum, &coefficient) } else { coefficient };
                }
            }
        }
    }

    /// Fills `values` with one polynomial for each point. The operand counts as zero past its end.
    fn evaluate<const PIECES: usize>(&self, values: &mut [E], operand: &[E], steps: impl Fn(&[E; PIECES]) -> [E; P]) {
        let piece = values.len() / P;
        for place in 0..piece {
            let pieces =
                array::from_fn(|index| operand.get(index * piece + place).map_or_else(|| self.ring.zero(), E::clone));
            for (point, value) in steps(&pieces).into_iter().enumerate() {
                values[point * piece + place] = value;
            }
        }
    }

    /// Only one of the operands is longer than its slices, so the parts come in the order of their offsets.
    fn in_slices(&self, [a_len, b_len]: [usize; 2], out: &mut [E], [a, b]: [&[E]; 2], part: &mut [E], below: &mut [E]) {
        let mut written = 0;
        for (i, x) in a.chunks(a_len).enumerate() {
            for (j, y) in b.chunks(b_len).enumerate() {
                let (part, offset) = (&mut part[..x.len() + y.len() - 1], i * a_len + j * b_len);
                self.multiply(part, x, y, below);
                let (overlap, rest) = part.split_at_mut(written - offset);
                for (sum, term) in out[offset..].iter_mut().zip(overlap) {
                    *sum = self.ring.add(sum, term);
                }
                out[written..][..rest.len()].swap_with_slice(rest);
                written += rest.len();
            }
        }
    }
}

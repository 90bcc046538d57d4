//! Carries out a plan.

use core::array::from_fn;

use super::{Plan, Strategy};
use crate::{
    arch::Portable,
    support::{
        limbs::{add_into, add_signed, in_slices, negate},
        scratch::aligned,
    },
};

/// Writes a product of short operands, given the output, the operands and a scratch.
pub(crate) type Below<'a> = &'a dyn Fn(&mut [u64], &[u64], &[u64], &mut [u64]);

impl Plan {
    /// The product of the operands that this plan was made for.
    pub(crate) fn multiply(&self, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64], below: Below<'_>) {
        let wraparound = self.wraparound;
        let (data, rest) = aligned(scratch).split_at_mut(wraparound.words());
        match self.strategy {
            Strategy::Square => {
                wraparound.transform(data, long);
                wraparound.multiply(data, None);
            }
            Strategy::Whole { buffers: count, .. } => {
                wraparound.transform(data, long);
                let len = self.buffer_len();
                let mut buffers = aligned(out).chunks_exact_mut(len).chain(rest.chunks_exact_mut(len));
                let buffers =
                    from_fn(
                        |index| if index < count { buffers.next().expect("the plan provides it") } else { &mut [] },
                    );
                wraparound.multiply_in_parts(data, short, buffers);
            }
            Strategy::Sliced { slice_len, .. } => {
                let (kept, saved) = rest.split_at_mut(wraparound.words());
                wraparound.transform(kept, short);
                return in_slices(out, long, slice_len, &mut saved[..short.len()], &mut |out, slice| {
                    wraparound.transform(data, slice);
                    wraparound.multiply(data, Some(kept));
                    wraparound.finish(out, data);
                });
            }
        }
        let carry = wraparound.finish(out, data);
        let Some((remainder, quotient)) = out.split_at_mut_checked(wraparound.len()) else { return };
        let is_largest = reduce(remainder, carry);
        // The product is r + q (B^n + 1), where q has e <= n limbs. So q = a b - r modulo B^e.
        let excess = quotient.len();
        let (low, scratch) = scratch.split_at_mut(2 * excess);
        below(low, &long[..excess], &short[..excess], scratch);
        quotient.copy_from_slice(&remainder[..excess]);
        negate(Portable, quotient);
        add_into(quotient, low);
        let carry = add_into(remainder, quotient);
        add_signed(quotient, i128::from(carry) + i128::from(is_largest));
    }
}

/// Reduces `limbs` + `carry` B^n to the range from 0 to B^n. Returns whether it is B^n, which leaves `limbs` zero.
pub(crate) fn reduce(limbs: &mut [u64], carry: i64) -> bool {
    let carry = add_signed(limbs, (-carry).into());
    let is_largest = add_signed(limbs, -carry) != 0;
    if is_largest {
        limbs.fill(0);
    }
    is_largest
}

//! Reduces an operand modulo a prime p and a block's modulus x^n -+ 1:
//!
//! ```text
//! r_i = sum over the rows k of (+-1)^k a_(i + kn)   mod p
//! ```
//!
//! Each coefficient is split as low + high 2^`low_bits`. Both parts are summed as integers, which
//! leaves one reduction for each residue.

use super::{
    blocks::Block,
    field::{Arithmetic, Field},
    packing::{GROUP, Packing, Split, low_bits, wide_coefficients},
};
use crate::{
    arch::{
        Cpu,
        simd::{AtMostFourLanes, Simd, dispatched, vectorised},
        straight::{Cut, copies, unrolled},
        with_simd,
    },
    support::{limbs::window, threads::for_chunks},
};

/// The vectors of limbs that are summed at a time. Their two parts take half of AVX2's registers.
const N: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Folder {
    pub(super) cpu: Cpu,
    pub(super) p: u64,
    pub(super) block: Block,
    pub(super) is_threaded: bool,
}

impl Folder {
    /// Fills `residues`, which is as long as the block.
    pub(super) fn fold(self, residues: &mut [u64], limbs: &[u64], packing: Packing) {
        let step = self.cpu.lanes() * if packing == Packing::Limbs { N } else { GROUP };
        let filled = packing.coefficients(limbs.len()).next_multiple_of(step).min(self.block.len);
        let (residues, zeros) = residues.split_at_mut(filled);
        zeros.fill(0);
        for_chunks(self.is_threaded, [residues], &|[residues], offset| {
            let limbs = &limbs[packing.limb(offset)..];
            match packing {
                Packing::Limbs => dispatched!(self.cpu, |simd| self.fold_limbs(simd, residues, limbs)),
                // Only operands past 20 million limbs come here, so AVX-512 links no copy of its own.
                Packing::Wide => with_simd!(self.cpu, |simd| {
                    self.fold_wide::<_, { Packing::Wide as usize }>(simd.at_most_four_lanes(), residues, limbs)
                }),
                Packing::Widest => with_simd!(self.cpu, |simd| {
                    self.fold_wide::<_, { Packing::Widest as usize }>(simd, residues, limbs)
                }),
            }
        });
    }

    /// By Horner's rule in x^n = +-1, from the top row, which alone can be short.
    #[inline(always)]
    fn fold_limbs<S: Simd>(self, simd: S, residues: &mut [u64], limbs: &[u64]) {
        let (block, field) = (self.block, Field::new(simd, self.p));
        let step = N * S::LANES;
        for index in 0..residues.len() / step {
            let (residues, rest) = (residues.part_mut(index * step, step), limbs.after(index * step));
            let mut row = (rest.len() - 1) & !(block.len - 1);
            let (mut sums, top) = (copies::<_, N>(Split::of_limbs(simd, simd.splat(0))), rest.after(row));
            if top.len() >= step {
                unrolled!(vector in ..N => {
                    sums[vector] = Split::of_limbs(simd, simd.load(top.after(vector * S::LANES)));
                });
            } else {
                unrolled!(vector in ..N => {
                    sums[vector] = Split::of_limbs(simd, simd.load_some(window(top, vector * S::LANES, S::LANES)));
                });
            }
            while row > 0 {
                row -= block.len;
                let limbs = rest.part(row, step);
                unrolled!(vector in ..N => {
                    let (term, sum) = (Split::of_limbs(simd, simd.load(limbs.after(vector * S::LANES))), sums[vector]);
                    sums[vector] = if block.is_cyclic { term.plus(simd, sum) } else { term.minus(simd, sum) };
                });
            }
            unrolled!(vector in ..N => {
                simd.store_floats(residues.after_mut(vector * S::LANES), residue(field, sums[vector], low_bits(GROUP)));
            });
        }
    }

    /// From the bottom row up. Each lane holds `GROUP` consecutive coefficients.
    #[inline(never)]
    fn fold_wide<S: Simd, const LIMBS: usize>(self, simd: S, residues: &mut [u64], limbs: &[u64]) {
        vectorised!(simd, {
            let (block, field) = (self.block, Field::new(simd, self.p));
            let (step, row_len) = (GROUP * S::LANES, block.len / GROUP * LIMBS);
            for (index, residues) in residues.chunks_exact_mut(step).enumerate() {
                let rest = limbs.get(index * S::LANES * LIMBS..).unwrap_or_default();
                let mut sums = copies::<_, GROUP>(Split::of_limbs(simd, simd.splat(0)));
                let (mut row, mut is_added) = (0, true);
                while row < rest.len() {
                    let terms = wide_coefficients::<S, LIMBS>(simd, rest.after(row));
                    unrolled!(k in ..GROUP => {
                        sums[k] = if is_added { sums[k].plus(simd, terms[k]) } else { sums[k].minus(simd, terms[k]) };
                    });
                    row += row_len;
                    is_added = block.is_cyclic || !is_added;
                }
                let mut columns = copies::<_, GROUP>(simd.splat_float(0.0));
                unrolled!(k in ..GROUP => columns[k] = residue(field, sums[k], low_bits(LIMBS)));
                simd.store_float_columns(residues, GROUP, &columns);
            }
        });
    }
}

/// low + high 2^`bits` mod p.
#[inline(always)]
fn residue<S: Simd>(field: Field<S>, Split { low, high }: Split<S::Ints>, bits: usize) -> S::Floats {
    let (simd, unit) = (field.simd, (1_u64 << bits) as f64);
    field.add(field.mul(simd.to_floats(high), simd.splat_float(unit)), simd.to_floats(low))
}

//! The twiddles of the tree, from two small tables.
//!
//! Node h holds a remainder modulo x^len - c(h), and its children have c(2h) = sqrt c(h) and c(2h + 1) = -sqrt c(h):
//!
//! ```text
//! c(0) = 1,    c(2^b) = e^(2 pi i / 2^(b+1)),    c(g + h) = c(g) c(h) if g & h = 0.
//! ```
//!
//! The twiddles of node h are powers of w = c(4h), a fourth root of c(h). By the last rule, those of a node past the
//! first table are the products of an entry from each table.

use super::{complex::Complex, roots::Root};
use crate::arch::{
    simd::{Simd, WIDEST},
    straight::{copies, unrolled},
    tables::derived_table,
};

/// The number of nodes whose twiddles come straight from the first table.
pub(super) const TABLE_LEN: usize = 512;
/// The nodes that the tables serve.
pub(super) const NODES: usize = 384 * TABLE_LEN;

/// The columns of a table are w, w^2, w^3 and sqrt w. These are their exponents over sqrt w.
pub(super) const EXPONENTS: [usize; 4] = [2, 4, 6, 1];

/// `WIDEST` entries: for each column, the real parts and the imaginary parts.
type Group = [[[u64; WIDEST]; 2]; EXPONENTS.len()];

#[repr(align(64))]
pub(super) struct Table<const GROUPS: usize>(pub(super) [Group; GROUPS]);

pub(super) struct Twiddles {
    /// Entry h is for node h.
    pub(super) low: Table<{ TABLE_LEN / WIDEST }>,
    /// Entry h is for node h `TABLE_LEN`.
    pub(super) high: Table<{ NODES / TABLE_LEN / WIDEST }>,
}

impl<const GROUPS: usize> Table<GROUPS> {
    /// Entry h is for node h 2^`shift`.
    const fn new(shift: u32) -> Self {
        let mut table = [[[[0; WIDEST]; 2]; EXPONENTS.len()]; GROUPS];
        fill(&mut table, shift);
        Self(table)
    }

    #[cfg_attr(not(toom_unoptimised), inline(always))]
    fn splat<S: Simd>(&self, simd: S, entry: usize, column: usize) -> Complex<S> {
        let [re, im] = &self.0[entry / WIDEST][column];
        Complex::splat(simd, [f64::from_bits(re[entry % WIDEST]), f64::from_bits(im[entry % WIDEST])])
    }
}

const fn fill(table: &mut [Group], shift: u32) {
    let mut column = 0;
    while column < EXPONENTS.len() {
        let (mut roots, mut entry) = ([Root::ONE; TABLE_LEN], 0_usize);
        while entry < table.len() * WIDEST {
            if entry.is_power_of_two() {
                roots[entry] = Root::new(EXPONENTS[column], (16 * entry) << shift);
            } else if entry > 0 {
                let rest = entry & (entry - 1);
                roots[entry] = roots[rest].times(roots[entry - rest]);
            }
            let ([re, im], parts) = (roots[entry].parts(), &mut table[entry / WIDEST][column]);
            (parts[0][entry % WIDEST], parts[1][entry % WIDEST]) = (re.to_bits(), im.to_bits());
            entry += 1;
        }
        column += 1;
    }
}

impl Twiddles {
    #[inline(always)]
    pub(super) fn get() -> &'static Self {
        derived_table!(Twiddles = Twiddles { low: Table::new(0), high: Table::new(TABLE_LEN.ilog2()) })
    }

    /// The first `COLUMNS` twiddles of `node` in every lane, or if `BY_LANE`, those of the nodes from it on.
    #[cfg_attr(not(toom_unoptimised), inline(always))]
    pub(super) fn of<S: Simd, const COLUMNS: usize, const BY_LANE: bool>(
        &self,
        simd: S,
        node: usize,
    ) -> [Complex<S>; COLUMNS] {
        let (high, low) = (node / TABLE_LEN, node % TABLE_LEN);
        let mut twiddles = copies::<_, COLUMNS>(Complex::splat(simd, [0.0, 0.0]));
        unrolled!(column in ..COLUMNS => {
            twiddles[column] = match BY_LANE {
                true => Complex::load(
                    simd,
                    self.low.0[low / WIDEST][column].as_flattened(),
                    low % WIDEST / S::LANES * S::LANES,
                    WIDEST,
                ),
                false => self.low.splat(simd, low, column),
            };
        });
        if high > 0 {
            unrolled!(column in ..COLUMNS => twiddles[column] = twiddles[column] * self.high.splat(simd, high, column));
        }
        twiddles
    }
}

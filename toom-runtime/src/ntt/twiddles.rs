//! The twiddle factors, made as they are needed from small tables.
//!
//! The NTT is a binary tree. Node i, of length n, holds a polynomial modulo x^n - w[i]^2. Its
//! children 2i and 2i + 1 hold it modulo x^(n/2) - w[i] and x^(n/2) + w[i]. So
//!
//! ```text
//! w[0] = 1,    w[2^b] = a root of unity of order 2^(b+2),    w[i + j] = w[i] w[j] if i & j = 0.
//! ```
//!
//! Descendant j of node i, `level` levels down, thus has the twiddle w[i 2^level] w[j]: a base that
//! the whole level shares, times an entry of a table that all subtrees share.

use super::{
    field::{Arithmetic, Field, Radix4Twiddles},
    residues::{TWO_ADICITY, centred, mul_mod},
};
use crate::arch::{
    simd::{Simd, WIDEST, vectorised},
    straight::{Cut, copies, unrolled},
};

/// The most nodes on one level of a leaf. Two leaves of 8 KiB then fit a 32 KiB L1 cache with their tables.
pub(super) const TABLE_LEN: usize = 128;

/// A base for each level of a leaf from 0 to log2(`TABLE_LEN`), and for the last one's children, in whole vectors.
pub(super) const BASES_LEN: usize = (TABLE_LEN.ilog2() as usize + 2).next_multiple_of(WIDEST);

/// The tables for one prime and one direction. Each entry is the bits of an `f64` within p/2 of zero.
pub(super) struct Twiddles {
    /// w[2^b] for each bit b, then zeros, so that a whole `Bases` can be read from any b.
    roots: [u64; TWO_ADICITY + BASES_LEN],
    /// For the first `TABLE_LEN` nodes.
    tables: Radix4Twiddles<[u64; TABLE_LEN]>,
}

/// For one node i, w[i 2^level] at each level, reduced.
pub(super) struct Bases(pub(super) [u64; BASES_LEN]);

impl Twiddles {
    /// `root` has order 2^`log_order` modulo p, up to 2^`TWO_ADICITY`. The nodes that need a higher order get zeros.
    pub(super) const fn new(mut root: u64, log_order: usize, p: u64) -> Self {
        let mut twiddles = Self { roots: [0; TWO_ADICITY + BASES_LEN], tables: [[0; TABLE_LEN]; 3] };
        let (mut roots, mut bit) = ([0; TWO_ADICITY], log_order - 1);
        while bit > 0 {
            bit -= 1;
            roots[bit] = root;
            twiddles.roots[bit] = centred(root, p).to_bits();
            root = mul_mod(root, root, p);
        }
        let (mut w, mut i) = ([1; 2 * TABLE_LEN], 1);
        while i < w.len() {
            w[i] = mul_mod(w[without_lowest_bit(i)], roots[i.trailing_zeros() as usize], p);
            i += 1;
        }
        let ([own, left, right], mut i) = (&mut twiddles.tables, 0);
        while i < TABLE_LEN {
            own[i] = centred(w[i], p).to_bits();
            left[i] = centred(w[2 * i], p).to_bits();
            right[i] = centred(w[2 * i + 1], p).to_bits();
            i += 1;
        }
        twiddles
    }

    /// The first `levels` bases of `node`, one level to a lane: the product of w[2^(b + level)] over its set bits b.
    #[inline(never)]
    pub(super) fn bases<S: Simd>(&self, field: Field<S>, node: usize, levels: usize) -> Bases {
        let (simd, mut bases) = (field.simd, [1.0_f64.to_bits(); BASES_LEN]);
        if node != 0 {
            let bases = &mut bases;
            vectorised!(
                simd,
                for level in (0..levels).step_by(S::LANES) {
                    let roots = &self.roots[level..];
                    let mut product = simd.load_floats(&roots[node.trailing_zeros() as usize..]);
                    let mut bits = without_lowest_bit(node);
                    while bits != 0 {
                        product = field.mul(product, simd.load_floats(&roots[bits.trailing_zeros() as usize..]));
                        bits = without_lowest_bit(bits);
                    }
                    simd.store_floats(&mut bases[level..], field.reduce(product));
                }
            );
        }
        Bases(bases)
    }

    /// The twiddles of the descendants from `first` on, `level` levels below the node of `bases`, one to a lane.
    #[inline(always)]
    pub(super) fn of_descendants<S: Simd>(
        &self,
        field: Field<S>,
        bases: &Bases,
        level: usize,
        first: usize,
    ) -> Radix4Twiddles<S::Floats> {
        let (simd, [own, left, right]) = (field.simd, &self.tables);
        let (base, child_base) = (bases.splat(simd, level), bases.splat(simd, level + 1));
        [
            field.mul(simd.load_floats(own.after(first)), base),
            field.mul(simd.load_floats(left.after(first)), child_base),
            field.mul(simd.load_floats(right.after(first)), child_base),
        ]
    }
}

impl Bases {
    /// One level's base in every lane. That of level 0 is the node's own twiddle.
    #[inline(always)]
    pub(super) fn splat<S: Simd>(&self, simd: S, level: usize) -> S::Floats {
        simd.splat_float(f64::from_bits(self.0[level]))
    }
}

/// The twiddles of all the nodes on one level of a subtree.
pub(super) struct LevelTwiddles(Radix4Twiddles<[u64; Self::LEN]>);

impl LevelTwiddles {
    /// The last radix-4 pass over whole vectors starts two levels above a leaf's widest.
    const LEN: usize = TABLE_LEN / 4;

    #[inline(never)]
    pub(super) fn new<S: Simd>(field: Field<S>, twiddles: &Twiddles, bases: &Bases, level: usize) -> Self {
        vectorised!(field.simd, {
            let mut rows = [[0; Self::LEN]; 3];
            for first in (0..1 << level).step_by(S::LANES) {
                let vectors = twiddles.of_descendants(field, bases, level, first);
                unrolled!(row in ..3 => field.simd.store_floats(rows[row].after_mut(first), vectors[row]));
            }
            Self(rows)
        })
    }

    /// The twiddles of `N` nodes from `first` on, `step` apart, each in every lane of its own vector.
    #[inline(always)]
    pub(super) fn splat<S: Simd, const N: usize>(
        &self,
        simd: S,
        first: usize,
        step: usize,
    ) -> Radix4Twiddles<[S::Floats; N]> {
        let mut w = copies::<_, 3>(copies::<_, N>(simd.splat_float(0.0)));
        unrolled!(row in ..3 => unrolled!(node in ..N => {
            // Taking the remainder changes nothing, but lets the compiler drop a bounds check.
            w[row][node] = simd.splat_float(f64::from_bits(self.0[row][(first + node * step) % Self::LEN]));
        }));
        w
    }
}

#[inline(always)]
const fn without_lowest_bit(bits: usize) -> usize {
    bits & (bits - 1)
}

//! A truncated NTT: a length n = n_0 + n_1 + ... is split into blocks of falling powers of two.
//!
//! Block j holds the product modulo m_j = x^(n_j) + 1, but the last modulo x^(n_j) - 1. So an operand
//! is reduced by additions alone (`folding`), and m_j = 2 modulo every later modulus (`block_crt`).

use super::convolution::SHORTEST;

/// `bounds` checks that a residue can take an addition from each.
pub(super) const MOST_BLOCKS: usize = 4;

/// The most for n_0 over the last length. A shorter block would cost a pass over the operands and save under 2%.
pub(super) const LARGEST_RATIO: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) start: usize,
    pub(super) len: usize,
    /// Whether its modulus is x^len - 1, which is so for the last block only.
    pub(super) is_cyclic: bool,
}

impl Block {
    /// Its root in the tree of `twiddles`, where w[0]^2 = 1 and w[1]^2 = -1.
    pub(super) fn node(self) -> usize {
        usize::from(!self.is_cyclic)
    }
}

/// The blocks are the set bits of `len`. A power of two above `SHORTEST` is split into two halves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blocks {
    pub(super) len: usize,
}

impl Blocks {
    /// The cheapest blocks for a product of `needed` coefficients.
    pub(super) fn covering(needed: usize) -> Self {
        let top = (1 << needed.ilog2()).max(SHORTEST);
        // A mask rounds up to a multiple of the unit with no division.
        let rounded = |unit: usize| Self { len: (needed + unit - 1) & !(unit - 1) };
        // The coarsest choice is a power of two.
        let (mut best, mut unit) = (rounded(top), top / 2);
        let mut least_cost = best.cost();
        while unit >= SHORTEST.max(top / LARGEST_RATIO) {
            let blocks = rounded(unit);
            if blocks.len.count_ones() as usize <= MOST_BLOCKS {
                let cost = blocks.cost();
                if cost < least_cost {
                    (best, least_cost) = (blocks, cost);
                }
            }
            unit /= 2;
        }
        best
    }

    /// n_0.
    pub(super) fn first_len(self) -> usize {
        if self.len.is_power_of_two() { (self.len / 2).max(SHORTEST) } else { 1 << self.len.ilog2() }
    }

    pub(super) fn count(self) -> usize {
        1 + (self.len - self.first_len()).count_ones() as usize
    }

    #[inline(never)]
    pub(super) fn get(self, index: usize) -> Block {
        let (mut start, mut len) = (0, self.first_len());
        for _ in 0..index {
            start += len;
            len = 1 << (self.len - start).ilog2();
        }
        Block { start, len, is_cyclic: start + len == self.len }
    }

    pub(super) fn iter(self) -> impl DoubleEndedIterator<Item = Block> + Clone {
        (0..self.count()).map(move |index| self.get(index))
    }

    /// The time of a product, in units of one radix-2 level on one residue. The constants are measured.
    #[inline(never)]
    pub(super) fn cost(self) -> u64 {
        /// For each residue: the products of pairs, Garner's algorithm and the carries.
        const LINEAR_WORK: u64 = 4;
        /// For each residue and block: folding and the CRT, with the data in cache and out of it.
        const PASS_IN_CACHE: u64 = 1;
        const PASS_IN_MEMORY: u64 = 2;
        const CACHED_RESIDUES: u64 = 1 << 17;
        /// For each block: its calls and twiddles.
        const BLOCK_SETUP: u64 = 500;

        let len = self.len as u64;
        let count = u64::from(self.len.count_ones().max(2));
        let levels = u64::from(self.first_len().ilog2());
        let pass = if len < CACHED_RESIDUES { PASS_IN_CACHE } else { PASS_IN_MEMORY };
        len * (levels + LINEAR_WORK + count * pass) + count * BLOCK_SETUP
    }
}

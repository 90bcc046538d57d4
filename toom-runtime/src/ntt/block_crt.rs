//! The Chinese remainder theorem (CRT) over the blocks: from each c_k = c mod m_k to c, modulo one prime.
//!
//! Write c = r_0 + m_0 (r_1 + m_1 (r_2 + ...)), with r_k of degree below n_k. As m_j = 2 mod m_k for j < k,
//!
//! ```text
//! r_k = (...((c_k - r_0) / 2 - r_1) / 2 ... - r_(k-1)) / 2   mod m_k.
//! ```
//!
//! Block k comes from its convolution multiplied by n_k / 2. All leave here multiplied by n_0 / 2.

use super::{
    blocks::{Block, Blocks},
    field::{Arithmetic, Field, Interleaved, interleaved},
    primes::Prime,
};
use crate::{
    arch::{
        Cpu,
        simd::{Simd, dispatched},
    },
    support::threads::for_chunks,
};

/// The vectors that are interleaved.
const N: usize = 4;

/// The rows that are summed between reductions. `bounds` checks that the sum stays exact.
pub(super) const ROWS_PER_REDUCTION: usize = 4;

/// Turns the blocks' products, which lie one after another in `residues`, into the coefficients of c.
pub(super) fn combine(cpu: Cpu, prime: &Prime, blocks: Blocks, is_threaded: bool, residues: &mut [u64]) {
    for (k, block) in blocks.iter().enumerate().skip(1) {
        let (earlier, later) = residues.split_at_mut(block.start);
        let earlier = &*earlier;
        for (j, source) in blocks.iter().take(k).enumerate() {
            let scale = if j == 0 { blocks.first_len() / block.len } else { 1 };
            for_chunks(is_threaded, [&mut later[..block.len]], &|[target], offset| {
                let source = &earlier[source.start + offset..source.start + source.len];
                dispatched!(cpu, |simd| crt_step(simd, prime, block, target, scale, source));
            });
        }
    }
    // From the inside out, r_j + (x^(n_j) + 1) t. As t follows r_j in memory, x^(n_j) t is in place already.
    for block in blocks.iter().rev().skip(1) {
        let (r, t) = residues[block.start..].split_at_mut(block.len);
        let t = &*t;
        for_chunks(is_threaded, [&mut r[..t.len()]], &|[r], offset| {
            dispatched!(cpu, |simd| add(simd, r, &t[offset..]));
        });
    }
}

#[inline(always)]
fn add<S: Simd>(simd: S, sums: &mut [u64], terms: &[u64]) {
    for (sum, term) in sums.chunks_exact_mut(S::LANES).zip(terms.chunks_exact(S::LANES)) {
        simd.store_floats(sum, simd.add_floats(simd.load_floats(sum), simd.load_floats(term)));
    }
}

/// target = (scale target - source mod (x^n -+ 1)) / 2, with the modulus of `block`.
#[inline(always)]
fn crt_step<S: Simd>(simd: S, prime: &Prime, block: Block, target: &mut [u64], scale: usize, source: &[u64]) {
    let field = Field::new(simd, prime.value);
    let (ring, count) = (Interleaved::<_, N>(field), interleaved::<S>(N));
    // 1/2 = -(p - 1)/2 mod p.
    let half = simd.splat_float(-((prime.value / 2) as i64 as f64));
    for (index, target) in target.chunks_exact_mut(count * S::LANES).enumerate() {
        let mut sum = field.load(target, count);
        if scale > 1 {
            sum = ring.mul(sum, [simd.splat_float(scale as i64 as f64); N]);
        }
        let (mut start, mut row) = (index * count * S::LANES, 0);
        while start < source.len() {
            let term = field.load(&source[start..], count);
            sum = if block.is_cyclic || row % 2 == 0 { ring.sub(sum, term) } else { ring.add(sum, term) };
            start += block.len;
            row += 1;
            if row % ROWS_PER_REDUCTION == 0 {
                sum = ring.reduce(sum);
            }
        }
        field.store(target, count, ring.mul(sum, [half; N]));
    }
}

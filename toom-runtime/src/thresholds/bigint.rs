//! Where the methods for num-bigint's values change. Measured on a Zen 3, with num-bigint 0.5.

/// Whether num-bigint's own `*` is as fast as ours for so many limbs. On shorter operands ours wins by allocating
/// more cheaply, and on longer ones by its faster product.
#[inline(always)]
pub(crate) fn is_left_to_num_bigint(long: usize, short: usize) -> bool {
    matches!((long, short), (9.., 1) | (9..36, 2) | (9..24, 3))
}

/// Whether Karatsuba beats Kronecker substitution, which doubles each coefficient's width, for polynomials of these
/// lengths whose widest coefficient has so many bits.
pub(crate) fn is_for_karatsuba(long: usize, short: usize, bits: u64) -> bool {
    matches!((long, short, bits), (_, ..=2, 2000..) | (..=3, _, 2000..) | (..=8, _, 2000..=10_000))
}

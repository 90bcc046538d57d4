//! The ladders that the free functions use.

use crate::{backend::Cpu, kernels::*, ladder::Ladder, multiplier::Ladders};

#[inline]
pub(crate) fn ladders(cpu: Cpu) -> &'static Ladders {
    &LADDERS[cpu.backend() as usize]
}

const fn guess(first: usize, transform: usize) -> Ladder {
    Ladder::of(
        &[
            (&karatsuba::KERNEL, first),
            (&paired3x2::KERNEL, first),
            (&paired4x2::KERNEL, first),
            (&paired3::KERNEL, 2 * first),
            (&paired4::KERNEL, 3 * first),
        ],
        transform,
    )
}

static LADDERS: [Ladders; 4] = [
    [guess(30, 5000), guess(40, 5000)],
    [guess(30, 500), guess(40, 500)],
    [guess(30, 500), guess(40, 500)],
    [guess(110, 1000), guess(160, 1000)],
];

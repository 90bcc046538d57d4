//! The ladders that the free functions use, as the tuner measured them on a Zen 4.

use crate::{backend::Cpu, kernels::*, ladder::Ladder, multiplier::Ladders};

#[inline]
pub(crate) fn ladders(cpu: Cpu) -> &'static Ladders {
    &LADDERS[cpu.backend() as usize]
}

macro_rules! ladder {
    ($($kernel:ident $from:literal),*; transform $transform_from:literal) => {
        Ladder::of(&[$((&$kernel::KERNEL, $from)),*], $transform_from)
    };
}

/// In the order of `Backend::ALL`.
static LADDERS: [Ladders; 4] = [PORTABLE, AVX2, AVX512, AVX512_IFMA];

const PORTABLE: Ladders = [
    ladder!(
        paired3x2 29, paired4x2 33, karatsuba 33, paired4x3 56, paired5x3 56, paired4 56, zuras6 106,
        zuras8 154, paired6x3 221; transform 39560
    ),
    ladder!(karatsuba 56, paired3 83, paired4 120, zuras6 174, zuras8 249; transform 15628),
];

const AVX2: Ladders = [
    ladder!(
        paired3x2 49, paired4x2 56, paired3 64, paired5x3 94, paired6x3 94, paired4x3 94, zuras6 120,
        zuras8 196; transform 249
    ),
    ladder!(paired3 83, paired4 136, zuras6 249, zuras8 357; transform 317),
];

const AVX512: Ladders = [
    ladder!(
        paired4x2 43, paired3x2 43, paired5x3 56, paired4 64, paired6x3 94, paired4x3 94, zuras8 106;
        transform 154
    ),
    ladder!(paired3 83, zuras6 136, zuras8 281; transform 249),
];

const AVX512_IFMA: Ladders = [
    ladder!(paired3x2 136, paired6x3 136, paired3 154, paired5x3 249, paired4x3 249, zuras8 281; transform 1037),
    ladder!(zuras3 249, zuras8 453; transform 1478),
];

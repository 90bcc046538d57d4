//! The built-in ladders, made at compile time from the measured thresholds.
//!
//! Most of their kernels start past the transform, and so run only if a user moves that or turns it off. The free
//! functions take pruned ladders without those kernels, which a program that only calls them then does not link.

use super::{
    kernels,
    ladder::{Digits, Ladder, Ladders},
};
use crate::{
    arch::{Backend, Cpu, POSSIBLE_BEST},
    kernel::Kernel,
    thresholds::integer::{self, Thresholds},
};

/// Enough ladders for the back ends of this target to index them.
const BACKENDS: usize = POSSIBLE_BEST[POSSIBLE_BEST.len() - 1] as usize + 1;

#[inline]
pub(super) fn ladders(cpu: Cpu) -> &'static Ladders {
    static LADDERS: [Ladders; BACKENDS] = table(false);
    &LADDERS[cpu.backend() as usize]
}

/// For the best back end, ladders that choose the same methods as its whole ones.
#[cfg(feature = "alloc")]
#[inline]
pub(super) fn pruned(cpu: Cpu) -> &'static Ladders {
    static PRUNED: [Ladders; BACKENDS] = table(true);
    &PRUNED[cpu.backend() as usize]
}

/// The back ends of other targets get empty ladders.
const fn table(is_pruned: bool) -> [Ladders; BACKENDS] {
    let (mut all, mut backends) = ([const { [Ladder::BASECASE; 2] }; BACKENDS], POSSIBLE_BEST.as_slice());
    if !is_pruned {
        all[Backend::Portable as usize] = both(Backend::Portable, false);
    }
    while let [backend, rest @ ..] = backends {
        all[*backend as usize] = both(*backend, is_pruned);
        backends = rest;
    }
    all
}

const fn both(backend: Backend, is_pruned: bool) -> Ladders {
    let [products, squares] = &integer::of(backend);
    [ladder(products, is_pruned), ladder(squares, is_pruned)]
}

const fn ladder(thresholds: &Thresholds, is_pruned: bool) -> Ladder {
    /// This kernel starts below the transform only with AVX-512, and there it always runs in lanes.
    static IN_LANES: Kernel = kernels::symmetric8::KERNEL.in_wide_lanes_only();

    let (mut ladder, mut rungs) = (Ladder::on(Digits::from(thresholds.digits)), thresholds.kernels);
    while let [(name, from), rest @ ..] = rungs {
        if !is_pruned || *from < thresholds.ntt {
            let is_in_lanes = is_pruned && name.eq_ignore_ascii_case(IN_LANES.name());
            assert!(ladder.add(if is_in_lanes { &IN_LANES } else { named(name) }, *from).is_ok());
        }
        rungs = rest;
    }
    ladder.set_transform(thresholds.ntt);
    ladder
}

/// Finds a built-in kernel by its name. An unknown name is a compile error.
const fn named(name: &str) -> &'static Kernel {
    let mut index = 0;
    while !kernels::ALL[index].name().eq_ignore_ascii_case(name) {
        index += 1;
    }
    kernels::ALL[index]
}

/// A ladder that relies on digits, on a back end without them, would run the schoolbook product up to hundreds of
/// limbs.
#[cfg(feature = "std")]
#[test]
fn a_ladder_names_digits_only_where_there_are_some() {
    for cpu in Backend::available().flat_map(Cpu::new) {
        let names_digits = ladders(cpu).iter().any(|ladder| ladder.digits() != Digits::NONE);
        assert!(!names_digits || crate::digits::are_available(cpu), "{cpu:?}");
    }
}

/// The free functions would otherwise be slower than `Multiplier::new()`, or even take quadratic time.
#[cfg(feature = "std")]
#[test]
fn pruned_ladders_choose_the_same_methods() {
    use super::engine::{Engine, Method};
    use crate::fft::limbs::Strategy;

    /// The method, and what it chooses in turn for the products that it hands back to the ladder.
    fn choices(engine: Engine<'_>, long: usize, short: usize, is_square: bool, scratch: usize) -> std::string::String {
        let below = |long, short, scratch| choices(engine, long, short, false, scratch);
        if engine.ladder.is_basecase(short) {
            return "basecase".into();
        }
        match engine.choose(long, short, is_square, scratch) {
            Method::Transform(super::transform::Transform::Fft(plan))
                if !matches!(plan.strategy, Strategy::Sliced { .. }) =>
            {
                let excess = (long + short).saturating_sub(plan.wraparound.len());
                std::format!("FFT, {}", below(excess, excess, plan.scratch_len() - 2 * excess))
            }
            Method::Transform(_) => "transform".into(),
            Method::Lanes(_) => "lanes".into(),
            Method::Limbs(kernel, _) => kernel.name().into(),
            Method::Slices(len) => {
                let last = (long - 1) % len + 1;
                let [first, last] = [len, last].map(|len| below(len.max(short), len.min(short), scratch - short));
                std::format!("slices of {len}, {first}, {last}")
            }
            Method::Basecase | Method::Halves => "basecase".into(),
        }
    }

    let lens = (1..1500).chain(core::iter::successors(Some(1500), |len| Some(len + len / 50)).take(500));
    for cpu in POSSIBLE_BEST.into_iter().flat_map(Cpu::new) {
        for (short, percent) in lens.clone().flat_map(|len| [0, 100, 110, 125, 150, 190, 310, 4000].map(|p| (len, p))) {
            let (long, is_square) = (short.max((short as u64 * percent / 100) as usize), percent == 0);
            if (long + short) as u64 > crate::MAX_PRODUCT_LEN {
                continue;
            }
            let [whole, pruned] = [ladders(cpu), pruned(cpu)].map(|ladders| {
                let engine = Engine { cpu, ladder: &ladders[usize::from(is_square)], is_threaded: false };
                choices(engine, long, short, is_square, engine.ladder.scratch_len(long, short))
            });
            assert_eq!(pruned, whole, "{long} x {short} on {cpu:?}");
        }
    }
}

//! Builds a ladder by timing, from the smallest size up.

use std::{
    hint::black_box,
    ops::RangeInclusive,
    time::{Duration, Instant},
    vec,
    vec::Vec,
};

use crate::{
    arch::{Backend, Cpu},
    digits,
    integer::{
        built_in,
        engine::Engine,
        kernels,
        ladder::{Digits, Ladder},
        multiplier::Multiplier,
        transform::Transform,
    },
    kernel::Kernel,
    support::error::{Error, pinned},
};

const SHORTEST: usize = 12;
/// Digits race the schoolbook product at each of these lengths.
const DIGIT_SIZES: RangeInclusive<usize> = 8..=40;
/// A kernel joins the ladder when it wins at this many sizes in a row, by `MARGIN` on average.
const STREAK: usize = 3;
const MARGIN: f64 = 0.985;

/// Measures where each method wins on this machine.
///
/// ```no_run
/// use toom_runtime::{Tuner, toom};
///
/// toom!(k = 6, points = integer);
///
/// # fn main() {
/// let multiplier = Tuner::new().with_kernel(&tc6::KERNEL).run(|done| eprint!("\r{:.0}%", 100.0 * done));
/// match multiplier.threshold(&tc6::KERNEL) {
///     Some(limbs) => println!("TC_6 beats the other kernels from {limbs} limbs"),
///     None => println!("TC_6 wins nowhere"),
/// }
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Tuner {
    cpu: Cpu,
    kernels: Vec<&'static Kernel>,
    duration: Duration,
    longest: usize,
}

impl Default for Tuner {
    fn default() -> Self {
        Self::new()
    }
}

impl Tuner {
    /// Tunes the best back end with this crate's kernels, up to 20,000 limbs, in about a minute.
    pub fn new() -> Self {
        Self { cpu: Cpu::best(), kernels: kernels::ALL.to_vec(), duration: Duration::from_secs(60), longest: 20_000 }
    }

    /// The same for another back end.
    ///
    /// # Errors
    ///
    /// [`Error::BackendUnavailable`] if this processor cannot run it.
    pub fn for_backend(backend: Backend) -> Result<Self, Error> {
        Ok(Self { cpu: pinned(backend)?, ..Self::new() })
    }

    /// Enters a kernel of your own in the race. It replaces any of the same name.
    #[must_use]
    pub fn with_kernel(mut self, kernel: &'static Kernel) -> Self {
        self.kernels.retain(|other| other.name() != kernel.name());
        self.kernels.push(kernel);
        self
    }

    /// Aims to take this long. Every race runs at least once, and less time means more noise.
    #[must_use]
    pub fn with_duration(self, duration: Duration) -> Self {
        Self { duration, ..self }
    }

    /// Times operands of up to this many limbs, but no more than 2^20.
    #[must_use]
    pub fn up_to(self, limbs: usize) -> Self {
        Self { longest: limbs.min(1 << 20), ..self }
    }

    /// Runs the races, and tells `progress` the share that is done, from 0 to 1.
    #[inline]
    pub fn run(&self, mut progress: impl FnMut(f64)) -> Multiplier {
        let sizes = std::iter::successors(Some(SHORTEST), |size| Some(size + size / 8 + 1));
        let sizes: Vec<usize> = sizes.take_while(|&size| size <= self.longest).collect();
        let entrants = [false, true].map(|is_square| {
            let suits = |kernel: &&Kernel| !is_square || kernel.split().0 == kernel.split().1;
            self.kernels.iter().copied().filter(suits).collect::<Vec<_>>()
        });
        let has_digits = digits::are_available(self.cpu);
        let digit_sizes: Vec<usize> = DIGIT_SIZES.filter(|&size| has_digits && size <= self.longest).collect();
        let races = sizes.len() * (entrants[0].len() + entrants[1].len() + 2) + 2 * digit_sizes.len();
        let mut track =
            Track { cpu: self.cpu, time_left: self.duration, races, races_left: races, progress: &mut progress };
        let ladders = [false, true].map(|is_square| {
            let basecase = track.place_digits(&digit_sizes, is_square);
            let mut ladder = track.climb(basecase, &sizes, &entrants[usize::from(is_square)], is_square);
            track.place_transform(&mut ladder, &sizes, is_square);
            ladder
        });
        progress(1.0);
        Multiplier::from_ladders(self.cpu, ladders)
    }
}

struct Track<'a> {
    cpu: Cpu,
    time_left: Duration,
    races: usize,
    races_left: usize,
    progress: &'a mut dyn FnMut(f64),
}

impl Track<'_> {
    /// A ladder with only a basecase, whose digits start where that gains the most.
    #[inline]
    fn place_digits(&mut self, sizes: &[usize], is_square: bool) -> Ladder {
        let on_digits = |from: usize| Ladder::on(Digits::from(from));
        let (mut gain, mut best) = (0.0, (0.0, None));
        for &size in sizes.iter().rev() {
            gain -= self.race([&on_digits(size), &Ladder::BASECASE], size, size, is_square).ln();
            if gain > best.0 {
                best = (gain, Some(size));
            }
        }
        // Digits that won no race may still win above the longest, if the built-in ladder has them.
        let built_in = built_in::ladders(self.cpu)[usize::from(is_square)].digits().from;
        on_digits(best.1.unwrap_or(built_in.max(sizes.last().map_or(0, |last| last + 1))))
    }

    /// Adds kernels. At each size, the ladder races a copy of itself with one more kernel on top, for every kernel that
    /// it lacks.
    #[inline]
    fn climb(&mut self, mut ladder: Ladder, sizes: &[usize], kernels: &[&'static Kernel], is_square: bool) -> Ladder {
        let mut entrants: Vec<(&'static Kernel, Vec<f64>)> =
            kernels.iter().map(|&kernel| (kernel, Vec::new())).collect();
        for (index, &short) in sizes.iter().enumerate() {
            self.races_left -= kernels.len() - entrants.len();
            for (kernel, streak) in &mut entrants {
                let mut challenger = ladder.clone();
                let long = short * kernel.pieces().0 / kernel.pieces().1;
                let has_room = challenger.add(kernel, short).is_ok();
                let ratio = self.race([&challenger, &ladder], long, short, is_square);
                let engine = Engine { cpu: self.cpu, ladder: &challenger, is_threaded: false };
                let ran = has_room && engine.fit(kernel, long, short, challenger.scratch_len(long, short)).is_some();
                if ran && ratio < 1.0 { streak.push(ratio) } else { streak.clear() }
            }
            let means = entrants
                .iter()
                .map(|(_, streak)| streak.last_chunk::<STREAK>().map(|last| last.iter().sum::<f64>() / STREAK as f64));
            let winners =
                means.enumerate().filter_map(|(entrant, mean)| Some((entrant, mean.filter(|&mean| mean < MARGIN)?)));
            if let Some((winner, _)) = winners.min_by(|a, b| a.1.total_cmp(&b.1)) {
                let (kernel, streak) = entrants.remove(winner);
                ladder.add(kernel, sizes[index + 1 - streak.len()]).expect("the challenger had room");
                // After a kernel joins, the others with its ratio face a faster ladder. After a balanced one joins, all
                // do.
                let (k, l) = kernel.pieces();
                let is_rival = |other: &Kernel| k == l || other.pieces().0 * l == other.pieces().1 * k;
                entrants.iter_mut().filter(|(other, _)| is_rival(other)).for_each(|(_, streak)| streak.clear());
            }
        }
        ladder
    }

    /// Picks the threshold that gains the most over all sizes from it up.
    #[inline]
    fn place_transform(&mut self, ladder: &mut Ladder, sizes: &[usize], is_square: bool) {
        let (mut gain, mut best) = (0.0, (0.0, self.beyond(sizes, is_square)));
        for &size in sizes.iter().rev() {
            let mut challenger = ladder.clone();
            challenger.set_transform(size);
            gain -= self.race([&challenger, ladder], size, size, is_square).ln();
            let engine = Engine { cpu: self.cpu, ladder: &challenger, is_threaded: false };
            if gain > best.0
                && Transform::new(engine, size, size, is_square, challenger.scratch_len(size, size)).is_some()
            {
                best = (gain, size);
            }
        }
        ladder.set_transform(best.1);
    }

    /// The threshold for a transform that won no race. It still needs one, since it wins on long enough operands.
    #[inline]
    fn beyond(&self, sizes: &[usize], is_square: bool) -> usize {
        built_in::ladders(self.cpu)[usize::from(is_square)].transform_from().max(2 * sizes.last().unwrap_or(&0))
    }

    /// The first ladder's time over the second's: the median of interleaved rounds.
    #[inline]
    fn race(&mut self, ladders: [&Ladder; 2], long: usize, short: usize, is_square: bool) -> f64 {
        let (start, budget) = (Instant::now(), self.time_left / self.races_left.max(1) as u32);
        let limbs: Vec<u64> = (1..=(long + short) as u64)
            .map(|index| index.wrapping_pow(5).wrapping_mul(0x9e37_79b9_7f4a_7c15))
            .collect();
        let (a, b) = if is_square { (&limbs[..short], &limbs[..short]) } else { limbs.split_at(long) };
        let [first, second] = ladders.map(|ladder| ladder.scratch_len(long, short));
        let (mut out, mut scratch) = (vec![0; long + short], vec![0; first.max(second)]);
        let mut time = |ladder: &Ladder, repeats: usize| {
            let (engine, start) = (Engine { cpu: self.cpu, ladder, is_threaded: false }, Instant::now());
            (0..repeats).for_each(|_| engine.multiply(black_box(&mut out), a, b, &mut scratch));
            start.elapsed().as_secs_f64().max(1e-9)
        };
        // A first run pays for page faults, and in WebAssembly for compiling.
        ladders.iter().for_each(|ladder| _ = time(ladder, 1));
        let repeats = (1e-4 / time(ladders[1], 1)).clamp(1.0, 1000.0) as usize;
        let mut ratios = Vec::new();
        while ratios.is_empty() || start.elapsed() < budget {
            ratios.push(time(ladders[0], repeats) / time(ladders[1], repeats));
        }
        ratios.sort_by(f64::total_cmp);
        self.time_left = self.time_left.saturating_sub(start.elapsed());
        self.races_left -= 1;
        (self.progress)(1.0 - self.races_left as f64 / self.races as f64);
        ratios[ratios.len() / 2]
    }
}

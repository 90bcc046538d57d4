//! Fork and join on the caller's rayon pool, or in turn without the feature.
//!
//! An idle thread of the pool falls asleep within microseconds, and a virtual core can take
//! milliseconds to wake. So each thread gets one long run of tasks, and only a thread that has
//! run out steals small pieces from the other.

/// Whether threads can be asked for. If not, the code that shares work among them is left out.
pub(crate) const HAS_THREADS: bool = cfg!(any(feature = "rayon", test));

/// The limbs of a product from which threads save more than they cost. Measured.
pub(crate) const SHORTEST_THREADED: usize = 1 << 15;

/// The fewest limbs of a linear pass that are worth a task: 16 KiB take about a microsecond.
pub(crate) const GRAIN: usize = 1 << 11;

/// Runs both tasks, at once if `is_threaded`.
#[inline]
pub(crate) fn join<A: Send, B: Send>(
    is_threaded: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    match is_threaded {
        #[cfg(feature = "rayon")]
        true => rayon::join(first, second),
        _ => (first(), second()),
    }
}

/// Does the tasks in order, each with `buffer` as its working memory. Given a second buffer, a second
/// thread draws from the same queue, so that neither waits for the other until the tasks run out.
#[inline]
pub(crate) fn for_each_task<T>(
    tasks: impl Iterator<Item = T> + Send,
    buffer: &mut [u64],
    second_buffer: Option<&mut [u64]>,
    work: impl Fn(T, &mut [u64]) + Sync,
) {
    match second_buffer {
        #[cfg(feature = "rayon")]
        Some(second_buffer) => {
            let queue = std::sync::Mutex::new(tasks);
            // The lock is held only to take a task.
            let next_task = || queue.lock().ok()?.next();
            let drain = |buffer: &mut [u64]| core::iter::from_fn(next_task).for_each(|task| work(task, buffer));
            rayon::join(|| drain(buffer), || drain(second_buffer));
        }
        _ => tasks.for_each(|task| work(task, buffer)),
    }
}

/// Calls `work` on matching chunks of equally long slices, with the chunks' offset, a multiple of `GRAIN`.
/// Without threads the slices are one chunk.
#[inline]
pub(crate) fn for_chunks<const N: usize>(
    is_threaded: bool,
    slices: [&mut [u64]; N],
    work: &(impl Fn([&mut [u64]; N], usize) + Sync),
) {
    if HAS_THREADS && is_threaded { by_halves(slices, 0, work) } else { work(slices, 0) }
}

fn by_halves<const N: usize>(
    mut slices: [&mut [u64]; N],
    offset: usize,
    work: &(impl Fn([&mut [u64]; N], usize) + Sync),
) {
    let half = slices[0].len() / 2 / GRAIN * GRAIN;
    if half == 0 {
        return work(slices, offset);
    }
    let lower = slices.each_mut().map(|slice| slice.split_off_mut(..half).expect("the slices are equally long"));
    join(true, || by_halves(lower, offset, work), || by_halves(slices, offset + half, work));
}

//! Fork and join on the caller's rayon pool, or in turn without the feature.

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

/// The fewest limbs of a linear pass that are worth a task.
pub(crate) const GRAIN: usize = 1 << 13;

/// Calls `work` on matching stretches of equally long slices, with their offset. A stretch
/// starts at a multiple of `GRAIN`.
pub(crate) fn for_stretches<const N: usize>(
    is_threaded: bool,
    mut slices: [&mut [u64]; N],
    offset: usize,
    work: &(impl Fn([&mut [u64]; N], usize) + Sync),
) {
    let half = slices[0].len() / 2 / GRAIN * GRAIN;
    if !is_threaded || half == 0 {
        return work(slices, offset);
    }
    let lower = slices.each_mut().map(|slice| slice.split_off_mut(..half).expect("the slices are equally long"));
    join(true, || for_stretches(true, lower, offset, work), || for_stretches(true, slices, offset + half, work));
}

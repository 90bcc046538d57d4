//! What keeps an inner loop fast in a build for size.
//!
//! At `opt-level = "s"` the compiler unrolls no loop, so arrays of vectors stay in memory. At `"z"` it also calls the
//! standard library to cut a slice or to zip two iterators, and each call spills every vector register.

use core::{marker::PhantomData, mem::MaybeUninit, slice};

/// `for index in 0..count`, with a constant `count` of at most 9, as straight code in every optimised build. The body
/// cannot leave the loop.
#[cfg(toom_for_size)]
macro_rules! unrolled {
    ($index:ident in ..$count:expr => $body:expr) => {{
        const { assert!($count <= 9) };
        #[allow(unused_mut, reason = "some bodies change nothing that they capture")]
        let mut body = core::convert::identity(
            #[inline(always)]
            |$index: usize| $body,
        );
        $crate::arch::straight::unrolled!(body, $count, 0 1 2 3 4 5 6 7 8);
    }};
    ($body:ident, $count:expr, $($index:literal)*) => {$(
        if const { $index < $count } {
            $body($index);
        }
    )*};
}

/// A build for speed unrolls the loop itself, which compiles faster.
#[cfg(not(toom_for_size))]
macro_rules! unrolled {
    ($index:ident in ..$count:expr => $body:expr) => {{
        const { assert!($count <= 9) };
        #[allow(clippy::needless_range_loop, reason = "a build for size needs the index")]
        for $index in 0..$count {
            $body;
        }
    }};
}
pub(crate) use unrolled;

/// `[value; N]`, which is otherwise a loop too.
#[inline(always)]
pub(crate) fn copies<T: Copy, const N: usize>(value: T) -> [T; N] {
    if !cfg!(toom_for_size) {
        return [value; N];
    }
    let mut array = MaybeUninit::<[T; N]>::uninit();
    // SAFETY: each of the `N` items is written.
    unsafe {
        unrolled!(index in ..N => array.as_mut_ptr().cast::<T>().add(index).write(value));
        array.assume_init()
    }
}

/// Indexing by ranges, always inlined. Each method panics where the range would.
pub(crate) trait Cut {
    /// `&self[start..][..len]`.
    fn part(&self, start: usize, len: usize) -> &Self;
    /// `&mut self[start..][..len]`.
    fn part_mut(&mut self, start: usize, len: usize) -> &mut Self;
    /// `&self[start..]`.
    fn after(&self, start: usize) -> &Self;
    /// `&mut self[start..]`.
    fn after_mut(&mut self, start: usize) -> &mut Self;
}

impl<T> Cut for [T] {
    #[inline(always)]
    fn part(&self, start: usize, len: usize) -> &Self {
        if start > self.len() || len > self.len() - start {
            out_of_range();
        }
        // SAFETY: the part lies within the slice, as checked.
        unsafe { slice::from_raw_parts(self.as_ptr().add(start), len) }
    }

    #[inline(always)]
    fn part_mut(&mut self, start: usize, len: usize) -> &mut Self {
        if start > self.len() || len > self.len() - start {
            out_of_range();
        }
        // SAFETY: the part lies within the slice, as checked.
        unsafe { slice::from_raw_parts_mut(self.as_mut_ptr().add(start), len) }
    }

    #[inline(always)]
    fn after(&self, start: usize) -> &Self {
        self.part(start, self.len().wrapping_sub(start))
    }

    #[inline(always)]
    fn after_mut(&mut self, start: usize) -> &mut Self {
        self.part_mut(start, self.len().wrapping_sub(start))
    }
}

/// One copy of the message, for some hundred places.
#[cold]
#[inline(never)]
fn out_of_range() -> ! {
    panic!("a part lies outside its slice")
}

/// The four quarters of `items`, without any remainder.
#[inline(always)]
pub(crate) fn quarters<T>(items: &mut [T]) -> [&mut [T]; 4] {
    let (start, len) = (items.as_mut_ptr(), items.len() / 4);
    // SAFETY: the quarters lie within `items`, and do not overlap.
    unsafe { slices([start, start.add(len), start.add(2 * len), start.add(3 * len)], 0, len) }
}

/// `len` items from `offset` after each start.
///
/// # Safety
///
/// They are borrowed mutably for 'a, and do not overlap.
#[inline(always)]
unsafe fn slices<'a, T, const N: usize>(starts: [*mut T; N], offset: usize, len: usize) -> [&'a mut [T]; N] {
    let mut slices = [const { MaybeUninit::<&mut [T]>::uninit() }; N];
    // SAFETY: the caller vouches for the items, and all `N` slices are written before they are read.
    unsafe {
        unrolled!(index in ..N => {
            slices[index].write(slice::from_raw_parts_mut(starts[index].add(offset), len));
        });
        slices.as_ptr().cast::<[&mut [T]; N]>().read()
    }
}

/// The `chunks_exact_mut(len)` of `N` slices, zipped.
#[inline(always)]
pub(crate) fn chunks_of_each<T, const N: usize>(slices: [&mut [T]; N], len: usize) -> ChunksOfEach<'_, T, N> {
    let (mut starts, mut end) = ([core::ptr::null_mut(); N], usize::MAX);
    unrolled!(index in ..N => {
        starts[index] = slices[index].as_mut_ptr();
        end = if slices[index].len() < end { slices[index].len() } else { end };
    });
    ChunksOfEach { starts, len, next: 0, end: end / len * len, borrow: PhantomData }
}

pub(crate) struct ChunksOfEach<'a, T, const N: usize> {
    starts: [*mut T; N],
    len: usize,
    /// This and `end` are multiples of `len`, and no slice is shorter than `end`.
    next: usize,
    end: usize,
    borrow: PhantomData<&'a mut [T]>,
}

impl<'a, T, const N: usize> Iterator for ChunksOfEach<'a, T, N> {
    type Item = [&'a mut [T]; N];

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.next >= self.end {
            return None;
        }
        self.next += self.len;
        // SAFETY: these chunks end by `end`, and no earlier one overlaps them.
        Some(unsafe { slices(self.starts, self.next - self.len, self.len) })
    }
}

#[cfg(feature = "std")]
#[test]
fn cuts_agree_with_ranges_and_refuse_what_they_refuse() {
    let (items, ends) = ([1, 2, 3], [0, 1, 2, 3, 4, usize::MAX]);
    for (start, len) in ends.into_iter().flat_map(|start| ends.map(|len| (start, len))) {
        let tried = |cut: fn(&mut [i32], usize, usize) -> &[i32]| {
            std::panic::catch_unwind(|| cut(&mut { items }, start, len).to_vec()).ok()
        };
        let after = items.get(start..);
        let part = after.and_then(|after| after.get(..len));
        assert_eq!(tried(|items, start, len| items.part(start, len)).as_deref(), part);
        assert_eq!(tried(|items, start, len| items.part_mut(start, len)).as_deref(), part);
        assert_eq!(tried(|items, start, _| items.after(start)).as_deref(), after);
        assert_eq!(tried(|items, start, _| items.after_mut(start)).as_deref(), after);
    }
}

#[test]
fn chunks_end_with_the_shortest_slice() {
    let (long, short) = (&mut [1, 2, 3, 4, 5, 6, 7][..], &mut [8, 9, 10, 11, 12][..]);
    let chunks = chunks_of_each([long, short], 2).map(|[a, b]| [a[0], a[1], b[0], b[1]]);
    assert!(chunks.eq([[1, 2, 8, 9], [3, 4, 10, 11]]));
}

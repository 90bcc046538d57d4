//! What depends on the target in memory: unwritten limbs, cache lines, byte order and pages.

use core::{mem::MaybeUninit, slice};

use super::simd::WIDEST;

/// Returns `memory` as initialised limbs, with arbitrary but fixed values. On targets where it can, it does so without
/// clearing them.
///
/// The compiler must assume that an `asm!` block writes any memory that it is given. That leaves one way for an
/// unwritten limb to change: the system may zero a page that an allocator has released with `MADV_FREE`, until the
/// first write to that page. So one limb in each page is written.
#[inline(always)]
pub(crate) fn settle(memory: &mut [MaybeUninit<u64>]) -> &mut [u64] {
    #[cfg(all(
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(any(miri, toom_memory_sanitizer))
    ))]
    {
        /// The smallest page of these targets, in limbs.
        const PAGE: usize = 4096 / 8;
        let mut index = 0;
        while index < memory.len() {
            // SAFETY: the pointer is a reference. Being volatile, these few stores are not made into a vector loop.
            unsafe { memory[index].as_mut_ptr().write_volatile(0) };
            index += PAGE;
        }
        if let Some(last) = memory.last_mut() {
            last.write(0);
        }
        // SAFETY: the assembly is empty.
        unsafe { core::arch::asm!("/* {} */", in(reg) memory.as_mut_ptr(), options(nostack, preserves_flags)) };
    }
    #[cfg(not(all(
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(any(miri, toom_memory_sanitizer))
    )))]
    fill(memory, MaybeUninit::new(0));
    // SAFETY: every limb has been written, or the compiler must assume so and its page keeps it as it is.
    unsafe { slice::from_raw_parts_mut(memory.as_mut_ptr().cast(), memory.len()) }
}

/// `items.fill(value)`, for slices that may be short. In WebAssembly `fill` is a call out of the module, which takes as
/// long as some 30 stores (measured under Node).
#[inline(always)]
pub(crate) fn fill<T: Copy>(items: &mut [T], value: T) {
    if cfg!(target_family = "wasm") && size_of_val(items) <= 256 {
        // SAFETY: each pointer is a reference. Being volatile, the stores are not made into that call again.
        let store = |item: &mut T| unsafe { core::ptr::write_volatile(item, value) };
        // Four stores in each iteration, since the WebAssembly engine checks its stack once for each.
        let (fours, rest) = items.as_chunks_mut::<4>();
        fours.iter_mut().for_each(|four| four.iter_mut().for_each(store));
        rest.iter_mut().for_each(store);
    } else {
        items.fill(value);
    }
}

/// The number's bytes, if they lie lowest first.
#[inline(always)]
pub(crate) fn little_endian_bytes(limbs: &[u64]) -> Option<&[u8]> {
    // SAFETY: a limb is eight bytes with no padding.
    cfg!(target_endian = "little").then(|| unsafe { slice::from_raw_parts(limbs.as_ptr().cast(), size_of_val(limbs)) })
}

/// The same, for writing.
#[inline(always)]
pub(super) fn little_endian_bytes_mut(limbs: &mut [u64]) -> Option<&mut [u8]> {
    let (start, len) = (limbs.as_mut_ptr().cast(), size_of_val(limbs));
    // SAFETY: a limb is eight bytes with no padding, and any bits are valid in either.
    cfg!(target_endian = "little").then(|| unsafe { slice::from_raw_parts_mut(start, len) })
}

/// Hints that the `len` limbs from `start` on will soon be read. They may lie past the end of `limbs`.
#[inline(always)]
pub(crate) fn prefetch(limbs: &[u64], start: usize, len: usize) {
    for index in (0..len).step_by(WIDEST) {
        let _line = limbs.as_ptr().wrapping_add(start).wrapping_add(index);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
        // SAFETY: the target has SSE, and a prefetch faults at no address.
        unsafe {
            core::arch::x86_64::_mm_prefetch(_line.cast(), core::arch::x86_64::_MM_HINT_T0);
        }
    }
}

/// The number of limbs from the start of `memory` to the next start of a cache line.
#[inline(always)]
pub(crate) fn limbs_before_a_line(memory: &[u64]) -> usize {
    (memory.as_ptr().addr() / 8).wrapping_neg() % WIDEST
}

/// The same number in 32-bit digits, lowest first. It may reorder `limbs`.
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
#[inline]
pub(crate) fn as_halves(limbs: &mut [u64]) -> &[u32] {
    if cfg!(target_endian = "big") {
        limbs.iter_mut().for_each(|limb| *limb = limb.rotate_left(32));
    }
    // SAFETY: a limb is two aligned halves, and any bits are valid in either.
    unsafe { slice::from_raw_parts(limbs.as_ptr().cast(), 2 * limbs.len()) }
}

/// Allocators map large blocks afresh, and faulting them in 4 KiB at a time would take a third
/// of a huge product's time. Linux may refuse the advice, which is harmless.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn ask_for_huge_pages(memory: &mut [MaybeUninit<u64>]) {
    const MADV_HUGEPAGE: i32 = 14;
    if size_of_val(memory) >= 8 * HUGE_PAGE {
        advise(memory, MADV_HUGEPAGE);
    }
}

/// Lets the system take the pages back when it needs memory, and returns whether it can. Use them after `settle`.
#[cfg(feature = "std")]
pub(crate) fn release_lazily(memory: &mut [MaybeUninit<u64>]) -> bool {
    const MADV_FREE: i32 = 8;
    // With 32-bit pointers, keeping the block would also use up scarce address space.
    cfg!(target_pointer_width = "64") && advise(memory, MADV_FREE)
}

#[cfg(feature = "alloc")]
const HUGE_PAGE: usize = 2 << 20;

/// Gives Linux one of the two pieces of advice above, on the whole huge pages within `memory`.
#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
fn advise(memory: &mut [MaybeUninit<u64>], advice: i32) -> bool {
    use core::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    let (start, bytes) = (memory.as_mut_ptr().cast::<c_void>(), size_of_val(memory));
    let skipped = (start.addr().wrapping_neg() % HUGE_PAGE).min(bytes);
    // SAFETY: the range lies within `memory`. At worst the advice makes its contents unknown, which their type allows.
    unsafe { madvise(start.byte_add(skipped), (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, advice) == 0 }
}

#[cfg(all(feature = "alloc", not(all(feature = "std", target_os = "linux", not(miri)))))]
fn advise(_: &mut [MaybeUninit<u64>], _: i32) -> bool {
    false
}

/// The limbs to ask for when `len` are needed beside a fresh `result`. The extra ones are not used.
///
/// glibc grows its heap by a request plus a pad, and gives pages back once twice its largest block lies free. With a
/// scratch smaller than the result plus the pad, a loop of products would then fault pages in on every turn, which
/// can double their time. Blocks that are small, or past the limit on its mmap threshold, are not affected.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn scratch_len_beside<T>(result: &[T], len: usize) -> usize {
    const TOP_PAD: usize = (128 << 10) / size_of::<u64>();
    const TWO_PAGES: usize = (8 << 10) / size_of::<u64>();
    const MOST_MMAP_THRESHOLD: usize = (32 << 20) / size_of::<u64>();
    let result = size_of_val(result) / size_of::<u64>();
    let is_affected =
        len.min(result) > TWO_PAGES && len.saturating_add(result) > TOP_PAD - TWO_PAGES && result < MOST_MMAP_THRESHOLD;
    let is_glibc = cfg!(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"));
    if is_glibc && is_affected { len.max(result + TOP_PAD + TWO_PAGES) } else { len }
}

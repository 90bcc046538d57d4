//! Measures the stack that a call uses.

use std::{hint::black_box, ptr};

const PAINTED_WORDS: usize = 1 << 18;
const PAINT: u64 = 0xa5c3_96e1_5a3c_691e;

/// Fills the 2 MiB below the caller's frame, and returns their lowest address.
#[inline(never)]
fn paint() -> usize {
    black_box(&mut [PAINT; PAINTED_WORDS]).as_ptr().expose_provenance()
}

#[inline(never)]
fn call(work: &mut dyn FnMut()) {
    black_box(work)();
}

/// The bytes of stack that `work` writes to, counted to the deepest.
pub fn stack_used(mut work: impl FnMut() + Send) -> usize {
    let measure = move || {
        let lowest: *const u64 = ptr::with_exposed_provenance(paint());
        call(&mut work);
        // SAFETY: the addresses are in this thread's stack, which stays mapped, and the reads are volatile.
        let untouched = (0..PAINTED_WORDS).take_while(|&word| unsafe { lowest.add(word).read_volatile() } == PAINT);
        8 * (PAINTED_WORDS - untouched.count())
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(32 * PAINTED_WORDS).spawn_scoped(scope, measure).unwrap().join().unwrap()
    })
}

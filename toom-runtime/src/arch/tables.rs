//! Where a large derived table lives: in the program's file, or in memory that is filled on first use.

// Filling needs a lock, which only `std` has. Firmware would rather spend flash than RAM.
cfg_if::cfg_if! {
    if #[cfg(all(feature = "std", any(target_pointer_width = "64", target_family = "wasm"), not(toom_unoptimised)))] {
        /// A `&'static` to the value of a constant expression, which is computed on first use.
        macro_rules! derived_table {
            ($type:ty = $value:expr) => {{
                // One static for both would not be all zeros, and so would take its full size in the file.
                static ONCE: std::sync::Once = std::sync::Once::new();
                static mut TABLE: core::mem::MaybeUninit<$type> = core::mem::MaybeUninit::uninit();
                let table = (&raw mut TABLE).cast::<$type>();
                ONCE.call_once(|| {
                    let value = $value;
                    // SAFETY: this closure runs once, and before any reference to the table is made.
                    unsafe { table.write(value) }
                });
                // SAFETY: `call_once` has returned, so the table is written, and is never written again.
                unsafe { &*table }
            }};
        }
    } else {
        /// A `&'static` to the value of a constant expression, which the compiler computes.
        macro_rules! derived_table {
            ($type:ty = $value:expr) => {{
                static TABLE: $type = $value;
                &TABLE
            }};
        }
    }
}
pub(crate) use derived_table;

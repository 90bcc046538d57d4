//! Any text is a kernel that passes the proof, or an error that is not the proof's.

#![no_main]

use toom_codegen::internals::{Plan, Spec};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let from_flags = || {
        let mut flags = text.splitn(3, ';');
        let (k, points) = (flags.next().unwrap_or_default().parse()?, flags.next().unwrap_or_default().parse()?);
        Plan::new(&Spec::new(k, points, flags.next().map(str::parse).transpose()?)?)
    };
    for error in [toom_codegen::generate(text).err(), from_flags().err()].into_iter().flatten() {
        assert!(!error.to_string().starts_with("the proof rejected"), "{error}");
    }
});

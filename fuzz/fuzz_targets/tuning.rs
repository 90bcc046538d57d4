//! Any text is a ladder that multiplies rightly and reads back, or an error on one of its lines.

#![no_main]

use toom_runtime::Multiplier;
use toom_testkit::{Pattern, oracle, rng};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Multiplier>() {
        Err(error) => assert!((1..=1 + text.matches(['\n', '\r']).count()).contains(&error.line())),
        Ok(multiplier) => {
            assert_eq!(multiplier.to_string().parse().as_ref(), Ok(&multiplier));
            let [a, b] = [260, 1 + text.len() % 260].map(|len| Pattern::Runs.limbs(&mut rng(), len, 1));
            let mut out = vec![0; a.len() + b.len()];
            multiplier.multiply_into(&mut out, &a, &b);
            assert_eq!(out, oracle(&a, &b));
        }
    }
});

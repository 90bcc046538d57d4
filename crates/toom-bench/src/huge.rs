//! Threads, and memory at ten million limbs.

use toom_runtime::Multiplier;

use crate::{
    c_peers::{flint, gmp},
    integers::{Case, sweep},
    page::Section,
    results::{Results, Row},
    timing::{limbs, race},
};

pub fn threads() -> Section {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads can start");
    let table = |multiplier: Multiplier, sizes: &[usize], heading: &str| {
        let threaded = multiplier.clone().with_threads();
        let results = pool.install(|| {
            sweep(sizes, false, |case| {
                vec![case.on("two", threaded.clone()), case.on("one thread", multiplier.clone())]
            })
        });
        results.table(heading)
    };
    let tables = [
        table(Multiplier::new(), &[17_000, 30_000, 100_000, 131_072, 300_000, 1_000_000, 3_000_000], "limbs"),
        table(Multiplier::new().without_transform(), &[8000, 20_000, 100_000], "limbs, no transform"),
    ];
    Section::new("threads", tables.join("\n"))
}

pub fn ten_million() -> Section {
    const LEN: usize = 10_000_000;
    let (a, b) = (limbs(LEN, 1), limbs(LEN, 2));
    let product = toom_runtime::multiply(&a, &b);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    let peak = kibibytes.map_or("unknown".into(), |kibibytes| format!("{:.0} MB", kibibytes * 1024.0 / 1e6));
    drop((a, b, product));

    let case = Case::new(LEN, Some(LEN));
    let outcome = race(vec![case.on("toom", Multiplier::new()), case.runner("GMP", gmp), case.runner("FLINT", flint)]);
    let table = Results(vec![Row { label: "10,000,000".into(), size: LEN, outcome }]).table("limbs");
    Section::new(
        "ten-million",
        format!(
            "{table}\nThe process's peak memory is {peak}, of which the operands and the product are {} MB.\n",
            32 * LEN / 1_000_000
        ),
    )
}

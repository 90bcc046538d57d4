//! Threads, and memory at ten million limbs.

use std::{cell::RefCell, sync::Mutex, time::Duration};

use toom_runtime::{Backend, Multiplier};

use crate::{
    c_peers::{flint, gmp},
    integers::{Case, multiplier},
    page::Section,
    results::{Results, Row, duration, shape_label},
    timing::{Outcome, limbs, race, race_for},
};

/// A shared second core comes and goes, so these races are longer than the others.
const THREADED_RACE: Duration = Duration::from_secs(4);

pub fn threads(pinned: Option<Backend>) -> Section {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads can start");
    let balanced = [17_000, 30_000, 100_000, 131_072, 300_000, 1_000_000, 3_000_000].map(|len| (len, len));
    let by_ladder = balanced.into_iter().chain([(1_000_000, 100_000), (1_000_000, 2000)]).map(|shape| (shape, ""));
    let by_toom = [8000, 20_000, 100_000].map(|len| ((len, len), ", no transform"));
    let mut table = "| limbs | time | over one thread | ceiling |\n| --- | --: | --: | --: |\n".to_owned();
    for ((long, short), remark) in by_ladder.chain(by_toom) {
        let multiplier = if remark.is_empty() { multiplier(pinned) } else { multiplier(pinned).without_transform() };
        let outcome = pool.install(|| race_threads(&Case::new(long, Some(short)), &multiplier));
        let ratio = |runner: usize| outcome.ratios[runner].1;
        let (label, time) = (shape_label(long, short), duration(outcome.seconds));
        table += &format!("| {label}{remark} | {time} | {:.2} | {:.2} |\n", ratio(1), 2.0 * ratio(3) / ratio(2));
    }
    Section::new("threads", table)
}

/// Two separate products at once show what the machine allows. Like the threaded one, they follow a turn of one thread.
fn race_threads(case: &Case, multiplier: &Multiplier) -> Outcome {
    let spare = Mutex::new(vec![0; case.product_len()]);
    let two_products = case.runner("two products", |out, a, b| {
        let another = || multiplier.multiply_into(&mut spare.lock().expect("no product panics"), a, b);
        rayon::join(|| multiplier.multiply_into(out, a, b), another);
    });
    let one_thread = || case.on("one thread", multiplier.clone());
    let two_threads = case.on("two threads", multiplier.clone().with_threads());
    race_for(THREADED_RACE, vec![two_threads, one_thread(), two_products, one_thread()])
}

pub fn ten_million(pinned: Option<Backend>) -> Section {
    const LEN: usize = 10_000_000;
    let (a, b) = (limbs(LEN, 1), limbs(LEN, 2));
    let multiplier = multiplier(pinned);
    let product = multiplier.multiply(&a, &b);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    let peak = kibibytes.map_or("unknown".into(), |kibibytes| format!("{:.0} MB", kibibytes * 1024.0 / 1e6));
    drop((a, b, product));

    let case = Case::new(LEN, Some(LEN));
    let scratch = RefCell::new(vec![0; multiplier.scratch_len(LEN, LEN)]);
    let outcome = race(vec![
        case.on("toom", multiplier.clone()),
        case.runner("GMP", gmp),
        case.runner("FLINT", flint),
        case.runner("held scratch", |out, a, b| multiplier.multiply_with_scratch(out, a, b, &mut scratch.borrow_mut())),
    ]);
    let table = Results(vec![Row { label: "10,000,000".into(), size: LEN, outcome }]).table("limbs");
    Section::new(
        "ten-million",
        format!(
            "{table}\nThe process's peak memory is {peak}, of which the operands and the product are {} MB.\n",
            32 * LEN / 1_000_000
        ),
    )
}

//! Races in the range where generated Toom code does all the work.

use toom_runtime::{Backend, kernels, toom};

use crate::{
    c_peers::{flint, gmp},
    integers::{Case, multiplier},
    page::Section,
    results::{Results, Row, grouped, line, shape_label, summary},
    timing::race,
};

toom!(k = 5, points = zuras);
toom!(k = 7, points = zuras);

/// The first lengths with a new plan: a narrower digit, or one level more.
const PRODUCT_STEPS: [usize; 6] = [26, 29, 50, 99, 190, 365];
const SQUARE_STEPS: [usize; 6] = [26, 29, 50, 112, 379, 410];

/// `count` lengths, spread evenly on a log scale.
fn spread(first: usize, last: usize, count: usize) -> impl Iterator<Item = usize> {
    let step = (last as f64 / first as f64).powf(1.0 / (count - 1) as f64);
    (0..count).map(move |index| (first as f64 * step.powi(index as i32)).round() as usize)
}

/// No shorter length means a square.
fn over_the_faster(
    pinned: Option<Backend>,
    heading: &str,
    shapes: impl Iterator<Item = (usize, Option<usize>)>,
) -> String {
    let row = |(long, short): (usize, Option<usize>)| {
        let case = Case::new(long, short);
        let mut outcome = race(vec![case.ours(pinned), case.runner("GMP", gmp), case.runner("FLINT", flint)]);
        outcome.ratios.push(("the faster".into(), outcome.ratios[1].1.min(outcome.ratios[2].1)));
        Row { label: shape_label(long, short.unwrap_or(long)), size: long, outcome }
    };
    Results(shapes.map(row).collect()).table(heading)
}

pub fn digits(pinned: Option<Backend>) -> Section {
    let lens = |steps: &[usize]| {
        let mut lens: Vec<usize> = spread(24, 500, 14).chain(steps.iter().copied()).collect();
        lens.sort();
        lens.dedup();
        lens.into_iter()
    };
    let ratios = [1.2, 1.5, 2.0, 3.3, 10.0, 1.35, 1.7, 2.6, 5.0, 40.0];
    let unbalanced = spread(24, 300, 20).zip(ratios.iter().cycle());
    let tables = [
        over_the_faster(pinned, "limbs", lens(&PRODUCT_STEPS).map(|len| (len, Some(len)))),
        over_the_faster(pinned, "limbs, squared", lens(&SQUARE_STEPS).map(|len| (len, None))),
        over_the_faster(
            pinned,
            "limbs",
            unbalanced.map(|(short, ratio)| ((short as f64 * ratio) as usize, Some(short))),
        ),
    ];
    Section::new("digits", tables.join("\n"))
}

/// Each kernel runs once at the top, over the built-in ladder without its NTT.
pub fn kernels_on_top(pinned: Option<Backend>) -> Section {
    let kernels =
        [&kernels::tc3::KERNEL, &kernels::tc4::KERNEL, &kernels::tc8::KERNEL, &zuras5::KERNEL, &zuras7::KERNEL];
    let mut table = line("limbs", kernels.map(|kernel| format!("`{}`", kernel.name())))
        + &line("---", kernels.map(|_| "--:".into()));
    let mut rows = Vec::new();
    for len in spread(100, 3000, 12) {
        let case = Case::new(len, Some(len));
        let on_top = |kernel| multiplier(pinned).without_transform().with_kernel(kernel, len).expect("there is room");
        let runners = kernels.map(|kernel| case.on(kernel.name(), on_top(kernel)));
        let outcome = race([case.runner("GMP", gmp)].into_iter().chain(runners).collect());
        let speeds: [f64; 5] = std::array::from_fn(|kernel| 1.0 / outcome.ratios[1 + kernel].1);
        table += &line(&grouped(len), speeds.map(|speed| format!("{speed:.2}")));
        rows.push(speeds);
    }
    let of_kernel = |kernel: usize| summary(&rows.iter().map(|row| row[kernel]).collect::<Vec<_>>());
    table += &line("**geometric mean / worst**", (0..kernels.len()).map(of_kernel));
    Section::new("kernels", format!("{table}\nAll five together: {}.\n", summary(rows.as_flattened())))
}

//! A shorter operand of 1 to 23 limbs, against whichever of GMP and FLINT is faster at each shape.

use std::time::Duration;

use toom_runtime::Backend;

use crate::{
    c_peers::{flint, gmp},
    integers::Case,
    page::Section,
    results::{line, summary},
    timing::race_for,
};

const LONGEST: usize = 23;
const RACE: Duration = Duration::from_millis(60);

/// A column: its heading, and the other operand's length for n limbs. No length means a square.
type Column = (&'static str, fn(usize) -> Option<usize>);

const COLUMNS: [Column; 7] = [
    ("square", |_| None),
    ("by n", Some),
    ("by 3n/2 + 1", |n| Some(3 * n / 2 + 1)),
    ("by 2n + 5", |n| Some(2 * n + 5)),
    ("by 4n + 15", |n| Some(4 * n + 15)),
    ("by 250", |_| Some(250)),
    ("by 3,000", |_| Some(3000)),
];

fn over_the_faster_peer(pinned: Option<Backend>, short: usize, other: Option<usize>) -> f64 {
    let case = other.map_or_else(|| Case::new(short, None), |long| Case::new(long, Some(short)));
    let outcome = race_for(RACE, vec![case.ours(pinned), case.runner("GMP", gmp), case.runner("FLINT", flint)]);
    outcome.ratios[1].1.min(outcome.ratios[2].1)
}

pub fn short(pinned: Option<Backend>) -> Section {
    let rows: Vec<_> =
        (1..=LONGEST).map(|n| COLUMNS.map(|(_, other)| over_the_faster_peer(pinned, n, other(n)))).collect();
    let mut text = line("n", COLUMNS.map(|(heading, _)| heading.into())) + &line("---", COLUMNS.map(|_| "--:".into()));
    for (n, row) in (1..).zip(&rows) {
        text += &line(&format!("{n}"), row.map(|ratio| format!("{ratio:.2}")));
    }
    let of_column = |column: usize| summary(&rows.iter().map(|row| row[column]).collect::<Vec<_>>());
    text += &line("**mean / worst**", (0..COLUMNS.len()).map(of_column));
    text += &format!("\nOver all {} shapes: {}.\n", rows.len() * COLUMNS.len(), summary(rows.as_flattened()));
    Section::new("short", text)
}

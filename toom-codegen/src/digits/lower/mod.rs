//! From a tree of levels to routines of typed steps. Every choice of a buffer, an order or a name is made here.

mod graph;
mod leaf;
mod level;

use std::collections::{BTreeMap, BTreeSet};

use super::{
    lane::Lane,
    level::Level,
    plan::{Operation, Tree},
    steps::{Name, Routine, Signature, Source},
};
use crate::{spec::Point, support::sorting::sort_by_key};

/// The routines for a product of `pairs` pairs on vectors, the top one first.
pub(super) fn tree(tree: Tree<'_>, pairs: usize) -> Vec<Routine<'_>> {
    let (mut routines, mut waiting) = (Vec::new(), BTreeSet::from([(pairs, 0)]));
    while let Some((len, depth)) = waiting.pop_last() {
        let routine = routine(tree, depth, len);
        if let Some(level) = routine.level {
            // Below the plan's own levels, every level is Karatsuba's, so a routine depends only on its length.
            let depth = tree.top.len().min(depth + 1);
            waiting.extend((0..level.points.len()).map(|point| (level.len_at(point, len), depth)));
        }
        routines.push(routine);
    }
    routines
}

/// The runtime's leaves, from one pair up.
pub(super) fn leaves(operation: Operation) -> Vec<Routine<'static>> {
    (1..=Lane::VECTOR.longest_leaf).map(|len| routine(Tree { operation, top: &[] }, 0, len)).collect()
}

/// Karatsuba's level for any length. It serves squares too, since its steps are linear and `below` multiplies.
pub(super) fn any_length() -> Routine<'static> {
    let signature = Signature { operation: Operation::Product, len: None, work: 0 };
    level::lower(Level::karatsuba(), signature, &|_| signature)
}

fn routine(tree: Tree<'_>, depth: usize, len: usize) -> Routine<'_> {
    let signature = |depth: usize, len: usize| {
        let work = tree.work_len(Lane::VECTOR, depth, len);
        Signature { operation: tree.operation, len: Some(len), work }
    };
    match tree.looping_level(Lane::VECTOR, depth, len) {
        Some(level) => {
            level::lower(level, signature(depth, len), &|point| signature(depth + 1, level.len_at(point, len)))
        }
        None => leaf::lower(signature(depth, len), len),
    }
}

/// Gives each spelling one [`Name`].
struct Names(BTreeMap<String, Name>);

impl Names {
    fn new() -> Self {
        Self(["out", "pairs", "work"].into_iter().enumerate().map(|(index, name)| (name.into(), Name(index))).collect())
    }

    fn get(&mut self, spelling: impl Into<String>) -> Name {
        let next = Name(self.0.len());
        *self.0.entry(spelling.into()).or_insert(next)
    }

    fn into_spellings(self) -> Vec<String> {
        let mut spellings = vec![String::new(); self.0.len()];
        self.0.into_iter().for_each(|(spelling, name)| spellings[name.0] = spelling);
        spellings
    }
}

/// A sum that starts with a positive term needs no negation.
fn positive_first(mut terms: Vec<(i64, Source)>) -> Vec<(i64, Source)> {
    sort_by_key(&mut terms, |&(factor, _)| factor < 0);
    terms
}

/// A point as part of a name: `m1` for -1, `1o2` for 1/2.
fn label(point: Point) -> String {
    point.to_string().replace('-', "m").replace('/', "o")
}

//! The proof refuses a routine with any one step changed.

use super::{any_length, routines as prove};
use crate::{
    digits::{
        lane::Lane,
        level::Level,
        limits::MOST_PAIRS,
        lower,
        plan::{Operation, Tree},
        steps::{Kind, Len, Routine, Source, Statement, Step},
    },
    spec::Spec,
    tables::Tables,
};

fn level(k: &str, points: &str) -> [Level; 1] {
    let spec = Spec::new(k.parse().unwrap(), points.parse().unwrap(), None).unwrap();
    [Level::new(&Tables::derive(&spec).unwrap(), 22).unwrap()]
}

/// The statement with another effect, if it has any.
fn changed(statement: &Statement) -> Option<Statement> {
    let mut statement = statement.clone();
    match &mut statement {
        Statement::Sum { terms, .. } => terms[0].0 += 1,
        Statement::Factor { kind, .. } => *kind = if *kind == Kind::First { Kind::Second } else { Kind::First },
        Statement::Products { twice, once, .. } => drop(twice.pop().or_else(|| once.pop())),
        Statement::Store { .. } | Statement::Clear(_) => statement = Statement::BranchTarget,
        Statement::BranchTarget | Statement::Finish(_) => return None,
    }
    Some(statement)
}

/// Wrong versions of a step: a statement changed, or a loop or a buffer off by one block.
fn variants(step: &Step) -> Vec<Step> {
    let mut shifted = step.clone();
    match &mut shifted {
        Step::Run(statement) => return changed(statement).map(Step::Run).into_iter().collect(),
        Step::Loop { start, .. } => start.constant += 1,
        Step::Split { at, .. } => at.constant -= 1,
        Step::Borrow { slice, .. } | Step::Multiply { pairs: slice, .. } => slice.start.constant += 1,
        Step::Comment(_) => return Vec::new(),
        Step::AtMost(x, _) => x.h += 1,
        Step::Measure(_) => shifted = Step::AtMost(Len::ZERO, Len::ZERO),
    }
    let mut variants = vec![shifted];
    if let &Step::Loop { start, end, ref body } = step {
        for (index, statement) in body.iter().enumerate() {
            let body = changed(statement).map(|statement| [&body[..index], &[statement], &body[index + 1..]].concat());
            variants.extend(body.map(|body| Step::Loop { start, end, body }));
        }
    }
    variants
}

#[track_caller]
fn assert_refused(routines: &[Routine<'_>], objection: &str, corrupt: impl FnOnce(&mut Routine<'_>)) {
    let mut routines = routines.to_vec();
    prove(Lane::VECTOR, &routines).unwrap();
    corrupt(routines.last_mut().unwrap());
    let message = prove(Lane::VECTOR, &routines).unwrap_err().to_string();
    assert!(message.contains(objection), "{message}");
}

#[test]
fn each_changed_step_is_refused() {
    let (toom3, none) = (level("3", "bodrato"), &[][..]);
    // In each level the top piece is short, so that every loop runs.
    let cases = [
        (Operation::Product, none, 15),
        (Operation::Square, none, 15),
        (Operation::Product, none, 29),
        (Operation::Square, &toom3, 19),
    ];
    for (operation, top, len) in cases {
        let mut routines = lower::tree(Tree { operation, top }, len);
        prove(Lane::VECTOR, &routines).unwrap();
        for (index, step) in routines[0].steps.clone().into_iter().enumerate() {
            for variant in variants(&step) {
                routines[0].steps[index] = variant;
                assert!(
                    prove(Lane::VECTOR, &routines).is_err(),
                    "{operation:?} of {len}: {:?}",
                    routines[0].steps[index]
                );
            }
            routines[0].steps[index] = step;
        }
    }
}

/// Each of these changes keeps the algebra right, but misuses memory.
#[test]
fn wrong_buffers_are_refused() {
    let mut routines = lower::tree(Tree { operation: Operation::Product, top: &[] }, 59);
    routines.reverse();
    let calls: Vec<usize> = routines
        .last()
        .unwrap()
        .steps
        .iter()
        .enumerate()
        .filter_map(|(index, step)| matches!(step, Step::Multiply { .. }).then_some(index))
        .collect();
    // The product at 0 takes the place of the value at -1 before that is read.
    assert_refused(&routines, "wrong kind", |routine| routine.steps.swap(calls[0], calls[1]));
    assert_refused(&routines, "too little work", |routine| routine.signature.work -= 1);
    assert_refused(&routines, "not proved", |routine| {
        let Step::Multiply { callee, .. } = &mut routine.steps[calls[0]] else { unreachable!() };
        callee.work -= 1;
    });
    assert_refused(&routines, "for zero", |routine| {
        let Step::Multiply { live, .. } = &mut routine.steps[calls[0]] else { unreachable!() };
        *live = Some(Len::H);
    });
}

/// The columns stay right, since nothing uses this factor.
#[test]
fn a_factor_past_the_bounds_is_refused() {
    assert_refused(&lower::tree(Tree { operation: Operation::Product, top: &[] }, 3), "grows more", |routine| {
        let Step::Run(Statement::Factor { to, kind, from }) = routine.steps[1] else { unreachable!() };
        let doubled = Statement::Sum { to, kind: Kind::Pairs, terms: vec![(2, Source::Named(from))] };
        routine.steps.extend([doubled, Statement::Factor { to, kind, from: to }].map(Step::Run));
    });
}

/// A division by 3 is a product with the inverse modulo 2^64, which is no inverse modulo 2^128.
#[test]
fn wide_digits_are_proved_in_their_own_arithmetic() {
    let toom3 = level("3", "bodrato");
    let routines = lower::tree(Tree { operation: Operation::Product, top: &toom3 }, 19);
    prove(Lane::VECTOR, &routines).unwrap();
    assert!(prove(Lane::WIDE, &routines).unwrap_err().to_string().contains("a column is wrong"));
}

#[test]
fn the_level_for_any_length_passes_at_every_length() {
    for lane in [Lane::WIDE, Lane::FALLBACK] {
        any_length(lane, &lower::any_length(), lane.longest_leaf + 1..=MOST_PAIRS).unwrap();
    }
}

//! The proof accepts every routine under both conventions, and refuses each with one instruction changed.

use super::{at_length, routine as prove};
use crate::basecase::{
    Convention, adx_routines,
    assembly::{Instruction::*, Operand, Register},
    plan::{Lengths, Routine},
};

/// One of each kind: a row, tiles in registers and in memory, each loop, both ways to square, and the parts.
fn samples(convention: Convention) -> Vec<Routine> {
    let straight = [(3, 1), (4, 4), (10, 2), (10, 10)];
    let straight = straight.map(|(long, short)| Routine::unrolled_product(convention, long, short).unwrap());
    let loops = [1, 3, 7].map(|short| Routine::looping_product(convention, short));
    let squares =
        [Routine::square(convention, 3), Routine::square(convention, 7), Routine::first_triangle(convention, 4)];
    straight.into_iter().chain(loops).chain(squares).chain(Routine::parts(convention)).collect()
}

#[track_caller]
fn assert_refused(routine: &Routine, objection: &str, corrupt: impl FnOnce(&mut Routine)) {
    let mut corrupted = routine.clone();
    corrupt(&mut corrupted);
    let message = prove(&corrupted).unwrap_err().to_string();
    assert!(message.contains(objection), "{message}");
}

#[test]
fn every_routine_passes_and_loops_pass_at_five_turns() {
    for convention in [Convention::SystemV, Convention::Windows] {
        adx_routines(convention).unwrap();
    }
    for routine in samples(Convention::SystemV) {
        if let Lengths::Any { shortest, period } = routine.lengths {
            (shortest..=5 * period).for_each(|len| at_length(&routine, len).unwrap());
        }
    }
}

#[test]
fn each_lost_or_changed_instruction_is_refused() {
    for routine in samples(Convention::Windows) {
        for (index, &instruction) in routine.code.iter().enumerate() {
            let other = match instruction {
                // These two may be needed only to break a dependency, or only in another routine, so removing them need
                // not fail.
                Clear(_) | Mov(Operand::Register(_), Operand::Register(_)) | Align | Mark(_) => continue,
                Mulx { high, low, by } if index % 2 == 0 => Mulx { high: low, low: high, by },
                _ => Align,
            };
            let mut corrupted = routine.clone();
            corrupted.code[index] = other;
            assert!(prove(&corrupted).is_err(), "{:?}: `{instruction}` at {index}", routine.task);
        }
    }
}

#[test]
fn each_kind_of_fault_is_named() {
    let routine = Routine::unrolled_product(Convention::SystemV, 8, 8).unwrap();
    let last = |wanted: fn(&_) -> bool| routine.code.iter().rposition(wanted).unwrap();
    let store = last(|instruction| matches!(instruction, Mov(Operand::Limb { .. }, _)));
    let row = last(|instruction| matches!(instruction, Clear(_)));
    let with = |index: usize, instruction| move |routine: &mut Routine| routine.code.insert(index, instruction);

    // Without its last `adcx`, the row before the last loses a carry that only rare operands set.
    let carry = routine.code[..row].iter().rposition(|instruction| matches!(instruction, Adcx(..))).unwrap();
    assert_refused(&routine, "drops a carry that may be set", |routine| routine.code[carry] = Align);
    // A high half on the chain of the low halves passes its carry on one place too low.
    let high = routine.code.iter().enumerate().skip(row).filter(|(_, each)| matches!(each, Adox(..))).nth(2).unwrap().0;
    let Adox(to, from) = routine.code[high] else { unreachable!() };
    assert_refused(&routine, "at the wrong place", |routine| routine.code[high] = Adcx(to, from));
    assert_refused(&routine, "flag that is undefined", with(row + 1, Adc(Register::Rax, Operand::Constant(0))));
    assert_refused(&routine, "writes outside", with(store, Mov(Register::Rdi.at(16), Operand::Constant(0))));
    assert_refused(&routine, "writes outside", with(store, Mov(Register::Rsi.at(0), Operand::Constant(0))));
    assert_refused(&routine, "reads outside", with(store, Mov(Register::Rax.into(), Register::Rsi.at(8))));
    assert_refused(
        &routine,
        "depends on more",
        with(store, Lea(Register::Rax, Register::Rsi.indexed(Register::Rdx, 0))),
    );
    assert_refused(&routine, "pushes after", with(store, Push(Register::Rax)));
    assert_refused(&routine, "does not restore", |routine| {
        routine.code.retain(|each| !matches!(each, Push(Register::Rbp) | Pop(Register::Rbp)))
    });
}

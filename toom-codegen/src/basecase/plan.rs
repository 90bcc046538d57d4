//! Which routines there are, and what each must compute.

use super::{
    assembly::{Instruction, Register},
    convention::Convention,
    products,
    registers::{COUNT, LONG, OUT, SHORT, WIDTH},
    squares,
    window::Window,
};

/// The longest operand in the table of routines.
pub(super) const LONGEST_UNROLLED: usize = 16;

/// Whether these lengths have straight code, which takes about 20 bytes for each product of two limbs. On a Zen 3 a
/// loop takes some ten cycles more, so past `WIDTH` only the commonest shapes and the shortest products have it.
fn is_unrolled(long: usize, short: usize) -> bool {
    const LONGEST_BALANCED: usize = 12;
    const MOST_ROWS: usize = 2;
    let longest = if short <= MOST_ROWS {
        LONGEST_UNROLLED
    } else if long == short {
        LONGEST_BALANCED
    } else {
        WIDTH
    };
    0 < short && short <= long && long <= longest
}

/// What a routine writes at `out`, given `(out, long, short, len)`. `long` has `len` limbs, and B = 2^64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Task {
    /// `long` times the `width` limbs at `short`. If it `accumulates`, plus the `len` limbs at `out`.
    Product { width: usize, accumulates: bool },
    /// `long` squared.
    Square,
    /// The triangle of `long`: the sum of a_i a_j B^(i+j) over i < j.
    Triangle,
    /// `long` times the `WIDTH` limbs at `short`, plus the `len` limbs at `out`, plus B^`len` times their triangle.
    NextTriangle,
    /// Twice the 2 `len` limbs at `out`, plus the sum of a_i^2 B^(2i), modulo B^(2 `len`).
    Diagonal,
}

/// The values of `len` that a routine takes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lengths {
    Only(usize),
    /// Any from `shortest` up, in a loop that takes `period` limbs in a turn.
    Any {
        shortest: usize,
        period: usize,
    },
}

/// A whole function.
#[derive(Clone, Debug)]
pub(super) struct Routine {
    pub(super) task: Task,
    pub(super) lengths: Lengths,
    pub(super) convention: Convention,
    pub(super) code: Vec<Instruction>,
}

impl Routine {
    /// `len` is the only length, or the shortest if the code loops.
    fn new(convention: Convention, task: Task, len: usize, window: &Window) -> Self {
        const PARAMETERS: [Register; 4] = [OUT, LONG, SHORT, COUNT];
        let lengths =
            window.entry.map_or(Lengths::Only(len), |entry| Lengths::Any { shortest: len, period: entry.period });
        let parameters = match (lengths, task) {
            (Lengths::Any { .. }, _) => &PARAMETERS[..],
            (Lengths::Only(_), Task::Product { .. }) => &PARAMETERS[..3],
            (Lengths::Only(_), _) => &PARAMETERS[..2],
        };
        let body = [&window.entry.map_or(Vec::new(), |entry| entry.set_up())[..], &window.code].concat();
        Self { task, lengths, convention, code: convention.function(parameters, &window.pool.touched, &body) }
    }

    /// The whole product of these lengths in straight code, if it has such a routine.
    pub(super) fn unrolled_product(convention: Convention, long: usize, short: usize) -> Option<Self> {
        let task = Task::Product { width: short, accumulates: false };
        is_unrolled(long, short).then(|| Self::new(convention, task, long, &products::unrolled(long, short)))
    }

    /// The whole product of up to `WIDTH` limbs by any more than that.
    pub(super) fn looping_product(convention: Convention, short: usize) -> Self {
        Self::new(convention, Task::Product { width: short, accumulates: false }, WIDTH + 1, &products::looping(short))
    }

    /// For two limbs or more, if there is a routine for the product of that length.
    pub(super) fn square(convention: Convention, len: usize) -> Self {
        Self::new(convention, Task::Square, len, &squares::unrolled(len))
    }

    pub(super) fn first_triangle(convention: Convention, len: usize) -> Self {
        Self::new(convention, Task::Triangle, len, &squares::first_triangle(len))
    }

    /// The routines from which the runtime builds longer products: the next strip, the next triangle, and the diagonal.
    pub(super) fn parts(convention: Convention) -> [Self; 3] {
        [
            (Task::Product { width: WIDTH, accumulates: true }, products::strip(WIDTH, true)),
            (Task::NextTriangle, squares::next_triangle()),
            (Task::Diagonal, squares::diagonal()),
        ]
        .map(|(task, window)| Self::new(convention, task, 1, &window))
    }
}

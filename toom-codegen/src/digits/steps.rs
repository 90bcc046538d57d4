//! Routines of typed steps: what the proof replays, and what the printer spells.
//!
//! A routine multiplies two polynomials, given as the slice `pairs`, and writes their columns to `out`. It may use
//! `work`. All three are slices of blocks, and a block holds one vector. Names behave as in Rust: a later definition
//! hides an earlier one, and a loop's names end with its turn.

use super::{level::Level, plan::Operation};

/// An index into [`Routine::names`], which has no duplicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Name(pub(super) usize);

pub(super) const OUT: Name = Name(0);
pub(super) const PAIRS: Name = Name(1);
pub(super) const WORK: Name = Name(2);

/// A count of blocks: a constant, plus multiples of a level's three lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Len {
    /// For n pairs in k pieces, h = ceil(n / k) is the length of a piece.
    pub(super) h: usize,
    /// The top piece has n - (k - 1) h pairs.
    pub(super) top: usize,
    /// Set by [`Step::Measure`].
    pub(super) last: usize,
    pub(super) constant: isize,
}

impl Len {
    pub(super) const ZERO: Self = Self::pieces(0);
    pub(super) const H: Self = Self::pieces(1);
    pub(super) const TOP: Self = Self { top: 1, ..Self::ZERO };
    pub(super) const LAST: Self = Self { last: 1, ..Self::ZERO };

    pub(super) const fn pieces(h: usize) -> Self {
        Self { h, top: 0, last: 0, constant: 0 }
    }

    pub(super) const fn constant(value: usize) -> Self {
        Self { constant: value as isize, ..Self::ZERO }
    }
}

/// `of[start..][..len]`, or `of[start..]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slice {
    pub(super) of: Name,
    pub(super) start: Len,
    pub(super) len: Option<Len>,
}

/// `of[index]`. `None` is the counter of the loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Block {
    pub(super) of: Name,
    pub(super) index: Option<Len>,
}

/// What a vector holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Digits of both operands.
    Pairs,
    /// The first operand's, arranged for a multiplication.
    First,
    /// The second operand's.
    Second,
    /// Sums of products.
    Columns,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Named(Name),
    Loaded(Block),
}

/// A statement on single vectors.
#[derive(Clone, Debug)]
pub(super) enum Statement {
    /// A sum of multiples of pairs or of columns, taken from left to right.
    Sum {
        to: Name,
        kind: Kind,
        terms: Vec<(i64, Source)>,
    },
    /// One operand's part of some pairs. `kind` says which.
    Factor {
        to: Name,
        kind: Kind,
        from: Name,
    },
    /// A column of a schoolbook product: 2 (sum of x y over `twice`) + (sum of x y over `once`).
    Products {
        to: Name,
        twice: Vec<[Name; 2]>,
        once: Vec<[Name; 2]>,
    },
    Store {
        to: Block,
        kind: Kind,
        from: Name,
    },
    /// Writes zero.
    Clear(Block),
    /// No effect on values: see `DigitSimd::branch_target` in the runtime.
    BranchTarget,
    /// No effect on values: see `DigitSimd::finish`.
    Finish(Name),
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Run(Statement),
    /// A heading for the reader of the source.
    Comment(&'static str),
    Loop {
        start: Len,
        end: Len,
        body: Vec<Statement>,
    },
    /// Names a slice.
    Borrow {
        to: Name,
        slice: Slice,
        is_mutable: bool,
    },
    /// Names the two parts of a mutable slice.
    Split {
        from: Name,
        at: Len,
        head: Name,
        tail: Option<Name>,
    },
    /// Sets `last` to the length of this slice.
    Measure(Name),
    /// Asserts that one length is at most another, which spares the loops their checks of bounds.
    AtMost(Len, Len),
    /// The product at one of the level's points.
    Multiply {
        point: usize,
        callee: Signature,
        out: Slice,
        pairs: Slice,
        /// In one operand, all pairs from the argument `live` up are zero. The callee gets that less this offset.
        live: Option<Len>,
    },
}

/// What a caller knows of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) operation: Operation,
    /// Its pairs. `None` is any length: such a level takes the products at its points from its argument `below`.
    pub(super) len: Option<usize>,
    /// The blocks of `work` that it needs at its one length. Without any, it has no such argument.
    pub(super) work: usize,
}

impl Signature {
    pub(super) fn takes_live(self) -> bool {
        self.len.is_none()
    }

    pub(super) fn takes_work(self) -> bool {
        self.len.is_none() || self.work > 0
    }
}

#[derive(Clone, Debug)]
pub(super) struct Routine<'a> {
    pub(super) signature: Signature,
    /// The level that it runs, or `None` for a leaf, which is straight-line code.
    pub(super) level: Option<&'a Level>,
    pub(super) names: Vec<String>,
    pub(super) steps: Vec<Step>,
}

//! Runs a routine's steps at one length, with a form in each block of memory.

use std::ops::Range;

use super::{
    claim::Claim,
    form::{Accumulator, Form},
};
use crate::digits::{
    lane::Lane,
    steps::{Block, Kind, Len, Name, OUT, PAIRS, Signature, Slice, Source, Statement, Step, WORK},
};

/// What went wrong.
pub(super) type Fault = &'static str;

/// What a name or a block holds.
#[derive(Clone)]
enum Content {
    /// Never written, or overwritten by a callee's work.
    Unknown,
    /// Zero, which reads as either kind.
    Zero,
    Vector(Kind, Form),
    /// A range of `memory`.
    Slice(Range<usize>),
}

pub(super) struct Replay<'a> {
    lane: Lane,
    claim: &'a Claim<'a>,
    /// `pairs`, then `out`, then `work`.
    memory: Vec<Content>,
    names: Vec<Content>,
    len: usize,
    /// h, top and last.
    lens: [usize; 3],
    counter: Option<usize>,
    sum: Accumulator,
    /// The work that a level of any length may use, for so many pairs.
    work_below: &'a dyn Fn(usize) -> usize,
    /// For each factor of a multiplication, the sums of its positive weights and of its negative ones.
    pub(super) factors: Vec<(u128, u128)>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(
        lane: Lane,
        claim: &'a Claim<'a>,
        names: usize,
        [len, work]: [usize; 2],
        work_below: &'a dyn Fn(usize) -> usize,
    ) -> Self {
        let mut memory: Vec<Content> = (0..len).map(|power| Content::Vector(Kind::Pairs, vec![(power, 1)])).collect();
        memory.resize(3 * len - 1 + work, Content::Unknown);
        let mut names = vec![Content::Unknown; names];
        for (name, range) in [(PAIRS, 0..len), (OUT, len..3 * len - 1), (WORK, 3 * len - 1..memory.len())] {
            names[name.0] = Content::Slice(range);
        }
        let lens = match claim {
            Claim::Level(pieces) => [pieces.h, len - (pieces.level.pieces - 1) * pieces.h, 0],
            Claim::Leaf { .. } => [0; 3],
        };
        let sum = Accumulator::new(claim.symbols());
        Self { lane, claim, memory, names, len, lens, counter: None, sum, work_below, factors: Vec::new() }
    }

    /// Runs the steps, and checks every column of `out`.
    pub(super) fn run(&mut self, steps: &[Step]) -> Result<(), Fault> {
        steps.iter().try_for_each(|step| self.step(step))?;
        for power in 0..2 * self.len - 1 {
            self.claim.add_column(&mut self.sum, power);
            if !self.sum.equals(form(&self.memory[self.len + power], Kind::Columns)?, self.lane.column_bits) {
                return Err("a column is wrong");
            }
        }
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<(), Fault> {
        match *step {
            Step::Run(ref statement) => self.statement(statement)?,
            Step::Loop { start, end, ref body } => {
                for index in self.value_of(start)?..self.value_of(end)? {
                    self.counter = Some(index);
                    body.iter().try_for_each(|statement| self.statement(statement))?;
                    for statement in body {
                        if let Statement::Sum { to, .. }
                        | Statement::Factor { to, .. }
                        | Statement::Products { to, .. } = statement
                        {
                            self.names[to.0] = Content::Unknown;
                        }
                    }
                }
                self.counter = None;
            }
            Step::Borrow { to, slice, .. } => self.names[to.0] = Content::Slice(self.range(slice)?),
            Step::Split { from, at, head, tail } => {
                let rest = self.range(Slice { of: from, start: at, len: None })?;
                self.names[head.0] = Content::Slice(self.whole(from)?.start..rest.start);
                tail.inspect(|tail| self.names[tail.0] = Content::Slice(rest));
            }
            Step::Measure(slice) => self.lens[2] = self.whole(slice)?.len(),
            Step::AtMost(x, y) if self.value_of(x)? > self.value_of(y)? => return Err("an assertion fails"),
            Step::AtMost(..) | Step::Comment(_) => {}
            Step::Multiply { point, callee, out, pairs, live } => self.multiply(point, callee, [out, pairs], live)?,
        }
        Ok(())
    }

    fn multiply(
        &mut self,
        point: usize,
        callee: Signature,
        [out, pairs]: [Slice; 2],
        live: Option<Len>,
    ) -> Result<(), Fault> {
        let Claim::Level(pieces) = self.claim else { return Err("a leaf makes a call") };
        let (level, out, pairs) = (pieces.level, self.range(out)?, self.range(pairs)?);
        // The plan's bounds take the length and the weights from the level.
        let (len, weights) = (level.len_at(point, self.len), pieces.weights(point, level.pieces));
        let has_weights = weights.iter().copied().eq(level.weights[point].iter().map(|&weight| weight.into()));
        if !has_weights || pairs.len() != len || out.len() != 2 * len - 1 || callee.len.is_some_and(|own| own != len) {
            return Err("a call is not as the plan has it");
        }
        let first_power = live.map(|offset| self.value_of(offset)).transpose()?;
        for index in 0..pieces.h {
            let value =
                form(if index < len { &self.memory[pairs.start + index] } else { &Content::Zero }, Kind::Pairs)?;
            pieces.add_value(&mut self.sum, &weights, index);
            if !self.sum.equals(value, self.lane.factor_bits) {
                return Err("a call's operand is not the value at its point");
            }
            if first_power.is_some_and(|first| value.iter().any(|&(power, _)| power < first + index)) {
                return Err("a call takes pairs for zero that may not be");
            }
        }

        let work = if callee.takes_work() { self.whole(WORK)? } else { 0..0 };
        if work.len() < if callee.len.is_some() { callee.work } else { (self.work_below)(len) } {
            return Err("a call has too little work memory");
        }
        let overlap = |x: &Range<usize>, y: &Range<usize>| x.start.max(y.start) < x.end.min(y.end);
        if out.start < self.len || overlap(&out, &pairs) || overlap(&work, &out) || overlap(&work, &pairs) {
            return Err("a call writes over an operand");
        }
        self.memory[work].fill(Content::Unknown);
        let weights = pieces.weights(point, level.points.len());
        for (column, address) in out.enumerate() {
            weights.iter().enumerate().for_each(|(m, &weight)| pieces.add(&mut self.sum, m, column, weight));
            self.memory[address] = Content::Vector(Kind::Columns, self.sum.take(self.lane.column_bits));
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Fault> {
        match *statement {
            Statement::Sum { to, kind, ref terms } => {
                for &(factor, source) in terms {
                    let content = match source {
                        // A long sum is printed as several definitions of `to`.
                        Source::Named(name) if name == to => return Err("a sum reads its own name"),
                        Source::Named(name) => &self.names[name.0],
                        Source::Loaded(block) => &self.memory[self.address(block)?],
                    };
                    self.sum.add_multiple(form(content, kind)?, factor.into());
                }
                let bits = if kind == Kind::Columns { self.lane.column_bits } else { self.lane.factor_bits };
                self.names[to.0] = Content::Vector(kind, self.sum.take(bits));
            }
            Statement::Factor { to, kind, from } => {
                let value = form(&self.names[from.0], Kind::Pairs)?.clone();
                let total = |sign: i128| value.iter().map(|(_, weight)| (sign * weight).max(0) as u128).sum();
                self.factors.push((total(1), total(-1)));
                self.names[to.0] = Content::Vector(kind, value);
            }
            Statement::Products { to, ref twice, ref once } => {
                for (times, products) in [(2, twice), (1, once)] {
                    for [x, y] in products {
                        let second = form(&self.names[y.0], Kind::Second)?;
                        for &(i, u) in form(&self.names[x.0], Kind::First)? {
                            for &(j, v) in second {
                                self.sum.add(self.claim.product(i, j).ok_or("a level multiplies")?, times * u * v);
                            }
                        }
                    }
                }
                self.names[to.0] = Content::Vector(Kind::Columns, self.sum.take(self.lane.column_bits));
            }
            Statement::Store { to, kind, from } => {
                self.store(to, Content::Vector(kind, form(&self.names[from.0], kind)?.clone()))?
            }
            Statement::Clear(to) => self.store(to, Content::Zero)?,
            Statement::BranchTarget | Statement::Finish(_) => {}
        }
        Ok(())
    }

    fn store(&mut self, block: Block, content: Content) -> Result<(), Fault> {
        let address = Some(self.address(block)?).filter(|&address| address >= self.len);
        self.memory[address.ok_or("it writes over its operands")?] = content;
        Ok(())
    }

    fn value_of(&self, Len { h, top, last, constant }: Len) -> Result<usize, Fault> {
        (h * self.lens[0] + top * self.lens[1] + last * self.lens[2])
            .checked_add_signed(constant)
            .ok_or("a length is negative")
    }

    fn whole(&self, slice: Name) -> Result<Range<usize>, Fault> {
        if let Content::Slice(range) = &self.names[slice.0] {
            Ok(range.clone())
        } else {
            Err("it indexes what is no slice")
        }
    }

    fn range(&self, Slice { of, start, len }: Slice) -> Result<Range<usize>, Fault> {
        let whole = self.whole(of)?;
        let start = whole.start + self.value_of(start)?;
        let end = if let Some(len) = len { start + self.value_of(len)? } else { whole.end };
        if start <= end && end <= whole.end { Ok(start..end) } else { Err("it goes past the end of a slice") }
    }

    fn address(&self, Block { of, index }: Block) -> Result<usize, Fault> {
        let index =
            if let Some(index) = index { self.value_of(index)? } else { self.counter.ok_or("there is no loop")? };
        let whole = self.whole(of)?;
        if whole.start + index < whole.end { Ok(whole.start + index) } else { Err("it goes past the end of a slice") }
    }
}

fn form(content: &Content, expected: Kind) -> Result<&Form, Fault> {
    static ZERO: Form = Vec::new();
    match content {
        Content::Vector(kind, form) if *kind == expected => Ok(form),
        Content::Zero => Ok(&ZERO),
        Content::Unknown => Err("it reads what has not been written"),
        _ => Err("it reads a vector of the wrong kind"),
    }
}

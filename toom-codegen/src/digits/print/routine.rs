//! Each step of a routine as Rust.

use std::fmt;

use super::dialect::Dialect;
use crate::{
    digits::steps::{Block, Kind, Len, Name, Routine, Signature, Slice, Source, Statement, Step},
    support::text::list,
    tokens::Code,
};

/// What the names in a leaf stand for.
pub(super) const KEY: &str = "\
    // In a leaf, the middle of a name lists the points taken from the top (m1 is -1), and its end is the power of Y:
    // v is a value of both operands there, a and b are its two factors, and w is a column of their product.
    // s is a sum that two columns share.";

impl fmt::Display for Len {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sign = "";
        for (times, name) in [(self.h, "h"), (self.top, "top"), (self.last, "last")] {
            match times {
                0 => continue,
                1 => write!(f, "{sign}{name}")?,
                _ => write!(f, "{sign}{times} * {name}")?,
            }
            sign = " + ";
        }
        match self.constant {
            0 if !sign.is_empty() => Ok(()),
            negative @ ..0 => write!(f, " - {}", -negative),
            constant => write!(f, "{sign}{constant}"),
        }
    }
}

impl Signature {
    /// As `product_37`.
    pub(super) fn name(self) -> String {
        self.len.map_or("karatsuba".into(), |len| format!("{}_{len}", self.operation.name()))
    }

    /// Its parameters, with this path for the type of a block.
    pub(super) fn parameters(self, block: &str) -> String {
        let live = if self.takes_live() { ", live: usize" } else { "" };
        let work = if self.takes_work() { format!(", work: &mut [{block}]") } else { String::new() };
        let below = if self.len.is_none() { ", below: impl rt::Below" } else { "" };
        format!("out: &mut [{block}], pairs: &[{block}]{live}{work}{below}")
    }

    /// A call, given its first two arguments and the value of `live`.
    pub(super) fn call(self, dialect: Dialect, slices: &str, live: &str) -> String {
        let live = if self.takes_live() { format!(", {live}") } else { String::new() };
        let arguments = format!("{slices}{live}{}", if self.takes_work() { ", work" } else { "" });
        if self.len.is_some() { dialect.call(&self.name(), &arguments) } else { format!("below.multiply({arguments})") }
    }
}

pub(super) fn write(code: &mut Code, dialect: Dialect, routine: &Routine<'_>) {
    let signature = routine.signature;
    let mut prologue = String::new();
    if let Some(len) = signature.len {
        let columns = 2 * len - 1;
        let method = routine.level.map_or(String::new(), |level| {
            let scale = if level.scale_bits == 0 { String::new() } else { format!(", times 2^{}", level.scale_bits) };
            format!("{scale}, from its values at {}", list(&level.points))
        });
        code.lines(format!("/// The {columns} columns of a {} of {len} pairs{method}.", signature.operation.name()));
        prologue = if routine.level.is_none() { dialect.arrays(columns, len) } else { prologue };
    }
    // The runtime calls the level for any length from another module.
    let visibility = if signature.len.is_none() { "pub(super) " } else { "" };
    dialect.open(code, [visibility, &signature.name()], &signature.parameters(dialect.block()), &prologue);
    if let Some(k) = routine.level.map(|level| level.pieces) {
        code.lines(match signature.len {
            Some(len) => format!("let (h, top) = ({}, {});", len.div_ceil(k), len - (k - 1) * len.div_ceil(k)),
            None => format!("let h = pairs.len().div_ceil({k});\nlet top = pairs.len() - {};", Len::pieces(k - 1)),
        });
    }
    let mut printer = Printer { code, dialect, names: &routine.names };
    routine.steps.iter().for_each(|step| printer.step(step));
    dialect.close(code);
}

struct Printer<'a> {
    code: &'a mut Code,
    dialect: Dialect,
    names: &'a [String],
}

impl<'a> Printer<'a> {
    fn name(&self, name: Name) -> &'a str {
        &self.names[name.0]
    }

    fn block(&self, Block { of, index }: Block) -> String {
        index.map_or_else(|| format!("{}[i]", self.name(of)), |index| format!("{}[{index}]", self.name(of)))
    }

    /// `borrow` is `&` or `&mut `.
    fn slice(&self, borrow: &str, Slice { of, start, len }: Slice) -> String {
        match (self.name(of), start, len) {
            (name, Len::ZERO, None) => name.into(),
            (name, Len::ZERO, Some(len)) => format!("{borrow}{name}[..{len}]"),
            (name, start, None) => format!("{borrow}{name}[{start}..]"),
            (name, start, Some(len)) => format!("{borrow}{name}[{start}..][..{len}]"),
        }
    }

    fn step(&mut self, step: &Step) {
        let line = match *step {
            Step::Run(ref statement) => return self.statement(statement),
            Step::Comment(text) => format!("\n// {text}"),
            Step::Loop { start, end, ref body } => {
                self.code.lines(format!("for i in {start}..{end} {{"));
                body.iter().for_each(|statement| self.statement(statement));
                "}".into()
            }
            Step::Borrow { to, slice, is_mutable } => {
                format!("let {} = {};", self.name(to), self.slice(if is_mutable { "&mut " } else { "&" }, slice))
            }
            Step::Split { from, at, head, tail } => {
                let tail = tail.map_or("_", |tail| self.name(tail));
                format!("let ({}, {tail}) = {}.split_at_mut({at});", self.name(head), self.name(from))
            }
            Step::Measure(slice) => format!("let last = {}.len();", self.name(slice)),
            Step::AtMost(x, y) => self.dialect.require(&format!("{x} <= {y}")),
            Step::Multiply { callee, out, pairs, live, .. } => {
                let slices = format!("{}, {}", self.slice("&mut ", out), self.slice("&", pairs));
                let call = |live: &str| callee.call(self.dialect, &slices, live) + ";";
                match live {
                    None | Some(Len::ZERO) => call("live"),
                    Some(offset) => call(&format!("live.saturating_sub({offset})")),
                }
            }
        };
        self.code.lines(line);
    }

    fn statement(&mut self, statement: &Statement) {
        let dialect = self.dialect;
        match *statement {
            Statement::Sum { to, kind, ref terms } => {
                let mut total = String::new();
                for (index, &(factor, source)) in terms.iter().enumerate() {
                    let value = match source {
                        Source::Named(name) => self.name(name).into(),
                        Source::Loaded(block) => dialect.load(kind, &self.block(block)),
                    };
                    // A line takes one addition.
                    if index > 1 {
                        self.define(to, &total);
                        total = self.name(to).into();
                    }
                    total = match (index, factor) {
                        (0, _) => dialect.scale(kind, &value, factor),
                        (_, ..0) => {
                            dialect.binary("sub", kind, &total, &dialect.scale(kind, &value, factor.wrapping_neg()))
                        }
                        _ => dialect.binary("add", kind, &total, &dialect.scale(kind, &value, factor)),
                    };
                }
                self.define(to, &total);
            }
            Statement::Factor { to, kind, from } => self.define(to, &dialect.factor(kind, self.name(from))),
            Statement::Products { to, ref twice, ref once } => {
                let plus = |term: &str| dialect.binary("add", Kind::Columns, &self.names[to.0], term);
                for (index, &[x, y]) in twice.iter().chain(once).enumerate() {
                    let product = dialect.product(self.name(x), self.name(y));
                    self.define(to, &if index == 0 { product } else { plus(&product) });
                    if index + 1 == twice.len() {
                        self.define(to, &plus(self.name(to)));
                    }
                }
            }
            Statement::Store { to, kind, from } => {
                self.code.lines(dialect.store(kind, &self.block(to), self.name(from)))
            }
            Statement::Clear(to) => self.code.lines(format!("{} = {};", self.block(to), dialect.zero_block())),
            Statement::BranchTarget => self.code.lines(dialect.branch_target()),
            Statement::Finish(column) => {
                dialect.finish(self.name(column)).into_iter().for_each(|line| self.code.lines(line))
            }
        }
    }

    fn define(&mut self, name: Name, value: &str) {
        self.code.lines(format!("let {} = {value};", self.name(name)));
    }
}

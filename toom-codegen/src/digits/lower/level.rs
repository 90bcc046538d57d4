//! A level as steps: loops that evaluate, the products at the points, and loops that interpolate.
//!
//! ```text
//! out, first    | value | value | ...                  h each
//! work          | product  | product  | ... | below    2h each, for the evaluated points
//! out, then     | product at 0 | ...   | product at infinity |
//! out, at last  | row 0 | row 1 | ...  | row 2k-2 | row 2k-1 |
//! ```

use super::{Names, label, positive_first};
use crate::digits::{
    level::Level,
    linear::Linear,
    steps::{Block, Kind, Len, Name, OUT, PAIRS, Routine, Signature, Slice, Source, Statement, Step, WORK},
};

/// The 2h - 1 columns of a product of two pieces.
const COLUMNS: Len = Len { constant: -1, ..Len::pieces(2) };

/// `callee` gives the routine for the product at each point.
pub(super) fn lower<'a>(level: &'a Level, signature: Signature, callee: &dyn Fn(usize) -> Signature) -> Routine<'a> {
    let (k, mut writer) = (level.pieces, Writer { level, names: Names::new(), steps: Vec::new() });
    let columns = Len { top: 2, constant: -1, ..Len::pieces(2 * (k - 1)) };
    writer.steps.push(Step::Borrow { to: OUT, slice: slice(OUT, 0, Some(columns)), is_mutable: true });
    if signature.len.is_none() {
        let most_for_top = Len { constant: k as isize - 1, ..Len::TOP };
        writer.steps.extend([Step::AtMost(Len::TOP, Len::H), Step::AtMost(Len::H, most_for_top)]);
    }
    let pieces: Vec<Name> = (0..k)
        .map(|piece| {
            writer.borrow(
                format!("piece_{piece}"),
                slice(PAIRS, piece, Some(if piece + 1 == k { Len::TOP } else { Len::H })),
            )
        })
        .collect();
    writer.steps.push(Step::Comment("Evaluate both operands. The top piece may be short."));
    writer.evaluate(&pieces);
    writer.steps.push(Step::Comment("Multiply at each point, and pad each product from 2h - 1 columns to 2h."));
    let products = writer.multiply(&pieces, callee);
    writer.steps.push(Step::Comment(
        "Interpolate: row r is the low half of c_r plus the high half of c_(r-1). The last is short.",
    ));
    writer.interpolate(&products);
    Routine { signature, level: Some(level), names: writer.names.into_spellings(), steps: writer.steps }
}

/// `len` blocks of `of`, from `pieces` times h.
fn slice(of: Name, pieces: usize, len: Option<Len>) -> Slice {
    Slice { of, start: Len::pieces(pieces), len }
}

/// An input or an output of a loop: the name of its value, and the slice that holds it.
#[derive(Clone, Copy)]
struct Variable {
    name: Name,
    slice: Name,
}

struct Writer<'a> {
    level: &'a Level,
    names: Names,
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn borrow(&mut self, name: String, slice: Slice) -> Name {
        let to = self.names.get(name);
        self.steps.push(Step::Borrow { to, slice, is_mutable: false });
        to
    }

    fn at_point(&mut self, stem: &str, point: usize) -> Name {
        self.names.get(format!("{stem}_{}", label(self.level.points[point])))
    }

    /// Cuts the slices `heads`, of `len` blocks each, from the front of `from`, and names what is left `tail`.
    fn cut(&mut self, mut from: Name, len: Len, heads: &[Name], tail: Option<Name>) {
        for (index, &head) in heads.iter().enumerate() {
            let tail = if index + 1 == heads.len() { tail } else { Some(self.names.get("rest")) };
            self.steps.push(Step::Split { from, at: len, head, tail });
            from = tail.unwrap_or(from);
        }
    }

    /// For each point, a slice named `stem`, unless the value there is a piece as it stands.
    fn for_evaluated(&mut self, stem: &str) -> Vec<Option<Name>> {
        let level = self.level;
        (0..level.points.len())
            .map(|point| level.direct_piece(point).is_none().then(|| self.at_point(stem, point)))
            .collect()
    }

    fn evaluate(&mut self, pieces: &[Name]) {
        let (level, values) = (self.level, self.for_evaluated("value"));
        self.cut(OUT, Len::H, &values.iter().flatten().copied().collect::<Vec<_>>(), None);
        let outputs: Vec<_> = (0..values.len())
            .map(|point| values[point].map(|slice| Variable { name: self.at_point("v", point), slice }))
            .collect();
        let mut inputs: Vec<_> = (0..pieces.len())
            .map(|j| Some(Variable { name: self.names.get(format!("x_{j}")), slice: pieces[j] }))
            .collect();
        self.pass([Len::ZERO, Len::TOP], Kind::Pairs, &level.evaluation, &inputs, &outputs);
        inputs[pieces.len() - 1] = None;
        self.pass([Len::TOP, Len::H], Kind::Pairs, &level.evaluation, &inputs, &outputs);
    }

    /// Returns the slice of each product that is in `work`. All but that of the top piece are padded to 2h columns.
    fn multiply(&mut self, pieces: &[Name], callee: &dyn Fn(usize) -> Signature) -> Vec<Option<Name>> {
        let products = self.for_evaluated("product");
        let work = (0..products.len()).any(|point| callee(point).takes_work()).then_some(WORK);
        self.cut(WORK, Len::pieces(2), &products.iter().flatten().copied().collect::<Vec<_>>(), work);
        let mut multiply = |point: usize, out: Slice, pairs: Slice, piece: usize| {
            let live = callee(point).takes_live().then(|| Len::pieces(piece));
            self.steps.push(Step::Multiply { point, callee: callee(point), out, pairs, live });
            self.steps.extend(out.len.map(|_| Step::Run(Statement::Clear(Block { of: out.of, index: Some(COLUMNS) }))));
        };
        let evaluated = products.iter().enumerate().filter_map(|(point, &product)| Some((point, product?)));
        for (slot, (point, product)) in evaluated.enumerate() {
            multiply(point, slice(product, 0, Some(COLUMNS)), slice(OUT, slot, Some(Len::H)), 0);
        }
        // The values have been read, so these products can take their place.
        for (point, piece) in (0..products.len()).filter_map(|point| Some((point, self.level.direct_piece(point)?))) {
            multiply(
                point,
                slice(OUT, 2 * piece, (piece == 0).then_some(COLUMNS)),
                slice(pieces[piece], 0, None),
                piece,
            );
        }
        products
    }

    fn interpolate(&mut self, products: &[Option<Name>]) {
        let (level, count) = (self.level, products.len());
        let rows: Vec<Name> = (0..=count).map(|row| self.names.get(format!("row_{row}"))).collect();
        self.cut(OUT, Len::H, &rows[..count], Some(rows[count]));
        let mut inputs = Vec::new();
        for (half, stem) in ["low", "high"].into_iter().enumerate() {
            for (point, product) in products.iter().enumerate() {
                let slice = match (product, level.direct_piece(point)) {
                    (&Some(product), _) => self
                        .borrow(format!("{stem}s_{}", label(level.points[point])), slice(product, half, Some(Len::H))),
                    (None, piece) => rows[2 * piece.expect("a product is in `work` or in `out`") + half],
                };
                inputs.push(Some(Variable { name: self.at_point(stem, point), slice }));
            }
        }
        let mut outputs: Vec<_> = (0..=count)
            .map(|row| Some(Variable { name: self.names.get(format!("w_{row}")), slice: rows[row] }))
            .collect();
        self.steps.extend([Step::Measure(rows[count]), Step::AtMost(Len::LAST, Len::H)]);
        self.pass([Len::ZERO, Len::LAST], Kind::Columns, &level.interpolation, &inputs, &outputs);
        // Past its end, the last row is zero.
        inputs
            .iter_mut()
            .chain(&mut outputs)
            .for_each(|each| _ = each.take_if(|variable| variable.slice == rows[count]));
        self.pass([Len::LAST, Len::H], Kind::Columns, &level.interpolation, &inputs, &outputs);
    }

    /// A loop that runs `program` on each index. A missing input is zero, and a missing output is not wanted.
    fn pass(
        &mut self,
        [start, end]: [Len; 2],
        kind: Kind,
        program: &Linear,
        inputs: &[Option<Variable>],
        outputs: &[Option<Variable>],
    ) {
        let block = |variable: Variable| Block { of: variable.slice, index: None };
        let is_in_place = |value: usize, output: Variable| matches!(inputs.get(value), Some(Some(input)) if input.slice == output.slice);
        let wanted = program.outputs.iter().zip(outputs).filter_map(|(&value, &output)| Some((value, output?)));
        let stored: Vec<(usize, Variable)> = wanted.filter(|&(value, output)| !is_in_place(value, output)).collect();
        let is_needed = program.needed_for(stored.iter().map(|&(value, _)| value));

        // The name of each value that is needed and is not zero.
        let (mut body, mut names, mut partial_sums) = (Vec::new(), Vec::new(), 0);
        for (input, &is_needed) in inputs.iter().zip(&is_needed) {
            let input = input.filter(|_| is_needed);
            body.extend(input.map(|input| Statement::Sum {
                to: input.name,
                kind,
                terms: vec![(1, Source::Loaded(block(input)))],
            }));
            names.push(input.map(|input| input.name));
        }
        for sum in &program.sums {
            let terms: Vec<_> =
                sum.iter().filter_map(|term| Some((term.factor, Source::Named(names[term.value]?)))).collect();
            names.push(match terms[..] {
                _ if terms.is_empty() || !is_needed[names.len()] => None,
                [(1, Source::Named(name))] => Some(name),
                _ => {
                    let output = stored.iter().find(|&&(value, _)| value == names.len()).map(|(_, output)| output.name);
                    let to = output.unwrap_or_else(|| {
                        partial_sums += 1;
                        self.names.get(format!("s_{partial_sums}"))
                    });
                    body.push(Statement::Sum { to, kind, terms: positive_first(terms) });
                    Some(to)
                }
            });
        }
        for (value, output) in stored {
            let to = block(output);
            body.push(names[value].map_or(Statement::Clear(to), |from| Statement::Store { to, kind, from }));
        }
        self.steps.push(Step::Loop { start, end, body });
    }
}

//! A window of result limbs, held in registers while rows of products are added to it.

use super::assembly::{
    Instruction::{self, *},
    Operand,
    Register::{self, *},
};

/// The result.
pub(super) const OUT: Register = Rdi;
/// The strip: the limbs that each row multiplies.
pub(super) const STRIP: Register = Rsi;
/// The limbs that take turns in rdx.
pub(super) const ROWS: Register = Numbered(8);
/// Counts a loop's turns up to zero.
pub(super) const COUNT: Register = Rcx;
pub(super) const LOW: Register = Rax;

/// Those that cost nothing to use come first.
const FREE: [Register; 9] =
    [Numbered(9), Numbered(10), Numbered(11), Numbered(12), Numbered(13), Numbered(14), Numbered(15), Rbx, Rbp];

pub(super) struct Window {
    pub(super) code: Vec<Instruction>,
    /// Lowest limb first.
    limbs: Vec<Register>,
    /// Popped from the end.
    unused: Vec<Register>,
    pub(super) touched: Vec<Register>,
}

impl Window {
    /// An empty window, which may also use the argument registers in `idle`.
    pub(super) fn new(idle: &[Register]) -> Self {
        let unused = idle.iter().chain(&FREE).rev().copied().collect();
        Self { code: Vec::new(), limbs: Vec::new(), unused, touched: vec![Rdx, LOW] }
    }

    pub(super) fn take(&mut self) -> Register {
        let register = self.unused.pop().expect("a strip fits the registers");
        if !self.touched.contains(&register) {
            self.touched.push(register);
        }
        register
    }

    pub(super) fn fill_with_zeros(&mut self, width: usize) {
        self.limbs = (0..width).map(|_| self.take()).collect();
        self.code.extend(self.limbs.iter().map(|&limb| Clear(limb)));
    }

    /// Fills an empty window with `factor` times `width` limbs of the strip, from `start`,
    /// all but the lowest limb, which goes to `to`.
    pub(super) fn first_row(&mut self, factor: Operand, start: usize, width: usize, to: Operand) {
        self.code.push(Mov(Rdx.into(), factor));
        for column in 0..width {
            let high = self.take();
            self.code.push(Mulx { high, low: LOW, by: STRIP.at(start + column) });
            self.code.push(match (column, self.limbs.last()) {
                (1, Some(&below)) => Add(below, LOW.into()),
                (_, Some(&below)) => Adc(below, LOW.into()),
                (_, None) => Mov(to, LOW.into()),
            });
            self.limbs.push(high);
        }
        if width > 1 {
            self.code.push(Adc(self.limbs[width - 1], Operand::Zero));
        }
    }

    /// Adds `factor` times the strip from `start`, and moves the lowest limb to `to`, whose
    /// old value joins the sum if asked. Each product's high half lands in the register that
    /// the last step emptied, so the window slides up without renaming and a loop can repeat it.
    pub(super) fn row(&mut self, factor: Operand, start: usize, to: Operand, accumulate: bool) {
        let mut below = self.take();
        self.unused.push(below);
        let spare = below;
        self.code.extend([Mov(Rdx.into(), factor), Clear(LOW)]);
        for (column, &limb) in self.limbs.iter().enumerate() {
            match column {
                0 if accumulate => self.code.extend([Mov(below.into(), limb.into()), Adox(below, to)]),
                0 => self.code.push(Mov(below.into(), limb.into())),
                _ => self.code.push(Adox(below, limb.into())),
            }
            self.code.extend([Mulx { high: limb, low: LOW, by: STRIP.at(start + column) }, Adcx(below, LOW.into())]);
            if column == 0 {
                self.code.push(Mov(to, below.into()));
            }
            below = limb;
        }
        if accumulate || self.limbs.len() > 1 {
            self.code.extend([Mov(spare.into(), Operand::Zero), Adox(below, spare.into())]);
        }
        self.code.push(Adc(below, Operand::Zero));
    }

    /// Moves the lowest `count` limbs to the result, from `offset` up.
    pub(super) fn retire(&mut self, count: usize, offset: usize) {
        for (index, limb) in self.limbs.drain(..count).enumerate() {
            self.code.push(Mov(OUT.at(offset + index), limb.into()));
            self.unused.push(limb);
        }
    }
}

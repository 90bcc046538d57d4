//! Which kernel of a ladder takes two lengths, and in which form.

use crate::{
    integer::engine::{Engine, Method},
    kernel::{Kernel, Layout},
    lanes::Level,
    thresholds::integer::lanes_from,
};

/// The factor by which the operands' ratio may differ from a kernel's own, as a fraction.
const CLOSE: [u64; 2] = [7, 6];
/// The same for points in lanes, if no kernel is close. Up to here, padding costs less than slices. Measured on a Zen 5.
const PADDED: [u64; 2] = [3, 2];

fn suits(kernel: &Kernel, long: usize, short: usize, [above, below]: [u64; 2]) -> bool {
    let (k, l) = kernel.pieces();
    let (x, y) = (long as u64 * l as u64, short as u64 * k as u64);
    below * x.max(y) <= above * x.min(y)
}

impl Engine<'_> {
    /// The preferred kernel that suits the operands, or else slices that suit one.
    pub(super) fn choose_kernel(self, long: usize, short: usize, is_square: bool, scratch: usize) -> Method {
        let kernels = self.ladder.kernels_at(short);
        let in_lanes = |kernel: &Kernel, long: usize| {
            self.in_lanes(kernel, long, short, is_square).filter(|level| level.scratch_len() <= scratch)
        };
        for kernel in kernels.clone().filter(|kernel| suits(kernel, long, short, CLOSE)) {
            if let Some(level) = in_lanes(kernel, long) {
                return Method::Lanes(level);
            } else if let Some(layout) = self.fit(kernel, long, short, scratch) {
                return Method::Limbs(kernel, layout);
            }
        }
        for kernel in kernels {
            let slice = short * kernel.pieces().0 / kernel.pieces().1;
            let can_slice = slice < long && scratch >= short;
            if in_lanes(kernel, slice).is_none() {
                if can_slice {
                    return Method::Slices(slice);
                }
            // Padding or slicing wastes about a quarter, so lanes then overtake the basecase later. Measured on a Zen 5.
            } else if short >= lanes_from(self.cpu.backend())[0].saturating_mul(7) / 5 {
                match in_lanes(kernel, long).filter(|_| suits(kernel, long, short, PADDED)) {
                    Some(level) => return Method::Lanes(level),
                    None if can_slice => return Method::Slices(long.div_ceil(((long + slice / 2) / slice).max(2))),
                    None => {}
                }
            }
        }
        Method::Basecase
    }

    /// The kernel's level with a point in each lane, if that is its fastest form for these lengths.
    #[inline]
    pub(super) fn in_lanes(self, kernel: &Kernel, long: usize, short: usize, is_square: bool) -> Option<Level> {
        Level::new(self.cpu, &kernel.lanes, long, short, is_square).filter(Level::pays)
    }

    /// The kernel's layout on limbs, if it suits the operands and the scratch suffices.
    #[inline]
    pub(crate) fn fit(self, kernel: &Kernel, long: usize, short: usize, scratch: usize) -> Option<Layout> {
        let layout =
            (kernel.runs_on_limbs() && suits(kernel, long, short, CLOSE)).then(|| kernel.layout(long, short))?;
        // If the values were nearly as long as the operands, the recursion would be too deep and too slow.
        let shrinks = 4 * layout.value_len <= 3 * short;
        (shrinks && self.scratch_under(layout) <= scratch).then_some(layout)
    }
}

#[test]
fn a_kernel_must_shrink_its_operands_and_suit_their_ratio() {
    let engine = Engine { cpu: crate::arch::Cpu::best(), ladder: &super::ladder::Ladder::BASECASE, is_threaded: false };
    let fits =
        |(long, short)| engine.fit(&crate::integer::kernels::karatsuba::KERNEL, long, short, usize::MAX).is_some();
    assert_eq!([(5, 5), (6, 6), (70, 60), (71, 60)].map(fits), [false, true, true, false]);
}

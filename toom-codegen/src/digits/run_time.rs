//! The plan that the runtime follows under a kernel's level.

use super::{level::Level, limits::Limit, plan::DigitPlan};

impl DigitPlan {
    /// The plan for the same operands with `top` as its first level, at the first of that level's `limits` that takes
    /// them. `None` if they are too long for the limits, or at that width too short for the level.
    ///
    /// [`new`](Self::new) differs on short operands: it asks for enough pairs at the widest digit of all.
    pub fn under(self, top: &Level, limits: &[Limit]) -> Option<Self> {
        let bits = limits.iter().find(|limit| self.limbs <= limit.limbs())?.bits;
        Some(Self { bits, top: Some(top.clone()), ..self }).filter(|plan| plan.pairs() >= top.shortest())
    }
}

//! The multiplier of a limit on the whole plan.

use crate::search::settings::prices::RATE;

#[derive(Default)]
pub(super) struct Price(pub(super) f64);

impl Price {
    /// Raises the price while the plan is `over` its limit, and lowers it while it is not.
    pub(super) fn follow(&mut self, over: bool, lowest: f64, highest: f64) {
        self.0 = (if over { self.0 * RATE } else { self.0 / RATE }).clamp(lowest, highest);
    }
}

//! The band of a limit on the margin in counts.

use super::lead::Band;
use crate::search::config::Aim;
use crate::search::model::{Level, Measure, Problem, Totals, Weights};
use crate::search::settings::penalties::INSET;

#[derive(Default)]
pub(super) struct MarginBand {
    limit: f64,
    width: f64,
    window: (f64, f64),
}

impl Band for MarginBand {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        self.limit = aim.targets[Measure::Margin].min(problem.limits.max_margin) as f64;
        let floor = aim.floors[Measure::Margin] as f64;
        self.width = (self.limit - INSET * level.margin_step).max(floor);
        // Leads add up, so one that is too small forces another to be too large.
        let lead = problem.totals().lead() as f64;
        let absorbed = (problem.k - 1) as f64 * self.width;
        let (low, high) = ((lead - absorbed).max(-self.width), (lead + absorbed).min(self.width));
        self.window = (low.min(low.midpoint(high)), high.max(low.midpoint(high)));
    }

    fn measure(&self) -> Measure {
        Measure::Margin
    }

    #[inline(always)]
    fn window(&self, _: Totals<'_>) -> (f64, f64) {
        self.window
    }

    #[inline(always)]
    fn width(&self, _: Totals<'_>) -> f64 {
        self.width
    }

    fn limit(&self, _: Weights<'_>) -> f64 {
        self.limit
    }
}

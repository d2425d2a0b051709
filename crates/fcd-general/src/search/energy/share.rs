//! The band of a limit on the margin in percent, or of close districts.

use fcd_core::Percent;

use super::lead::Band;
use super::penalty::{INSET, Totals, larger};
use crate::search::config::Aim;
use crate::search::model::{Level, Measure, Problem, Weights};

#[derive(Default)]
pub(super) struct ShareBand {
    /// Whether every district has to be in it.
    binds_all: bool,
    /// As fractions of the votes: the limit, and what goes unpunished.
    limit: f64,
    slope: f64,
    /// For each of two colours, how far the whole map is within the band on its side. No district
    /// can be further within, if all have to be in it.
    slack: (f64, f64),
}

impl ShareBand {
    pub(super) fn limit() -> ShareBand {
        ShareBand { binds_all: true, ..ShareBand::default() }
    }

    pub(super) fn close() -> ShareBand {
        ShareBand::default()
    }
}

impl Band for ShareBand {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        let (limit, floor) = match self.binds_all {
            true => (aim.targets.share(), aim.floors.share()),
            false => (problem.close_within, Percent::default()),
        };
        let (lead, votes) = (problem.totals().lead() as f64, problem.totals().votes() as f64);
        let inset = INSET * level.margin_step * problem.k as f64 / votes.max(1.0);
        self.limit = limit.fraction();
        self.slope = (self.limit - inset).max(floor.fraction());
        self.slack = match self.binds_all {
            true => ((self.slope * votes - lead).max(0.0), (self.slope * votes + lead).max(0.0)),
            false => (f64::MAX, f64::MAX),
        };
    }

    fn measure(&self) -> Measure {
        if self.binds_all { Measure::Share } else { Measure::Safe }
    }

    #[inline(always)]
    fn window(&self, totals: Totals<'_>) -> (f64, f64) {
        let width = self.width(totals);
        (larger(-width, width - self.slack.0), -larger(-width, width - self.slack.1))
    }

    #[inline(always)]
    fn width(&self, totals: Totals<'_>) -> f64 {
        self.slope * totals.of(Weights::votes)
    }

    fn limit(&self, totals: Weights<'_>) -> f64 {
        self.limit * totals.votes() as f64
    }
}

//! The band of a limit on the margin in percent, or of close districts.

use fcd_core::Percent;

use super::lead::Band;
use super::penalty::larger;
use crate::search::config::Aim;
use crate::search::model::{Level, Measure, Problem, Totals, Weights};
use crate::search::settings::penalties::INSET;

#[derive(Default)]
pub(super) struct ShareBand {
    /// The share of a quota. Without one, every district has to be within the aim's.
    of_quota: Option<Percent>,
    /// As fractions of the votes: the limit, and what goes unpunished.
    limit: f64,
    slope: f64,
    /// For each of two colours, how far the whole map is within the band on its side. No district
    /// can be further within, if all have to be in it.
    slack: (f64, f64),
}

impl ShareBand {
    pub(super) fn limit() -> ShareBand {
        ShareBand::default()
    }

    pub(super) fn close(within: Percent) -> ShareBand {
        ShareBand { of_quota: Some(within), ..ShareBand::default() }
    }
}

impl Band for ShareBand {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        let (limit, floor) = match self.of_quota {
            None => (aim.targets.share(), aim.floors.share()),
            Some(within) => (within, Percent::default()),
        };
        let lead = problem.totals().lead() as f64;
        let votes = problem.totals().votes() as f64;
        let inset = INSET * level.margin_step * problem.k as f64 / votes.max(1.0);
        self.limit = limit.fraction();
        self.slope = (self.limit - inset).max(floor.fraction());
        self.slack = match self.of_quota {
            None => ((self.slope * votes - lead).max(0.0), (self.slope * votes + lead).max(0.0)),
            Some(_) => (f64::MAX, f64::MAX),
        };
    }

    fn measure(&self) -> Measure {
        if self.of_quota.is_none() { Measure::Share } else { Measure::NotClose }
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

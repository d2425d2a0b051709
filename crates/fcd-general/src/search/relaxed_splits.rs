//! A second way to one more close district under a limit on splits: first gain the district, and then
//! work the splits back down.
//!
//! The main descent keeps the limit and waits for a whole district at once, with nothing to show how
//! near it is. Here each split saved is a step that is kept. Its rounds are those of a descent.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::account::Rng;
use super::config::Aim;
use super::descent::Descent;
use super::model::{Measure, Problem, Solution};
use super::settings::relaxed_splits::{MOST_DISTRICTS, WEIGHT};
use super::strategy::Strategy;

pub(super) struct RelaxedSplits {
    descent: Descent,
    /// The goal's cost in the plan to beat.
    to_beat: u64,
    /// The plan nearest to beating it within the limits.
    candidate: Solution,
    /// The steps that it may take, and those that it has taken.
    allowed: u64,
    spent: u64,
}

impl RelaxedSplits {
    /// `None` unless `best` keeps the limits, and this way to beat it applies.
    pub(super) fn new(problem: &Problem, aim: &Aim, best: &Solution) -> Option<RelaxedSplits> {
        let applies = aim.goal.counts_seats()
            && aim.concerns(Measure::Splits)
            && problem.k <= MOST_DISTRICTS
            && best.costs[aim.goal] > aim.target()
            && best.violation(&aim.limits()) == 0.0;
        applies.then(|| RelaxedSplits {
            descent: Descent::with(Strategy::brief(problem)),
            to_beat: best.costs[aim.goal],
            candidate: best.clone(),
            allowed: 0,
            spent: 0,
        })
    }

    pub(super) fn is_against(&self, cost: u64) -> bool {
        self.to_beat == cost
    }

    /// Gives it its share for so many steps of the main descent.
    pub(super) fn allow(&mut self, steps: u64) {
        self.allowed = self.allowed.saturating_add(WEIGHT.saturating_mul(steps));
    }

    pub(super) fn is_due(&self) -> bool {
        self.spent < self.allowed
    }

    /// Returns the candidate, which may still break the limits.
    pub(super) fn round(
        &mut self,
        problem: &Problem,
        aim: Aim,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> (Vec<Solution>, Result<(), Stop>) {
        let aim = Aim { goal: Measure::Splits, relaxes_splits: true, ..aim.at(self.to_beat - 1) };
        let rank = |plan: &Solution| plan.rank(&aim.limits(), aim.goal);
        let before = meter.used();
        let (found, ending) = self.descent.round(problem, aim, Some(&self.candidate), rng, meter);
        self.spent += meter.used() - before;
        for plan in found {
            if rank(&plan) <= rank(&self.candidate) {
                self.candidate = plan;
            }
        }
        (vec![self.candidate.clone()], ending)
    }
}

//! The penalty on a district whose group falls short of its share.

use super::penalty::{INSET, Multipliers, Penalty, Totals, larger};
use super::term::Conditions;
use crate::search::config::Aim;
use crate::search::model::{Level, Partition, Problem, Weights};

pub(super) struct MajorityPenalty {
    rule: usize,
    share: f64,
    step: f64,
    multipliers: Multipliers,
}

impl MajorityPenalty {
    pub(super) fn new(problem: &Problem, rule: usize) -> MajorityPenalty {
        let share = problem.majorities[rule].percent.fraction();
        MajorityPenalty { rule, share, step: 1.0, multipliers: Multipliers::new(problem.k) }
    }

    /// The members that the group lacks.
    #[inline]
    fn deficit(&self, totals: Totals<'_>) -> f64 {
        self.share * totals.of(|weights| weights.majority(self.rule).1)
            - totals.of(|weights| weights.majority(self.rule).0)
    }

    #[inline]
    fn error(&self, district: usize, totals: Totals<'_>) -> f64 {
        larger(self.deficit(totals) + INSET * self.step + self.multipliers.shifts[district], 0.0)
    }
}

impl Penalty for MajorityPenalty {
    fn aim(&mut self, _: &Problem, level: &Level, _: &Aim) {
        self.step = level.typical(|weights| self.deficit(Totals::unchanged(weights)).abs());
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        held: &impl Fn(usize) -> bool,
    ) {
        let cap = self.multipliers.stiffen(conditions, self.step);
        for (district, totals) in partition.all_totals().map(Totals::unchanged).enumerate() {
            let error = if held(district) { self.error(district, totals) } else { 0.0 };
            self.multipliers.follow(district, error, cap);
        }
    }

    #[inline]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        self.multipliers.penalty(self.error(district, totals))
    }

    fn excess(&self, _: usize, totals: Weights<'_>) -> f64 {
        self.deficit(Totals::unchanged(totals)) / self.step
    }
}

//! The penalty on a district that falls short of a test.

use super::penalty::{Multipliers, Penalty, larger};
use super::term::Conditions;
use crate::search::config::Aim;
use crate::search::model::{Level, Partition, Problem, Test, Totals, Weights};
use crate::search::settings::penalties::INSET;

pub(super) struct Deficit {
    test: Test,
    step: f64,
    multipliers: Multipliers,
}

impl Deficit {
    pub(super) fn new(problem: &Problem, test: Test) -> Deficit {
        Deficit { test, step: 1.0, multipliers: Multipliers::new(problem.k) }
    }

    #[inline]
    fn error(&self, district: usize, totals: Totals<'_>) -> f64 {
        larger(
            self.test.missing(totals) + INSET * self.step + self.multipliers.shifts[district],
            0.0,
        )
    }
}

impl Penalty for Deficit {
    fn aim(&mut self, _: &Problem, level: &Level, _: &Aim) {
        self.step = level.typical(|weights| self.test.effect(weights));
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
        self.test.missing(Totals::unchanged(totals)) / self.step
    }
}

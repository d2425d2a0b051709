//! Allowed districts. A vertex never enters one that is not, and is drawn out of one that it starts in.

use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Partition, Problem};
use crate::search::settings::penalties::MISPLACED_CHARGE;

pub(super) struct Allowed<'a> {
    problem: &'a Problem,
    misplaced: usize,
    charge: f64,
}

impl<'a> Allowed<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Allowed { problem, misplaced: 0, charge: MISPLACED_CHARGE }
    }

    fn barred(&self, partition: &Partition<'_>, vertices: &[usize], district: usize) -> usize {
        vertices.iter().filter(|&&v| !self.tolerates(partition, v, district)).count()
    }

    fn count(&self, partition: &Partition<'_>) -> usize {
        let vertices = 0..partition.level.len();
        vertices.filter(|&v| !self.tolerates(partition, v, partition.district(v))).count()
    }
}

impl Term for Allowed<'_> {
    fn prepare(&mut self, _: &Problem, partition: &Partition<'_>, _: &Aim) {
        self.misplaced = self.count(partition);
    }

    fn adapt(&mut self, _: &Partition<'_>, conditions: &Conditions) {
        self.charge = MISPLACED_CHARGE * conditions.temperature;
    }

    #[inline]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let barred = |district| self.barred(partition, proposal.vertices, district) as f64;
        self.charge * (barred(proposal.to) - barred(proposal.from))
    }

    #[inline]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        let barred = |district| self.barred(partition, accepted.vertices, district);
        self.misplaced = self.misplaced + barred(accepted.to) - barred(accepted.from);
    }

    fn plan_penalty(&self, _: &Partition<'_>) -> f64 {
        self.charge * self.misplaced as f64
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        self.charge * self.count(partition) as f64
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.misplaced = self.misplaced;
    }

    #[inline]
    fn tolerates(&self, partition: &Partition<'_>, v: usize, to: usize) -> bool {
        self.problem.allows(partition.level, v, to)
    }
}

//! The interface of a term, and sums of terms. They are composed by type, so the sweep makes no
//! indirect call.

use crate::search::config::Aim;
use crate::search::model::{Costs, Partition, Problem, Weights};

/// Vertices of one district that go to another together.
pub(crate) struct Move<'a> {
    pub(crate) vertices: &'a [usize],
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Their sum.
    pub(crate) weights: Weights<'a>,
    pub(crate) cut_change: i64,
}

/// Where the annealing stands.
#[derive(Clone, Copy)]
pub(crate) struct Conditions {
    /// In cut edges.
    pub(crate) temperature: f64,
    /// The penalties' stiffness, in temperatures per typical step squared.
    pub(crate) penalty_weight: f64,
    /// The weight of the penalties on leads.
    pub(crate) lead_penalty_weight: f64,
    /// If given, a worst-case goal's target is let go until the districts are pushed towards it with no
    /// more than this force on average, in temperatures per typical step.
    pub(crate) mean_force: Option<f64>,
    /// If given, only so many districts are held to the goal's quota that together they lack no more
    /// than this, in typical steps for each vertex of an average district.
    pub(crate) shortfall_budget: Option<f64>,
    /// From 0 at the start of a level to 1 at its end.
    pub(crate) progress: f64,
}

/// What the terms count on the plan as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tally {
    pub(crate) costs: Costs,
    /// Vertices in a district that is not allowed for them.
    pub(crate) misplaced: usize,
    /// Districts that quotas lack.
    pub(crate) lacking: usize,
}

pub(crate) trait Term {
    /// Takes up a partition, of any level, and an aim. Multipliers and prices are kept.
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim);

    /// Before each sweep: follows the conditions, and updates multipliers and prices.
    fn adapt(&mut self, partition: &Partition<'_>, conditions: &Conditions);

    /// The change in energy that a move would make.
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64;

    /// Notes that the move last given to [`delta`](Self::delta) is about to be made.
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>);

    /// The energy, computed from scratch. Tests compare the deltas with it.
    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64;

    /// Enters what it counts.
    #[inline]
    fn report(&self, _tally: &mut Tally) {}

    /// What one district would be charged with `sign` times these weights added.
    #[inline]
    fn district_penalty(
        &self,
        _: &Partition<'_>,
        _district: usize,
        _: Weights<'_>,
        _sign: i64,
    ) -> f64 {
        0.0
    }

    /// What `v` is charged for being in a district if no other vertex moves, up to a constant, and apart
    /// from the districts' totals.
    #[inline]
    fn vertex_charge(&self, _partition: &Partition<'_>, _v: usize, _district: usize) -> f64 {
        0.0
    }

    /// What the plan as a whole is charged, leaving out what only steers single moves.
    fn plan_penalty(&self, _partition: &Partition<'_>) -> f64 {
        0.0
    }

    /// What one more split of the first kind adds to that.
    fn split_penalty(&self) -> f64 {
        0.0
    }

    /// How far the worst district is from its aim, sizes aside, in typical steps.
    fn shortfall(&self, _partition: &Partition<'_>) -> f64 {
        0.0
    }

    /// Whether `v` may go to `to` in a trade that looks at nothing but the districts' totals.
    #[inline]
    fn tolerates(&self, _partition: &Partition<'_>, _v: usize, _to: usize) -> bool {
        true
    }
}

impl<A: Term, B: Term> Term for (A, B) {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.0.prepare(problem, partition, aim);
        self.1.prepare(problem, partition, aim);
    }

    fn adapt(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        self.0.adapt(partition, conditions);
        self.1.adapt(partition, conditions);
    }

    #[inline(always)]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        self.0.delta(partition, proposal) + self.1.delta(partition, proposal)
    }

    #[inline(always)]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        self.0.commit(partition, accepted);
        self.1.commit(partition, accepted);
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        self.0.energy(partition) + self.1.energy(partition)
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        self.0.report(tally);
        self.1.report(tally);
    }

    #[inline]
    fn district_penalty(
        &self,
        partition: &Partition<'_>,
        district: usize,
        change: Weights<'_>,
        sign: i64,
    ) -> f64 {
        self.0.district_penalty(partition, district, change, sign)
            + self.1.district_penalty(partition, district, change, sign)
    }

    fn vertex_charge(&self, partition: &Partition<'_>, v: usize, district: usize) -> f64 {
        self.0.vertex_charge(partition, v, district) + self.1.vertex_charge(partition, v, district)
    }

    fn plan_penalty(&self, partition: &Partition<'_>) -> f64 {
        self.0.plan_penalty(partition) + self.1.plan_penalty(partition)
    }

    fn split_penalty(&self) -> f64 {
        self.0.split_penalty() + self.1.split_penalty()
    }

    fn shortfall(&self, partition: &Partition<'_>) -> f64 {
        self.0.shortfall(partition).max(self.1.shortfall(partition))
    }

    #[inline]
    fn tolerates(&self, partition: &Partition<'_>, v: usize, to: usize) -> bool {
        self.0.tolerates(partition, v, to) && self.1.tolerates(partition, v, to)
    }
}

/// A term on the whole plan that may be absent.
impl<T: Term> Term for Option<T> {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        if let Some(term) = self {
            term.prepare(problem, partition, aim);
        }
    }

    fn adapt(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        if let Some(term) = self {
            term.adapt(partition, conditions);
        }
    }

    #[inline(always)]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        if let Some(term) = self { term.delta(partition, proposal) } else { 0.0 }
    }

    #[inline(always)]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        if let Some(term) = self {
            term.commit(partition, accepted);
        }
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        self.as_ref().map_or(0.0, |term| term.energy(partition))
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        if let Some(term) = self {
            term.report(tally);
        }
    }

    fn vertex_charge(&self, partition: &Partition<'_>, v: usize, district: usize) -> f64 {
        self.as_ref().map_or(0.0, |term| term.vertex_charge(partition, v, district))
    }

    fn plan_penalty(&self, partition: &Partition<'_>) -> f64 {
        self.as_ref().map_or(0.0, |term| term.plan_penalty(partition))
    }

    fn split_penalty(&self) -> f64 {
        self.as_ref().map_or(0.0, Term::split_penalty)
    }

    #[inline]
    fn tolerates(&self, partition: &Partition<'_>, v: usize, to: usize) -> bool {
        self.as_ref().is_none_or(|term| term.tolerates(partition, v, to))
    }
}

//! Terms that charge each district by its totals alone.

use super::term::{Conditions, Move, Term};
use crate::search::config::Aim;
use crate::search::model::{Level, Partition, Problem, Totals, Weights};
use crate::search::settings::penalties::{ADAPTATION, MAX_FORCE};

pub(super) trait Penalty {
    /// Sets what goes unpunished.
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim);

    /// Updates the stiffness and the multipliers. Those of districts that are not `held` fade.
    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        held: &impl Fn(usize) -> bool,
    );

    fn of(&self, district: usize, totals: Totals<'_>) -> f64;

    /// How far a district is beyond the limit itself, in typical steps. Negative within it.
    fn excess(&self, district: usize, totals: Weights<'_>) -> f64;
}

/// Multipliers, each divided by the stiffness: how far off a quantity is made to look.
pub(super) struct Multipliers {
    pub(super) shifts: Vec<f64>,
    /// In cut edges per squared unit.
    stiffness: f64,
}

impl Multipliers {
    pub(super) fn new(count: usize) -> Multipliers {
        Multipliers { shifts: vec![0.0; count], stiffness: 0.0 }
    }

    /// Sets the stiffness for a quantity that typically changes by `step`, and keeps the multipliers.
    /// Returns the shift at which one pushes with [`MAX_FORCE`].
    pub(super) fn stiffen(&mut self, conditions: &Conditions, step: f64) -> f64 {
        let stiffness = conditions.penalty_weight * conditions.temperature / (step * step);
        if stiffness != self.stiffness {
            let ratio = std::mem::replace(&mut self.stiffness, stiffness) / stiffness;
            for shift in &mut self.shifts {
                *shift *= ratio;
            }
        }
        MAX_FORCE * step / conditions.penalty_weight
    }

    /// Moves one multiplier towards the force that this `error` exerts.
    #[inline]
    pub(super) fn follow(&mut self, index: usize, error: f64, cap: f64) {
        let shift = &mut self.shifts[index];
        *shift = (*shift + ADAPTATION * (error - *shift)).clamp(-cap, cap);
    }

    #[inline(always)]
    pub(super) fn penalty(&self, error: f64) -> f64 {
        0.5 * self.stiffness * error * error
    }
}

/// How far `value` is above `high`, or as a negative number below `low`.
#[inline(always)]
pub(super) fn outside(value: f64, (low, high): (f64, f64)) -> f64 {
    larger(value - high, 0.0) - larger(low - value, 0.0)
}

/// `f64::max` without its care for NaN, which costs several instructions.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The term made of a penalty, which remembers what each district is charged.
pub(super) struct PerDistrict<P> {
    penalty: P,
    charges: Vec<f64>,
    proposed: [f64; 2],
}

impl<P: Penalty> PerDistrict<P> {
    pub(super) fn new(problem: &Problem, penalty: P) -> Self {
        PerDistrict { penalty, charges: vec![0.0; problem.k], proposed: [0.0; 2] }
    }

    fn refresh(&mut self, partition: &Partition<'_>) {
        for (district, totals) in partition.all_totals().enumerate() {
            self.charges[district] = self.penalty.of(district, Totals::unchanged(totals));
        }
    }
}

impl<P: Penalty> Term for PerDistrict<P> {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.penalty.aim(problem, partition.level, aim);
        self.refresh(partition);
    }

    fn adapt(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        self.penalty.adapt(partition, conditions, &|_| true);
        self.refresh(partition);
    }

    #[inline(always)]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let Move { from, to, weights, .. } = *proposal;
        self.proposed = [
            self.district_penalty(partition, from, weights, -1),
            self.district_penalty(partition, to, weights, 1),
        ];
        self.proposed[0] + self.proposed[1] - self.charges[from] - self.charges[to]
    }

    #[inline(always)]
    fn commit(&mut self, _: &Partition<'_>, accepted: &Move<'_>) {
        [self.charges[accepted.from], self.charges[accepted.to]] = self.proposed;
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        let districts = partition.all_totals().enumerate();
        districts
            .map(|(district, totals)| self.penalty.of(district, Totals::unchanged(totals)))
            .sum()
    }

    #[inline(always)]
    fn district_penalty(
        &self,
        partition: &Partition<'_>,
        district: usize,
        change: Weights<'_>,
        sign: i64,
    ) -> f64 {
        self.penalty.of(district, Totals { now: partition.totals(district), change, sign })
    }

    fn shortfall(&self, partition: &Partition<'_>) -> f64 {
        let districts = partition.all_totals().enumerate();
        districts.map(|(district, totals)| self.penalty.excess(district, totals)).fold(0.0, larger)
    }
}

impl<A: Penalty, B: Penalty> Penalty for (A, B) {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        self.0.aim(problem, level, aim);
        self.1.aim(problem, level, aim);
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        held: &impl Fn(usize) -> bool,
    ) {
        self.0.adapt(partition, conditions, held);
        self.1.adapt(partition, conditions, held);
    }

    #[inline(always)]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        self.0.of(district, totals) + self.1.of(district, totals)
    }

    fn excess(&self, district: usize, totals: Weights<'_>) -> f64 {
        larger(self.0.excess(district, totals), self.1.excess(district, totals))
    }
}

/// A penalty that may be absent.
impl<P: Penalty> Penalty for Option<P> {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        if let Some(penalty) = self {
            penalty.aim(problem, level, aim);
        }
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        held: &impl Fn(usize) -> bool,
    ) {
        if let Some(penalty) = self {
            penalty.adapt(partition, conditions, held);
        }
    }

    #[inline(always)]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        if let Some(penalty) = self { penalty.of(district, totals) } else { 0.0 }
    }

    fn excess(&self, district: usize, totals: Weights<'_>) -> f64 {
        self.as_ref().map_or(0.0, |penalty| penalty.excess(district, totals).max(0.0))
    }
}

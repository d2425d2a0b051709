//! The penalty on a leader's lead over the runner-up, for any band that it has to stay in.
//!
//! A band far out of reach pushes all districts as hard as it can, so the walk freezes and the worst
//! get no more help than the rest. Where the band is the goal, it is therefore widened to about what
//! can be reached, and narrows again as the districts improve.

use super::penalty::{Multipliers, Penalty, larger, outside};
use super::term::Conditions;
use crate::search::config::Aim;
use crate::search::model::{Level, Measure, Partition, Problem, Totals, Weights};
use crate::search::settings::penalties::{DAMPING, WIDENING_RATE};

/// The leads that go unpunished. They may depend on a district's votes.
pub(super) trait Band {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim);

    /// What it limits.
    fn measure(&self) -> Measure;

    /// With two colours: the range of the first one's lead.
    fn window(&self, totals: Totals<'_>) -> (f64, f64);

    /// With more: the largest margin.
    fn width(&self, totals: Totals<'_>) -> f64;

    /// The largest margin that keeps the limit itself.
    fn limit(&self, totals: Weights<'_>) -> f64;
}

pub(super) struct Lead<B> {
    band: B,
    colors: usize,
    step: f64,
    is_goal: bool,
    /// What is added to the band on each side.
    widening: f64,
    /// One per district with two colours, and otherwise one per district and colour.
    multipliers: Multipliers,
}

impl<B: Band> Lead<B> {
    pub(super) fn new(problem: &Problem, band: B) -> Self {
        let colors = problem.level.colors();
        let multipliers = Multipliers::new(problem.k * if colors == 2 { 1 } else { colors });
        Lead { band, colors, step: 1.0, is_goal: false, widening: 0.0, multipliers }
    }

    #[inline(always)]
    fn error_of_two(&self, district: usize, totals: Totals<'_>) -> f64 {
        let (low, high) = self.band.window(totals);
        let lead = totals.of(Weights::lead) + self.multipliers.shifts[district];
        outside(lead, (low - self.widening, high + self.widening))
    }

    /// The counts as the multipliers make them look.
    #[inline(always)]
    fn shifted_counts<'a>(
        &'a self,
        district: usize,
        totals: Totals<'a>,
    ) -> impl Iterator<Item = f64> + 'a {
        let shifts = &self.multipliers.shifts[district * self.colors..][..self.colors];
        totals.counts().zip(shifts).map(|(count, shift)| count as f64 + shift)
    }

    #[inline]
    fn error_of_many(&self, district: usize, totals: Totals<'_>) -> f64 {
        let (mut first, mut second) = (f64::MIN, f64::MIN);
        for count in self.shifted_counts(district, totals) {
            second = larger(second, if count < first { count } else { first });
            first = larger(first, count);
        }
        larger(first - second - self.band.width(totals) - self.widening, 0.0)
    }

    #[inline(always)]
    fn error(&self, district: usize, totals: Totals<'_>) -> f64 {
        match self.colors {
            2 => self.error_of_two(district, totals),
            _ => self.error_of_many(district, totals),
        }
    }

    /// Moves the widening towards that at which the districts' errors, each counted up to `cap`, are
    /// `mean_error` on average.
    fn widen(&mut self, partition: &Partition<'_>, mean_error: f64, cap: f64) {
        let mut sum = 0.0;
        let mut beyond = 0.0;
        for (district, totals) in partition.all_totals().map(Totals::unchanged).enumerate() {
            let error = self.error(district, totals).abs();
            sum += error.min(cap);
            beyond += f64::from(error > 0.0);
        }
        let k = partition.k() as f64;
        let change = WIDENING_RATE * (sum - mean_error * k) / larger(beyond, k / DAMPING);
        self.widening = larger(self.widening + change, 0.0);
    }

    /// The leader is made to look stronger and the runner-up weaker, by half of the error each.
    fn adapt_many(&mut self, district: usize, totals: Totals<'_>, held: bool, cap: f64) {
        let error = if held { self.error_of_many(district, totals) } else { 0.0 };
        let (mut first, mut second) = ((0, f64::MIN), (0, f64::MIN));
        for entry in self.shifted_counts(district, totals).enumerate() {
            if entry.1 > first.1 {
                (first, second) = (entry, first);
            } else if entry.1 > second.1 {
                second = entry;
            }
        }
        for color in 0..self.colors {
            let side = f64::from(color == first.0) - f64::from(color == second.0);
            self.multipliers.follow(district * self.colors + color, side * error / 2.0, cap / 2.0);
        }
    }
}

impl<B: Band> Penalty for Lead<B> {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        self.step = level.margin_step;
        self.is_goal = aim.goal == self.band.measure();
        self.band.aim(problem, level, aim);
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        held: &impl Fn(usize) -> bool,
    ) {
        let conditions =
            Conditions { penalty_weight: conditions.lead_penalty_weight, ..*conditions };
        let cap = self.multipliers.stiffen(&conditions, self.step);
        match conditions.mean_force.filter(|_| self.is_goal) {
            Some(force) => {
                self.widen(partition, force * self.step / conditions.penalty_weight, cap)
            }
            None => self.widening = 0.0,
        }
        for (district, totals) in partition.all_totals().map(Totals::unchanged).enumerate() {
            if self.colors == 2 {
                let error = if held(district) { self.error_of_two(district, totals) } else { 0.0 };
                self.multipliers.follow(district, error, cap);
            } else {
                self.adapt_many(district, totals, held(district), cap);
            }
        }
    }

    #[inline(always)]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        self.multipliers.penalty(self.error(district, totals))
    }

    fn excess(&self, _: usize, totals: Weights<'_>) -> f64 {
        (totals.margin() as f64 - self.band.limit(totals)) / self.step
    }
}

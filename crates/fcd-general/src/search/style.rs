//! The style of one cycle. No one setting suits all maps, so each cycle draws its own.
//!
//! Temperatures are per mean weighted degree, and penalty weight is in temperatures per typical step squared,
//! so the ranges mean the same on every map and level.

use rand::RngExt;

use super::account::Rng;
use super::config::{Aim, Ramp};
use super::model::{Measure, Problem};
use super::refinement::Schedule;
use super::settings::cycle::{
    COOLING_BY_LEVEL, FLOATING, GROWTH_OF_FORCE, LAST_MEAN_FORCE, LEAD_SOFTENING, LEAST_CHANGE,
    RELAXED_SPLITS, ROOM_FOR_A_PATH, SEATS, SITES, TANGLED, TIDY, TIDY_SEATS, WALLED_IN,
    WALLED_IN_FOR_SHAPE,
};
use super::settings::recombination::WEIGHT;
use super::settings::seats::{
    FALL_OF_SHORTFALL_BUDGET, LAST_SHORTFALL_BUDGET, RESERVE, SETTLED_PENALTY_WEIGHT,
    SETTLING_EFFORT, SETTLING_RECOMBINATION, SETTLING_SHORTFALL_BUDGET,
};

pub(crate) struct Style {
    pub(crate) detail: f64,
    pub(crate) starts_from_paths: bool,
    /// At the start and the end of the whole cycle.
    temperature: Ramp,
    /// At the start and the end of each level.
    penalty_weight: Ramp,
    lead_softening: f64,
    walled_in: f64,
    mean_force: Option<Ramp>,
    shortfall_budget: Option<Ramp>,
    recombination: f64,
}

impl Style {
    pub(crate) fn draw(problem: &Problem, aim: &Aim, rng: &mut Rng) -> Style {
        let ranges = match aim.goal {
            _ if aim.relaxes_splits => RELAXED_SPLITS,
            goal if goal.counts_seats() => SEATS,
            _ if aim.tidies_seats() => TIDY_SEATS,
            Measure::NotKept => TIDY,
            Measure::Moved | Measure::MovedUnits => LEAST_CHANGE,
            Measure::Distance => SITES,
            Measure::Cut | Measure::Shape => TIDY,
            _ if Measure::SPLITS.iter().any(|&splits| aim.concerns(splits)) => TIDY,
            _ => TANGLED,
        };
        let heat = ranges.first_temperature.draw(rng);
        let penalty_weight = ranges.penalty_weight.draw(rng);
        let floats = aim.goal.is_worst_case() && rng.random_bool(FLOATING);
        let force = floats.then(|| LAST_MEAN_FORCE.draw(rng));
        let roomy = problem.level.len() > ROOM_FOR_A_PATH * problem.k;
        let shortfall_budget = aim.goal.counts_seats().then(|| LAST_SHORTFALL_BUDGET.draw(rng));
        Style {
            shortfall_budget: shortfall_budget
                .map(|last| Ramp(last * FALL_OF_SHORTFALL_BUDGET, last)),
            recombination: if aim.recombines() { WEIGHT.draw(rng) } else { 0.0 },
            detail: ranges.detail.draw(rng),
            starts_from_paths: rng.random_bool(if roomy {
                ranges.paths
            } else {
                ranges.paths / 2.0
            }),
            temperature: Ramp(heat, ranges.last_temperature.unwrap_or(heat)),
            penalty_weight: Ramp(penalty_weight * ranges.softening, penalty_weight),
            lead_softening: if floats { LEAD_SOFTENING.draw(rng) } else { 1.0 },
            walled_in: if matches!(aim.goal, Measure::Cut | Measure::Shape) {
                WALLED_IN_FOR_SHAPE
            } else {
                WALLED_IN.draw(rng)
            },
            mean_force: force.map(|force| Ramp(force / GROWTH_OF_FORCE, force)),
        }
    }

    /// The aim until settling, which takes some splits to mend the sizes.
    pub(crate) fn with_reserve(&self, mut aim: Aim, districts: usize) -> Aim {
        if self.shortfall_budget.is_some() && aim.concerns(Measure::Splits) {
            let limit = &mut aim.targets[Measure::Splits];
            *limit = limit.saturating_sub((RESERVE * districts as f64) as u64);
        }
        aim
    }

    /// After the `last` level, districts that are short of the goal's quota are let go, the furthest
    /// first, and the penalties get heavy.
    pub(crate) fn settling(&self, last: &Schedule, effort: u64) -> Option<Schedule> {
        let stays = |ramp: Ramp| Ramp(ramp.1, ramp.1);
        self.shortfall_budget.map(|_| Schedule {
            temperature: stays(last.temperature),
            penalty_weight: Ramp(last.penalty_weight.1, SETTLED_PENALTY_WEIGHT),
            lead_penalty_weight: stays(last.lead_penalty_weight),
            shortfall_budget: Some(SETTLING_SHORTFALL_BUDGET),
            minds_splits: false,
            recombination: last.recombination * SETTLING_RECOMBINATION,
            walled_in: f64::INFINITY,
            steps: (SETTLING_EFFORT * effort as f64) as u64,
            ..*last
        })
    }

    /// The coarsest level gets a double share of the effort.
    pub(crate) fn schedule(&self, depth: usize, coarsest: usize, effort: u64) -> Schedule {
        let refined = (coarsest - depth) as f64 / coarsest.max(1) as f64;
        Schedule {
            temperature: Ramp(self.temperature.at(COOLING_BY_LEVEL * refined), self.temperature.1),
            penalty_weight: self.penalty_weight,
            lead_penalty_weight: Ramp(
                self.penalty_weight.0 * self.lead_softening,
                self.penalty_weight.1 * self.lead_softening,
            ),
            mean_force: self.mean_force,
            shortfall_budget: self.shortfall_budget,
            minds_splits: true,
            recombination: self.recombination,
            walled_in: self.walled_in,
            steps: effort / (coarsest as u64 + 2) * if depth == coarsest { 2 } else { 1 },
        }
    }
}

//! Decides what each round is for, and how long it takes.
//!
//! Where the bound is within reach, many short restarts aimed straight at it get there first. Where it
//! is not, it is better to improve the best plan, as a whole or a few districts at a time. Which holds
//! is not known, so they share the time, and restarts get less of it as they keep failing.

use rand::RngExt;

use super::account::Rng;
use super::config::Ramp;
use super::model::{Level, Measure, Problem};
use super::settings::relaxed_splits;
use super::settings::rounds::{
    CHAMBER, DISTRICTS_FOR_LNS, HUGE_GRAPH_STEPS, LONG_CYCLE, MOST_GROWTH, Mix,
    RESTARTS_PER_DOUBLING, STEPS_PER_ITEM, USUAL, WEIGHT_OF_RESTARTS_WHEN_NEAR,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// From a fresh start to a cost that finishes the job.
    Restart,
    /// To a plan somewhat better than the best.
    Improve,
    /// To a better plan, a few districts at a time: large-neighbourhood search.
    Lns,
}

/// The steps of the shortest cycle that is worth running.
pub(crate) fn least_effort(level: &Level) -> f64 {
    let items = (level.len() + level.arc_count()) as f64;
    (STEPS_PER_ITEM * items).min(HUGE_GRAPH_STEPS.0 + HUGE_GRAPH_STEPS.1 * items)
}

/// A cost that closes a random `share` of the gap from `cost` down to `floor`, and at least 1.
pub(crate) fn target_below(cost: u64, floor: u64, share: Ramp, rng: &mut Rng) -> u64 {
    let gain = cost.saturating_sub(floor) as f64 * share.draw(rng);
    cost.saturating_sub(gain as u64 + 1).max(floor)
}

pub(crate) fn mix(problem: &Problem, goal: Measure) -> Mix {
    if problem.is_chamber && goal.counts_seats() { CHAMBER } else { USUAL }
}

pub(crate) struct Strategy {
    pub(crate) mix: Mix,
    least_effort: f64,
    most_effort: f64,
    has_neighborhoods: bool,
    /// The rounds and the effort so far, by purpose.
    rounds: [u32; 3],
    spent: [f64; 3],
}

impl Strategy {
    pub(crate) fn new(problem: &Problem, goal: Measure) -> Strategy {
        let least_effort = least_effort(&problem.level);
        Strategy {
            mix: mix(problem, goal),
            least_effort,
            most_effort: (least_effort * MOST_GROWTH).max(LONG_CYCLE),
            has_neighborhoods: problem.k >= DISTRICTS_FOR_LNS,
            rounds: [0; 3],
            spent: [0.0; 3],
        }
    }

    /// Many short cycles, all on the whole plan.
    pub(crate) fn brief(problem: &Problem) -> Strategy {
        let usual = Strategy::new(problem, Measure::Splits);
        Strategy {
            least_effort: usual.least_effort * relaxed_splits::EFFORT.0,
            most_effort: usual.least_effort * relaxed_splits::EFFORT.1,
            has_neighborhoods: false,
            ..usual
        }
    }

    /// `is_near` says that the best plan all but meets the goal.
    pub(crate) fn next_purpose(&self, is_near: bool) -> Purpose {
        let restarts = f64::from(self.rounds[Purpose::Restart as usize]);
        let weight =
            (self.mix.even_after_restarts / restarts).max(self.mix.least_weight_of_restarts);
        let weight = if is_near { WEIGHT_OF_RESTARTS_WHEN_NEAR } else { weight };
        let [on_restarts, on_improving, on_lns] = self.spent;
        if on_restarts <= weight * (on_improving + on_lns + self.least_effort) {
            Purpose::Restart
        } else if self.has_neighborhoods && on_lns < self.mix.weight_of_lns * on_improving {
            Purpose::Lns
        } else {
            Purpose::Improve
        }
    }

    /// Short cycles first, for a quick plan. Later ones are drawn from a widening range.
    pub(crate) fn next_effort(&mut self, purpose: Purpose, rng: &mut Rng) -> u64 {
        let rounds = &mut self.rounds[purpose as usize];
        let least = self.least_effort;
        let per_doubling = if purpose == Purpose::Restart {
            RESTARTS_PER_DOUBLING
        } else {
            self.mix.rounds_per_doubling
        };
        let grown = least * (f64::from(*rounds) / per_doubling).exp2();
        let most = grown.min(self.most_effort);
        let effort = Ramp(least, most).at(rng.random::<f64>().sqrt());
        *rounds = rounds.saturating_add(1);
        self.spent[purpose as usize] += effort;
        effort as u64
    }
}

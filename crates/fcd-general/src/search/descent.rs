//! Lowers one measure under fixed limits on the others, a round at a time.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;

use super::account::Rng;
use super::clusters::{Turn, Turns};
use super::config::{Aim, Config};
use super::model::{Measure, Problem, Solution, UNLIMITED};
use super::settings::rounds::{
    GAIN, GAIN_IN_SPLITS, LAST_VOTES, PARTS_FOR_ANNEALING, STEPS_PER_PAIR,
};
use super::strategy::{Purpose, Strategy, target_below};
use super::{lns, multistart};

pub(crate) struct Descent {
    strategy: Strategy,
    rounds: u32,
    clusters: Turns,
    /// Connected districts that the next round starts from.
    pub(crate) suggestion: Option<Vec<u32>>,
}

impl Descent {
    pub(crate) fn new(problem: &Problem, goal: Measure) -> Descent {
        Descent::with(Strategy::new(problem, goal))
    }

    pub(crate) fn with(strategy: Strategy) -> Descent {
        Descent { strategy, rounds: 0, clusters: Turns::default(), suggestion: None }
    }

    /// Works for a while on all threads. The aim's target is a cost that finishes the job, and `best`
    /// the best plan so far, which may break the limits. The plans found outlive a stop.
    pub(crate) fn round(
        &mut self,
        problem: &Problem,
        aim: Aim,
        best: Option<&Solution>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> (Vec<Solution>, Result<(), Stop>) {
        if self.suggestion.is_none() && self.clusters.is_due(&aim, best, self.rounds) {
            let Turn { found, suggestion, ending } =
                self.clusters.take(problem, &aim, best, rng, meter);
            self.suggestion = suggestion;
            return (found, ending);
        }
        let before = meter.used();
        let round = self.anneal(problem, aim, best, rng, meter);
        self.clusters.pass(meter.used() - before);
        round
    }

    fn anneal(
        &mut self,
        problem: &Problem,
        aim: Aim,
        best: Option<&Solution>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> (Vec<Solution>, Result<(), Stop>) {
        let valid = best.filter(|best| best.violation(&aim.limits()) == 0.0);
        let to_beat = valid.map(|best| best.costs[aim.goal]);
        let last_votes = to_beat.is_some_and(|cost| is_down_to_last_votes(problem, &aim, cost));
        let purpose = self.strategy.next_purpose(last_votes);
        let suggestion = self.suggestion.take();
        let most_effort =
            (problem.level.len() as u64).saturating_pow(2).saturating_mul(STEPS_PER_PAIR);
        let effort = self.strategy.next_effort(purpose, rng).min(most_effort);
        let (effort, rebalancing) = if last_votes && purpose == Purpose::Restart {
            (effort / PARTS_FOR_ANNEALING, effort)
        } else {
            (effort, effort)
        };
        let restart =
            Config { aim, enough: aim.target(), to_beat, start: None, effort, rebalancing };
        self.rounds += 1;
        if let Some(best) = best.filter(|_| purpose == Purpose::Lns && suggestion.is_none()) {
            let (found, ending) = lns::improve(problem, best.clone(), &restart, rng, meter);
            return (vec![found], ending);
        }
        let config = |_| {
            let from_best =
                purpose == Purpose::Improve && rng.random_bool(self.strategy.mix.from_best);
            let start = best.filter(|_| from_best).map(|best| &best.district_of[..]);
            let target = self.target(&aim, purpose, to_beat, rng);
            Config { aim: aim.at(target), start: suggestion.as_deref().or(start), ..restart }
        };
        let configs: Vec<Config<'_>> = (0..meter.budget().threads()).map(config).collect();
        multistart::race(problem, &configs, rng, meter)
    }

    /// The cost that one cycle aims at.
    fn target(&self, aim: &Aim, purpose: Purpose, to_beat: Option<u64>, rng: &mut Rng) -> u64 {
        match to_beat {
            // Any valid plan comes first.
            None if self.rounds > 1 && rng.random() => UNLIMITED,
            // Such a cycle finds out for itself how many districts it can gain.
            _ if aim.goal.counts_seats() => aim.target(),
            Some(cost) if purpose == Purpose::Improve || !aim.goal.is_worst_case() => {
                let gain = if aim.goal.is_splits() { GAIN_IN_SPLITS } else { GAIN };
                target_below(cost, aim.target(), gain, rng)
            }
            _ => aim.target(),
        }
    }
}

/// Whether a margin is so near its target that rebalancing can close the gap better than annealing.
fn is_down_to_last_votes(problem: &Problem, aim: &Aim, cost: u64) -> bool {
    let gap = cost.saturating_sub(aim.target());
    aim.goal == Measure::Margin && gap as f64 <= LAST_VOTES * problem.level.margin_step
}

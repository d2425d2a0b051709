//! Lowers one measure under fixed limits on the others, a round at a time.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;

use super::account::Rng;
use super::clusters::Clusters;
use super::config::{Aim, Config};
use super::model::{Measure, Problem, Solution, UNLIMITED};
use super::settings::clusters::{ROUNDS_BEFORE, WEIGHT_WHEN_AHEAD, WEIGHT_WHEN_BEHIND};
use super::settings::rounds::{
    FROM_BEST, GAIN, GAIN_IN_SPLITS, LAST_VOTES, PARTS_FOR_ANNEALING, STEPS_PER_PAIR,
};
use super::strategy::{Purpose, Strategy, target_below};
use super::{lns, multistart};

pub(crate) struct Descent {
    strategy: Strategy,
    rounds: u32,
    /// Made at their first turn.
    clusters: Option<Clusters>,
    /// The steps that the annealer is to take before their next. Below 0, it has taken too many.
    owed: f64,
    /// Connected districts that the next round starts from.
    pub(crate) suggestion: Option<Vec<u32>>,
}

impl Descent {
    pub(crate) fn new(problem: &Problem) -> Descent {
        Descent::with(Strategy::new(problem))
    }

    pub(crate) fn with(strategy: Strategy) -> Descent {
        Descent { strategy, rounds: 0, clusters: None, owed: 0.0, suggestion: None }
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
        if self.owed <= 0.0 && self.suggestion.is_none() && self.wants_clusters(problem, &aim, best)
        {
            return self.cluster(problem, &aim, best, rng, meter);
        }
        let before = meter.used();
        // Where clusters and the annealer have both found no plan, shape has to give way.
        let is_stuck =
            self.clusters.is_some() && best.is_some_and(|best| best.violation(&aim.limits()) > 0.0);
        let aim = Aim { is_strained: aim.is_strained || is_stuck && rng.random(), ..aim };
        let round = self.anneal(problem, aim, best, rng, meter);
        if self.clusters.is_some() {
            self.owed -= (meter.used() - before) as f64;
        }
        round
    }

    /// They serve where splits are sought, or are limited and no plan keeps the rules yet.
    fn wants_clusters(&self, problem: &Problem, aim: &Aim, best: Option<&Solution>) -> bool {
        let is_stuck = || {
            self.rounds >= ROUNDS_BEFORE
                && best.is_none_or(|best| best.violation(&aim.limits()) > 0.0)
        };
        aim.concerns(Measure::Splits)
            && !aim.is_strained
            && Clusters::apply_to(problem)
            && (aim.goal == Measure::Splits || is_stuck())
    }

    fn cluster(
        &mut self,
        problem: &Problem,
        aim: &Aim,
        best: Option<&Solution>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> (Vec<Solution>, Result<(), Stop>) {
        let before = meter.used();
        let threads = meter.budget().threads();
        let clusters = self.clusters.get_or_insert_with(|| Clusters::new(problem, threads, rng));
        let (found, ending) = clusters.round(problem, rng, meter);
        let limits = aim.limits();
        // They may be a split behind for a while, and still be what gains.
        let keeps_up = |plan: &Solution| {
            plan.violation(&limits) == 0.0
                && best.is_none_or(|best| plan.costs[aim.goal] <= best.costs[aim.goal] + 1)
        };
        let is_ahead = found.iter().any(keeps_up);
        if !is_ahead {
            let nearest =
                found.iter().min_by(|a, b| a.violation(&limits).total_cmp(&b.violation(&limits)));
            self.suggestion = nearest.map(|plan| plan.district_of.clone());
        }
        let weight = if is_ahead { WEIGHT_WHEN_AHEAD } else { WEIGHT_WHEN_BEHIND };
        self.owed += (meter.used() - before) as f64 / weight;
        (found, ending)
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
        let is_near = |cost: u64| {
            cost.saturating_sub(aim.target()) as f64 <= LAST_VOTES * problem.level.margin_step
        };
        let last_votes = aim.goal == Measure::Margin && to_beat.is_some_and(is_near);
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
            let from_best = purpose == Purpose::Improve && rng.random_bool(FROM_BEST);
            let start = best.filter(|_| from_best).map(|best| &best.district_of[..]);
            let target = match to_beat {
                // Any valid plan comes first.
                None if self.rounds > 1 && rng.random() => UNLIMITED,
                Some(cost) if purpose == Purpose::Improve || !aim.goal.is_worst_case() => {
                    let gain = if aim.goal.is_splits() { GAIN_IN_SPLITS } else { GAIN };
                    target_below(cost, aim.target(), gain, rng)
                }
                _ => aim.target(),
            };
            Config { aim: aim.at(target), start: suggestion.as_deref().or(start), ..restart }
        };
        let configs: Vec<Config<'_>> = (0..meter.budget().threads()).map(config).collect();
        multistart::race(problem, &configs, rng, meter)
    }
}

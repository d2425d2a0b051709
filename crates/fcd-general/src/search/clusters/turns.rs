//! When clusters get a round, in turn with the annealer.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::Clusters;
use crate::search::account::Rng;
use crate::search::config::Aim;
use crate::search::model::{Measure, Problem, Solution};
use crate::search::settings::clusters::{ROUNDS_BEFORE, WEIGHT_WHEN_AHEAD, WEIGHT_WHEN_BEHIND};

#[derive(Default)]
pub(in crate::search) struct Turns {
    /// Made at their first turn.
    clusters: Option<Clusters>,
    /// The steps that the annealer is to take before the next turn.
    owed: f64,
}

/// What a turn leaves.
pub(in crate::search) struct Turn {
    pub(in crate::search) found: Vec<Solution>,
    /// A start for the annealer, if no plan is good as it is.
    pub(in crate::search) suggestion: Option<Vec<u32>>,
    pub(in crate::search) ending: Result<(), Stop>,
}

impl Turns {
    /// They serve where splits are sought, and under a limit on those for the least change or for a
    /// first plan. `rounds` are those that the annealer has had.
    pub(in crate::search) fn is_due(
        &self,
        aim: &Aim,
        best: Option<&Solution>,
        rounds: u32,
    ) -> bool {
        let is_stuck = rounds >= ROUNDS_BEFORE && lacks_plan(aim, best);
        self.owed <= 0.0
            && aim.concerns(Measure::Splits)
            && !aim.relaxes_splits
            && (matches!(aim.goal, Measure::Splits | Measure::Moved) || is_stuck)
    }

    /// Notes a round of the annealer.
    pub(in crate::search) fn pass(&mut self, steps: u64) {
        if self.clusters.is_some() {
            self.owed -= steps as f64;
        }
    }

    pub(in crate::search) fn take(
        &mut self,
        problem: &Problem,
        aim: &Aim,
        best: Option<&Solution>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Turn {
        let before = meter.used();
        let threads = meter.budget().threads();
        let clusters = self.clusters.get_or_insert_with(|| Clusters::new(problem, threads, rng));
        let (mut plans, ending) = clusters.round(problem, rng, meter);
        let found: Vec<_> =
            plans.iter().filter_map(|plan| Solution::if_sizes_fit(problem, plan)).collect();

        let limits = aim.limits();
        // They may be a split behind for a while, and still be what gains.
        let keeps_up = |plan: &Solution| {
            plan.violation(&limits) == 0.0
                && best.is_none_or(|best| plan.costs[aim.goal] <= best.costs[aim.goal] + 1)
        };
        let is_ahead = found.iter().any(keeps_up);
        let weight = if is_ahead { WEIGHT_WHEN_AHEAD } else { WEIGHT_WHEN_BEHIND };
        self.owed += (meter.used() - before) as f64 / weight;
        let nearest =
            found.iter().min_by(|a, b| a.violation(&limits).total_cmp(&b.violation(&limits)));
        let start = nearest.map(|plan| plan.district_of.clone()).or(plans.pop());
        let is_wanted = !is_ahead && (aim.goal == Measure::Splits || lacks_plan(aim, best));
        Turn { found, suggestion: start.filter(|_| is_wanted), ending }
    }
}

fn lacks_plan(aim: &Aim, best: Option<&Solution>) -> bool {
    best.is_none_or(|best| best.violation(&aim.limits()) > 0.0)
}

//! Tidier plans: at one value of the objective, or along the whole trade-off.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::account::Rng;
use super::config::Aim;
use super::descent::Descent;
use super::model::{Costs, Measure, Problem, Solution};
use super::settings::pareto::{IDLE_ROUNDS, IDLE_ROUNDS_PER_VERTEX, RUNGS};

/// Plans of which none beats another in both the objective and the price that it takes.
pub(crate) struct Front {
    objective: Measure,
    /// What makes up the price, the most important first.
    price: Vec<Measure>,
    /// By ascending cost and descending price. Never empty.
    plans: Vec<Solution>,
}

impl Front {
    pub(crate) fn new(objective: Measure, price: Vec<Measure>, first: Solution) -> Front {
        Front { objective, price, plans: vec![first] }
    }

    pub(crate) fn plans(&self) -> &[Solution] {
        &self.plans
    }

    fn cost(&self, plan: &Solution) -> u64 {
        plan.costs[self.objective]
    }

    fn is_cheaper(&self, plan: &Solution, rival: &Solution) -> bool {
        let price =
            |plan: &Solution| self.price.iter().map(|&each| plan.costs[each]).collect::<Vec<_>>();
        price(plan) < price(rival)
    }

    /// The plan with the lowest price among those that cost at most `limit`.
    pub(crate) fn cheapest_within(&self, limit: u64) -> Option<&Solution> {
        self.plans.iter().rfind(|plan| self.cost(plan) <= limit)
    }

    /// True if no plan so far is as good in both. One that is just as good takes its twin's place, so
    /// that the search drifts across plateaus.
    pub(crate) fn offer(&mut self, plan: Solution) -> bool {
        let cost = self.cost(&plan);
        let rival = self.cheapest_within(cost);
        let gains = rival.is_none_or(|rival| self.is_cheaper(&plan, rival));
        if gains
            || rival.is_some_and(|rival| self.cost(rival) == cost && !self.is_cheaper(rival, &plan))
        {
            let mut plans = std::mem::take(&mut self.plans);
            plans.retain(|kept| self.cost(kept) < cost || self.is_cheaper(kept, &plan));
            plans.insert(plans.partition_point(|kept| self.cost(kept) < cost), plan);
            self.plans = plans;
        }
        gains
    }

    /// The cost to work at in one of a series of turns, which go from the loosest to the tightest again
    /// and again.
    pub(crate) fn rung(&self, turn: u32, loosest: u64) -> u64 {
        let (low, high) = (self.cost(&self.plans[0]), self.cost(&self.plans[self.plans.len() - 1]));
        let rungs = (high - low + 1).min(RUNGS.into()) as u32;
        let from_top = turn % (rungs + 1);
        if from_top == 0 {
            return loosest;
        }
        let rung = rungs - from_top;
        if rungs < RUNGS {
            return low + u64::from(rung);
        }
        // Prices change fastest near the smallest cost, so the rungs lie closer there.
        let height = (f64::from(rung) / f64::from(rungs)).powi(2);
        low + ((high - low) as f64 * height) as u64
    }
}

/// Lowers the prices on a front.
pub(crate) struct Refinement<'a> {
    pub(crate) problem: &'a Problem,
    /// The rules' limits, and what no plan costs less than.
    pub(crate) limits: Costs,
    pub(crate) floors: Costs,
    /// Whether to go on when gains have dried up.
    pub(crate) to_the_end: bool,
    /// A further test that plans have to pass.
    pub(crate) admits: &'a dyn Fn(&[usize]) -> bool,
}

impl Refinement<'_> {
    /// Each round works within the cost that `cost_of` gives for its turn, on one part of the price.
    /// `on_gain` hears of each gain.
    pub(crate) fn run(
        &self,
        front: &mut Front,
        cost_of: impl Fn(&Front, u32) -> u64,
        mut on_gain: impl FnMut(&Front) -> Result<(), Stop>,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let vertices = u32::try_from(self.problem.level.len()).unwrap_or(u32::MAX);
        let patience = IDLE_ROUNDS.min(vertices.saturating_mul(IDLE_ROUNDS_PER_VERTEX));
        let parts = front.price.len() as u32;
        let mut descents: Vec<Descent> =
            front.price.iter().map(|&goal| Descent::new(self.problem, goal)).collect();
        let mut round = 0;
        let mut last_gain = 0;
        while self.to_the_end || round - last_gain < patience.max(last_gain) {
            let part = (round % parts) as usize;
            let cost = cost_of(front, round / parts);
            round += 1;
            let best = front.cheapest_within(cost).unwrap_or(&front.plans[0]);
            let mut targets =
                self.limits.with(front.objective, cost.min(self.limits[front.objective]));
            // What matters more is held, and a rule on the part itself is kept by the plan to beat.
            for &held in &front.price[..part] {
                targets[held] = best.costs[held];
            }
            let goal = front.price[part];
            let aim = Aim::new(goal, targets, self.floors).at(self.floors[goal]);
            if best.costs[goal] <= self.floors[goal] {
                meter.tick(self.problem.level.len() as u64)?;
                continue;
            }
            let (found, ending) = descents[part].round(self.problem, aim, Some(best), rng, meter);
            for plan in found.into_iter().filter(|plan| plan.violation(&self.limits) == 0.0) {
                if (self.admits)(&plan.assignment()) && front.offer(plan) {
                    last_gain = round;
                    on_gain(front)?;
                }
            }
            ending?;
        }
        Ok(())
    }
}

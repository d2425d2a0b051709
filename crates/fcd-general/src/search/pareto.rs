//! Tidier plans: at one value of the objective, or along the whole trade-off.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::account::Rng;
use super::config::Aim;
use super::descent::Descent;
use super::model::{Costs, Measure, Problem, Solution, UNLIMITED};
use super::settings::pareto::{FIRST_PATIENCE, IDLE_ROUNDS, IDLE_ROUNDS_PER_VERTEX, RUNGS};
use super::settings::relaxed_splits::MOST_DISTRICTS;
use super::strategy::Strategy;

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

    fn start_within(&self, limit: u64) -> &Solution {
        self.cheapest_within(limit).unwrap_or(&self.plans[0])
    }

    /// The lowest rung above a cost and below that of the cheapest plan.
    fn rung_above(&self, cost: u64) -> Option<u64> {
        let highest = self.cost(&self.plans[self.plans.len() - 1]);
        (1..=RUNGS)
            .map(|turn| self.rung(turn, u64::MAX))
            .filter(|&rung| cost < rung && rung < highest)
            .min()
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

/// A front at work.
pub(crate) struct Work<'a> {
    front: &'a mut Front,
    /// Hears of each gain.
    on_gain: &'a mut dyn FnMut(&Front) -> Result<(), Stop>,
    rng: &'a mut Rng,
    rounds: u32,
    last_gain: u32,
}

impl<'a> Work<'a> {
    pub(crate) fn new(
        front: &'a mut Front,
        on_gain: &'a mut dyn FnMut(&Front) -> Result<(), Stop>,
        rng: &'a mut Rng,
    ) -> Work<'a> {
        Work { front, on_gain, rng, rounds: 0, last_gain: 0 }
    }
}

impl Refinement<'_> {
    /// Each round works within the cost that `cost_of` gives for its turn, on one part of the price.
    pub(crate) fn run(
        &self,
        mut work: Work<'_>,
        cost_of: impl Fn(&Front, u32) -> u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let parts = work.front.price.len() as u32;
        let mut descents: Vec<Descent> =
            work.front.price.iter().map(|&goal| Descent::new(self.problem, goal)).collect();
        while self.goes_on(&work) {
            let part = (work.rounds % parts) as usize;
            let aim = self.aim(work.front, cost_of(work.front, work.rounds / parts), part);
            self.round(&mut work, aim, &mut descents[part], meter)?;
        }
        Ok(())
    }

    /// For a whole front whose price starts with splits. It goes from the best cost to the loosest, again and
    /// again, since each plan is a good start for the next.
    pub(crate) fn sweep(
        &self,
        mut work: Work<'_>,
        loosest: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let (mut cost, mut patience) = (loosest, FIRST_PATIENCE);
        let shape = work.front.price.len() - 1;
        while self.goes_on(&work) {
            for part in 0..shape {
                self.lower_splits(&mut work, cost, part, patience, meter)?;
            }
            let mut descent = Descent::new(self.problem, work.front.price[shape]);
            for _ in 0..patience {
                let aim = self.aim(work.front, cost, shape);
                self.round(&mut work, aim, &mut descent, meter)?;
            }
            let front = &work.front;
            let next = if cost == loosest {
                Some(front.cost(&front.plans[0]))
            } else {
                front.rung_above(cost)
            };
            cost = next.unwrap_or(loosest);
            if cost == loosest {
                patience = patience.saturating_mul(2).min(IDLE_ROUNDS);
            }
        }
        Ok(())
    }

    /// Splits fall only by many small steps, so it goes on until so many rounds have saved none.
    fn lower_splits(
        &self,
        work: &mut Work<'_>,
        cost: u64,
        part: usize,
        patience: u32,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let relaxes_splits = work.front.objective.counts_seats()
            && cost < UNLIMITED
            && self.problem.k <= MOST_DISTRICTS;
        let goal = work.front.price[part];
        let mut descent = if relaxes_splits {
            Descent::with(Strategy::brief(self.problem))
        } else {
            Descent::new(self.problem, goal)
        };
        let splits = |front: &Front| front.start_within(cost).costs[goal];
        let mut idle = 0;
        while idle < patience {
            let (before, aim) = (splits(work.front), self.aim(work.front, cost, part));
            self.round(work, Aim { relaxes_splits, ..aim }, &mut descent, meter)?;
            idle = if splits(work.front) < before { 0 } else { idle + 1 };
        }
        Ok(())
    }

    fn goes_on(&self, work: &Work<'_>) -> bool {
        let vertices = u32::try_from(self.problem.level.len()).unwrap_or(u32::MAX);
        let patience = IDLE_ROUNDS.min(vertices.saturating_mul(IDLE_ROUNDS_PER_VERTEX));
        self.to_the_end || work.rounds - work.last_gain < patience.max(work.last_gain)
    }

    /// At one part of the price, within a cost.
    fn aim(&self, front: &Front, cost: u64, part: usize) -> Aim {
        let mut targets = self.limits.with(front.objective, cost.min(self.limits[front.objective]));
        // What matters more is held, and a rule on the part itself is kept by the plan to beat.
        for &held in &front.price[..part] {
            targets[held] = front.start_within(cost).costs[held];
        }
        let goal = front.price[part];
        Aim::new(goal, targets, self.floors).at(self.floors[goal])
    }

    fn round(
        &self,
        work: &mut Work<'_>,
        aim: Aim,
        descent: &mut Descent,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        work.rounds += 1;
        let best = work.front.start_within(aim.targets[work.front.objective]);
        if best.costs[aim.goal] <= aim.target() {
            return meter.tick(self.problem.level.len() as u64);
        }
        let (found, ending) = descent.round(self.problem, aim, Some(best), work.rng, meter);
        for plan in found.into_iter().filter(|plan| plan.violation(&self.limits) == 0.0) {
            if (self.admits)(&plan.assignment()) && work.front.offer(plan) {
                work.last_gain = work.rounds;
                (work.on_gain)(work.front)?;
            }
        }
        ending
    }
}

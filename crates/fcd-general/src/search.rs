//! Multilevel local search for any graph and any criteria, in rounds of independent cycles.
//!
//! From the bottom up: `model`, `energy`, then the phases of a cycle (`coarsening`, `initial`,
//! `refinement`), which `multilevel` puts together. `multistart` runs cycles in parallel and `lns` runs
//! them on a few districts. `descent` chooses between these, as `strategy` says, and gives turns to
//! `clusters`, which draws plans with few splits. It shares `bisection` with `refinement`. `relaxed_splits`
//! is a second descent for the last close districts, and `pareto` trades the objective against shape.
//! `settings` has the tuning constants of them all.
//!
//! It is a heuristic, not from the paper, and runs until it is stopped. With n vertices and m
//! edges, each thread holds O(n + m) numbers for a few colours, and one for each region and
//! district.

mod account;
mod bisection;
mod clusters;
mod coarsening;
mod config;
mod descent;
mod empty_units;
mod energy;
mod initial;
mod lns;
mod model;
mod multilevel;
mod multistart;
mod pareto;
mod refinement;
mod relaxed_splits;
mod settings;
mod spanning;
mod strategy;
mod style;

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Budget, Instance, Outcome, Outlines, Plan, Stop};
use rand::SeedableRng;

use self::account::Rng;
use self::config::Aim;
use self::descent::Descent;
use self::empty_units::return_empty_units;
use self::model::{Costs, Measure, NONE, Problem, Solution, UNLIMITED};
use self::pareto::{Front, Refinement, Work};
use self::relaxed_splits::RelaxedSplits;
use self::settings::placement::{CYCLES_FOR_UNITS, STEPS_FOR_UNITS};
use crate::bounds::{apply_quick_proofs, fewest_splits};

const NAME: &str = "search";

/// Searches until a plan keeps the rules and, if there is an objective, meets its
/// [bound](crate::lower_bound), or the budget ends. Where that cannot be done it never ends by itself,
/// so give the budget a limit.
pub fn search(instance: &Instance, budget: &Budget) -> Outcome {
    let mut incumbent = Incumbent::new(instance, budget, NAME);
    let meter = &mut Meter::new(budget);
    let mut run = || {
        apply_quick_proofs(&mut incumbent)?;
        if !incumbent.is_settled() {
            let mut search = Search::new(instance, meter)?;
            while !incumbent.is_settled() {
                search.round(&mut incumbent, meter)?;
            }
        }
        Ok(())
    };
    let ending = run();
    incumbent.finish(ending.err())
}

/// A search that goes a round at a time, so that other methods can work in between.
pub struct Search {
    problem: Problem,
    rng: Rng,
    descent: Descent,
    relaxed_splits: Option<RelaxedSplits>,
    /// Under a limit on the size moved, it seeks the least change until a plan keeps the rules.
    repair: Option<Descent>,
    /// The steps that it has taken, less those of the main descent.
    repair_lead: i64,
    /// The objective or, if any plan will do, the kind of margin that is limited.
    goal: Measure,
    limits: Costs,
    /// The plan nearest to keeping the rules, and among such the best by the goal.
    best: Option<Solution>,
}

impl Search {
    /// Prepares a search. It is seeded by the meter's budget.
    pub fn new(instance: &Instance, meter: &mut Meter<'_>) -> Result<Search, Stop> {
        Search::with_outlines(instance, None, meter)
    }

    /// With `outlines`, tidy plans are those with high Polsby-Popper scores, and not few cut edges.
    pub fn with_outlines(
        instance: &Instance,
        outlines: Option<&Outlines>,
        meter: &mut Meter<'_>,
    ) -> Result<Search, Stop> {
        // The search keeps districts within regions by having no edges out of them.
        let apart = instance.within().map(|_| instance.cut_apart()).transpose();
        let apart =
            apart.map_err(|_| Stop::Beyond("the regions alone cut too many edges".into()))?;
        let instance = apart.as_ref().unwrap_or(instance);
        let rules = instance.rules();
        let objective = rules.ranking();
        let goal = Measure::of(objective).ok_or_else(|| {
            Stop::Beyond(format!("the search does not know the objective {objective}"))
        })?;
        let problem = Problem::new(instance, outlines, meter)?;
        let rng = Rng::seed_from_u64(meter.budget().seed());
        let descent = Descent::new(&problem, goal);
        let limits = Costs::limits(instance);
        let repair = (goal != Measure::Moved && limits[Measure::Moved] != UNLIMITED)
            .then(|| Descent::new(&problem, Measure::Moved));
        Ok(Search {
            problem,
            rng,
            descent,
            relaxed_splits: None,
            repair,
            repair_lead: 0,
            goal,
            limits,
            best: None,
        })
    }

    /// Has the next round start from this assignment, whose districts are numbered from 0 to k − 1. It
    /// may break any rule, and a larger number leaves a vertex without a district.
    pub fn start_from(&mut self, assignment: &[usize], budget: &Budget) -> Result<(), Stop> {
        let known =
            |&district: &usize| if district < self.problem.k { district as u32 } else { NONE };
        let plan: Vec<u32> = assignment.iter().map(known).collect();
        if plan.len() == self.problem.level.len() {
            self.descent.suggestion = initial::repair(&self.problem, plan, &mut self.rng, budget)?;
        }
        Ok(())
    }

    /// Works for a while on all threads, and offers what they find to the instance's incumbent.
    pub fn round(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let floors = self.floors(incumbent);
        let seeks = incumbent.instance().rules().objective().is_some();
        let enough = if seeks { floors[self.goal] } else { self.limits[self.goal] };
        let aim = Aim::new(self.goal, self.limits, floors).at(enough);
        let rank = |plan: &Solution| plan.rank(&aim.limits(), aim.goal);
        let known = self.best.as_ref().map(rank);
        if let Some((plan, cost)) = incumbent.best().zip(incumbent.best_cost())
            && known.is_none_or(|known| (0.0, cost) < known)
        {
            self.best = Some(Solution::from_assignment(&self.problem, plan.assignment()));
        }
        let (found, ending) = self.descend(aim, meter);
        for plan in found {
            // An equal plan is taken too, so that the search drifts across plateaus.
            if self.best.as_ref().is_none_or(|best| rank(&plan) <= rank(best)) {
                if plan.violation(&self.limits) == 0.0 {
                    incumbent.offer(self.presentable(&plan), NAME)?;
                }
                self.best = Some(plan);
            }
        }
        ending
    }

    /// A round of whichever descent is due.
    fn descend(&mut self, aim: Aim, meter: &mut Meter<'_>) -> (Vec<Solution>, Result<(), Stop>) {
        let Search { problem, rng, .. } = self;
        let best = self.best.as_ref();
        if let Some(best) = best {
            self.repair.take_if(|_| best.violation(&self.limits) == 0.0);
            if !self.relaxed_splits.as_ref().is_some_and(|it| it.is_against(best.costs[self.goal]))
            {
                self.relaxed_splits = RelaxedSplits::new(problem, &aim, best);
            }
        }
        if let Some(relaxed_splits) = self.relaxed_splits.as_mut().filter(|it| it.is_due()) {
            return relaxed_splits.round(problem, aim, rng, meter);
        }
        let before = meter.used();
        if let Some(repair) = self.repair.as_mut().filter(|_| self.repair_lead <= 0) {
            let round = repair.round(
                problem,
                Aim::new(Measure::Moved, self.limits, aim.floors),
                best,
                rng,
                meter,
            );
            self.repair_lead += (meter.used() - before) as i64;
            return round;
        }
        let round = self.descent.round(problem, aim, best, rng, meter);
        self.repair_lead -= (meter.used() - before) as i64;
        if let Some(relaxed_splits) = &mut self.relaxed_splits {
            relaxed_splits.allow(meter.used() - before);
        }
        round
    }

    /// Gives the incumbent plans with fewer splits, and then a better shape, that are no worse by the
    /// objective. Under least change, fewer units moved come first. Ends when the budget does or gains have dried up. Without a plan it does nothing.
    pub fn compact(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        self.compact_among(&|_| true, incumbent, meter)
    }

    /// Does what [`compact`](Self::compact) does, and takes only plans that the caller `admits`.
    pub fn compact_among(
        &mut self,
        admits: &dyn Fn(&[usize]) -> bool,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let units = (self.goal == Measure::Moved).then_some(Measure::MovedUnits);
        self.lower(units.into_iter().chain(self.tidiness()).collect(), admits, incumbent, meter)
    }

    /// Where the least change is sought, briefly looks for a plan that is as good and moves fewer units.
    pub fn move_fewer_units(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let cycles = CYCLES_FOR_UNITS * strategy::least_effort(&self.problem.level);
        let lower = |meter: &mut Meter<'_>| {
            self.lower(vec![Measure::MovedUnits], &|_| true, incumbent, meter)
        };
        match meter.limited(cycles as u64 + STEPS_FOR_UNITS, lower) {
            Err(Stop::Steps) => Ok(()),
            ending => ending,
        }
    }

    /// Lowers the parts of a `price` in their order, at no loss by the objective.
    fn lower(
        &mut self,
        price: Vec<Measure>,
        admits: &dyn Fn(&[usize]) -> bool,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        if let Some(best) = incumbent.best().filter(|_| self.goal == Measure::Moved) {
            let best = Solution::from_assignment(&self.problem, best.assignment());
            let returned = self.presentable(&best);
            if admits(&returned) {
                incumbent.exchange(returned)?;
            }
        }
        let Some(mut front) = self.front(incumbent, price) else { return Ok(()) };
        let seeks = incumbent.instance().rules().objective().is_some();
        let cost = if seeks { front.plans()[0].costs[self.goal] } else { self.limits[self.goal] };
        let refinement =
            refinement(&self.problem, self.limits, self.floors(incumbent), incumbent, meter);
        let mut exchange = |front: &Front| {
            // A plan that is better by the objective comes first, however it looks.
            let best = if seeks { front.plans().first() } else { front.cheapest_within(cost) };
            best.map_or(Ok(()), |best| incumbent.exchange(best.assignment()))
        };
        let held = |front: &Front, _| if seeks { front.plans()[0].costs[self.goal] } else { cost };
        Refinement { admits, ..refinement }.run(
            Work::new(&mut front, &mut exchange, &mut self.rng),
            held,
            meter,
        )
    }

    /// Plans of which none beats another in both the objective and its price, from the incumbent's best
    /// plan up to the cost `loosest`. The price is the size moved if `by_moves`, and otherwise
    /// what [`compact`](Self::compact) lowers. Ends as that
    /// does, and leaves any fault with the incumbent.
    pub fn frontier(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        loosest: u64,
        by_moves: bool,
        meter: &mut Meter<'_>,
    ) -> Vec<Plan> {
        self.problem.counts_moves |= by_moves;
        let price = if by_moves { vec![Measure::Moved] } else { self.tidiness() };
        let prices_splits = price[0].is_splits();
        let Some(mut front) = self.front(incumbent, price) else { return Vec::new() };
        let limits = self.limits.with(self.goal, loosest);
        let refinement =
            refinement(&self.problem, limits, self.floors(incumbent), incumbent, meter);
        let mut exchange = |front: &Front| incumbent.exchange(front.plans()[0].assignment());
        let rung = |front: &Front, turn| front.rung(turn, loosest);
        let work = Work::new(&mut front, &mut exchange, &mut self.rng);
        let ending = if prices_splits {
            refinement.sweep(work, loosest, meter)
        } else {
            refinement.run(work, rung, meter)
        };

        incumbent.note(&ending);
        // Checking gives a plan the labels that move least, which may change its place on the front.
        for plan in front.plans().to_vec() {
            if let Ok(checked) = incumbent.checked(plan.assignment(), NAME) {
                front.offer(Solution::from_assignment(&self.problem, checked.assignment()));
            }
        }
        let exchanged = incumbent.exchange(front.plans()[0].assignment());
        incumbent.note(&exchanged);
        let checked = |plan: &Solution| incumbent.checked(plan.assignment(), NAME).ok();
        front.plans().iter().filter_map(checked).collect()
    }

    /// The search itself goes on with the empty units where they are, since they may become corridors.
    fn presentable(&self, plan: &Solution) -> Vec<usize> {
        if !self.problem.counts_moves {
            return plan.assignment();
        }
        return_empty_units(&self.problem, plan.clone(), &self.limits, self.goal).assignment()
    }

    fn front(&self, incumbent: &Incumbent<'_>, price: Vec<Measure>) -> Option<Front> {
        let first = Solution::from_assignment(&self.problem, incumbent.best()?.assignment());
        Some(Front::new(self.goal, price, first))
    }

    fn tidiness(&self) -> Vec<Measure> {
        let shape =
            if self.problem.level.geometry.is_some() { Measure::Shape } else { Measure::Cut };
        let kinds = self.problem.kinds.iter().zip(Measure::SPLITS);
        let splits = kinds.filter(|&(kind, splits)| {
            kind.regions > 0 && ![self.goal, Measure::Apart].contains(&splits)
        });
        splits.map(|(_, splits)| splits).chain([shape]).collect()
    }

    fn floors(&self, incumbent: &Incumbent<'_>) -> Costs {
        let problem = &self.problem;
        let mut floors = Costs::ZERO;
        let excess: u64 = problem.parts.parts.iter().map(|part| part.excess).sum();
        floors[Measure::Margin] = excess.div_ceil(problem.k as u64);
        floors[Measure::Share] =
            fcd_core::Percent::of(excess, problem.totals().votes() as u64).hundredths();
        floors[self.goal] = floors[self.goal].max(incumbent.lower_bound());
        floors
    }
}

fn refinement<'a>(
    problem: &'a Problem,
    limits: Costs,
    floors: Costs,
    incumbent: &Incumbent<'_>,
    meter: &Meter<'_>,
) -> Refinement<'a> {
    let floors = floors.with(Measure::Splits, fewest_splits(incumbent.instance()) as u64);
    // If the clock cut the work on the objective, the run would not repeat, so it must not end early.
    let to_the_end = !incumbent.is_settled() && meter.budget().time_left().is_some();
    Refinement { problem, limits, floors, to_the_end, admits: &|_| true }
}

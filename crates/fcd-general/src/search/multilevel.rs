//! One cycle: coarsen the graph, anneal from coarse to fine, and rebalance.
//!
//! The coarse levels decide which district reaches where. A thin arm there is a broad one on the full
//! graph, which leaves the fine levels room to move.
//!
//! This is the V-cycle of multilevel graph partitioning. The config sets its steps, which the
//! levels share.

use fcd_core::Stop;

use super::account::Account;
use super::coarsening::Hierarchy;
use super::config::{Aim, Config};
use super::energy::{self, Term};
use super::initial;
use super::model::{Measure, Partition, Problem, TOGETHER, UNLIMITED};
use super::refinement::{Schedule, Tracker, Walk, anneal, polish, rebalance};
use super::settings::cycle::{
    DESCENT, OUT_OF_REACH, PARTS_FOR_EASING, PARTS_FOR_PATHS, PARTS_OF_EASING,
};
use super::settings::placement::PARTS_BEHIND_FOR_POLISHING;
use super::style::Style;

/// What it finds is left with the `tracker`, which outlives a stop.
pub(crate) fn cycle(
    problem: &Problem,
    config: &Config<'_>,
    tracker: &mut Tracker<'_>,
    account: &mut Account<'_>,
) -> Result<(), Stop> {
    let style = Style::draw(problem, &config.aim, &mut account.rng);
    let mut cycle = Cycle { problem, config, style, tracker, account };
    if energy::is_plain(problem, &config.aim) {
        cycle.run(|| energy::plain(problem))
    } else {
        cycle.run(|| energy::full(problem, &config.aim))
    }
}

struct Cycle<'a, 't, 'w> {
    problem: &'a Problem,
    config: &'a Config<'a>,
    style: Style,
    tracker: &'a mut Tracker<'t>,
    account: &'a mut Account<'w>,
}

impl Cycle<'_, '_, '_> {
    fn run<E: Term>(&mut self, new_energy: impl Fn() -> E) -> Result<(), Stop> {
        let problem = self.problem;
        let Config { aim, effort, .. } = *self.config;
        let shares =
            initial::share_out(problem, aim.targets[Measure::Margin], &mut self.account.rng);
        let mut start = match self.config.start {
            Some(start) => Some(start.to_vec()),
            None => self.anchored_start(&shares)?,
        };
        let vertices = (self.style.detail * problem.k as f64) as usize;
        let hierarchy =
            Hierarchy::new(problem, &aim, vertices, &shares, start.as_mut(), self.account)?;
        let coarsest = hierarchy.depth();
        let path_steps = if self.style.starts_from_paths { effort / PARTS_FOR_PATHS } else { 0 };
        let level = hierarchy.level(coarsest);
        let components = &hierarchy.components;
        let mut plan = match start {
            Some(plan) => plan,
            None => initial::fresh(problem, level, components, &shares, path_steps, self.account)?,
        };
        let mut energy = new_energy();
        let first_aim = self.style.with_reserve(aim, problem.k);
        for depth in (1..=coarsest).rev() {
            let mut walk =
                Walk::new(Partition::new(hierarchy.level(depth), plan, problem.k), energy);
            walk.energy.prepare(problem, &walk.partition, &first_aim);
            let schedule = self.style.schedule(depth, coarsest, effort);
            anneal(&mut walk, problem, &schedule, None, self.account)?;
            plan = hierarchy.project(depth, &walk.partition.district_of);
            energy = walk.energy;
        }
        let mut walk = Walk::new(Partition::new(&problem.level, plan, problem.k), energy);
        walk.energy.prepare(problem, &walk.partition, &first_aim);
        let schedule = self.style.schedule(0, coarsest, effort);
        anneal(&mut walk, problem, &schedule, Some(self.tracker), self.account)?;
        if let Some(settling) = self.style.settling(&schedule, effort) {
            walk.energy.prepare(problem, &walk.partition, &aim);
            anneal(&mut walk, problem, &settling, Some(self.tracker), self.account)?;
            let reached = self.tracker.cost(&walk.partition, &walk.energy);
            return self.rebalance(&mut walk, aim.at(reached), &settling);
        }
        self.rebalance(&mut walk, aim, &schedule)?;
        if aim.goal.is_worst_case() {
            self.ease(&mut walk, &schedule, new_energy)?;
        }
        Ok(())
    }

    /// An aim out of reach keeps the sizes off too. A brief walk at an easier one, or failing that at
    /// none, often leaves a good plan.
    fn ease<E: Term>(
        &mut self,
        walk: &mut Walk<'_, E>,
        schedule: &Schedule,
        new_energy: impl Fn() -> E,
    ) -> Result<(), Stop> {
        let aim = self.config.aim;
        let reached = self.tracker.cost(&walk.partition, &walk.energy).max(aim.target());
        let brief = Schedule {
            steps: self.config.effort / PARTS_FOR_EASING,
            mean_force: None,
            lead_penalty_weight: schedule.penalty_weight,
            ..*schedule
        };
        for target in [eased_target(reached, self.config.to_beat), UNLIMITED] {
            if target > aim.target() && self.would_gain(target) {
                walk.energy = new_energy();
                walk.energy.prepare(self.problem, &walk.partition, &aim.at(target));
                anneal(walk, self.problem, &brief, Some(self.tracker), self.account)?;
                self.rebalance(walk, aim.at(target), &brief)?;
            }
        }
        Ok(())
    }

    /// Whether a valid plan of this cost would beat all that are known.
    fn would_gain(&self, cost: u64) -> bool {
        let beats = |known: Option<u64>| known.is_none_or(|known| cost < known);
        beats(self.config.to_beat) && beats(self.tracker.valid_cost())
    }

    /// Where vertices belong to districts or to each other, a fresh start respects that.
    fn anchored_start(&mut self, shares: &[usize]) -> Result<Option<Vec<u32>>, Stop> {
        let level = &self.problem.level;
        if !self.problem.is_anchored() && self.problem.kinds[TOGETHER].regions == 0 {
            return Ok(None);
        }
        self.account.spend(50 * (level.len() + level.arc_count()) as u64)?;
        let preferred = if self.problem.is_anchored() {
            (0..level.len()).map(|v| self.problem.preferred(v)).collect()
        } else {
            let components: Vec<_> =
                self.problem.parts.iter().map(|(_, members)| members.to_vec()).collect();
            initial::fresh(self.problem, level, &components, shares, 0, self.account)?
        };
        let budget = self.account.budget();
        initial::repair(self.problem, preferred, &mut self.account.rng, budget)
    }

    /// After each success a worst-case aim is lowered.
    fn rebalance<E: Term>(
        &mut self,
        walk: &mut Walk<'_, E>,
        mut aim: Aim,
        schedule: &Schedule,
    ) -> Result<(), Stop> {
        let Cycle { problem, config, tracker, account, .. } = self;
        let temperature = schedule.at(1.0, problem.level.mean_weighted_degree).temperature;
        let step = match aim.goal {
            Measure::Margin => DESCENT * problem.level.margin_step,
            _ => 0.0,
        };
        while !tracker.is_done() && walk.energy.shortfall(&walk.partition) < OUT_OF_REACH {
            let steps = config.rebalancing;
            let met = rebalance(walk, problem, &aim, temperature, steps, tracker, account)?;
            let reached = tracker.cost(&walk.partition, &walk.energy);
            let is_promising =
                |known: u64| reached.saturating_sub(known) <= known / PARTS_BEHIND_FOR_POLISHING;
            if met && aim.concerns_placements() && config.to_beat.is_none_or(is_promising) {
                polish(walk, problem, &aim, tracker, account)?;
            }
            if !met
                || !aim.goal.is_worst_case()
                || reached <= config.enough
                || tracker.valid_cost().is_none_or(|cost| cost > reached)
            {
                break;
            }
            aim = aim.at(reached - ((reached - config.enough) / 2).clamp(1, step as u64 + 1));
            walk.energy.prepare(problem, &walk.partition, &aim);
        }
        Ok(())
    }
}

/// A little above the cost `reached`. A near miss of the plan to beat is worth finishing just below that.
fn eased_target(reached: u64, to_beat: Option<u64>) -> u64 {
    let slack = reached / PARTS_OF_EASING;
    let easier = reached.saturating_add(slack);
    match to_beat {
        Some(known) if reached - slack < known => easier.min(known - 1),
        _ => easier,
    }
}

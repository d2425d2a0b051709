//! Walks on one level while the temperature falls and the penalties grow.
//!
//! Simulated annealing. It sweeps until the schedule's steps are spent.

use fcd_core::Stop;

use super::metropolis::Walk;
use super::path_move::path_moves;
use super::recombination::recombine;
use super::tracker::Tracker;
use crate::search::account::Account;
use crate::search::bisection::Bisection;
use crate::search::config::Ramp;
use crate::search::energy::{Conditions, Term};
use crate::search::model::Problem;
use crate::search::settings::annealing::{
    LAST_PATH_MOVE, STAGE, SWEEPS_ANCHORED, SWEEPS_PER_PATH_MOVE,
};
use crate::search::settings::seats::DEAR_SPLIT;

/// In units that mean the same on every level and map.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// Per unit of the level's mean weighted degree.
    pub(crate) temperature: Ramp,
    pub(crate) penalty_weight: Ramp,
    pub(crate) lead_penalty_weight: Ramp,
    pub(crate) mean_force: Option<Ramp>,
    pub(crate) shortfall_budget: Option<Ramp>,
    /// Whether the shortfall budget falls as splits get dear.
    pub(crate) minds_splits: bool,
    /// The steps on recombination for each step on single moves.
    pub(crate) recombination: f64,
    /// Typical steps off the aim, beyond which a district counts as walled in.
    pub(crate) walled_in: f64,
    pub(crate) steps: u64,
}

impl Schedule {
    pub(crate) fn at(&self, progress: f64, mean_weighted_degree: f64) -> Conditions {
        let temperature = self.temperature.at(progress) * mean_weighted_degree;
        Conditions {
            temperature,
            penalty_weight: self.penalty_weight.at(progress),
            lead_penalty_weight: self.lead_penalty_weight.at(progress),
            mean_force: self.mean_force.map(|force| force.at(progress)),
            shortfall_budget: self
                .shortfall_budget
                .map(|shortfall_budget| shortfall_budget.at(progress)),
            progress,
        }
    }
}

/// Only a walk on the full graph has a `tracker`.
pub(crate) fn anneal<E: Term>(
    walk: &mut Walk<'_, E>,
    problem: &Problem,
    schedule: &Schedule,
    mut tracker: Option<&mut Tracker<'_>>,
    account: &mut Account<'_>,
) -> Result<(), Stop> {
    let start = account.used();
    let degree = walk.partition.level.mean_weighted_degree;
    let mut conditions = schedule.at(0.0, degree);
    let mut bisection =
        (schedule.recombination > 0.0).then(|| Bisection::new(walk.partition.level));
    // The steps that recombination may still take.
    let mut credit = 0.0;
    for sweep in 1_u64.. {
        let progress = (account.used() - start) as f64 / schedule.steps.max(1) as f64;
        if progress > 1.0 || tracker.as_deref().is_some_and(Tracker::is_done) {
            break;
        }
        if progress > conditions.progress + STAGE {
            conditions = schedule.at(progress, degree);
        }
        // Districts that are far off are gained by splits, so fewer are tried where those are dear.
        let split = if schedule.minds_splits { walk.energy.split_penalty() } else { 0.0 };
        let dearness = split / (DEAR_SPLIT * conditions.temperature);
        let shortfall_budget =
            conditions.shortfall_budget.map(|shortfall_budget| shortfall_budget / (1.0 + dearness));
        walk.energy.adapt(&walk.partition, &Conditions { shortfall_budget, ..conditions });
        let due = sweep.is_multiple_of(SWEEPS_PER_PATH_MOVE) && progress < LAST_PATH_MOVE;
        let walled_in = due && walk.energy.shortfall(&walk.partition) > schedule.walled_in;
        if sweep.is_multiple_of(SWEEPS_ANCHORED) {
            walk.anchored.fill(false);
        }
        if walled_in {
            path_moves(walk, &mut account.rng);
        }
        if let Some(tracker) = tracker.as_deref_mut().filter(|_| walled_in || sweep == 1) {
            tracker.review(&mut walk.partition, &walk.energy);
        }
        walk.sweep(conditions.temperature, &mut account.rng, tracker.as_deref_mut());
        credit += schedule.recombination * walk.charge(account)? as f64;
        while let Some(bisection) = bisection.as_mut().filter(|_| credit > 0.0) {
            let temperature = conditions.temperature;
            let changed = recombine(walk, problem, bisection, temperature, &mut account.rng);
            if let Some((pair, tracker)) = changed.zip(tracker.as_deref_mut()) {
                tracker.observe(&mut walk.partition, &walk.energy, pair);
            }
            credit -= walk.charge(account)? as f64;
        }
    }
    walk.anchored.fill(false);
    #[cfg(debug_assertions)]
    if let Some(tracker) = tracker {
        tracker.audit(&walk.partition, &walk.energy);
    }
    Ok(())
}

//! Plans with few splits, by way of clusters: connected sets of whole regions that each hold a whole
//! number of districts. Districts drawn inside c clusters need only k − c splits.
//!
//! Moving single units cannot find clusters, since it takes whole regions to hit a range of sizes.
//! So `walk` recombines clusters on the graph of regions, and `carving` then cuts each into its
//! districts. Both cut random spanning trees. They know sizes alone: a plan that breaks another
//! rule is a start for the annealer, which keeps its splits few by recombination.

mod carving;
mod labels;
mod regions;
mod sizes;
mod turns;
mod walk;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Stop};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use self::regions::Regions;
use self::sizes::Sizes;
pub(super) use self::turns::{Turn, Turns};
use self::walk::Walk;
use super::account::Rng;
use super::initial::repair;
use super::model::Problem;
use super::settings::clusters::{EFFORT, EFFORT_ON_REGIONS};
use super::strategy::least_effort;

/// Connected groups of units, and the number of districts that they are to make.
#[derive(Clone)]
struct Cluster {
    members: Vec<usize>,
    districts: usize,
}

struct Clusters {
    regions: Regions,
    sizes: Sizes,
    /// One for each thread.
    walks: Vec<Walk>,
}

impl Clusters {
    fn new(problem: &Problem, threads: usize, rng: &mut Rng) -> Clusters {
        let sizes = Sizes::new(problem);
        let regions = Regions::new(&problem.level, sizes.max());
        let walks = (0..threads).map(|_| Walk::new(problem, &regions, rng)).collect();
        Clusters { regions, sizes, walks }
    }

    /// Each thread walks on, and draws connected districts inside the best clusters that it passes.
    fn round(
        &mut self,
        problem: &Problem,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> (Vec<Vec<u32>>, Result<(), Stop>) {
        let Clusters { regions, sizes, walks } = self;
        let budget = meter.budget();
        let allowed = (meter.steps_left() / walks.len() as u64).saturating_add(1);
        let effort = (EFFORT * least_effort(&problem.level))
            .min(EFFORT_ON_REGIONS * least_effort(&regions.level));
        // Other clusters than the start plan's would move nearly everybody.
        let effort = if problem.counts_moves { 0 } else { (effort as u64).min(allowed / 2) };
        let jobs: Vec<(&mut Walk, u64)> = walks.iter_mut().map(|it| (it, rng.random())).collect();
        let run = |(walk, seed): (&mut Walk, u64)| {
            let rng = &mut Rng::seed_from_u64(seed);
            let meter = &mut Meter::new(budget);
            // What stops this meter also stops the caller's.
            let plan = meter.limited(allowed, |meter| {
                let best = walk.go_on(&regions.level, *sizes, effort, rng, meter)?;
                carving::best_plan(problem, regions, *sizes, &best, rng, meter)
            });
            (
                meter.used(),
                plan.ok().flatten().and_then(|plan| with_names(problem, plan, rng, budget)),
            )
        };
        let (steps, plans): (Vec<u64>, Vec<_>) = match jobs.len() {
            1 => jobs.into_iter().map(run).unzip(),
            _ => jobs.into_par_iter().with_max_len(1).map(run).unzip(),
        };
        let ending = budget.check().and(meter.tick(steps.iter().sum()));
        (plans.into_iter().flatten().collect(), ending)
    }
}

/// Where rules tell one district from another, names the districts and puts units where they may be.
fn with_names(
    problem: &Problem,
    mut plan: Vec<u32>,
    rng: &mut Rng,
    budget: &Budget,
) -> Option<Vec<u32>> {
    if !problem.is_anchored() {
        return Some(plan);
    }
    labels::relabel(problem, &mut plan);
    repair(problem, plan, rng, budget).ok().flatten()
}

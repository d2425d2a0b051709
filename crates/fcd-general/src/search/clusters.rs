//! Plans with few splits, by way of clusters: connected sets of whole regions that each hold a whole
//! number of districts. Districts drawn inside c clusters need only k − c splits.
//!
//! Moving single units cannot find clusters, since it takes whole regions to hit a range of sizes.
//! So `walk` recombines clusters on the graph of regions, and `carving` then cuts each into its
//! districts. Both cut random spanning trees. They know sizes alone: a plan that breaks another
//! rule is a start for the annealer.

mod carving;
mod regions;
mod spanning;
mod walk;

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use self::regions::Regions;
use self::spanning::Sizes;
use self::walk::Walk;
use super::account::Rng;
use super::model::{Problem, Solution};
use super::settings::clusters::{EFFORT, EFFORT_OF_CARVING, EFFORT_ON_REGIONS};
use super::strategy::least_effort;

/// Connected vertices of some level, and the number of districts that they are to make.
#[derive(Clone)]
struct Cluster {
    members: Vec<usize>,
    districts: usize,
}

pub(super) struct Clusters {
    regions: Regions,
    sizes: Sizes,
    /// One for each thread.
    walks: Vec<Walk>,
}

impl Clusters {
    /// Clusters do not know one district from another.
    pub(super) fn apply_to(problem: &Problem) -> bool {
        let are_alike = problem.sizes.iter().all(|&sizes| sizes == problem.sizes[0]);
        problem.kinds[0].regions > 0
            && are_alike
            && !problem.counts_moves
            && !problem.restricts_places()
    }

    pub(super) fn new(problem: &Problem, threads: usize, rng: &mut Rng) -> Clusters {
        let (min, max) = problem.sizes[0];
        let regions = Regions::new(&problem.level, max);
        let walks = (0..threads).map(|_| Walk::new(problem, &regions, rng)).collect();
        Clusters { regions, sizes: Sizes { min, max: max.max(1) }, walks }
    }

    /// Each thread walks on, and draws a plan inside the best clusters that it passes.
    pub(super) fn round(
        &mut self,
        problem: &Problem,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> (Vec<Solution>, Result<(), Stop>) {
        let Clusters { regions, sizes, walks } = self;
        let budget = meter.budget();
        let allowed = meter.steps_left() / (2 * walks.len() as u64) + 1;
        let least = least_effort(&problem.level);
        let walking = (EFFORT * least).min(EFFORT_ON_REGIONS * least_effort(&regions.level));
        let [walking, carving] =
            [walking, EFFORT_OF_CARVING * least].map(|it| allowed.min(it as u64));
        let jobs: Vec<(&mut Walk, u64)> = walks.iter_mut().map(|it| (it, rng.random())).collect();
        let run = |(walk, seed): (&mut Walk, u64)| {
            let rng = &mut Rng::seed_from_u64(seed);
            let meter = &mut Meter::new(budget);
            // What stops this meter also stops the caller's.
            let plan = walk.go_on(&regions.level, *sizes, walking, rng, meter).and_then(|best| {
                let clusters = best.iter().map(|cluster| regions.expanded(cluster)).collect();
                carving::carve(problem, regions, *sizes, clusters, carving, rng, meter)
            });
            (meter.used(), plan.ok().flatten().map(|plan| Solution::new(problem, plan)))
        };
        let (steps, plans): (Vec<u64>, Vec<_>) = match jobs.len() {
            1 => jobs.into_iter().map(run).unzip(),
            _ => jobs.into_par_iter().with_max_len(1).map(run).unzip(),
        };
        let ending = budget.check().and(meter.tick(steps.iter().sum()));
        (plans.into_iter().flatten().collect(), ending)
    }
}

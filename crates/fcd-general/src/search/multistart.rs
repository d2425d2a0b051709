//! Runs a round of cycles in parallel, with a result that does not depend on scheduling.

use std::sync::atomic::{AtomicU64, Ordering};

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::account::{Account, Rng};
use super::config::Config;
use super::model::{Problem, Solution};
use super::multilevel;
use super::refinement::Tracker;

struct CycleResult {
    steps: u64,
    finished_the_job: bool,
    best: Option<Solution>,
}

/// The plans found, which outlive a stop, and whether the budget allows more. If cycles finish the
/// job, only the one that took the fewest steps counts: the others may have been cut short anywhere.
pub(crate) fn race(
    problem: &Problem,
    configs: &[Config<'_>],
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (Vec<Solution>, Result<(), Stop>) {
    let fastest_finish = AtomicU64::new(u64::MAX);
    let jobs = configs.iter().map(|config| (problem, config, &fastest_finish));
    let mut results = run_all(jobs, rng, meter);
    let fastest = fastest_finish.into_inner();
    let has_won = |result: &CycleResult| result.steps == fastest && result.finished_the_job;
    if let Some(winner) = results.iter().position(has_won) {
        results = vec![results.swap_remove(winner)];
    }
    let ending = charge(&results, meter);
    (results.into_iter().filter_map(|result| result.best).collect(), ending)
}

/// Like [`race`], but each cycle has a problem of its own and runs to its end.
pub(crate) fn run_apart(
    jobs: &[(&Problem, Config<'_>)],
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (Vec<Option<Solution>>, Result<(), Stop>) {
    let finishes: Vec<_> = jobs.iter().map(|_| AtomicU64::new(u64::MAX)).collect();
    let jobs =
        jobs.iter().zip(&finishes).map(|((problem, config), finish)| (*problem, config, finish));
    let results = run_all(jobs, rng, meter);
    let ending = charge(&results, meter);
    (results.into_iter().map(|result| result.best).collect(), ending)
}

fn run_all<'a>(
    jobs: impl Iterator<Item = (&'a Problem, &'a Config<'a>, &'a AtomicU64)>,
    rng: &mut Rng,
    meter: &Meter<'_>,
) -> Vec<CycleResult> {
    let jobs: Vec<_> = jobs.map(|job| (job, rng.random())).collect();
    let budget = meter.budget();
    let allowed = meter.steps_left() / jobs.len().max(1) as u64 + 1;
    let run =
        |((problem, config, fastest_finish), seed): ((&Problem, &Config<'_>, &AtomicU64), u64)| {
            let mut account =
                Account::new(Meter::new(budget), allowed, fastest_finish, Rng::seed_from_u64(seed));
            let mut tracker = Tracker::new(problem, config);
            // A cycle stops only for what also stops the caller's meter, or because another has finished.
            let ending = multilevel::cycle(problem, config, &mut tracker, &mut account);
            debug_assert!(matches!(
                ending,
                Ok(()) | Err(Stop::Steps | Stop::Time | Stop::Cancelled)
            ));
            let steps = account.used();
            let finished_the_job = tracker.is_done();
            if finished_the_job {
                fastest_finish.fetch_min(steps, Ordering::Relaxed);
            }
            CycleResult { steps, finished_the_job, best: tracker.into_best() }
        };
    match jobs[..] {
        [] => Vec::new(),
        [only] => vec![run(only)],
        _ => jobs.into_par_iter().with_max_len(1).map(run).collect(),
    }
}

fn charge(results: &[CycleResult], meter: &mut Meter<'_>) -> Result<(), Stop> {
    meter.budget().check().and(meter.tick(results.iter().map(|result| result.steps).sum()))
}

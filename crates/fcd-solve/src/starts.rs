//! Plans that keep the rules and owe nothing to each other, for Markov chains to start from.

use std::time::Instant;

use fcd_core::{Budget, Instance, Outcome, Plan};

use crate::improve::without_objective;
use crate::{Error, Options, solve};

/// A further search gets so many steps, and so many more for each vertex. Under hard rules that is
/// some seconds on a state, and it is no loss on a graph that only an exact method can solve.
const STEPS: u64 = 200_000_000;
const STEPS_PER_VERTEX: u64 = 4_000_000;

/// The outcome of looking for any plan and, if it has one, up to `count` different ones.
/// Each search has one thread, so that the plans depend on the seed alone.
pub fn starts(
    instance: &Instance,
    options: &Options,
    count: usize,
    budget: &Budget,
) -> Result<(Outcome, Vec<Plan>), Error> {
    let graph = instance.graph();
    let instance = &without_objective(instance);
    let budget = budget.clone().with_threads(1).without_progress();
    let outcome = solve(instance, options, &budget)?;
    let Some(first) = outcome.plan() else { return Ok((outcome, Vec::new())) };
    let mut plans = vec![first.clone()];
    let mut brief =
        budget.clone().with_step_limit(STEPS + STEPS_PER_VERTEX * graph.vertex_count() as u64);
    if let Some(left) = budget.time_left() {
        brief = brief.with_deadline(Instant::now() + left / 3);
    }
    for number in 1..count as u64 {
        // Far from the next seeds, so that runs with those share no start.
        let seeded = brief.clone().with_seed(budget.seed().wrapping_add(number << 32));
        let found = fcd_general::search(instance, &seeded).into_plan();
        plans.extend(found.filter(|plan| !plans.contains(plan)));
    }
    Ok((outcome, plans))
}

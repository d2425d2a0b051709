//! Plans that keep the rules and owe nothing to each other, for Markov chains to start from.

use std::time::Instant;

use fcd_core::{Budget, Instance, Outcome, Plan, RegionKind};

use crate::improve::without_objective;
use crate::{Error, Options, solve};

/// A further search gets so many steps, and so many more for each vertex. Under hard rules that is
/// some seconds on a state, and it is no loss on a graph that only an exact method can solve.
const STEPS: u64 = 200_000_000;
const STEPS_PER_VERTEX: u64 = 4_000_000;

/// The outcome of looking for any plan and, if it has one, up to `count` different ones.
///
/// They depend on the seed and the rules alone: each search has one thread, and sees nothing that is
/// only measured. A `known` plan that keeps the rules is used only if no other is found.
pub fn starts(
    instance: &Instance,
    known: Option<&[usize]>,
    count: usize,
    budget: &Budget,
) -> Result<(Outcome, Vec<Plan>), Error> {
    let bare = &without_objective(&only_what_rules_read(instance));
    let budget = budget.clone().with_threads(1).without_progress();
    let steps = STEPS + STEPS_PER_VERTEX * instance.graph().vertex_count() as u64;
    let brief = || match budget.time_left() {
        Some(left) => {
            budget.clone().with_step_limit(steps).with_deadline(Instant::now() + left / 3)
        }
        None => budget.clone().with_step_limit(steps),
    };
    let mut outcome = solve(bare, &Options::default(), &known.map_or(budget.clone(), |_| brief()))?;
    if let Some(known) = known.filter(|_| outcome.plan().is_none()) {
        outcome = solve(bare, &Options::default().with_start(known.to_vec()), &budget)?;
    }
    let mut plans = Vec::from_iter(outcome.plan().cloned());
    let brief = brief();
    for number in
        (1..count as u64).take_while(|_| outcome.plan().is_some() && brief.check().is_ok())
    {
        // Far from the next seeds, so that runs with those share no start.
        let seeded = brief.clone().with_seed(budget.seed().wrapping_add(number << 32));
        let found = fcd_general::search(bare, &seeded).into_plan();
        plans.extend(found.filter(|plan| !plans.contains(plan)));
    }
    let measured =
        plans.iter().filter_map(|plan| Plan::new(instance, plan.assignment().to_vec()).ok());
    Ok((outcome, measured.collect()))
}

fn only_what_rules_read(instance: &Instance) -> Instance {
    let rules = instance.rules();
    let mut criteria = rules.criteria().clone();
    let mut graph = if rules.reads_counts() {
        instance.graph().clone()
    } else {
        instance.graph().with_color_names(|_| None)
    };
    if !rules.reads_counts() {
        criteria.elections.clear();
    }
    criteria.region_kinds.retain(RegionKind::is_limited);
    if !instance.divisions().any(|kind| kind.is_limited()) {
        graph = graph.with_regions([]);
    }
    if criteria.max_moved.is_none()
        && criteria.max_added_distance.is_none()
        && !criteria.districts.iter().any(|it| it.locked)
    {
        criteria.start.clear();
    }
    Instance::new(graph, rules.clone().with_criteria(criteria)).expect("no rule reads what is gone")
}

//! Solves from the plan in force, under limits that keep the result from being worse than it.

use std::time::Instant;

use fcd_core::{Budget, Instance, Outcome, Reason, Report, Rules, Status, Stop, Violation, check};

use crate::options::{Error, Options};
use crate::solve::solve;

/// A plan that has to be repaired may need more splits or cut edges than it has. Finding one that does
/// not gets this share of the time.
const STRICT_SHARE: f64 = 0.3;

/// Which limits are taken from the start plan.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "each is the limit of its name")]
pub struct Inherit {
    pub sizes: bool,
    pub splits: bool,
    pub cut_edges: bool,
}

/// What [`improve`] found, and under which rules.
#[derive(Clone, Debug)]
pub struct Improvement {
    /// The instance with the limits that were taken from the plan.
    pub instance: Instance,
    /// The result, on that instance.
    pub outcome: Outcome,
    /// Whether the plan's splits and cut edges had to be exceeded in order to repair it.
    pub loosened: bool,
}

impl Improvement {
    /// What to tell the user if it is `loosened`.
    pub const LOOSENED: &str = "no repair was found within the plan's own splits and cut edges, so those were not taken as limits";
}

/// Solves for a compact plan from the criteria's start plan, with the limits that `inherit` names.
pub fn improve(
    instance: &Instance,
    inherit: Inherit,
    options: &Options,
    budget: &Budget,
) -> Result<Improvement, Error> {
    let (k, criteria) = (instance.rules().k(), instance.rules().criteria());
    let start: Vec<usize> = criteria.start.iter().map(|home| home.unwrap_or(k)).collect();
    let report = check(instance, &start);
    let mut rules = instance.rules().clone();
    if inherit.sizes {
        rules = with_sizes_of(instance, &start, &report);
    }
    let mut strict = criteria.clone();
    strict.max_splits = report.splits().filter(|_| inherit.splits).or(strict.max_splits);
    strict.max_cut_edges = inherit.cut_edges.then(|| report.cut_edges()).or(strict.max_cut_edges);
    let under = |rules: Rules| instance.with_rules(rules).expect("only limits have changed");
    let (strict, loose) = (under(rules.clone().with_criteria(strict)), under(rules));

    let (mut options, mut loosened) = (options.clone().with_compact(true), false);
    if strict.rules() != loose.rules() && !check(&strict, &start).is_valid() {
        // Any plan will do for this question, and every margin is within the largest limit.
        let any = strict.rules().clone().with_objective(None);
        let any = under(any.clone().with_max_margin(any.max_margin().unwrap_or(u64::MAX)));
        let deadline = budget.time_left().map(|left| Instant::now() + left.mul_f64(STRICT_SHARE));
        let shorter =
            deadline.into_iter().fold(budget.clone().without_progress(), Budget::with_deadline);
        let repaired = solve(&any, &options.clone().with_compact(false), &shorter)?;
        if matches!(repaired.reason(), Some(Reason::GaveUp(Stop::Fault(_)))) {
            return Ok(Improvement { instance: any, outcome: repaired, loosened });
        }
        match repaired.plan() {
            Some(plan) => options = options.with_start(plan.assignment().to_vec()),
            None => loosened = true,
        }
    }
    let instance = if loosened { loose } else { strict };
    let outcome = solve(&instance, &options, budget)?;
    let loosened = loosened && matches!(outcome.status(), Status::Optimal | Status::Feasible);
    Ok(Improvement { instance, outcome, loosened })
}

/// The plan's range of sizes, widened by what a repair has to give away or to place.
fn with_sizes_of(instance: &Instance, start: &[usize], report: &Report) -> Rules {
    let (graph, k) = (instance.graph(), instance.rules().k());
    let unassigned: u64 =
        report.districts().iter().filter(|each| each.label() == k).map(|each| each.size()).sum();
    let mut stray = 0;
    if report.violations().iter().any(|broken| matches!(broken, Violation::Disconnected { .. })) {
        let inner = graph.with_edges(graph.edges().filter(|&(u, v)| start[u] == start[v]));
        let (count, piece_of) = inner.expect("they are the graph's own edges").components();
        let (mut pieces, mut largest) = (vec![0; count], vec![0; k + 1]);
        (0..start.len()).for_each(|v| pieces[piece_of[v]] += graph.size(v));
        (0..start.len())
            .for_each(|v| largest[start[v]] = pieces[piece_of[v]].max(largest[start[v]]));
        stray = graph.total_size() - unassigned - largest[..k].iter().sum::<u64>();
    }
    let sizes =
        || report.districts().iter().filter(|each| each.label() < k).map(|each| each.size());
    let min_size = sizes().min().unwrap_or(0).saturating_sub(stray);
    let max_size = sizes().max().unwrap_or(0) + stray + unassigned;
    instance.rules().clone().with_min_size(min_size).with_max_size(max_size)
}

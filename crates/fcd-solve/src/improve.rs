//! Solves from the plan in force, under limits that keep the result from being worse than it.

use std::time::Instant;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Instance, Outcome, Reason, Report, Rules, Stop, Violation, check};

use crate::options::{Error, Options};
use crate::solve::solve;

/// A plan that has to be repaired may need other sizes, or more splits or cut edges, than it has. Each
/// try at a repair that does not gets this share of the time or, without a limit, some seconds' steps.
const STRICT_SHARE: f64 = 0.25;
const STRICT_STEPS: u64 = 20_000_000_000;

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
    let [exact, widened] = match inherit.sizes {
        true => sizes_of(instance, &start, &report),
        false => [instance.rules().clone(), instance.rules().clone()],
    };
    let mut tidy = criteria.clone();
    tidy.max_splits = report.splits().filter(|_| inherit.splits).or(tidy.max_splits);
    tidy.max_cut_edges = inherit.cut_edges.then(|| report.cut_edges()).or(tidy.max_cut_edges);
    let under = |rules: Rules| instance.with_rules(rules).expect("only limits have changed");
    let strictest_first =
        [exact.with_criteria(tidy.clone()), widened.clone().with_criteria(tidy.clone())];
    let mut candidates: Vec<Rules> = strictest_first.into_iter().chain([widened.clone()]).collect();
    candidates.dedup();

    let (mut options, mut chosen) = (options.clone().with_compact(true), widened);
    for rules in &candidates[..candidates.len() - 1] {
        if !check(&under(rules.clone()), &start).is_valid() {
            // Any plan will do for this question, and every margin is within the largest limit.
            let any = rules
                .clone()
                .with_objective(None)
                .with_max_margin(rules.max_margin().unwrap_or(u64::MAX));
            let any = under(any);
            let repaired =
                solve(&any, &options.clone().with_compact(false), &for_a_repair(budget))?;
            if matches!(repaired.reason(), Some(Reason::GaveUp(Stop::Fault(_)))) {
                return Ok(Improvement { instance: any, outcome: repaired, loosened: false });
            }
            let Some(plan) = repaired.plan() else { continue };
            options = options.with_start(plan.assignment().to_vec());
        }
        chosen = rules.clone();
        break;
    }
    let instance = under(chosen);
    let outcome = solve(&instance, &options, budget)?;
    let loosened = *instance.rules().criteria() != tidy && outcome.plan().is_some();
    Ok(Improvement { instance, outcome, loosened })
}

fn for_a_repair(budget: &Budget) -> Budget {
    let silent = budget.clone().without_progress();
    match budget.time_left() {
        Some(left) => silent.with_deadline(Instant::now() + left.mul_f64(STRICT_SHARE)),
        None => silent.with_step_limit(STRICT_STEPS.min(Meter::new(budget).steps_left())),
    }
}

/// The rules with the plan's range of sizes, and with that widened by what a repair has to give away or to place.
fn sizes_of(instance: &Instance, start: &[usize], report: &Report) -> [Rules; 2] {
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
    let (min, max) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
    let with_range = |(min, max)| instance.rules().clone().with_min_size(min).with_max_size(max);
    [(min, max), (min.saturating_sub(stray), max + stray + unassigned)].map(with_range)
}

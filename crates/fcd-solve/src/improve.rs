//! Solves from the plan in force, under limits that keep the result from being worse than it.

use std::time::Instant;

use fcd_core::toolkit::Meter;
use fcd_core::{
    Budget, Criteria, Instance, Objective, Outcome, Reason, Report, Rules, Stop, Violation, check,
};

use crate::options::{Error, Options};
use crate::solve::solve;

/// A plan that has to be repaired may need other sizes, or more splits or cut edges, than it has. Each
/// try at a repair that does not gets this share of the time or, without a limit, some seconds' steps.
const STRICT_SHARE: f64 = 0.25;
const STRICT_STEPS: u64 = 20_000_000_000;

/// Before the cut edges are let go, a repair may have one more for so many. Without any limit, a least
/// change reaches for people through empty units, by arms that no board would draw.
const CUT_EDGES_PER_EXTRA: usize = 10;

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
    /// What to tell the user if the plan's splits or cut edges had to be exceeded in order to repair it.
    pub loosened: Option<&'static str>,
}

const EASED: &str =
    "no repair was found within the plan's own cut edges, so a tenth more were allowed";
const LIFTED: &str = "no repair was found within the plan's own splits and cut edges, so those were not taken as limits";

/// Solves from the criteria's start plan, with the limits that `inherit` names.
pub fn improve(
    instance: &Instance,
    inherit: Inherit,
    options: &Options,
    budget: &Budget,
) -> Result<Improvement, Error> {
    let k = instance.rules().k();
    let criteria = instance.rules().criteria();
    let start: Vec<usize> = criteria.start.iter().map(|home| home.unwrap_or(k)).collect();
    let report = check(instance, &start);
    let tidy = with_limits_of(criteria, &report, inherit);
    let mut eased = tidy.clone();
    if inherit.cut_edges {
        eased.max_cut_edges = Some(report.cut_edges() + report.cut_edges() / CUT_EDGES_PER_EXTRA);
    }
    let [exact, widened] = if inherit.sizes {
        sizes_of(instance, &start, &report)
    } else {
        [instance.rules().clone(), instance.rules().clone()]
    };

    let mut options = options.clone();
    let mut chosen = under(instance, widened.clone());
    for rules in stricter_rules(exact, widened, [&tidy, &eased]) {
        let strict = under(instance, rules);
        if !check(&strict, &start).is_valid() {
            // These objectives steer to a repair, where any plan at all would be a poor start.
            let steers = matches!(criteria.objective, Some(Objective::Moved | Objective::Distance));
            let any = if steers { strict.clone() } else { without_objective(&strict) };
            let repaired =
                solve(&any, &options.clone().with_compact(false), &for_a_repair(budget))?;
            if matches!(repaired.reason(), Some(Reason::GaveUp(Stop::Fault(_)))) {
                return Ok(Improvement { instance: any, outcome: repaired, loosened: None });
            }
            let Some(plan) = repaired.plan() else { continue };
            options = options.with_start(plan.assignment().to_vec());
        }
        chosen = strict;
        break;
    }
    let outcome = solve(&chosen, &options, budget)?;
    let loosened = match chosen.rules().criteria() {
        used if *used == tidy || outcome.plan().is_none() => None,
        used if *used == eased => Some(EASED),
        _ => Some(LIFTED),
    };
    Ok(Improvement { instance: chosen, outcome, loosened })
}

/// The criteria with the plan's splits and cut edges as limits, as far as those are inherited.
fn with_limits_of(criteria: &Criteria, report: &Report, inherit: Inherit) -> Criteria {
    let mut tidy = criteria.clone();
    if inherit.splits {
        tidy.max_splits = report.splits().or(tidy.max_splits);
    }
    if inherit.cut_edges {
        tidy.max_cut_edges = Some(report.cut_edges());
    }
    tidy
}

/// The rules to try before falling back on the `widened` sizes alone, strictest first.
fn stricter_rules(exact: Rules, widened: Rules, [tidy, eased]: [&Criteria; 2]) -> Vec<Rules> {
    let mut all = vec![
        exact.with_criteria(tidy.clone()),
        widened.clone().with_criteria(tidy.clone()),
        widened.clone().with_criteria(eased.clone()),
        widened,
    ];
    all.dedup();
    all.pop();
    all
}

/// Asks for any plan that keeps the rules. Without a limit on the margin, the smallest would be sought.
pub(crate) fn without_objective(instance: &Instance) -> Instance {
    let max_margin = instance.rules().max_margin().unwrap_or(u64::MAX);
    under(instance, instance.rules().clone().with_objective(None).with_max_margin(max_margin))
}

fn under(instance: &Instance, rules: Rules) -> Instance {
    instance.with_rules(rules).expect("only limits have changed")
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
    let graph = instance.graph();
    let k = instance.rules().k();
    let unassigned: u64 =
        report.districts().iter().filter(|each| each.label() == k).map(|each| each.size()).sum();
    let mut stray = 0;
    if report.violations().iter().any(|broken| matches!(broken, Violation::Disconnected { .. })) {
        let inner = graph.with_edges(graph.edges().filter(|&(u, v)| start[u] == start[v]));
        let (count, piece_of) = inner.expect("they are the graph's own edges").components();
        let mut pieces = vec![0; count];
        let mut largest = vec![0; k + 1];
        for v in 0..start.len() {
            pieces[piece_of[v]] += graph.size(v);
        }
        for v in 0..start.len() {
            largest[start[v]] = pieces[piece_of[v]].max(largest[start[v]]);
        }
        stray = graph.total_size() - unassigned - largest[..k].iter().sum::<u64>();
    }
    let sizes =
        || report.districts().iter().filter(|each| each.label() < k).map(|each| each.size());
    let (min, max) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
    let with_range = |(min, max)| instance.rules().clone().with_min_size(min).with_max_size(max);
    [(min, max), (min.saturating_sub(stray), max + stray + unassigned)].map(with_range)
}

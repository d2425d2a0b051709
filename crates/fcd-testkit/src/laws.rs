//! What must hold of one subject on one instance.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fcd_core::toolkit::Split;
use fcd_core::{Budget, DistrictCounts, Instance, Plan, Reason, Status, Stop, check, exhaustive};

use crate::{Case, Subject};

pub(crate) fn fits(subject: Subject<'_>, instance: &Instance) -> bool {
    match subject {
        Subject::Exact(algorithm) => Split::new(instance).estimate(algorithm).is_ok(),
        Subject::Complete(_) | Subject::Sound(_) => true,
    }
}

pub(crate) fn judge(subject: Subject<'_>, case: &Case) -> Result<(), String> {
    catch_unwind(AssertUnwindSafe(|| all_laws(subject, case)))
        .unwrap_or_else(|_| Err("it panicked".to_owned()))
}

fn all_laws(subject: Subject<'_>, case: &Case) -> Result<(), String> {
    let given = case.instance();
    let open = given.with_max_margin(None);
    let smallest = exhaustive(&open, &Budget::default()).plan().map(Plan::margin);
    agrees(subject, &given, smallest)?;
    agrees(subject, &open, smallest)?;
    // Feasible from the smallest margin on, and not below it.
    let around = smallest.into_iter().flat_map(|m| [m.checked_sub(1), Some(m), Some(m + 1)]);
    for margin in around.flatten().chain([u64::MAX]) {
        agrees(subject, &given.with_max_margin(margin), smallest)?;
    }
    let reversed: Vec<usize> = (0..case.sizes.len()).rev().collect();
    let relabelled = case.relabelled(&reversed).instance().with_max_margin(None);
    if fits(subject, &relabelled) {
        agrees(subject, &relabelled, smallest).map_err(|fault| format!("relabelled, {fault}"))?;
    }
    district_counts_agree(subject, &given)
}

fn agrees(subject: Subject<'_>, instance: &Instance, smallest: Option<u64>) -> Result<(), String> {
    let budget = Budget::default().with_threads(1);
    let outcome = match subject {
        Subject::Exact(algorithm) => {
            algorithm.solve(instance, &budget).map_err(|e| e.to_string())?
        }
        Subject::Complete(solve) => solve(instance, &budget),
        Subject::Sound(solve) => solve(instance, &budget.with_step_limit(300_000)),
    };
    let limit = instance.rules().max_margin();
    let possible = smallest.is_some_and(|smallest| limit.is_none_or(|limit| smallest <= limit));
    let margin = outcome.plan().map(Plan::margin);
    let may_give_up = match outcome.reason() {
        Some(Reason::GaveUp(Stop::Fault(_))) => false,
        // Tables and floating point may decline numbers this large.
        Some(Reason::GaveUp(Stop::Beyond(_) | Stop::Memory)) if is_huge(instance) => true,
        _ => matches!(subject, Subject::Sound(_)),
    };
    let status_is_true = match outcome.status() {
        Status::Optimal => limit.is_none() && margin == smallest && outcome.lower_bound() == margin,
        Status::Feasible => margin.is_some() && (limit.is_some() || may_give_up),
        Status::Infeasible => !possible && outcome.reason().is_some(),
        Status::Unknown => may_give_up,
    };
    let bound_is_true =
        outcome.lower_bound().zip(smallest).is_none_or(|(bound, best)| bound <= best);
    let plan_is_valid =
        outcome.plan().is_none_or(|plan| check(instance, plan.assignment()).is_valid());
    if status_is_true && bound_is_true && plan_is_valid {
        return Ok(());
    }
    Err(format!(
        "with max_margin {limit:?} it says {} (margin {margin:?}, bound {:?}, reason {:?}), but the \
         smallest margin is {smallest:?}",
        outcome.status(),
        outcome.lower_bound(),
        outcome.reason(),
    ))
}

fn is_huge(instance: &Instance) -> bool {
    let graph = instance.graph();
    graph.color_totals().iter().sum::<u64>().max(graph.total_size()) > 1 << 40
}

fn district_counts_agree(subject: Subject<'_>, instance: &Instance) -> Result<(), String> {
    let Subject::Exact(algorithm) = subject else { return Ok(()) };
    let budget = Budget::default().with_threads(1);
    let with_k = |k| instance.with_rules(instance.rules().clone().with_k(k)).expect("k > 0");
    let most = instance.graph().vertex_count() + 1;
    let expected: DistrictCounts =
        (1..=most).filter(|&k| exhaustive(&with_k(k), &budget).plan().is_some()).collect();
    match algorithm.district_counts(&with_k(most), &budget) {
        Ok(Ok(found)) if found == expected => Ok(()),
        Ok(Err(Stop::Beyond(_) | Stop::Memory)) if is_huge(instance) => Ok(()),
        found => Err(format!("its district counts are {found:?}, not {expected:?}")),
    }
}

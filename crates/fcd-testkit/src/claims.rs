//! Whether all that an outcome says is true.

use fcd_core::{Instance, Outcome, Reason, Status, Stop, check};

use crate::least_cost;
use crate::reasons::is_true;

/// Judges the status, the plan, the bound, the reason and the certificate by the oracle. Giving up is allowed, but a
/// fault is not.
pub fn claims_hold(instance: &Instance, outcome: &Outcome) -> Result<(), String> {
    claims_hold_against(instance, outcome, least_cost(instance, instance.rules().ranking()))
}

/// `least` is the [`least_cost`] by the rules' ranking.
pub(crate) fn claims_hold_against(
    instance: &Instance,
    outcome: &Outcome,
    least: Option<u64>,
) -> Result<(), String> {
    let rules = instance.rules();
    let measure = rules.ranking();
    let k = rules.k();
    let seeks = rules.objective().is_some();
    let within_limit = |cost: u64| rules.cost_limit(measure).is_none_or(|limit| cost <= limit);
    // A quota above all that there are has no cost that stands for it.
    let criteria = rules.criteria();
    let quota_fits = criteria.min_close.is_none_or(|quota| quota <= k)
        && criteria.min_communities.is_none_or(|quota| quota <= criteria.communities.len());
    let possible = least.is_some_and(within_limit) && quota_fits;
    let cost = outcome.plan().map(|plan| plan.cost(measure));
    let bound = outcome.bound().map(|bound| rules.cost(measure, bound));
    let gave_up = matches!(outcome.reason(), Some(Reason::GaveUp(_)));

    let status_is_true = match outcome.status() {
        Status::Optimal => seeks && cost == least && bound == cost && !gave_up,
        Status::Feasible => cost.is_some() && seeks == gave_up,
        Status::Infeasible => !possible && outcome.reason().is_some() && !gave_up,
        Status::Unknown => cost.is_none() && gave_up,
    };
    let bound_is_true = bound.zip(least).is_none_or(|(bound, least)| bound <= least)
        && bound.is_some() == outcome.proof().is_some_and(|proof| !proof.is_empty());
    let plan_is_valid = outcome.plan().is_none_or(|plan| {
        plan.report().is_valid() && check(instance, plan.assignment()) == *plan.report()
    });
    let reason_is_true = match outcome.reason() {
        Some(Reason::GaveUp(stop)) => !matches!(stop, Stop::Fault(_)),
        Some(reason) => is_true(instance, reason),
        None => true,
    };
    let parts = [
        ("status", status_is_true && outcome.objective() == rules.objective()),
        ("bound", bound_is_true),
        ("plan", plan_is_valid),
        ("reason", reason_is_true),
    ];
    let Some((part, _)) = parts.iter().find(|(_, holds)| !holds) else {
        return crate::certificate_holds(instance, outcome, least.filter(|_| possible));
    };
    Err(format!(
        "its {part} is wrong: {} by {} (cost {cost:?}, bound {bound:?}, proof {:?}, reason {:?}), but \
         the least cost by {measure} is {least:?}",
        outcome.status(),
        outcome.algorithm(),
        outcome.proof(),
        outcome.reason(),
    ))
}

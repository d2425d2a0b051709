//! `frontier` under every objective and rule, against the oracle.

use fcd_core::{Plan, check};
use fcd_solve::{Options, frontier, prices_by_moves};
use fcd_testkit::{Case, assert_law, claims_hold, draw, least_cost, random_mix};

use crate::{budget, require};

pub(crate) fn frontier_is_true(case: &Case) -> Result<(), String> {
    let instance = case.instance();
    let found = frontier(&instance, &Options::default(), &budget()).map_err(|e| e.to_string())?;
    let measure = found.objective();
    let plans = found.plans();
    claims_hold(&instance, found.outcome())?;
    let bound = found.bound().map(|bound| instance.rules().cost(measure, bound));
    let least = least_cost(&instance, measure);
    require(bound.zip(least).is_none_or(|(bound, least)| bound <= least), "the bound holds")?;

    let is_valid = |plan: &Plan| check(&instance, plan.assignment()).is_valid();
    require(plans.iter().all(is_valid), "every plan keeps the rules")?;
    let first = plans.first().map(|plan| plan.cost(measure));
    let stated = found.outcome().plan().map(|plan| plan.cost(measure));
    require(first == stated, "the outcome has the first plan's value")?;
    let price = |plan: &Plan| {
        if prices_by_moves(&instance) {
            (plan.report().moved(), Vec::new(), 0)
        } else {
            let sought = usize::from(measure == fcd_core::Objective::Splits);
            (None, plan.report().region_splits().split_off(sought), plan.cut_edges())
        }
    };
    let points: Vec<_> = plans.iter().map(|plan| (plan.cost(measure), price(plan))).collect();
    let is_front = points.is_sorted_by(|a, b| a.0 < b.0 && a.1 > b.1);
    require(is_front, &format!("none of {points:?} beats another"))
}

#[test]
fn a_frontier_claims_nothing_false() {
    assert_law(&draw(400, |rng| random_mix(rng, 9, &|_| true)), frontier_is_true);
}

//! Every proof but a search has a certificate, and none proves anything false of a changed instance.
//! That each is confirmed is part of `claims_hold`, and so of the whole oracle suite.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;

use fcd_certify::Verdict;
use fcd_core::{Budget, Instance, StatedRules, check, exhaustive, for_each_plan};
use fcd_solve::{Options, solve};
use fcd_testkit::{
    Case, assert_law, certificate_holds, changed, draw, forgeries_fail, judge, random_case,
    random_mix, result_of,
};
use rand::RngExt;
use serde_json::{Value, json};

use crate::{budget, require};

fn least_cost(instance: &Instance) -> Option<u64> {
    let measure = instance.rules().ranking();
    let seeking =
        instance.with_rules(instance.rules().clone().with_objective(Some(measure))).unwrap();
    exhaustive(&seeking, &Budget::default()).plan().map(|plan| plan.cost(measure))
}

/// The name of a step or an argument.
fn kind(value: &Value) -> Option<String> {
    value.as_str().map(String::from).or_else(|| value.as_object()?.keys().next().cloned())
}

#[test]
fn bounds_are_certified_and_prove_nothing_false_elsewhere() {
    let seen = Mutex::new(BTreeSet::new());
    let cases = draw(6000, |rng| {
        if rng.random_bool(0.3) { random_case(rng, 9) } else { random_mix(rng, 7, &|_| true) }
    });
    assert_law(&cases, |case| {
        let instance = case.instance();
        let outcome = solve(&instance, &Options::default().with_certify(true), &budget()).unwrap();
        certificate_holds(&instance, &outcome, least_cost(&instance))?;
        let certificate = &result_of(&instance, &outcome)["certificate"];
        if certificate.is_null() {
            let words = format!("{:?} {:?}", outcome.proof(), outcome.explanation());
            let searches = ["exact method", "every connected plan", "no connected district with"];
            let proves =
                outcome.bound().is_some() || outcome.status() == fcd_core::Status::Infeasible;
            return require(
                !proves || searches.iter().any(|it| words.contains(it)),
                &format!("{words} is a search"),
            );
        }
        let steps = certificate["steps"].as_array().into_iter().flatten();
        seen.lock().unwrap().extend(steps.chain([&certificate["argument"]]).filter_map(kind));
        let other = changed(case).instance();
        least_cost(&other).map_or(Ok(()), |cost| forgeries_fail(&other, certificate, cost))
    });
    // The others are rare here, and have tests of their own.
    let common = "totals components singletons heavy_vertex wins knapsack splits moved reach distance cut drop_color fold merge_regions conflict";
    let seen = seen.into_inner().unwrap();
    assert!(common.split(' ').all(|it| seen.contains(it)), "only {seen:?} came up");
}

#[test]
fn no_argument_without_hints_refutes_an_instance_that_has_a_plan() {
    let steps = [
        json!([]),
        json!(["cut"]),
        json!(["cut", "merge_locks"]),
        json!(["merge_regions"]),
        json!([{"fold": [0]}]),
        json!([{"drop_color": {"color": "c2", "behind": ["c0", "c1"]}}]),
    ];
    let mut arguments =
        Vec::from(["components", "singletons", "splits", "moved", "reach"].map(|it| json!(it)));
    arguments.extend([
        json!({"heavy_vertex": {"vertex": 0}}),
        json!({"wins": {"color": "c0"}}),
        json!({"capacity": {"districts": [0]}}),
        json!({"peninsula": {"vertex": 1, "inside": [0]}}),
    ]);
    assert_law(&draw(300, |rng| random_mix(rng, 6, &|_| true)), |case| {
        let instance = case.instance();
        let Some(cost) = least_cost(&instance) else { return Ok(()) };
        let all = steps.iter().flat_map(|steps| {
            arguments.iter().map(move |argument| json!({"steps": steps, "argument": argument}))
        });
        { all }.try_for_each(|certificate| forgeries_fail(&instance, &certificate, cost))
    });
}

#[test]
fn the_two_checkers_agree_on_plans() {
    const PLANS: usize = 12;
    assert_law(&draw(1000, |rng| random_mix(rng, 6, &|_| true)), |case: &Case| {
        let instance = case.instance();
        let k = instance.rules().k();
        let mut plans = vec![(0..case.sizes.len()).map(|v| v % k).collect::<Vec<_>>()];
        let keep = |plan: &[usize], _| {
            plans.push(plan.iter().map(|district| (district + plans.len()) % k).collect());
            if plans.len() < PLANS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        for_each_plan(&instance.relaxed().with_max_margin(None), &Budget::default(), keep).unwrap();
        plans.iter().try_for_each(|plan| {
            let report = check(&instance, plan);
            let result = json!({
                "status": "feasible", "rules": StatedRules::from(&instance), "assignment": plan,
                "objective": instance.rules().objective(),
                "margin": report.margin(), "margin_percent": report.margin_percent(), "close": report.close(),
                "splits": report.splits(), "moved": report.moved(), "distance": report.distance(),
                "cut_edges": report.cut_edges(),
            });
            let agrees = match judge(&instance, &result)? {
                Verdict::InvalidPlan(_) => !report.is_valid(),
                verdict => report.is_valid() && verdict == Verdict::Uncertified,
            };
            require(agrees, &format!("they agree on {plan:?}"))
        })
    });
}

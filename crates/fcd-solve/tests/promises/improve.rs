//! `improve` from valid and broken plans, against the oracle.

use fcd_core::{Objective, Report, check};
use fcd_solve::{Improvement, Inherit, Options, improve};
use fcd_testkit::{Case, assert_law, claims_hold, draw, random_mix};

use crate::{budget, require};

fn improves(case: &Case, inherit: Inherit) -> Result<(), String> {
    let given = case.instance();
    let k = case.rules.k();
    let criteria = case.rules.criteria();
    // A caller inherits only the limits that it does not set.
    let inherit = Inherit {
        splits: inherit.splits && criteria.max_splits.is_none(),
        cut_edges: inherit.cut_edges && criteria.max_cut_edges.is_none(),
        ..inherit
    };
    let Improvement { instance, outcome, loosened } =
        improve(&given, inherit, &Options::default().with_compact(true), &budget())
            .map_err(|e| e.to_string())?;
    claims_hold(&instance, &outcome)?;

    let start: Vec<usize> = criteria.start.iter().map(|home| home.unwrap_or(k)).collect();
    let before = check(&given, &start);
    let Some(plan) = outcome.plan() else { return require(!before.is_valid(), "it has a plan") };
    let (min_size, max_size) = (instance.rules().min_size(), instance.rules().max_size());
    let resized = case.rules.clone().with_min_size(min_size).with_max_size(max_size);
    require(inherit.sizes || resized == case.rules, "the sizes are as given")?;
    let after = check(&given.with_rules(resized).unwrap(), plan.assignment());
    require(after.is_valid(), "the plan keeps the given rules")?;
    if loosened.is_none() {
        require(!inherit.splits || after.splits() <= before.splits(), "splits are held")?;
        require(!inherit.cut_edges || after.cut_edges() <= before.cut_edges(), "cuts are held")?;
    }
    if before.is_valid() {
        let cost = |sought: Objective, report: &Report| report.cost(sought);
        let is_no_worse = |sought| cost(sought, &after) <= cost(sought, &before);
        require(
            loosened.is_none() && case.rules.objective().is_none_or(is_no_worse),
            "it is no worse",
        )?;
    }
    Ok(())
}

#[test]
fn an_improvement_is_true_and_no_worse_than_a_valid_start() {
    let mut cases = draw(500, |rng| random_mix(rng, 9, &|_| true));
    cases.retain(|case| !case.rules.criteria().start.is_empty());
    for sizes in [false, true] {
        assert_law(&cases, |case| {
            if case.rules.criteria().start.is_empty() {
                Ok(())
            } else {
                improves(case, Inherit { sizes, splits: true, cut_edges: sizes })
            }
        });
    }
}

//! `auto` on graphs that are large and leafy enough for it to fold them.

use fcd_core::toolkit::{Folded, Limits};
use fcd_core::{Instance, Objective, Rules, Status};
use fcd_solve::{Options, solve};
use fcd_testkit::{Case, assert_law, claims_hold, draw, least_cost, with_random_criteria};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::frontier::frontier_is_true;
use crate::{budget, require};

/// A short cycle with leaves and twigs, most of them of their hub's colour.
fn leafy(rng: &mut Pcg64Mcg) -> Case {
    let hubs = rng.random_range(3..=5);
    let n = rng.random_range(13..=16);
    let mut edges: Vec<_> = (0..hubs).map(|hub| (hub, (hub + 1) % hubs)).collect();
    let mut counts = vec![vec![0; 2]; n];
    for v in 0..n {
        let host = rng.random_range(0..if v > hubs && v % 5 == 0 { v } else { hubs });
        edges.extend((v >= hubs).then_some((host, v)));
        counts[v][(host + usize::from(rng.random_bool(0.15))) % 2] = 1;
    }
    let rules = Rules::new(rng.random_range(2..=4))
        .with_max_margin([Some(0), Some(0), Some(1), None][rng.random_range(0..4)])
        .with_min_size(rng.random_range(1..=3))
        .with_max_size(rng.random_bool(0.3).then(|| rng.random_range(5..10)));
    Case::new(counts, vec![1; n], edges, rules)
}

fn auto_is_true(case: &Case) -> Result<(), String> {
    let instance = case.instance();
    let budget = budget().with_step_limit(u64::MAX);
    let outcome = solve(&instance, &Options::default(), &budget).map_err(|e| e.to_string())?;
    require(outcome.status() != Status::Unknown, "it settles the case")?;
    claims_hold(&instance, &outcome)
}

/// Whether the folded graph has a bound that some plan of the whole graph beats.
fn folding_misleads(case: &Case) -> Option<bool> {
    let instance = case.instance();
    let folded =
        Folded::leaves(instance.graph(), Limits::new(&instance, case.rules.max_margin()?))?;
    let smaller = Instance::new(folded.graph().clone(), case.rules.clone()).unwrap();
    Some(fcd_general::lower_bound(&smaller) > least_cost(&instance, Objective::Margin)?)
}

#[test]
fn no_number_of_a_folded_graph_is_passed_off_as_the_whole_graphs() {
    let cases = draw(400, leafy);
    let traps = cases.iter().filter(|case| folding_misleads(case) == Some(true)).count();
    assert!(traps > cases.len() / 50, "only {traps} cases have a false bound to fall for");
    assert_law(&cases, auto_is_true);
    assert_law(&cases[..cases.len() / 4], frontier_is_true);
}

#[test]
fn folding_loses_no_criterion_and_no_label() {
    let cases = draw(100, |rng| with_random_criteria(leafy(rng), rng, &|_| true));
    assert_law(&cases, auto_is_true);
    let only_named = draw(100, |rng| with_random_criteria(leafy(rng), rng, &|_| false));
    assert_law(&only_named, auto_is_true);
}

/// A case with a locked district, which may be in pieces, under any rules that allow merging it.
fn locked(rng: &mut Pcg64Mcg) -> Case {
    use fcd_core::Feature::{Close, CutEdges, Quotas, Share};
    let merges = |feature| matches!(feature, Share | Close | CutEdges | Quotas);
    let mut case = fcd_testkit::random_mix(rng, 9, &merges);
    let k = case.rules.k();
    let mut criteria = case.rules.criteria().clone();
    criteria.districts = (0..k).map(|it| fcd_core::NamedDistrict::new(it.to_string())).collect();
    criteria.start = case.sizes.iter().map(|_| Some(rng.random_range(0..k))).collect();
    criteria.districts[criteria.start[0].unwrap()].locked = true;
    case.rules = case.rules.with_criteria(criteria);
    case
}

#[test]
fn merging_a_locked_district_loses_no_criterion_and_no_label() {
    assert_law(&draw(500, locked), auto_is_true);
}

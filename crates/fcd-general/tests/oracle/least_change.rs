//! The two searches of `branch` under a limit on the size moved, each against the oracle.

use std::sync::atomic::{AtomicUsize, Ordering};

use fcd_core::{Algorithm, Budget, Objective};
use fcd_general::Branch;
use fcd_testkit::{Case, assert_law, claims_hold, draw, least_cost, random_mix};
use rand::RngExt;

/// The least that a plan moves if one of the start plan's districts keeps nothing. Below this, `branch`
/// decides by moves alone.
fn whole_district(case: &Case) -> u64 {
    let start = &case.rules.criteria().start;
    let size_of = |home: Option<usize>| -> u64 {
        (0..start.len()).filter(|&v| start[v] == home).map(|v| case.sizes[v]).sum()
    };
    size_of(None) + (0..case.rules.k()).map(|place| size_of(Some(place))).min().unwrap_or(0)
}

/// Judges `branch` on cases whose limit on the size moved is in the range that `limits` gives for
/// [`whole_district`]. Returns the share of them with a plan that moves something.
fn share_with_moves(limits: fn(u64) -> std::ops::Range<u64>) -> f64 {
    let cases = draw(400, |rng| {
        let mut drawn = std::iter::repeat_with(|| random_mix(rng, 10, &|_| true));
        let suits = |case: &Case| {
            !case.rules.criteria().start.is_empty()
                && whole_district(case) > 1
                && least_cost(&case.instance(), Objective::Moved).is_some()
        };
        let mut case = drawn.find(suits).expect("the cases never end");
        let limit = rng.random_range(limits(whole_district(&case)));
        case.rules = case.rules.with_cost_limit(Objective::Moved, Some(limit));
        case
    });
    let with_moves = AtomicUsize::new(0);
    assert_law(&cases, |case| {
        let instance = case.instance();
        let outcome = Branch.solve(&instance, &Budget::default()).expect("it fits any instance");
        let moves = outcome.plan().is_some_and(|plan| plan.report().moved() > Some(0));
        with_moves.fetch_add(moves.into(), Ordering::Relaxed);
        assert!(!matches!(outcome.reason(), Some(fcd_core::Reason::GaveUp(_))));
        claims_hold(&instance, &outcome)
    });
    with_moves.into_inner() as f64 / cases.len() as f64
}

#[test]
fn the_search_over_moves_agrees_with_the_oracle() {
    let share = share_with_moves(|whole| whole / 2..whole);
    assert!(share > 0.1, "too few cases have a plan to find: {share}");
}

#[test]
fn the_search_over_districts_takes_over_where_a_whole_district_could_move() {
    let share = share_with_moves(|whole| whole..2 * whole);
    assert!(share > 0.1, "too few cases have a plan to find: {share}");
}

//! The floor on the share that follows from the margin's, against the oracle.

use std::sync::atomic::{AtomicUsize, Ordering};

use fcd_core::toolkit::Incumbent;
use fcd_core::{Budget, Objective};
use fcd_general::apply_share_bound;
use fcd_testkit::{assert_law, draw, least_cost, random_mix};

#[test]
fn no_plan_beats_the_floor() {
    let cases = draw(1000, |rng| {
        let mut case = random_mix(rng, 8, &|_| true);
        let rules = case.rules.with_cost_limit(Objective::Share, None);
        case.rules = rules.with_objective(Some(Objective::Share));
        case
    });
    let raised = AtomicUsize::new(0);
    assert_law(&cases, |case| {
        let instance = case.instance();
        let Some(least) = least_cost(&instance, Objective::Share) else { return Ok(()) };
        let budget = Budget::default();
        let mut incumbent = Incumbent::new(&instance, &budget, "test");
        apply_share_bound(&mut incumbent).unwrap();
        let floor = incumbent.lower_bound();
        raised.fetch_add((floor > 0).into(), Ordering::Relaxed);
        if floor <= least { Ok(()) } else { Err(format!("a floor of {floor} above {least}")) }
    });
    assert!(raised.into_inner() > cases.len() / 20);
}

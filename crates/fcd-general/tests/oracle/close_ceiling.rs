//! The ceiling on close districts, on graphs whose colours lie in patches.

use fcd_core::toolkit::Incumbent;
use fcd_core::{Algorithm, Budget, Objective, Percent};
use fcd_general::{Branch, apply_quick_proofs};
use fcd_testkit::{Case, assert_law, draw, random_mix};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// A random graph under limits on size alone. Most vertices lean one way, and a few far the other.
fn patchy(rng: &mut Pcg64Mcg) -> Case {
    let mut case = random_mix(rng, 12, &|_| false);
    for counts in &mut case.counts {
        let (color, lead) = if rng.random_bool(0.25) { (1, 9) } else { (0, 4) };
        *counts = vec![rng.random_range(0..3), rng.random_range(0..3)];
        counts[color] += rng.random_range(0..=lead);
    }
    let mut criteria = case.rules.criteria().clone();
    criteria.objective = Some(Objective::Close);
    criteria.close_within = Percent::from_hundredths(rng.random_range(0..4) * 1000);
    case.rules = case.rules.with_max_margin(None).with_criteria(criteria);
    case
}

/// The ceiling and the optimum, if there is a plan.
fn ceiling_and_best(case: &Case) -> (Option<u64>, Option<u64>) {
    let instance = case.instance();
    let budget = Budget::default();
    let mut incumbent = Incumbent::new(&instance, &budget, "bounds");
    apply_quick_proofs(&mut incumbent).unwrap();
    (incumbent.finish(None).bound(), Branch.solve(&instance, &budget).unwrap().value())
}

#[test]
fn the_ceiling_is_true_and_often_met() {
    let cases = draw(2000, patchy);
    assert_law(&cases, |case| match ceiling_and_best(case) {
        (ceiling, best) if ceiling < best => Err(format!("{ceiling:?} is below {best:?}")),
        _ => Ok(()),
    });
    let is_met = |case: &&Case| {
        let (ceiling, best) = ceiling_and_best(case);
        ceiling == best && best.is_some_and(|best| best < case.rules.k() as u64)
    };
    let met = cases.iter().filter(is_met).count();
    assert!(met > cases.len() / 10, "it is met below k on only {met} cases");
}

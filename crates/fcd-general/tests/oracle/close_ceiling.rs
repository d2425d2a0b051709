//! The ceiling on close districts, on graphs whose colours lie in patches.

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Algorithm, Budget, Criteria, Objective, Percent, Rules};
use fcd_general::{Branch, PieceBound, apply_quick_proofs};
use fcd_testkit::{
    Case, assert_law, certificate_holds, changed, draw, forgeries_fail, random_mix, result_of,
};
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
    criteria.elections.clear();
    criteria.election_rules.clear();
    case.rules = case.rules.with_max_margin(None).with_criteria(criteria);
    case
}

/// The ceiling and the optimum, if there is a plan.
fn ceiling_and_best(case: &Case) -> (Option<u64>, Option<u64>) {
    let instance = case.instance();
    let budget = Budget::default();
    let mut incumbent = Incumbent::new(&instance, &budget, "bounds");
    apply_quick_proofs(&mut incumbent).unwrap();
    let outcome = incumbent.finish(None);
    let best = Branch.solve(&instance, &budget).unwrap().value();
    let cost = best.map(|best| instance.rules().k() as u64 - best);
    assert!(outcome.certificate().is_some());
    assert_eq!(certificate_holds(&instance, &outcome, cost), Ok(()));
    (outcome.bound(), best)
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

/// A ladder whose regions are runs of vertices. One colour lives at one end, and splits are scarce.
fn polarized(rng: &mut Pcg64Mcg) -> Case {
    let n = 12;
    let k = rng.random_range(3..=6);
    let rungs = (0..n).step_by(2).map(|v| (v, v + 1));
    let edges = rungs.chain((2..n).map(|v| (v - 2, v))).collect();
    let vertex = |v: usize| {
        let mut counts: Vec<u64> = (0..3).map(|_| rng.random_range(0..3)).collect();
        counts[usize::from(v < n / 2)] += rng.random_range(0..12);
        counts
    };
    let counts = (0..n).map(vertex).collect();
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.close_within = Percent::from_hundredths(2000);
    criteria.max_splits = Some(rng.random_range(0..4));
    let share = (n / k) as u64;
    let rules =
        Rules::new(k).with_min_size(share - rng.random_range(0..2)).with_max_size(share + 1);
    let mut case = Case::new(counts, vec![1; n], edges, rules.with_criteria(criteria));
    let run = rng.random_range(1..=4);
    case.regions = (0..n).map(|v| rng.random_bool(0.95).then_some(v / run)).collect();
    case
}

#[test]
fn the_ceiling_by_pieces_is_true_and_often_lower() {
    let lowered = std::sync::atomic::AtomicUsize::new(0);
    let cases = draw(120, polarized);
    assert_law(&cases, |case| {
        let instance = case.instance();
        let budget = Budget::default();
        let mut incumbent = Incumbent::new(&instance, &budget, "bounds");
        let mut pieces = PieceBound::default();
        for _ in 0..2 {
            pieces.work(&mut incumbent, u64::MAX, &mut Meter::new(&budget)).unwrap();
        }
        let outcome = incumbent.finish(None);
        let ceiling = outcome.bound();
        let (quick, best) = ceiling_and_best(case);
        let cost = |best: u64| case.rules.k() as u64 - best;
        certificate_holds(&instance, &outcome, best.map(cost))?;
        let other = changed(case);
        if let (_, Some(best)) = ceiling_and_best(&other) {
            let certificate = &result_of(&instance, &outcome)["certificate"];
            assert!(certificate.is_object());
            forgeries_fail(&other.instance(), certificate, cost(best))?;
        }
        let is_lower = best.is_some() && ceiling < quick;
        lowered.fetch_add(is_lower.into(), std::sync::atomic::Ordering::Relaxed);
        if ceiling < best { Err(format!("{ceiling:?} is below {best:?}")) } else { Ok(()) }
    });
    let lowered = lowered.into_inner();
    assert!(lowered > cases.len() / 10, "it is lower on only {lowered} cases");
}

//! Tests of the oracle, and of the suite itself.

use std::ops::ControlFlow;

use fcd_core::{Budget, Instance, Rules, Status, check, exhaustive, for_each_plan};
use fcd_generate::{Family, Recipe};
use fcd_testkit::{Subject, corrections, random_case, verify};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

fn plans(instance: &Instance) -> usize {
    let mut count = 0;
    let visit = |_: &[usize], _| {
        count += 1;
        ControlFlow::Continue(())
    };
    for_each_plan(instance, &Budget::default(), visit).unwrap();
    count
}

#[test]
fn the_oracle_gives_each_counterexample_its_known_answer() {
    assert_eq!(corrections().len(), 27);
    for (case, feasible) in corrections() {
        let expected = if feasible { Status::Feasible } else { Status::Infeasible };
        assert_eq!(exhaustive(&case.instance(), &Budget::default()).status(), expected, "{case:?}");
    }
}

#[test]
fn the_oracle_finds_the_published_numbers_of_grid_plans() {
    for (side, published) in [(3, 10), (4, 117), (5, 4006)] {
        let grid = Recipe::new(Family::Grid, side * side).graph().unwrap();
        let rules = Rules::new(side).with_min_size(side as u64).with_max_size(side as u64);
        assert_eq!(plans(&Instance::new(grid, rules).unwrap()), published);
    }
}

#[test]
fn the_oracle_lists_the_assignments_that_the_checker_accepts() {
    let mut rng = Pcg64Mcg::seed_from_u64(5);
    for _ in 0..300 {
        let instance = random_case(&mut rng, 6).instance();
        let n = instance.graph().vertex_count() as u32;
        let k = instance.rules().k();
        let assignment = |code: usize| (0..n).map(|v| code / k.pow(v) % k).collect::<Vec<_>>();
        let accepted = (0..k.pow(n)).filter(|&code| check(&instance, &assignment(code)).is_valid());
        assert_eq!(accepted.count(), plans(&instance) * (1..=k).product::<usize>());
    }
}

#[test]
fn random_cases_have_both_answers() {
    let mut rng = Pcg64Mcg::seed_from_u64(6);
    let feasible = (0..1000).filter(|_| plans(&random_case(&mut rng, 10).instance()) > 0).count();
    assert!((250..750).contains(&feasible), "{feasible} of 1000");
}

#[test]
fn a_wrong_solver_is_caught_and_its_case_shrunk() {
    let ignores_max_size = |instance: &Instance, budget: &Budget| {
        exhaustive(
            &instance.with_rules(instance.rules().clone().with_max_size(None)).unwrap(),
            budget,
        )
    };
    let failure = verify(Subject::Complete(&ignores_max_size), 100, 1).unwrap_err();
    assert!(failure.case.sizes.len() <= 2, "{failure}");
}

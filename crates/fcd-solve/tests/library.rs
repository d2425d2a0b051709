//! The library as a caller meets it, on instances that are too large for the plain oracle suite.

use fcd_core::{Budget, Graph, Instance, Outcome, Plan, Rules, Status, check, exhaustive};
use fcd_generate::{Family, Recipe};
use fcd_solve::{Error, Options, Precision, algorithm_names, frontier, inspect, solve};
use rand::SeedableRng;

fn budget() -> Budget {
    Budget::default().with_threads(2).with_step_limit(20_000_000_000)
}

fn named(algorithm: &str) -> Options {
    Options::default().with_algorithm(algorithm).unwrap()
}

fn verdict(outcome: &Outcome) -> (Status, Option<u64>) {
    (outcome.status(), outcome.plan().map(Plan::margin))
}

fn balanced(graph: Graph, k: usize, percent: u64) -> Instance {
    let even = graph.total_size() / k as u64;
    let slack = even * percent / 100 + 1;
    Instance::new(graph, Rules::new(k).with_min_size(even - slack).with_max_size(even + slack))
        .unwrap()
}

fn town(precincts: usize, k: usize) -> Instance {
    balanced(fcd_generate::town(precincts, 1).unwrap().graph().clone(), k, 3)
}

#[test]
fn every_correction_is_right_under_every_algorithm_that_fits() {
    for (case, feasible) in fcd_testkit::corrections() {
        for algorithm in algorithm_names() {
            let budget = budget().with_step_limit(if algorithm == "search" && !feasible {
                1 << 20
            } else {
                1 << 40
            });
            let Ok(outcome) = solve(&case.instance(), &named(algorithm), &budget) else { continue };
            let expected = if feasible { Status::Feasible } else { Status::Infeasible };
            let excused = algorithm == "search" && !feasible && outcome.status() == Status::Unknown;
            assert!(outcome.status() == expected || excused, "{algorithm}: {}", case.to_json());
        }
    }
}

#[test]
fn auto_agrees_with_the_oracle_where_it_folds_and_takes_turns() {
    let rng = &mut rand_pcg::Pcg64Mcg::seed_from_u64(7);
    let cases = std::iter::repeat_with(|| fcd_testkit::random_case(rng, 16));
    for case in cases.filter(|case| case.sizes.len() > 12 && case.edges.len() < 22).take(300) {
        for instance in [case.instance(), case.instance().with_max_margin(None)] {
            let found = solve(&instance, &Options::default(), &budget()).unwrap();
            let truth = exhaustive(&instance, &Budget::default());
            let claims = |outcome: &Outcome| (outcome.status(), outcome.lower_bound());
            assert_eq!(claims(&found), claims(&truth), "{}", case.to_json());
        }
    }
}

#[test]
fn independent_algorithms_agree_beyond_the_oracles_reach() {
    let rivals: [(Family, usize, &[&str]); 7] = [
        (Family::Path, 150, &["path", "caterpillar", "tree", "max-leaf"]),
        (Family::Cycle, 80, &["cycle", "max-leaf", "feedback-edges", "treewidth"]),
        (Family::Caterpillar, 60, &["caterpillar", "tree", "inner-vertices", "feedback-edges"]),
        (Family::Theta, 60, &["max-leaf", "feedback-edges", "branch"]),
        (Family::NearTree, 40, &["feedback-edges", "treewidth", "branch"]),
        (Family::Strip, 30, &["treewidth", "branch"]),
        (Family::Hubs, 24, &["vc-factor", "vc-ilp", "branch"]),
    ];
    for (family, n, algorithms) in rivals {
        for seed in 0..6 {
            let recipe = Recipe::new(family, n).with_colors(2 + seed % 2).with_seed(seed as u64);
            let instance = balanced(recipe.graph().unwrap(), 3 + seed % 3, 15 * seed as u64);
            let auto = verdict(&solve(&instance, &Options::default(), &budget()).unwrap());
            assert!(matches!(auto.0, Status::Optimal | Status::Infeasible));
            for algorithm in algorithms {
                let outcome = solve(&instance, &named(algorithm), &budget()).unwrap();
                assert_eq!(verdict(&outcome), auto, "{algorithm} on {family:?}, seed {seed}");
            }
        }
    }
}

#[test]
fn a_town_ends_optimal_and_repeats() {
    let run = || solve(&town(500, 5), &Options::default(), &budget().with_seed(3)).unwrap();
    let outcome = run();
    assert_eq!(outcome.status(), Status::Optimal);
    assert_eq!(outcome, run());
}

#[test]
fn compact_keeps_the_margin_and_cuts_fewer_edges() {
    let instance = town(300, 4);
    let budget = budget().with_step_limit(1_500_000_000);
    let plain = solve(&instance, &Options::default(), &budget).unwrap();
    let compact = solve(&instance, &Options::default().with_compact(true), &budget).unwrap();
    assert_eq!(verdict(&compact), verdict(&plain));
    assert!(compact.plan().unwrap().cut_edges() < plain.plan().unwrap().cut_edges());
}

#[test]
fn a_start_is_kept_repaired_or_refused() {
    let instance = town(200, 3);
    let best = solve(&instance, &Options::default(), &budget()).unwrap().into_plan().unwrap();
    let from = |start: Vec<usize>, budget: Budget| {
        solve(&instance, &Options::default().with_start(start), &budget)
    };
    let kept = from(best.assignment().to_vec(), budget().with_step_limit(0)).unwrap();
    assert_eq!(kept.plan(), Some(&best));
    let scattered: Vec<usize> = (0..200).map(|v| v % 3).collect();
    assert!(!check(&instance, &scattered).is_valid());
    assert_eq!(from(scattered, budget()).unwrap().status(), Status::Optimal);
    assert!(matches!(from(vec![0; 200], budget()), Err(Error::BadStart(_))));
}

#[test]
fn a_frontier_holds_valid_plans_of_which_none_beats_another() {
    let instance = town(120, 3);
    let budget = budget().with_step_limit(1_000_000_000);
    let found = frontier(&instance, &Options::default(), &budget).unwrap();
    let plans = found.plans();
    assert!(plans.len() > 2);
    assert!(plans.iter().all(|plan| check(&instance, plan.assignment()).is_valid()));
    assert!(plans.is_sorted_by(|a, b| a.margin() < b.margin() && a.cut_edges() > b.cut_edges()));
    assert_eq!(verdict(found.outcome()).1, Some(plans[0].margin()));
}

#[test]
fn inspect_names_the_class_the_parameters_and_what_fits() {
    let graph = Recipe::new(Family::Cycle, 12).graph().unwrap();
    let instance = Instance::new(graph, Rules::new(2)).unwrap();
    let inspection = inspect(&instance);
    assert_eq!(inspection.class(), "cycle");
    let treewidth = inspection.parameters().iter().find(|each| each.name == "treewidth").unwrap();
    assert_eq!((treewidth.value, treewidth.precision), (2, Precision::Exact));
    for fit in inspection.fits() {
        let refused =
            solve(&instance, &named(fit.algorithm), &budget().with_step_limit(1)).is_err();
        assert_eq!(fit.fits, !refused, "{}", fit.algorithm);
    }
}

#[test]
fn a_frontier_under_a_given_margin_answers_that_question_first() {
    let instance = town(120, 3);
    let bound = fcd_general::lower_bound(&instance);
    let run = |margin: u64| {
        let budget = budget().with_step_limit(200_000_000);
        frontier(&instance.with_max_margin(margin), &Options::default(), &budget).unwrap()
    };
    assert_eq!(run(bound - 1).outcome().status(), Status::Infeasible);
    let found = run(bound + 500);
    assert_eq!((found.outcome().status(), found.lower_bound()), (Status::Feasible, Some(bound)));
    assert!(found.plans().last().unwrap().margin() <= bound + 500);
}

#[test]
fn auto_ends_when_memory_rules_out_the_search() {
    let instance = balanced(Recipe::new(Family::Grid, 900).graph().unwrap(), 7, 1);
    let budget = budget().with_memory_limit(10_000).with_step_limit(100_000_000);
    let outcome = solve(&instance, &Options::default(), &budget).unwrap();
    assert_eq!(outcome.reason(), Some(&fcd_core::Reason::GaveUp(fcd_core::Stop::Memory)));
}

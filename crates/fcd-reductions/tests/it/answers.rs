use std::fmt::Debug;

use fcd_core::{Algorithm, Budget, Status, check, exhaustive};
use fcd_reductions::{BalancedPartition, Error, Form, GridTiling, NaeFormula, Reduction};
use fcd_tree::FeedbackEdges;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Compares the source with its gadget, both ways. True if there is a solution.
fn agrees<R: Reduction<Solution: Debug + PartialEq> + Debug>(source: &R, form: Form) -> bool {
    let budget = &Budget::default();
    let gadget = source.gadget(form).unwrap();
    let outcome = match gadget.graph().vertex_count() {
        ..=14 => exhaustive(&gadget, budget),
        _ => FeedbackEdges.solve(&gadget, budget).unwrap(),
    };
    let Some(solution) = source.solve(budget).unwrap() else {
        assert_eq!(outcome.status(), Status::Infeasible, "{source:?}");
        return false;
    };
    let decoded = source.decode(outcome.plan().expect("a plan").assignment()).unwrap();
    assert!(source.is_solved_by(&solution) && source.is_solved_by(&decoded), "{source:?}");
    let encoded = source.encode(&decoded, form).unwrap();
    assert!(check(&gadget, &encoded).is_valid(), "{source:?}");
    assert_eq!(source.decode(&encoded).unwrap(), decoded);
    true
}

fn assert_balanced(answers: impl Iterator<Item = bool>) {
    let (yes, all) =
        answers.fold((0, 0), |(yes, all), answer| (yes + usize::from(answer), all + 1));
    assert!((all * 3 / 10..=all * 7 / 10).contains(&yes), "{yes} of {all} have a solution");
}

fn form_of(seed: u64, every: u64) -> Form {
    if seed.is_multiple_of(every) { Form::Unit } else { Form::Contracted }
}

#[test]
fn balanced_partitions_agree_with_their_gadgets() {
    let source = |seed: u64| {
        BalancedPartition::random([6, 8, 10, 10, 7][seed as usize % 5], 2, seed).unwrap()
    };
    assert_balanced((0..200).map(|seed| agrees(&source(seed), Form::Unit)));
    assert_balanced(
        (0..200).map(|seed| agrees(&source(seed).with_anchors(0, 1).unwrap(), form_of(seed, 2))),
    );
}

#[test]
fn formulas_agree_with_their_gadgets() {
    let source = |seed: u64| NaeFormula::random(4 + seed as usize % 2, 9, seed).unwrap();
    assert_balanced((0..120).map(|seed| agrees(&source(seed), form_of(seed, 7))));
    // A clause may hold a variable and its negation.
    assert!(agrees(&NaeFormula::new(2, vec![[1, -1, 2]]).unwrap(), Form::Unit));
}

#[test]
fn tilings_agree_with_their_gadgets() {
    for (side, each) in [(2, 50), (3, 1)] {
        for solvable in [true, false] {
            let sources = (0..).map(|seed| GridTiling::random(side, 3, 3, seed).unwrap());
            let wanted = |source: &GridTiling| {
                source.solve(&Budget::default()).unwrap().is_some() == solvable
            };
            for (round, source) in (1..=each).zip(sources.filter(wanted)) {
                assert_eq!(agrees(&source, form_of(round, 20)), solvable);
            }
        }
    }
}

#[test]
fn ordinary_tilings_agree_once_normalised() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    assert_balanced((0..100).map(|round| {
        let least = round % 2;
        let mut cell = || {
            let tiles = if rng.random_bool(0.05) { 0 } else { rng.random_range(2..=4) };
            (0..tiles).map(|_| [(); 2].map(|()| least + rng.random_range(0..2))).collect()
        };
        let source = GridTiling::new(vec![vec![cell(), cell()], vec![cell(), cell()]]).unwrap();
        agrees(&source, Form::Contracted)
    }));
}

/// Offsets taken from the tile's cell would give this source a plan.
#[test]
fn offsets_follow_the_colour() {
    let (first, other) = (vec![[1, 3], [2, 1], [2, 2]], vec![[1, 1], [1, 2], [3, 3]]);
    let source =
        GridTiling::new(vec![vec![first, other.clone()], vec![other.clone(), other]]).unwrap();
    assert!(source.is_normal() && !agrees(&source, Form::Contracted));
}

#[test]
fn planted_sources_have_solutions() {
    let budget = &Budget::default();
    for seed in 0..30 {
        assert!(NaeFormula::planted(12, 60, seed).unwrap().solve(budget).unwrap().is_some());
        assert!(BalancedPartition::planted(12, 0, seed).unwrap().solve(budget).unwrap().is_some());
        for (side, tiles, values) in
            [(2, 3, 2), (20, 3, 2), (3, 5, 3), (4, 5, 5), (5, 9, 4), (2, 100, 15)]
        {
            let source = GridTiling::planted(side, tiles, values, seed).unwrap();
            assert!(source.is_normal() && source.solve(budget).unwrap().is_some());
        }
    }
}

#[test]
fn wrong_solutions_and_plans_are_refused() {
    let formula = NaeFormula::new(3, vec![[1, 2, 3]]).unwrap();
    assert_eq!(formula.encode(&vec![true; 3], Form::Unit), Err(Error::NotASolution));
    let message = |plan: &[usize]| formula.decode(plan).unwrap_err().to_string();
    assert!(message(&[0, 1]).ends_with("it has 2 vertices, not 230 or, contracted, 8"));
    assert!(message(&[0, 1, 0, 1, 0, 1, 0, 1]).contains("margin"));
}

#[test]
fn entries_counted_from_zero_need_no_padding() {
    for seed in 0..10 {
        let source = GridTiling::random(2, 3, 3, seed).unwrap();
        let mut cells = source.cells().to_vec();
        for entry in cells.iter_mut().flatten().flatten().flatten() {
            *entry -= 1;
        }
        let lowered = GridTiling::new(cells).unwrap();
        assert_eq!(lowered.gadget(Form::Contracted), source.gadget(Form::Contracted));
        agrees(&lowered, Form::Contracted);
    }
}

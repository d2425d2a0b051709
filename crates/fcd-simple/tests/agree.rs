//! Each algorithm against the oracle, and against a plain recurrence at sizes where blocks are skipped
//! and sets span several words.

use std::collections::BTreeSet;

use fcd_core::{Objective, Percent, Plan, margin_of_victory};
use fcd_generate::{Family, Recipe};
use fcd_simple::*;
use fcd_testkit::assert_agrees;

#[test]
fn path_agrees_with_the_oracle() {
    assert_agrees(&Path, 400);
}

#[test]
fn cycle_agrees_with_the_oracle() {
    assert_agrees(&Cycle, 400);
}

#[test]
fn star_agrees_with_the_oracle() {
    assert_agrees(&Star, 1000);
}

#[test]
fn caterpillar_agrees_with_the_oracle() {
    assert_agrees(&Caterpillar, 1000);
}

#[test]
fn max_leaf_agrees_with_the_oracle() {
    assert_agrees(&MaxLeaf, 400);
}

fn instance(family: Family, n: usize, seed: u64, rules: Rules) -> Instance {
    let recipe = Recipe::new(family, n).with_colors(2 + seed as usize % 3).with_seed(seed);
    Instance::new(recipe.graph().unwrap(), rules).unwrap()
}

fn varied_rules(k: usize, seed: u64) -> Rules {
    let rules = Rules::new(k).with_max_margin(seed % 7).with_min_size(1 + seed % 5 / 3 * 2);
    rules.with_max_size(seed.is_multiple_of(2).then_some(8 + seed))
}

fn counts(algorithm: &dyn Algorithm, instance: &Instance) -> BTreeSet<usize> {
    algorithm.district_counts(instance, &Budget::default()).unwrap().unwrap().iter().collect()
}

/// Proposition 3 as printed, on the vertices from `start` round to `start` again.
fn printed_recurrence(instance: &Instance, start: usize) -> BTreeSet<usize> {
    let graph = instance.graph();
    let rules = instance.rules();
    let n = graph.vertex_count();
    let mut table = vec![BTreeSet::from([0])];
    for i in 1..=n {
        let mut tally = vec![0; graph.color_count()];
        let mut set = BTreeSet::new();
        for j in (0..i).rev() {
            tally[graph.unit_color((start + j) % n).unwrap()] += 1;
            let sized = (rules.min_size()..=rules.max_size().unwrap_or(u64::MAX))
                .contains(&((i - j) as u64));
            let margin = margin_of_victory(tally.clone());
            let share = rules.criteria().max_margin_percent.unwrap_or(Percent::WHOLE);
            if sized
                && Some(margin) <= rules.max_margin()
                && Percent::of(margin, (i - j) as u64) <= share
            {
                set.extend(table[j].iter().map(|t| t + 1).filter(|&t| t <= rules.k()));
            }
        }
        table.push(set);
    }
    table.pop().unwrap()
}

#[test]
fn long_paths_match_the_printed_recurrence() {
    for seed in 0..40 {
        let instance = instance(Family::Path, 170, seed, varied_rules(170, seed));
        let expected = printed_recurrence(&instance, 0);
        assert_eq!(counts(&Path, &instance), expected, "seed {seed}");
        for k in (1..170).step_by(13) {
            let single = instance.with_rules(varied_rules(k, seed)).unwrap();
            let outcome = Path.solve(&single, &Budget::default()).unwrap();
            assert_eq!(outcome.plan().is_some(), expected.contains(&k), "seed {seed}, k {k}");
        }
    }
}

#[test]
fn long_cycles_match_the_printed_recurrence() {
    for seed in 0..40 {
        let instance = instance(Family::Cycle, 45, seed, varied_rules(45, seed));
        let expected = (0..45).flat_map(|start| printed_recurrence(&instance, start)).collect();
        assert_eq!(counts(&Cycle, &instance), expected, "seed {seed}");
    }
}

#[test]
fn limits_in_percent_match_the_printed_recurrence() {
    for seed in 0..40 {
        let rules = |n: usize| {
            let rules = varied_rules(n, seed).with_max_margin(if seed % 3 == 0 { 4 } else { 999 });
            rules.with_cost_limit(Objective::Share, Some(170 * seed))
        };
        let path = instance(Family::Path, 130, seed, rules(130));
        assert_eq!(counts(&Path, &path), printed_recurrence(&path, 0), "seed {seed}");
        let cycle = instance(Family::Cycle, 35, seed, rules(35));
        let expected = (0..35).flat_map(|start| printed_recurrence(&cycle, start)).collect();
        assert_eq!(counts(&Cycle, &cycle), expected, "seed {seed}");
    }
}

#[test]
fn max_leaf_finds_the_same_margins_on_larger_graphs() {
    let smallest = |algorithm: &dyn Algorithm, instance: &Instance| {
        let outcome = algorithm.solve(instance, &Budget::default()).unwrap();
        (outcome.status(), outcome.plan().map(Plan::margin))
    };
    for seed in 0..25 {
        let rules = varied_rules(2 + seed as usize % 4, seed).with_max_margin(None);
        let cycle = instance(Family::Cycle, 60, seed, rules.clone());
        assert_eq!(smallest(&MaxLeaf, &cycle), smallest(&Cycle, &cycle), "seed {seed}");
        let caterpillar = instance(Family::Caterpillar, 20, seed, rules);
        assert_eq!(
            smallest(&MaxLeaf, &caterpillar),
            smallest(&Caterpillar, &caterpillar),
            "seed {seed}"
        );
    }
}

#[test]
fn a_misfit_is_named() {
    let star = instance(Family::Star, 5, 0, Rules::new(2));
    let unfit = Path.solve(&star, &Budget::default()).unwrap_err();
    assert_eq!(unfit.to_string(), "vertex 0 has degree 4");
}

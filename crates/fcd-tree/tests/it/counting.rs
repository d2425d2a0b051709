use std::ops::ControlFlow;

use fcd_core::{Budget, Instance, Rules, Stop, for_each_plan};
use fcd_generate::{Family, Recipe};
use fcd_tree::count;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::grid;

fn plural(instance: &Instance) -> String {
    count(instance, &Budget::default()).unwrap().to_string()
}

#[test]
fn counts_equal_enumeration() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let mut several = 0;
    for round in 0..3000 {
        let mut case = fcd_testkit::random_case(rng, 11);
        if round % 3 == 0 {
            case.rules = case.rules.with_max_margin(None);
        }
        let mut listed = 0;
        let visit = |_: &[usize], _| {
            listed += 1;
            ControlFlow::Continue(())
        };
        for_each_plan(&case.instance(), &Budget::default(), visit).unwrap();
        assert_eq!(plural(&case.instance()), listed.to_string(), "{}", case.to_json());
        several += usize::from(listed > 1);
    }
    assert!(several > 500, "only {several} instances have more than one plan");
}

/// The figures are from MGGG, "The Known Sizes of Grid Metagraphs".
#[test]
fn grids_have_the_published_counts() {
    for (side, plans) in [(3, "10"), (4, "117"), (5, "4006"), (6, "451206"), (7, "158753814")] {
        assert_eq!(plural(&grid(side, side)), plans);
    }
}

#[test]
fn counts_pass_128_bits() {
    // Any 100 of a tree's 200 edges can be cut.
    let graph = Recipe::new(Family::Tree, 201).graph().unwrap();
    let plans = count(&Instance::new(graph, Rules::new(101)).unwrap(), &Budget::default()).unwrap();
    assert_eq!(plans.to_string(), "90548514656103281165404177077484163874504589675413336841320");
    assert_eq!(plans.to_u128(), None);
}

#[test]
fn counting_keeps_to_the_memory_limit() {
    let budget = Budget::default().with_memory_limit(1 << 20);
    assert_eq!(count(&grid(10, 10), &budget), Err(Stop::Memory));
}

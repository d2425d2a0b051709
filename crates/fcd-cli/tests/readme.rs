//! The README's first command finds a plan about as good as the one shown there. It runs through
//! the library, which can be limited by steps and so does the same on every machine.

use fcd_io::{Reader, Tolerance};
use fcd_solve::{Budget, Criteria, Instance, Objective, Options, Rules, Status, solve};

const K: usize = 5;

#[test]
fn the_town_gets_five_close_districts_of_good_shape() {
    let reader = Reader::default().with_counts(["blue", "orange"]).with_size("population");
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town.geojson");
    let town = reader.read(path).unwrap();
    let outlines = town.outlines().unwrap().clone();
    let tolerance: Tolerance = "2%".parse().unwrap();
    let (min_size, max_size) = tolerance.size_range(town.graph().total_size(), K);
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.wins = vec![fcd_core::Wins::Nearest];
    let rules = Rules::new(K).with_min_size(min_size).with_max_size(max_size);
    let instance = Instance::new(town.graph().clone(), rules.with_criteria(criteria)).unwrap();
    let options = Options::default().with_compact(true).with_polsby_popper(outlines.clone());

    for seed in [1, 2] {
        let budget = Budget::default().with_threads(1).with_seed(seed).with_step_limit(300_000_000);
        let outcome = solve(&instance, &options, &budget).unwrap();
        assert_eq!(outcome.status(), Status::Optimal);
        assert_eq!(outcome.value(), Some(5));
        let plan = outcome.plan().unwrap().assignment();

        let mean = outlines.polsby_popper(plan).iter().sum::<f64>() / K as f64;
        // A first plan has about 0.3.

        assert!(mean >= 0.45, "a mean score of {mean} with seed {seed}");
    }
}

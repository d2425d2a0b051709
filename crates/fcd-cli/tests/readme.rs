//! The README's first command finds a plan about as good as the one shown there. It runs through
//! the library, which can be limited by steps and so does the same on every machine.

use fcd_io::{Dataset, Reader, Tolerance};
use fcd_solve::{Budget, Criteria, Graph, Instance, Objective, Options, Rules, Status, solve};

const K: usize = 5;

fn with_wards(town: &Dataset) -> Graph {
    let graph = town.graph();
    let wards = town.plan_in_column("ward").unwrap();
    let mut builder = Graph::builder();
    for color in 0..graph.color_count() {
        builder.color(graph.color_name(color));
    }
    for (v, &ward) in wards.districts().iter().enumerate() {
        builder.add_vertex(graph.counts(v), Some(graph.size(v)));
        builder.set_region(v, wards.label(ward));
    }
    for (u, v) in graph.edges() {
        builder.add_edge(u, v);
    }
    builder.build().unwrap()
}

#[test]
fn the_town_gets_five_close_districts_of_mostly_whole_wards() {
    let reader = Reader::default().with_counts(["blue", "orange"]).with_size("population");
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town.geojson");
    let town = reader.read(path).unwrap();
    let outlines = town.outlines().unwrap().clone();
    let tolerance: Tolerance = "2%".parse().unwrap();
    let (min_size, max_size) = tolerance.size_range(town.graph().total_size(), K);
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.wins = vec![fcd_core::Wins::Proportional];
    let rules = Rules::new(K).with_min_size(min_size).with_max_size(max_size);
    let instance = Instance::new(with_wards(&town), rules.with_criteria(criteria)).unwrap();
    let options = Options::default().with_compact(true).with_polsby_popper(outlines.clone());

    for seed in [1, 2] {
        let budget = Budget::default().with_threads(1).with_seed(seed).with_step_limit(300_000_000);
        let outcome = solve(&instance, &options, &budget).unwrap();
        assert_eq!(outcome.status(), Status::Optimal);
        assert_eq!(outcome.value(), Some(5));
        let plan = outcome.plan().unwrap().assignment();
        let splits = fcd_core::check(&instance, plan).splits().unwrap();
        let mean = outlines.polsby_popper(plan).iter().sum::<f64>() / K as f64;
        // The seeds 1 to 8 give 3 or 4 splits and over 0.35. A first plan has 16 splits and 0.29.
        assert!(splits <= 5, "{splits} splits with seed {seed}");
        assert!(mean >= 0.33, "a mean score of {mean} with seed {seed}");
    }
}

//! Branch and bound, the bounds and the search against the oracle, and the search on whole maps.

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Algorithm, Budget, Graph, Instance, Outcome, Plan, Rules, Status, exhaustive};
use fcd_general::{
    Branch, Search, apply_district_bound, apply_quick_proofs, lower_bound, refusal, search,
};
use fcd_generate::{Family, Recipe};
use fcd_testkit::{Subject, assert_agrees, assert_passes};

#[test]
fn branch_agrees_with_the_oracle() {
    assert_agrees(&Branch, 1500);
}

#[test]
fn no_bound_or_refusal_contradicts_the_oracle() {
    let bounds = |instance: &Instance, budget: &Budget| {
        let mut incumbent = Incumbent::new(instance, budget, "bounds");
        let ending = apply_quick_proofs(&mut incumbent)
            .and_then(|()| apply_district_bound(&mut incumbent, &mut Meter::new(budget)));
        incumbent.finish(ending.err())
    };
    assert_passes(Subject::Sound(&bounds), 3000);
}

#[test]
fn the_search_claims_nothing_false() {
    assert_passes(Subject::Sound(&search), 400);
}

fn within(graph: Graph, k: usize, percent: u64) -> Instance {
    let even = graph.total_size() / k as u64;
    let rules = Rules::new(k)
        .with_min_size(even - even * percent / 100)
        .with_max_size(even + even * percent / 100 + 1);
    Instance::new(graph, rules).unwrap()
}

fn town(precincts: usize, seed: u64, k: usize, percent: u64) -> Instance {
    within(fcd_generate::town(precincts, seed).unwrap().graph().clone(), k, percent)
}

fn margin(outcome: &Outcome) -> Option<u64> {
    outcome.plan().map(Plan::margin)
}

fn steps(steps: u64) -> Budget {
    Budget::default().with_threads(2).with_step_limit(steps)
}

#[test]
fn branch_and_the_search_find_the_oracles_margin_on_larger_graphs() {
    for seed in 0..24 {
        let family = [Family::Grid, Family::NearTree, Family::Theta][seed as usize % 3];
        let units = Recipe::new(family, 16)
            .with_colors(2 + seed as usize % 2)
            .with_seed(seed)
            .graph()
            .unwrap();
        for instance in
            [town(15, seed, 2 + seed as usize % 3, 25), within(units, 2 + seed as usize % 4, 40)]
        {
            let smallest = margin(&exhaustive(&instance, &Budget::default()));
            assert_eq!(
                margin(&Branch.solve(&instance, &Budget::default()).unwrap()),
                smallest,
                "seed {seed}"
            );
            let at_smallest = instance.with_max_margin(smallest);
            assert!(
                smallest.is_none()
                    || margin(&search(&at_smallest, &steps(2_000_000_000))) == smallest,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn branch_handles_every_width_of_vertex_set() {
    for n in [64, 65, 128, 129, 513] {
        let colors = (0..n).map(|v| if v % 4 < 2 { "a" } else { "b" });
        let path = Graph::from_colors(colors, (1..n).map(|v| (v - 1, v))).unwrap();
        let outcome =
            Branch.solve(&Instance::new(path, Rules::new(3)).unwrap(), &Budget::default()).unwrap();
        assert_eq!((outcome.status(), margin(&outcome)), (Status::Optimal, Some(n as u64 % 2)));
    }
}

#[test]
fn towns_end_optimal_and_runs_repeat() {
    for seed in 0..4 {
        let instance = town(600, seed, 5, 1);
        let outcome = search(&instance, &steps(20_000_000_000).with_seed(seed));
        assert_eq!(
            (outcome.status(), margin(&outcome)),
            (Status::Optimal, Some(lower_bound(&instance)))
        );
        assert_eq!(outcome, search(&instance, &steps(20_000_000_000).with_seed(seed)));
    }
}

#[test]
fn planted_plans_are_found_with_many_colours() {
    for colors in [3, 12] {
        let (instance, _) = Recipe::new(Family::Grid, 400).with_colors(colors).planted(6).unwrap();
        assert_eq!(search(&instance, &steps(20_000_000_000)).status(), Status::Feasible);
    }
}

#[test]
fn a_frontier_falls_in_cut_edges_as_it_rises_in_margin() {
    let instance = town(150, 1, 3, 5);
    let budget = steps(1_500_000_000);
    let mut incumbent = Incumbent::new(&instance, &budget, "search");
    let meter = &mut Meter::new(&budget);
    apply_quick_proofs(&mut incumbent).unwrap();
    let mut search = Search::new(&instance, meter).unwrap();
    while !incumbent.is_settled() {
        search.round(&mut incumbent, meter).unwrap();
    }
    let plans = search.frontier(&mut incumbent, u64::MAX, false, meter);
    assert!(plans.len() >= 3);
    assert_eq!(plans[0].margin(), lower_bound(&instance));
    assert!(plans.is_sorted_by(|a, b| a.margin() < b.margin() && a.cut_edges() > b.cut_edges()));
}

#[test]
fn each_refusal_gives_its_reason() {
    let reason = |n: usize, edges: &[(usize, usize)], k: usize, (min, max): (u64, u64)| {
        let graph = Graph::from_colors(vec!["a"; n], edges.iter().copied()).unwrap();
        refusal(&Instance::new(graph, Rules::new(k).with_min_size(min).with_max_size(max)).unwrap())
            .unwrap()
            .to_string()
    };
    let star = [(2, 0), (2, 1), (2, 3)];
    assert!(reason(4, &star, 5, (1, 9)).starts_with("each district needs a vertex, but k is 5"));
    assert!(reason(4, &star, 2, (3, 2)).starts_with("no whole size"));
    assert!(reason(4, &star, 2, (0, 0)).contains("alone has size 1"));
    assert!(reason(4, &star, 3, (1, 1)).contains("cannot hold the total size of 4"));
    assert!(reason(4, &star, 2, (3, 9)).contains("cannot fill 2 districts"));
    assert!(reason(5, &star, 2, (2, 4)).starts_with("the component of vertex 4 has size 1"));
    assert!(reason(6, &star, 2, (1, 9)).contains("3 separate components"));
    assert!(reason(4, &star, 2, (2, 2)).starts_with("the district of vertex 2 must also take"));
}

#[test]
fn a_third_colour_that_is_nowhere_second_does_not_weaken_the_bound() {
    let mut builder = Graph::builder();
    let colors = ["a", "b", "c"].map(|name| builder.color(name));
    for v in 0..40 {
        builder.add_vertex(colors.into_iter().zip([10 + v as u64 % 2, 7, 6]), None);
        builder.add_edge(v, (v + 1) % 40);
    }
    assert_eq!(lower_bound(&Instance::new(builder.build().unwrap(), Rules::new(4)).unwrap()), 35);
}

/// A town with a third colour of up to `percent` of each precinct's votes.
fn with_third_party(town: &Graph, percent: u64) -> Graph {
    let mut builder = Graph::builder();
    let [_, _, third] = ["a", "b", "c"].map(|name| builder.color(name));
    for v in 0..town.vertex_count() {
        let votes: u64 = town.counts(v).map(|(_, count)| count).sum();
        let own = if v % 7 == 0 { votes * percent / 100 } else { votes / 50 };
        builder.add_vertex(town.counts(v).chain([(third, own)]), Some(town.size(v)));
    }
    for (u, v) in town.edges() {
        builder.add_edge(u, v);
    }
    builder.build().unwrap()
}

#[test]
fn a_minor_party_changes_neither_bound_nor_optimum() {
    let plain = town(600, 1, 2, 1);
    let instance = within(with_third_party(plain.graph(), 60), 2, 1);
    let outcome = search(&instance, &steps(20_000_000_000));
    assert_eq!((outcome.status(), margin(&outcome)), (Status::Optimal, Some(lower_bound(&plain))));
}

#[test]
fn a_third_party_of_any_strength_leaves_the_bound_true() {
    for seed in 0..300 {
        let graph = with_third_party(town(11, seed, 1, 0).graph(), seed);
        let instance = within(graph, 2 + seed as usize % 2, 30);
        let smallest = margin(&exhaustive(&instance, &Budget::default()));
        assert!(smallest.is_none_or(|smallest| lower_bound(&instance) <= smallest), "seed {seed}");
        let found = search(&instance, &steps(1_000_000));
        assert!(!format!("{:?}", found.reason()).contains("Fault"), "seed {seed}");
    }
}

use std::fmt::Write;

use fcd_core::{Algorithm, Budget, Graph, Instance, Plan, Rules, exhaustive};
use fcd_generate::{Family, Recipe};
use fcd_tree::{Decomposition, Treewidth, count};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const OF_SQUARE: &str = "c a square\ns td 2 3 4\nb 1 1 2 3\nb 2 1 3 4\n1 2\n";

fn square() -> Graph {
    Graph::from_colors(["a"; 4], [(0, 1), (1, 2), (2, 3), (3, 0)]).unwrap()
}

#[test]
fn a_broken_decomposition_is_refused_with_its_condition() {
    assert_eq!(Decomposition::from_pace(OF_SQUARE, &square()).unwrap().width(), 2);
    for (text, message) in [
        ("", "line 1: expected the header `s td BAGS LARGEST VERTICES`"),
        ("s td 1 5 5\nb 1 1 2 3 4 5", "the decomposition is for 5 vertices, but the graph has 4"),
        ("s td 999999999 4 4\nb 1 1", "line 1: the header announces 999999999 bags, but 1 follow"),
        ("s td 1 4 4\nb 1 1 2 3 5", "line 2: expected a vertex from 1 to 4, found \"5\""),
        ("s td 1 3 4\nb 1 1 2 3 4", "line 2: 4 vertices, but the header allows 3"),
        ("s td 2 3 4\nb 1 1 2 3\nb 1 1 3 4", "line 3: bag 1 is listed twice"),
        ("s td 1 3 4\nb 1 1 2 3", "no bag holds vertex 4"),
        ("s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2", "no bag holds both ends of the edge 1 4"),
        (
            "s td 2 3 4\nb 1 1 2 3\nb 2 1 3 4",
            "the bags do not form a tree: no links lead from bag 1 to bag 2",
        ),
        (
            "s td 2 3 4\nb 1 1 2 3\nb 2 1 3 4\n1 2\n2 1",
            "the bags do not form a tree: the link on line 5 closes a cycle",
        ),
        (
            "s td 3 3 4\nb 1 1 2 3\nb 2 3\nb 3 1 3 4\n1 2\n2 3",
            "vertex 1 is in bags 1 and 3, but not in every bag between them",
        ),
    ] {
        assert_eq!(Decomposition::from_pace(text, &square()).unwrap_err().to_string(), message);
    }
}

#[test]
fn mutated_text_is_refused_or_gives_the_right_count() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let instance = Instance::new(square(), Rules::new(2)).unwrap();
    let mut accepted = 0;
    for _ in 0..5000 {
        let mut bytes = OF_SQUARE.as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let position = rng.random_range(0..bytes.len());
            bytes[position] = b"01234 \nbcs-\xff"[rng.random_range(0..12)];
        }
        bytes.truncate(rng.random_range(0..4 * bytes.len()));
        if let Ok(found) = Decomposition::from_pace(&String::from_utf8_lossy(&bytes), &square()) {
            let plans =
                Treewidth::new().with_decomposition(found).count(&instance, &Budget::default());
            assert_eq!(plans.unwrap().to_u128(), Some(6));
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}

/// From a random elimination order, so with many joins and bags that span components.
fn random_pace_text(graph: &Graph, rng: &mut Pcg64Mcg) -> String {
    let n = graph.vertex_count();
    let mut order: Vec<usize> = (0..n).collect();
    order.shuffle(rng);
    let mut edges: Vec<(usize, usize)> = graph.edges().chain([(0, n - 1)]).collect();
    let mut text = format!("s td {n} {n} {n}\n");
    for (position, &v) in order.iter().enumerate() {
        let linked = |&w: &usize| edges.contains(&(v, w)) || edges.contains(&(w, v));
        let later: Vec<usize> = order[position + 1..].iter().copied().filter(linked).collect();
        edges.extend(later.iter().flat_map(|&a| later.iter().map(move |&b| (a, b))));
        let members: Vec<String> = later.iter().map(|w| (w + 1).to_string()).collect();
        writeln!(text, "b {0} {0} {1}", v + 1, members.join(" ")).unwrap();
        if let Some(parent) = later.first().or(order.get(position + 1)) {
            writeln!(text, "{} {}", v + 1, parent + 1).unwrap();
        }
    }
    text
}

#[test]
fn any_given_decomposition_gives_the_oracles_answer() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let budget = &Budget::default();
    for _ in 0..1500 {
        let case = fcd_testkit::random_case(rng, 9);
        let instance = case.instance().with_max_margin(None);
        if instance.graph().vertex_count() == 0 {
            continue;
        }
        let text = random_pace_text(instance.graph(), rng);
        let given = Decomposition::from_pace(&text, instance.graph()).unwrap();
        let treewidth = Treewidth::new().with_decomposition(given);
        let margin = treewidth.solve(&instance, budget).unwrap().plan().map(Plan::margin);
        let context = format!("{}\n{text}", case.to_json());
        assert_eq!(margin, exhaustive(&instance, budget).plan().map(Plan::margin), "{context}");
        assert_eq!(treewidth.count(&instance, budget), count(&instance, budget), "{context}");
    }
}

#[test]
fn the_decomposition_of_another_graph_does_not_fit() {
    let given = Decomposition::from_pace(OF_SQUARE, &square()).unwrap();
    let treewidth = Treewidth::new().with_decomposition(given);
    let other = Graph::from_colors(["a"; 4], [(0, 1), (1, 2), (1, 3)]).unwrap();
    let instance = Instance::new(other, Rules::new(2)).unwrap();
    assert!(treewidth.solve(&instance, &Budget::default()).is_err());
    assert!(treewidth.count(&instance, &Budget::default()).is_err());
}

#[test]
fn heuristics_find_the_width_of_simple_classes() {
    for (family, n, width) in [
        (Family::Tree, 500, 1),
        (Family::Theta, 90, 2),
        (Family::Strip, 90, 3),
        (Family::Grid, 144, 12),
    ] {
        let graph = Recipe::new(family, n).graph().unwrap();
        assert_eq!(Decomposition::compute(&graph, &Budget::default()).unwrap().width(), width);
    }
}

#[test]
fn a_sweep_stands_in_when_elimination_takes_too_long() {
    let grid = Recipe::new(Family::Grid, 1600).graph().unwrap();
    let budget = Budget::default().with_step_limit(2_500_000);
    assert_eq!(Decomposition::compute(&grid, &budget).unwrap().width(), 40);
}

#[test]
fn pace_decompositions_are_accepted_and_ours_come_close() {
    let Some(folder) = fcd_testkit::public_data("pace") else { return };
    for (name, treewidth) in [("ex033", 7), ("ex044", 6), ("ex070", 8), ("ex081", 6)] {
        let read = |ending: &str| {
            std::fs::read_to_string(folder.join(format!("{name}.{ending}"))).unwrap()
        };
        let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect();
        let lines: Vec<Vec<usize>> =
            read("gr").lines().filter(|l| !l.starts_with('c')).map(numbers).collect();
        let edges = lines[1..].iter().map(|ends| (ends[0] - 1, ends[1] - 1));
        let graph = Graph::from_colors(vec!["a"; lines[0][0]], edges).unwrap();
        assert_eq!(Decomposition::from_pace(&read("td"), &graph).unwrap().width(), treewidth);
        let ours = Decomposition::compute(&graph, &Budget::default()).unwrap().width();
        println!("{name}: width {ours}, optimum {treewidth}");
        assert!((treewidth..=treewidth + 3).contains(&ours));
    }
}

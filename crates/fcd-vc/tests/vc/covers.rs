use fcd_core::{Budget, Graph};
use fcd_generate::{Family, Recipe};
use fcd_vc::{VertexCover, vertex_cover};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

fn checked_cover(graph: &Graph, budget: &Budget) -> VertexCover {
    let cover = vertex_cover(graph, budget);
    let holds = |v| cover.vertices().binary_search(&v).is_ok();
    assert!(graph.edges().all(|(u, v)| holds(u) || holds(v)));
    cover
}

#[test]
fn covers_are_as_small_as_enumeration_finds() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    for round in 0..1500 {
        let n = rng.random_range(0..14);
        let density = rng.random_range(0.1..0.7);
        let pairs = (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
        let edges: Vec<_> = pairs.filter(|_| rng.random_bool(density)).collect();
        let covers = |set: &u32| edges.iter().all(|&(u, v)| (set >> u | set >> v) & 1 == 1);
        let smallest = (0..1 << n).filter(covers).map(u32::count_ones).min().unwrap() as usize;
        let graph = Graph::from_colors(vec!["a"; n], edges).unwrap();
        let cover = checked_cover(&graph, &Budget::default());
        assert!(cover.is_minimum() && cover.vertices().len() == smallest, "round {round}");
        let hurried =
            checked_cover(&graph, &Budget::default().with_step_limit(rng.random_range(0..3000)));
        assert!(hurried.lower_bound() <= smallest, "round {round}");
    }
}

#[test]
fn a_step_limit_leaves_bounds() {
    let graph = Recipe::new(Family::Random, 5000).graph().unwrap();
    let cover = checked_cover(&graph, &Budget::default().with_step_limit(1_000_000));
    assert!((2000..cover.vertices().len()).contains(&cover.lower_bound()));
}

#[test]
fn the_pace_instance_has_its_published_cover() {
    let Some(path) = fcd_testkit::public_data("pace/vc-exact_005.gr") else { return };
    let text = std::fs::read_to_string(path).unwrap();
    let edge = |line: &str| {
        let (u, v) = line.trim().split_once(' ')?;
        Some((u.parse::<usize>().ok()? - 1, v.parse::<usize>().ok()? - 1))
    };
    let graph = Graph::from_colors(["a"; 200], text.lines().filter_map(edge)).unwrap();
    let cover = checked_cover(&graph, &Budget::default().with_step_limit(20_000_000_000));
    assert_eq!((cover.lower_bound(), cover.vertices().len()), (129, 129));
}

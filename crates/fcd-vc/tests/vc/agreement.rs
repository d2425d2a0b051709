use fcd_core::{Algorithm, Budget, Graph, Instance, Plan, Reason, Rules, Status, Stop};
use fcd_generate::{Family, Recipe};
use fcd_testkit::assert_agrees;
use fcd_vc::{InnerVertices, VcFactor, VcIlp};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[test]
fn vc_factor_agrees_with_the_oracle() {
    assert_agrees(&VcFactor, 2000);
}

#[test]
fn vc_ilp_agrees_with_the_oracle() {
    assert_agrees(&VcIlp, 500);
}

#[test]
fn inner_vertices_agrees_with_the_oracle() {
    assert_agrees(&InnerVertices, 3000);
}

fn optimum(algorithm: &dyn Algorithm, instance: &Instance) -> Option<u64> {
    let outcome = algorithm.solve(instance, &Budget::default()).unwrap();
    assert!(matches!(outcome.status(), Status::Optimal | Status::Infeasible), "{outcome:?}");
    outcome.plan().map(Plan::margin)
}

/// Two to four hubs. The first `shared` other vertices see two hubs, and the rest one.
fn hubs(rng: &mut Pcg64Mcg, n: usize, shared: usize) -> Instance {
    let hubs = rng.random_range(2..=4);
    let colors = rng.random_range(2..=4);
    let mut builder = Graph::builder();
    for v in 0..n {
        let hub = rng.random_range(0..hubs);
        let color = if rng.random_bool(0.3) { hub % colors } else { rng.random_range(0..colors) };
        builder.add_unit_vertex(&color.to_string());
        builder.add_edge(v, hub);
        if (hubs..hubs + shared).contains(&v) {
            builder.add_edge(v, rng.random_range(0..hubs));
        }
    }
    let k = rng.random_range(2..=hubs);
    let rules = match rng.random_range(0..3) {
        0 => Rules::new(k + rng.random_range(0..8)),
        1 => Rules::new(k).with_min_size(2),
        _ => Rules::new(k)
            .with_min_size((n / k * 2 / 3) as u64)
            .with_max_size((n / k * 4 / 3) as u64),
    };
    Instance::new(builder.build().unwrap(), rules).unwrap()
}

/// Beyond the oracle's reach, where kinds have many vertices and levels are bisected.
#[test]
fn larger_graphs_get_the_same_optimum_from_each_algorithm() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let mut solved = 0;
    for round in 0..80 {
        let shared = if round % 2 == 0 { 8 } else { 50 };
        let instance = hubs(rng, 120, shared);
        let expected = optimum(&VcFactor, &instance);
        assert_eq!(optimum(&VcIlp, &instance), expected, "round {round}");
        if shared <= 8 {
            assert_eq!(optimum(&InnerVertices, &instance), expected, "round {round}");
        }
        solved += usize::from(expected.is_some());
    }
    assert!(solved > 50, "only {solved} instances have a plan");
}

/// The two verdicts differ by one vote in 2^55, which floating point cannot see.
#[test]
fn huge_counts_are_decided_exactly() {
    let mut builder = Graph::builder();
    let red = builder.color("red");
    let blue = builder.color("blue");
    let huge = 1 << 55;
    for hub in 0..2 {
        builder.add_vertex([(red, 2 * huge + 5 + 2 * hub)], Some(1));
    }
    for extra in [0, 1, 4, 7] {
        let v = builder.add_vertex([(blue, huge + extra)], Some(1));
        for hub in 0..2 {
            builder.add_edge(hub, v);
        }
    }
    let mut other = builder.clone();
    let instance = Instance::new(builder.build().unwrap(), Rules::new(2)).unwrap();
    assert_eq!(optimum(&VcIlp, &instance), Some(0));
    let v = other.add_vertex([(blue, 1)], Some(1));
    other.add_edge(0, v);
    assert_eq!(
        optimum(&VcIlp, &Instance::new(other.build().unwrap(), Rules::new(2)).unwrap()),
        Some(1)
    );
}

#[test]
fn a_large_cover_is_unknown_at_once() {
    let grid =
        Instance::new(Recipe::new(Family::Grid, 2500).graph().unwrap(), Rules::new(3)).unwrap();
    for algorithm in [&VcFactor as &dyn Algorithm, &VcIlp, &InnerVertices] {
        let outcome = algorithm.solve(&grid, &Budget::default().with_step_limit(100_000)).unwrap();
        assert!(matches!(outcome.reason(), Some(Reason::GaveUp(Stop::Beyond(_)))), "{outcome:?}");
    }
}

#[test]
fn a_weighted_leaf_fits_only_the_integer_program() {
    let mut builder = Graph::builder();
    let red = builder.color("red");
    for count in [1, 1, 5] {
        let v = builder.add_vertex([(red, count)], None);
        builder.add_edge(0, v);
    }
    let star = Instance::new(builder.build().unwrap(), Rules::new(2)).unwrap();
    assert_eq!(optimum(&VcIlp, &star), Some(5));
    for algorithm in [&VcFactor as &dyn Algorithm, &InnerVertices] {
        let why = algorithm.solve(&star, &Budget::default()).unwrap_err().to_string();
        assert!(why.contains(" 2 ") && why.contains("not a unit vertex"), "{why}");
    }
}

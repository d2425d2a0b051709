use fcd_core::toolkit::{Incumbent, Meter, Split};
use fcd_core::{Algorithm, Budget, Graph, Instance, Plan, Reason, Rules, Status, Stop};
use fcd_generate::{Family, Recipe};
use fcd_testkit::assert_agrees;
use fcd_tree::{FeedbackEdges, Tree, Treewidth};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[test]
fn tree_agrees_with_the_oracle() {
    assert_agrees(&Tree, 3000);
}

#[test]
fn treewidth_agrees_with_the_oracle() {
    assert_agrees(&Treewidth::new(), 1500);
}

#[test]
fn feedback_edges_agrees_with_the_oracle() {
    assert_agrees(&FeedbackEdges, 3000);
}

fn optimum(algorithm: &dyn Algorithm, instance: &Instance) -> Option<u64> {
    let outcome = algorithm.solve(instance, &Budget::default()).unwrap();
    assert!(matches!(outcome.status(), Status::Optimal | Status::Infeasible), "{outcome:?}");
    outcome.plan().map(Plan::margin)
}

/// Beyond the oracle's reach, where pruning, beams and threads come into play.
#[test]
fn larger_graphs_get_the_same_optimum_from_each_algorithm() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let mut solved = 0;
    for seed in 0..150 {
        let (family, most) = [
            (Family::Tree, 70),
            (Family::NearTree, 32),
            (Family::Theta, 30),
            (Family::Strip, 24),
            (Family::Grid, 20),
        ][seed as usize % 5];
        let n = rng.random_range(most / 2..=most);
        let k = rng.random_range(2..=4);
        let recipe = Recipe::new(family, n).with_colors(rng.random_range(2..=3)).with_seed(seed);
        let even = (n / k) as u64;
        let slack = rng.random_range(1..=n / k / 2 + 1) as u64;
        let rules = match rng.random_range(0..4) {
            0 => Rules::new(k),
            1 => Rules::new(k).with_min_size(even - slack),
            _ => Rules::new(k).with_min_size(even - slack).with_max_size(even + slack),
        };
        let instance = Instance::new(recipe.graph().unwrap(), rules).unwrap();
        let expected = optimum(&FeedbackEdges, &instance);
        assert_eq!(optimum(&Treewidth::new(), &instance), expected, "seed {seed}");
        if family == Family::Tree {
            assert_eq!(optimum(&Tree, &instance), expected, "seed {seed}");
        }
        solved += usize::from(expected.is_some());
    }
    assert!(solved > 100, "only {solved} instances have a plan");
}

/// As `auto` runs them: in short turns, while another method tightens the margin in between.
#[test]
fn a_search_that_is_stopped_over_and_over_goes_on_to_the_optimum() {
    let budget = &Budget::default();
    for seed in 0..20 {
        let graph =
            Recipe::new(Family::Strip, 30).with_colors(2 + seed as usize % 2).with_seed(seed);
        let rules = Rules::new(3).with_min_size(9).with_max_size(11);
        let instance = Instance::new(graph.graph().unwrap(), rules).unwrap();
        let split = Split::new(&instance);
        let expected = optimum(&FeedbackEdges, &instance);
        for algorithm in [&Treewidth::new() as &dyn Algorithm, &FeedbackEdges] {
            let mut incumbent = Incumbent::new(&instance, budget, "test");
            let mut solver = split.solver(algorithm);
            let mut meter = Meter::new(budget);
            let mut turn = 0;
            while !incumbent.is_settled() {
                turn += 1;
                let ending =
                    meter.limited(2_000 * turn, |meter| incumbent.tighten(&mut solver, meter));
                assert!(matches!(ending, Ok(()) | Err(Stop::Steps)), "{ending:?}");
                if let Some(best) = incumbent.best().filter(|_| turn % 3 == 0).map(Plan::margin) {
                    let tighter = instance.with_max_margin(best.saturating_sub(1));
                    if let Some(plan) = FeedbackEdges.solve(&tighter, budget).unwrap().plan() {
                        incumbent.offer(plan.assignment().to_vec(), "test").unwrap();
                    }
                }
            }
            assert_eq!(incumbent.best().map(Plan::margin), expected, "seed {seed}");
        }
    }
}

/// Leads span many words here. An unused third colour sends the same tree to the sparse program.
#[test]
fn bitsets_agree_with_sparse_tables() {
    let rng = &mut Pcg64Mcg::seed_from_u64(2);
    for seed in 0..30 {
        let n = rng.random_range(15..30);
        let shape = Recipe::new(Family::Tree, n).with_seed(seed).graph().unwrap();
        let mut builder = Graph::builder();
        let colors = [builder.color("a"), builder.color("b")];
        for _ in 0..n {
            builder.add_vertex(colors.map(|color| (color, rng.random_range(0..100))), Some(1));
        }
        for (u, v) in shape.edges() {
            builder.add_edge(u, v);
        }
        let rules = Rules::new(rng.random_range(2..9));
        let two = Instance::new(builder.clone().build().unwrap(), rules.clone()).unwrap();
        builder.color("unused");
        let three = Instance::new(builder.build().unwrap(), rules).unwrap();
        assert_eq!(optimum(&Tree, &two), optimum(&Tree, &three), "seed {seed}");
    }
}

#[test]
fn limits_give_unknown_and_say_why() {
    let stop_of = |algorithm: &dyn Algorithm, instance: &Instance, budget: Budget| {
        let outcome = algorithm.solve(&instance.with_max_margin(0), &budget).unwrap();
        assert_eq!(outcome.status(), Status::Unknown);
        let Some(Reason::GaveUp(stop)) = outcome.reason() else { panic!("{outcome:?}") };
        stop.clone()
    };
    let little_memory = || Budget::default().with_memory_limit(1 << 20);
    let few_steps = || Budget::default().with_step_limit(100_000);
    let three_colors = |family, n, k: usize| {
        let graph = Recipe::new(family, n).with_colors(3).graph().unwrap();
        Instance::new(graph, Rules::new(k).with_min_size((n / k / 100) as u64)).unwrap()
    };
    let tree = three_colors(Family::Tree, 3000, 30);
    let grid = three_colors(Family::Grid, 400, 2);
    assert_eq!(stop_of(&Tree, &tree, little_memory()), Stop::Memory);
    assert_eq!(stop_of(&Tree, &tree, few_steps()), Stop::Steps);
    assert_eq!(stop_of(&FeedbackEdges, &tree, few_steps()), Stop::Steps);
    let too_little = Budget::default().with_memory_limit(1 << 16);
    assert_eq!(stop_of(&Treewidth::new(), &grid, too_little), Stop::Memory);
    let too_wide = stop_of(&Treewidth::new(), &crate::grid(40, 2), Budget::default());
    assert!(too_wide.to_string().contains("too wide"), "{too_wide}");
}

//! Whole runs: what they choose, what they repeat, and when they say not to trust them.

use std::ops::ControlFlow;

use fcd_core::{Budget, Criteria, Graph, Instance, Objective, Plan, Rules, Stop};
use fcd_sample::{Doubt, Event, Settings, Summary, sample};

fn instance(
    vertices: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    rules: Rules,
) -> Instance {
    Instance::new(Graph::from_colors(vec!["ash"; vertices], edges).unwrap(), rules).unwrap()
}

/// With its rows as a start.
fn grid(side: usize) -> (Instance, Vec<Vec<usize>>) {
    let all = 0..side * side;
    let across = all.clone().filter(|v| v % side + 1 < side).map(|v| (v, v + 1));
    let down = (0..side * (side - 1)).map(|v| (v, v + side));
    let rules = Rules::new(side).with_min_size(side as u64);
    (instance(side * side, across.chain(down), rules), vec![all.map(|v| v / side).collect()])
}

/// Measures the cut edges, and returns those of each plan.
fn run(
    instance: &Instance,
    starts: &[Vec<usize>],
    settings: &Settings,
    budget: &Budget,
) -> (Summary, Vec<usize>) {
    let starts: Vec<Plan> =
        starts.iter().map(|it| Plan::new(instance, it.clone()).unwrap()).collect();
    let mut drawn = Vec::new();
    let measure = |plan: &Plan| vec![plan.cut_edges() as f64];
    let summary = sample(instance, &starts, settings, budget, measure, |event| {
        if let Event::Drawn { chain, plan, .. } = event {
            assert_eq!(chain, drawn.len() % settings.chains);
            drawn.push(plan.cut_edges());
        }
        ControlFlow::Continue(())
    });
    assert_eq!(summary.plans, drawn.len() as u64);
    (summary, drawn)
}

fn doubts(instance: &Instance, starts: &[Vec<usize>]) -> Vec<Doubt> {
    run(instance, starts, &Settings::new(1000), &Budget::default()).0.doubts
}

#[test]
fn the_default_settings_give_a_grid_its_law_of_cut_edges() {
    let (instance, starts) = grid(4);
    // A square district has four trees and saves a cut edge. Any other has one tree.
    let mut law = std::collections::BTreeMap::new();
    fcd_core::for_each_plan(&instance, &Budget::default(), |plan, _| {
        let cut = fcd_core::check(&instance, plan).cut_edges();
        *law.entry(cut).or_insert(0.0) += 4_f64.powi(12 - cut as i32);
        ControlFlow::Continue(())
    })
    .unwrap();
    let (summary, drawn) = run(&instance, &starts, &Settings::new(100_001), &Budget::default());
    let total: f64 = law.values().sum();
    let share = |cut| drawn.iter().filter(|&&own| own == cut).count() as f64 / drawn.len() as f64;
    let distance: f64 =
        law.iter().map(|(&cut, trees)| (trees / total - share(cut)).abs() / 2.0).sum();
    assert!(distance < 0.01, "{distance}");
    assert!(summary.doubts.is_empty() && summary.stop.is_none() && drawn.len() == 100_001);
    assert!(summary.convergence[0].effective_samples > Some(30_000.0), "{summary:?}");
}

#[test]
fn a_seed_repeats_on_any_threads_and_a_stopped_run_keeps_its_first_plans() {
    let (instance, starts) = grid(5);
    let mut settings = Settings::new(2000);
    (settings.burn_in, settings.steps) = (Some(100), Some(200));
    let with = |budget: Budget| run(&instance, &starts, &settings, &budget);
    let (summary, drawn) = with(Budget::default().with_threads(1));
    assert_eq!((summary.burn_in, summary.steps), (100, 200));
    assert_eq!(with(Budget::default().with_threads(3)), (summary, drawn.clone()));
    assert_ne!(with(Budget::default().with_seed(1)).1, drawn);
    let (stopped, first) = with(Budget::default().with_step_limit(15_000_000));
    assert_eq!(stopped.stop, Some(Stop::Steps));
    assert!(!first.is_empty() && drawn.starts_with(&first));
}

#[test]
fn few_plans_are_trusted_only_after_a_burn_in_that_settled() {
    let (instance, starts) = grid(5);
    let mut settings = Settings::new(3);
    assert_eq!(run(&instance, &starts, &settings, &Budget::default()).0.doubts, []);
    settings.steps = Some(1);
    assert_eq!(run(&instance, &starts, &settings, &Budget::default()).0.doubts, [Doubt::TooShort]);
    let mut many = settings.clone();
    (many.plans, many.chains, many.burn_in) = (1000, 500, Some(0));
    assert!(run(&instance, &starts, &many, &Budget::default()).0.doubts.contains(&Doubt::TooShort));
    settings.plans = 500;
    let (summary, _) = run(&instance, &starts, &settings, &Budget::default());
    assert!(
        matches!(summary.doubts[..], [Doubt::Disagreement(_) | Doubt::FewEffective(_)]),
        "{summary:?}"
    );
}

#[test]
fn chains_that_cannot_move_say_so() {
    // Three pairs on a ring have two plans, and no move between them.
    let ring = instance(6, (0..6).map(|v| (v, (v + 1) % 6)), Rules::new(3).with_min_size(2));
    let starts = [vec![0, 0, 1, 1, 2, 2], vec![2, 0, 0, 1, 1, 2]];
    assert_eq!(doubts(&ring, &starts[..1]), [Doubt::Stuck(3)]);
    assert!(doubts(&ring, &starts).contains(&Doubt::Stuck(3)));
}

#[test]
fn so_do_chains_that_cannot_leave_their_components() {
    let paths = |rules| instance(10, (0..9).filter(|&v| v != 4).map(|v| (v, v + 1)), rules);
    let start = [vec![0, 0, 1, 1, 1, 2, 2, 2, 3, 3]];
    assert_eq!(doubts(&paths(Rules::new(4)), &start), [Doubt::Components]);
    assert_eq!(doubts(&paths(Rules::new(4).with_min_size(2)), &start), []);
}

#[test]
fn an_objective_is_refused() {
    let (instance, starts) = grid(3);
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    let instance = instance.with_rules(instance.rules().clone().with_criteria(criteria)).unwrap();
    let (summary, _) = run(&instance, &starts, &Settings::new(5), &Budget::default());
    assert_eq!(summary.stop, Some(Stop::Beyond("a sample takes no objective".into())));
}

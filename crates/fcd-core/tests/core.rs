//! The checker on bad plans, the oracle on known counts, and the toolkit's guarantees.

use std::ops::ControlFlow;

use fcd_core::toolkit::{Folded, Incumbent, Limits, Meter};
use fcd_core::{
    Budget, Graph, Instance, ModelError, Reason, Rules, Status, Stop, Violation, check,
    for_each_plan, margin_of_victory,
};

fn path(colors: &str, rules: Rules) -> Instance {
    let edges = (1..colors.len()).map(|v| (v - 1, v));
    Instance::new(Graph::from_colors(colors.chars().map(String::from), edges).unwrap(), rules)
        .unwrap()
}

fn plans(instance: &Instance) -> usize {
    let mut count = 0;
    let tally = |_: &[usize], _| {
        count += 1;
        ControlFlow::Continue(())
    };
    for_each_plan(instance, &Budget::default(), tally).unwrap();
    count
}

#[test]
fn the_margin_is_the_lead_over_the_runner_up() {
    let counts: [&[u64]; 5] = [&[], &[4], &[3, 3], &[1, 9, 5], &[7, 0, 7, 2]];
    assert_eq!(counts.map(|counts| margin_of_victory(counts.iter().copied())), [0, 4, 0, 4, 0]);
}

#[test]
fn the_checker_finds_each_kind_of_bad_plan() {
    let rules = Rules::new(2).with_min_size(2).with_max_size(4).with_max_margin(1);
    let instance = path("ababab", rules);
    let faults = |plan: &[usize]| check(&instance, plan).violations().to_vec();
    assert_eq!(faults(&[7, 7, 7, 3, 3, 3]), []);
    assert!(matches!(faults(&[0, 1])[..], [Violation::WrongLength { found: 2, expected: 6, .. }]));
    assert!(matches!(
        faults(&[0, 0, 1, 1, 2, 2])[..],
        [Violation::WrongDistrictCount { found: 3, .. }]
    ));
    assert!(matches!(
        &faults(&[0, 0, 1, 1, 0, 0])[..],
        [Violation::Disconnected { district: 0, pieces, .. }] if pieces.len() == 2
    ));
    assert!(matches!(
        faults(&[0, 1, 1, 1, 1, 1])[..],
        [
            Violation::TooSmall { district: 0, size: 1, .. },
            Violation::TooLarge { district: 1, size: 5, .. }
        ]
    ));
    let report = check(&path("aabb", Rules::new(2).with_max_margin(1)), &[0, 0, 0, 1]);
    assert_eq!((report.is_valid(), report.margin(), report.cut_edges()), (true, 1, 1));
    let report = check(&path("aaab", Rules::new(2).with_max_margin(1)), &[0, 0, 1, 1]);
    assert!(matches!(
        report.violations(),
        [Violation::MarginTooLarge { district: 0, margin: 2, .. }]
    ));
}

#[test]
fn the_oracle_counts_the_published_plans_of_grids() {
    for (side, published) in [(3_usize, 10), (4, 117)] {
        let n = side * side;
        let across = (0..n).filter(|v| v % side > 0).map(|v| (v - 1, v));
        let graph =
            Graph::from_colors(vec!["a"; n], across.chain((side..n).map(|v| (v - side, v))));
        let rules = Rules::new(side).with_min_size(side as u64).with_max_size(side as u64);
        assert_eq!(plans(&Instance::new(graph.unwrap(), rules).unwrap()), published);
    }
}

#[test]
fn the_model_refuses_what_it_cannot_hold() {
    assert!(matches!(
        Graph::from_colors(["a"], [(0, 1)]),
        Err(ModelError::EdgeOutOfRange { vertex: 1, .. })
    ));
    let mut builder = Graph::builder();
    let red = builder.color("red");
    builder.add_vertex([(red, u64::MAX), (red, u64::MAX)], None);
    assert!(matches!(builder.build(), Err(ModelError::TotalTooLarge { vertex: 0, .. })));
    let graph = Graph::from_colors(["a", "b"], [(0, 1), (1, 0), (1, 1)]).unwrap();
    assert_eq!(graph.edge_count(), 1);
    assert_eq!(Instance::new(graph, Rules::new(0)).err(), Some(ModelError::NoDistricts));
}

#[test]
fn an_incumbent_takes_no_bad_plan_and_withdraws_a_false_proof() {
    let instance = path("aabb", Rules::new(2));
    let budget = Budget::default();
    let mut incumbent = Incumbent::new(&instance, &budget, "test");
    assert!(matches!(incumbent.offer(vec![0, 1, 1, 0], "test"), Err(Stop::Fault(_))));
    incumbent.raise(2, "test").unwrap();
    let fault = incumbent.offer(vec![0, 1, 1, 1], "test").unwrap_err();
    let outcome = incumbent.finish(Some(fault));
    assert_eq!((outcome.status(), outcome.lower_bound()), (Status::Feasible, Some(0)));
    assert!(matches!(outcome.reason(), Some(Reason::GaveUp(Stop::Fault(_)))));
}

#[test]
fn folding_leaves_keeps_every_plan() {
    let instance = path("aabababbab", Rules::new(3).with_min_size(3));
    let folded = Folded::leaves(instance.graph(), Limits::new(&instance, u64::MAX)).unwrap();
    assert_eq!(folded.graph().vertex_count(), 6);
    let smaller = Instance::new(folded.graph().clone(), instance.rules().clone()).unwrap();
    assert_eq!((plans(&instance), plans(&smaller)), (3, 3));
    assert!(check(&instance, &folded.unfold(&[0, 1, 1, 1, 2, 2])).is_valid());
}

#[test]
fn parallel_guesses_give_the_answer_and_the_steps_of_a_plain_loop() {
    let run = |threads: usize, steps: u64| {
        let budget = Budget::default().with_threads(threads).with_step_limit(steps);
        let mut meter = Meter::new(&budget);
        let found = meter.first_success(0..5_000_u64, |guess, meter| {
            meter.tick(guess * 7_919 % 3_000)?;
            Ok((guess > 3_000 && guess % 37 == 0).then_some(guess))
        });
        (found.clone(), found.map(|_| meter.used()))
    };
    assert_eq!(run(1, u64::MAX).0, Ok(Some(3_034)));
    assert_eq!(run(1, 2_000_000).0, Err(Stop::Steps));
    for threads in 2..12 {
        assert_eq!(run(threads, u64::MAX), run(1, u64::MAX));
        assert_eq!(run(threads, 2_000_000), run(1, 2_000_000));
    }
}

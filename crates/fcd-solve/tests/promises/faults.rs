//! An algorithm that contradicts the checker or the search always shows in the outcome.

use fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_core::{
    Algorithm, Criteria, Feature, Graph, Instance, NamedDistrict, Objective, Outcome, Reason,
    Rules, Status, Stop, Unfit,
};
use fcd_general::Branch;
use fcd_solve::{Inherit, Options, frontier, improve, solve};

use crate::budget;

const SIDE: usize = 6;

#[derive(Clone, Copy, Debug)]
enum Faulty {
    OneDistrict,
    TooLong,
    /// Answers with [`halves`], whatever the margin.
    OverTheMargin,
    OwnsUp,
    Denies,
}

impl Algorithm for Faulty {
    fn name(&self) -> &'static str {
        "faulty"
    }

    fn estimate(&self, _: &Component) -> Result<f64, Unfit> {
        Ok(1.0)
    }

    fn prepare<'a>(
        &'a self,
        _: &'a Component,
        _: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Ok(Box::new(*self))
    }
}

impl Decider for Faulty {
    fn decide(
        &mut self,
        _: usize,
        _: Limits,
        _: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        match self {
            Faulty::OneDistrict => Ok(Some(vec![0; SIDE * SIDE])),
            Faulty::TooLong => Ok(Some(halves().repeat(2))),
            Faulty::OverTheMargin => Ok(Some(halves())),
            Faulty::OwnsUp => Err(Stop::Fault("faulty lost count".into())),
            Faulty::Denies => Ok(None),
        }
    }
}

/// The north against the south: valid, and as lopsided as can be.
fn halves() -> Vec<usize> {
    (0..SIDE * SIDE).map(|v| 2 * v / (SIDE * SIDE)).collect()
}

/// A grid with a red north and a blue south, which many plans tie.
fn grid(rules: Rules) -> Instance {
    let colors = halves().into_iter().map(|half| ["red", "blue"][half]);
    let across = (0..SIDE * SIDE).filter(|v| v % SIDE > 0).map(|v| (v - 1, v));
    let down = (SIDE..SIDE * SIDE).map(|v| (v - SIDE, v));
    Instance::new(Graph::from_colors(colors, across.chain(down)).unwrap(), rules).unwrap()
}

/// The smallest margin, alone and under a limit that [`halves`] keeps.
fn questions() -> [Instance; 2] {
    let limited = Rules::new(2).with_max_margin(30).with_objective(Some(Objective::Margin));
    [grid(Rules::new(2)), grid(limited)]
}

#[track_caller]
fn assert_shows(outcome: &Outcome, context: &str) {
    let context = format!("{context}: {outcome:?}");
    assert!(matches!(outcome.reason(), Some(Reason::GaveUp(Stop::Fault(_)))), "{context}");
    assert!(matches!(outcome.status(), Status::Feasible | Status::Unknown), "{context}");
    assert_eq!(outcome.bound().unwrap_or(0), 0, "{context}");
}

#[test]
fn a_bad_answer_shows_in_solve_compact_and_frontier() {
    for faulty in [Faulty::OneDistrict, Faulty::TooLong, Faulty::OverTheMargin, Faulty::OwnsUp] {
        for (name, has_start) in
            [("faulty", false), ("faulty", true), ("auto", false), ("auto", true)]
        {
            let options =
                Options::default().with_own_algorithm(faulty).with_algorithm(name).unwrap();
            let options = if has_start { options.with_start(halves()) } else { options };
            let context = format!("{faulty:?} under {name}, start {has_start}");
            for instance in questions() {
                assert_shows(&solve(&instance, &options, &budget()).unwrap(), &context);
                let compact = options.clone().with_compact(true);
                assert_shows(&solve(&instance, &compact, &budget()).unwrap(), &context);
                assert_shows(frontier(&instance, &options, &budget()).unwrap().outcome(), &context);
            }
        }
    }
}

#[test]
fn a_false_proof_is_withdrawn_when_the_search_beats_it() {
    let options = Options::default().with_own_algorithm(Faulty::Denies).with_algorithm("faulty");
    // The search needs an untidy start to find anything tidier. This one is two interlocking combs.
    let in_teeth = |v: usize| (1..=2).contains(&(v / SIDE)) && v.is_multiple_of(2);
    let combs = (0..SIDE * SIDE).map(|v| usize::from(v >= SIDE && !in_teeth(v))).collect();
    let options = options.unwrap().with_start(combs);
    let budget = budget().with_step_limit(1 << 30);
    let any_within = grid(Rules::new(2).with_max_margin(30));
    for instance in questions().iter().chain([&any_within]) {
        let found = frontier(instance, &options, &budget).unwrap();
        assert_shows(found.outcome(), "frontier");
        assert_eq!(found.bound().unwrap_or(0), 0);
    }
    for instance in questions() {
        assert_shows(
            &solve(&instance, &options.clone().with_compact(true), &budget).unwrap(),
            "compact",
        );
    }
}

/// `branch`, but for a fault under a limit on cut edges.
struct FailsOnCuts;

impl Algorithm for FailsOnCuts {
    fn name(&self) -> &'static str {
        "fails-on-cuts"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        Branch.estimate(component)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Branch.prepare(component, meter)
    }

    fn supports(&self, feature: Feature) -> bool {
        feature == Feature::CutEdges
    }

    fn decide_whole(&self, _: &Instance, _: &mut Meter<'_>) -> Result<Option<Vec<usize>>, Stop> {
        Ok(Some(Vec::new()))
    }
}

#[test]
fn a_fault_in_the_repair_is_not_taken_for_a_reason_to_loosen_the_limits() {
    let mut criteria = Criteria::default();
    criteria.districts = ["north", "south"].map(NamedDistrict::new).into();
    criteria.start = halves().into_iter().map(Some).collect();
    criteria.start[0] = None;
    let options =
        Options::default().with_own_algorithm(FailsOnCuts).with_algorithm("fails-on-cuts");
    let inherit = Inherit { sizes: false, splits: false, cut_edges: true };
    let found = improve(
        &grid(Rules::new(2).with_criteria(criteria)),
        inherit,
        &options.unwrap(),
        &budget(),
    );
    assert_shows(&found.unwrap().outcome, "improve");
}

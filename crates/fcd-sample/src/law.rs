//! Tests that chains visit whole plans as often as the oracle and Kirchhoff's theorem say they should.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Criteria, Graph, Instance, Plan, Rules, Wins, for_each_plan};
use fcd_testkit::{Case, assert_law, draw, random_mix};
use rand::{RngExt, SeedableRng};

use crate::chain::Chain;
use crate::network::Network;
use crate::{Event, Rng, Settings, sample};

/// Each district's vertices as bits, in order unless labels matter.
type Districts = Vec<u32>;

fn districts(network: &Network, assignment: &[usize]) -> Districts {
    let mut districts = vec![0; network.k()];
    for (v, &district) in assignment.iter().enumerate() {
        districts[district] |= 1 << v;
    }
    if !network.is_labelled {
        districts.sort_unstable();
    }
    districts
}

/// The determinant of the Laplacian without its last vertex.
fn spanning_trees(graph: &Graph, district: u32, region_weight: f64) -> f64 {
    let members: Vec<usize> = (0..32).filter(|v| district >> v & 1 == 1).collect();
    let mut laplacian = vec![vec![0.0; members.len()]; members.len()];
    for (i, &u) in members.iter().enumerate() {
        for (j, &v) in members.iter().enumerate().filter(|&(_, &v)| graph.has_edge(u, v)) {
            let weight = if graph.region(u) == graph.region(v) { 1.0 } else { region_weight };
            laplacian[i][i] += weight;
            laplacian[i][j] -= weight;
        }
    }
    let mut determinant = 1.0;
    for pivot in 0..members.len() - 1 {
        let row = laplacian[pivot].clone();
        determinant *= row[pivot];
        for other in &mut laplacian[pivot + 1..] {
            let factor = other[pivot] / row[pivot];
            for (cell, own) in other.iter_mut().zip(&row) {
                *cell -= factor * own;
            }
        }
    }
    determinant
}

/// Whether the plans differ only in two districts that touch, which is what one move can change.
fn are_one_move_apart(network: &Network, from: &Districts, to: &Districts) -> bool {
    let stays =
        |at: usize| if network.is_labelled { to[at] == from[at] } else { to.contains(&from[at]) };
    let changed: Districts = (0..from.len()).filter(|&at| !stays(at)).map(|at| from[at]).collect();
    let joins = |a: u32, b: u32| network.edges.iter().any(|&[u, v]| a >> u & b >> v & 1 == 1);
    matches!(changed[..], [a, b] if joins(a, b) || joins(b, a))
}

fn plans(instance: &Instance, most: usize) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    let keep = |assignment: &[usize], _| {
        all.push(assignment.to_vec());
        if all.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    for_each_plan(instance, &Budget::default(), keep).unwrap();
    all
}

struct Outcome {
    /// The plans that moves can reach from the first, and all plans.
    plans: [usize; 2],
    /// The total variation between the chain's visits and the law on the former.
    distance: f64,
}

fn compare(
    instance: &Instance,
    region_weight: f64,
    visits: u64,
    accepts_all: bool,
) -> Option<Outcome> {
    let all = plans(instance, usize::MAX);
    let start = all.first()?;
    let network = Network::new(instance, region_weight);
    let mut unreached: Vec<Districts> = all.iter().map(|plan| districts(&network, plan)).collect();
    let mut pending = vec![unreached.remove(0)];
    let mut law = BTreeMap::new();
    while let Some(plan) = pending.pop() {
        pending
            .extend(unreached.extract_if(.., |other| are_one_move_apart(&network, &plan, other)));
        let trees =
            plan.iter().map(|&district| spanning_trees(instance.graph(), district, region_weight));
        law.insert(plan.clone(), (trees.product::<f64>(), 0_u64));
    }

    let mut chain = Chain::new(&network, start, Rng::seed_from_u64(1));
    chain.partition.accepts_all = accepts_all;
    let budget = Budget::default();
    let meter = &mut Meter::new(&budget);
    chain.warm_up(meter).unwrap();
    for _ in 0..visits {
        chain.advance(5, meter).unwrap();
        let plan = districts(&network, &chain.partition.assignment());
        law.get_mut(&plan).expect("a plan that the oracle knows").1 += 1;
    }
    let total: f64 = law.values().map(|&(trees, _)| trees).sum();
    let gaps = law.values().map(|&(trees, own)| (trees / total - own as f64 / visits as f64).abs());
    Some(Outcome { plans: [law.len(), all.len()], distance: gaps.sum::<f64>() / 2.0 })
}

/// Three rows of four with some diagonals. The left and the right half are regions.
fn map(rules: Rules) -> Instance {
    let counts = (0..12).map(|v| vec![1 + v % 3, 1 + v * v % 4]).collect();
    let across = (0..12).filter(|v| v % 4 < 3).map(|v| (v, v + 1));
    let edges = across.chain((0..8).map(|v| (v, v + 4))).chain([(0, 5), (1, 6), (6, 11), (1, 4)]);
    let mut case =
        Case::new(counts, vec![1, 1, 2, 1, 0, 1, 1, 1, 1, 1, 1, 1], edges.collect(), rules);
    case.regions = (0..12).map(|v| Some(v % 4 / 2)).collect();
    case.instance()
}

/// With the weight of edges between regions.
fn maps() -> Vec<(Instance, f64)> {
    let halves = Rules::new(2).with_min_size(5);
    let thirds = Rules::new(3).with_min_size(4);
    let mut criteria = Criteria::default();
    criteria.max_splits = Some(3);
    criteria.max_cut_edges = Some(11);
    let ruled = thirds.clone().with_min_size(3).with_max_margin(2).with_criteria(criteria);
    vec![
        (map(halves.clone()), 1.0),
        (map(thirds.clone()), 1.0),
        (map(ruled), 1.0),
        (map(halves), 0.3),
        (map(thirds), 0.2),
    ]
}

/// Most chains are plainly right after a short run. A narrow passage takes a long one.
fn follows_the_law(instance: &Instance, weight: f64) -> bool {
    let is_near =
        |visits| compare(instance, weight, visits, false).is_none_or(|it| it.distance < 0.01);
    [20_000, 200_000, 1_500_000].into_iter().any(is_near)
}

#[test]
fn whole_plans_follow_the_law() {
    for (instance, weight) in maps() {
        let [reached, all] = compare(&instance, weight, 1, false).unwrap().plans;
        assert!(reached == all && all > 15, "{reached} of {all}");
        assert!(follows_the_law(&instance, weight), "{} at {weight}", instance.rules_in_words());
    }
}

#[test]
fn they_do_not_without_the_acceptance_ratio() {
    for (instance, weight) in maps() {
        let distance = compare(&instance, weight, 40_000, true).unwrap().distance;
        assert!(distance > 0.05, "{distance} under {} at {weight}", instance.rules_in_words());
    }
}

#[test]
fn every_mix_of_rules_keeps_the_law() {
    let has_choice = |case: &Case| (3..=16).contains(&plans(&case.instance(), 17).len());
    let cases = draw(80, |rng| {
        loop {
            let mut case = random_mix(rng, 7, &|_| true);
            case.rules = case.rules.with_objective(None);
            if has_choice(&case) {
                return case;
            }
        }
    });
    assert_law(&cases, |case| {
        let weight = if case.edges.len() % 2 == 0 { 0.4 } else { 1.0 };
        follows_the_law(&case.instance(), weight)
            .then_some(())
            .ok_or("the chain is off the law".into())
    });
}

/// Two ladders of six units for four districts, which a rule on all districts ties together. The
/// ladders are islands, or towns that no district may leave, or one map with a limit on splits.
fn tied_parts(rng: &mut Rng) -> Case {
    let counts = (0..12).map(|_| vec![rng.random_range(0..6), rng.random_range(0..6)]).collect();
    let rails = (0..10).filter(|v| v / 2 != 2).map(|v| (v, v + 2));
    let mut edges: Vec<_> = rails.chain((0..6).map(|rung| (2 * rung, 2 * rung + 1))).collect();
    let mut criteria = Criteria::default();
    let kind = rng.random_range(0..3);
    if kind > 0 {
        edges.extend([(4, 6), (5, 7)]);
    }
    if kind == 1 {
        criteria.within = Some("town".into());
    }
    if kind == 2 {
        criteria.max_splits = Some(rng.random_range(1..4));
    } else if rng.random() {
        criteria.wins = vec![Wins::Proportional];
    } else {
        criteria.min_close = Some(rng.random_range(1..3));
    }
    let rules = Rules::new(4).with_min_size(3).with_max_size(3).with_criteria(criteria);
    let mut case = Case::new(counts, vec![1; 12], edges, rules);
    case.regions = (0..12).map(|_| Some(rng.random_range(0..8))).collect();
    case.towns = (0..12).map(|v| v / 6).collect();
    case
}

/// The total variation between a whole run from one start and the law, if it says that it has mixed.
fn distance_if_mixed(instance: &Instance) -> Option<f64> {
    const PLANS: u64 = 4000;
    let all = plans(instance, usize::MAX);
    let start = Plan::new(instance, all.first()?.clone()).unwrap();
    let network = Network::new(instance, 1.0);
    let trees = |district: &u32| spanning_trees(instance.graph(), *district, 1.0);
    let weighed = |plan: Districts| (plan.clone(), (plan.iter().map(trees).product::<f64>(), 0.0));
    let mut law: BTreeMap<_, _> = all.iter().map(|it| weighed(districts(&network, it))).collect();
    let count = |event: Event<'_>| {
        if let Event::Drawn { plan, .. } = event {
            law.get_mut(&districts(&network, plan.assignment())).unwrap().1 += 1.0 / PLANS as f64;
        }
        ControlFlow::Continue(())
    };
    let budget = Budget::default().with_threads(1);
    let summary = sample(instance, &[start], &Settings::new(PLANS), &budget, |_| Vec::new(), count);
    let total: f64 = law.values().map(|it| it.0).sum();
    let gaps = law.values().map(|(trees, share)| (trees / total - share).abs() / 2.0);
    summary.doubts.is_empty().then(|| gaps.sum())
}

#[test]
fn a_sample_of_tied_parts_follows_the_law_or_says_that_it_has_not_mixed() {
    let cases = draw(45, |rng| {
        loop {
            let case = tied_parts(rng);
            if plans(&case.instance(), 2).len() == 2 {
                return case;
            }
        }
    });
    let mut mixed = 0;
    for case in &cases {
        let Some(distance) = distance_if_mixed(&case.instance()) else { continue };
        assert!(distance < 0.06, "{distance} on {}", case.to_json());
        mixed += 1;
    }
    assert!(2 * mixed >= cases.len(), "only {mixed} have mixed");
}

//! Each term's deltas and counts against a computation from scratch.

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Criteria, Instance, Majority, NamedDistrict, Outlines, Rules};
use rand::{RngExt, SeedableRng};

use super::*;
use crate::search::account::Rng;
use crate::search::model::{Costs, Level, Partition, Solution};

const K: usize = 4;

/// A town with everything that a term can read, and with a third colour if `colors` is 3.
fn problem(colors: usize, rng: &mut Rng) -> Problem {
    let town = fcd_generate::town(60, 1).unwrap().graph().clone();
    let mut builder = fcd_core::Graph::builder();
    let third = ["a", "b", "c"][..colors].iter().map(|name| builder.color(name)).nth(2);
    let mut criteria = Criteria::default();
    for v in 0..town.vertex_count() {
        let extra = third.map(|color| (color, rng.random_range(0..900)));
        builder.add_vertex(town.counts(v).chain(extra), Some(town.size(v)));
        if v % 9 > 0 {
            builder.set_region(v, &(v % 5).to_string());
        }
        builder.set_attribute(v, "group", rng.random_range(0..70));
        builder.set_attribute(v, "total", 100);
        builder.set_position(v, town.position(v).unwrap());
        criteria.start.push((v % 11 > 0).then_some(v % K));
        criteria.allowed.extend((v % 7 == 0).then(|| (v, vec![v % K, 1])));
    }
    for (u, v) in town.edges() {
        builder.add_edge(u, v);
    }
    criteria.districts = (0..K).map(|label| NamedDistrict::new(label.to_string())).collect();
    criteria.majorities.push(Majority::new(2, "group", "total"));
    criteria.objective = Some(fcd_core::Objective::Distance);
    for (v, district) in criteria.districts.iter_mut().enumerate() {
        district.site = town.position(v).map(fcd_core::Site::on_earth);
    }
    criteria.min_close = Some(2);
    let community = |first: usize| {
        fcd_core::VertexSet::new(first.to_string(), first..first + 2 + first % 4 * 9)
    };
    criteria.communities = (0..30).map(community).collect();
    criteria.keep_share = fcd_core::Percent::from_hundredths(5500);
    criteria.min_communities = Some(9);
    let even = town.total_size() / K as u64;
    let rules = Rules::new(K).with_min_size(even - 99).with_max_size(even + 99);
    let instance = Instance::new(builder.build().unwrap(), rules.with_criteria(criteria)).unwrap();
    let shared = town.edges().map(|(u, v)| (u, v, rng.random_range(0.1..1.0))).collect();
    let areas = (0..60).map(|_| rng.random_range(1.0..9.0)).collect();
    let outlines = Outlines::new(areas, vec![20.0; 60], shared);
    Problem::new(&instance, Some(&outlines), &mut Meter::new(&Budget::default())).unwrap()
}

fn aim() -> Aim {
    let targets = Costs::ZERO.with(Measure::Margin, 50).with(Measure::Share, 100);
    let targets = targets.with(Measure::NotClose, 2).with(Measure::Cut, 90);
    Aim::new(Measure::Shape, targets, Costs::ZERO)
}

/// Moves random groups of vertices. Connectivity is no concern of a term.
fn walk(term: &mut impl Term, problem: &Problem, level: &Level, rng: &mut Rng) -> Vec<u32> {
    let district_of = (0..level.len()).map(|_| rng.random_range(0..K as u32)).collect();
    let mut partition = Partition::new(level, district_of, K);
    term.prepare(problem, &partition, &aim());
    let mut changes = 0;
    for turn in 0..300 {
        if turn % 20 == 0 {
            let conditions = Conditions {
                temperature: 1.3,
                penalty_weight: rng.random_range(1.0..3.0),
                lead_penalty_weight: 1.0,
                mean_force: Some(2.0),
                shortfall_budget: Some(1.0),
                progress: 0.5,
            };
            term.adapt(&partition, &conditions);
        }
        let first = rng.random_range(0..level.len());
        let from = partition.district(first);
        let to = (from + rng.random_range(1..K)) % K;
        let companions = level.neighbors(first).filter(|&w| partition.district(w) == from);
        let vertices: Vec<usize> = companions.take(turn % 3).chain([first]).collect();
        let mut after = Partition::new(level, partition.district_of.clone(), K);
        for &v in &vertices {
            after.shift(v, to);
        }
        let sum = level.sum_of(vertices.iter().copied());
        let cut_change = after.cut - partition.cut;
        let proposal = Move { vertices: &vertices, from, to, weights: sum.get(0), cut_change };

        let before = term.energy(&partition);
        let delta = term.delta(&partition, &proposal);
        let expected = term.energy(&after) - before;
        assert!((delta - expected).abs() <= 1e-9 * (1.0 + before.abs()), "{delta} for {expected}");
        changes += usize::from(delta != 0.0);
        // A proposal that is turned down must leave no trace.
        if rng.random() {
            term.commit(&partition, &proposal);
            partition = after;
        }
    }
    assert!(changes > 10, "the term was hardly ever active");
    partition.district_of
}

/// Checks a term on the full graph and on a coarse one, and what it counts of `measure`.
fn check<T: Term>(measure: Option<Measure>, new: impl Fn(&'static Problem) -> T) {
    for (seed, colors) in [(0, 2), (1, 3)] {
        let rng = &mut Rng::seed_from_u64(seed);
        let problem: &Problem = Box::leak(Box::new(problem(colors, rng)));
        let mut term = new(problem);
        let pairs: Vec<u32> = (0..60).map(|v| v / 2).collect();
        walk(&mut term, problem, &problem.level.contracted(&pairs, 30), rng);
        let truth = Solution::new(problem, walk(&mut term, problem, &problem.level, rng)).costs;
        let mut tally = Tally { costs: Costs::ZERO, misplaced: 0, lacking: 0 };
        term.report(&mut tally);
        if let Some(measure) = measure {
            let rounding = u64::from(measure == Measure::Shape);
            assert!(tally.costs[measure].abs_diff(truth[measure]) <= rounding, "{measure:?}");
        }
    }
}

#[test]
fn cut() {
    check(None, |_| Cut::default());
}

#[test]
fn size() {
    check(None, |problem| PerDistrict::new(problem, Size::new(problem)));
}

#[test]
fn margin() {
    check(None, |problem| PerDistrict::new(problem, Lead::new(problem, MarginBand::default())));
}

#[test]
fn share() {
    check(None, |problem| PerDistrict::new(problem, Lead::new(problem, ShareBand::limit())));
}

#[test]
fn quotas() {
    check(None, |problem| PerDistrict::new(problem, Nearest::new(problem)));
}

#[test]
fn communities() {
    check(Some(Measure::NotKept), Communities::new);
}

#[test]
fn splits() {
    check(Some(Measure::Splits), |_| Splits::default());
}

#[test]
fn placements() {
    for measure in Measure::PLACEMENTS {
        let rng = &mut Rng::seed_from_u64(1);
        let problem = problem(2, rng);
        let mut term = Placement::new(&problem, measure);
        let pairs: Vec<u32> = (0..60).map(|v| v / 2).collect();
        walk(&mut term, &problem, &problem.level.contracted(&pairs, 30), rng);
        let plan = walk(&mut term, &problem, &problem.level, rng);
        let mut tally = Tally { costs: Costs::ZERO, misplaced: 0, lacking: 0 };
        term.report(&mut tally);
        assert_eq!(tally.costs[measure], Solution::new(&problem, plan).costs[measure]);
    }
}

#[test]
fn perimeter() {
    check(Some(Measure::Shape), |_| Perimeter::default());
}

#[test]
fn allowed_and_the_sum_of_all() {
    let rng = &mut Rng::seed_from_u64(2);
    let problem = problem(3, rng);
    walk(&mut full(&problem, &aim()), &problem, &problem.level, rng);
    let mut term = Allowed::new(&problem);
    let plan = walk(&mut term, &problem, &problem.level, rng);
    let mut tally = Tally { costs: Costs::ZERO, misplaced: 0, lacking: 0 };
    term.report(&mut tally);
    let is_misplaced = |&v: &usize| match plan[v] as usize {
        // The first vertices hold the sites.
        district if v < K => district != v,
        district => v % 7 == 0 && ![v % K, 1].contains(&district),
    };
    assert_eq!(tally.misplaced, (0..60).filter(is_misplaced).count());
}

//! The search finds good plans for generated towns within a fixed number of steps.
//!
//! Each threshold leaves some slack on the seeds 1 to 8, so that a failure means a worse search and
//! not other luck.

mod laws;

use fcd_core::{Distance, Majority, NamedDistrict, Outlines, Percent, Site, Water, Wins};
use fcd_generate::{Town, town};
use fcd_solve::{
    Budget, Criteria, Graph, Instance, Objective, Options, Outcome, Rules, Tidying, solve,
};

const PRECINCTS: usize = 1000;
const K: usize = 8;
const SEEDS: [u64; 2] = [1, 2];

/// Each precinct's cell, when the town is cut into columns of equal weight and those into rows.
fn cells(graph: &Graph, columns: usize, rows: usize, weight: impl Fn(usize) -> u64) -> Vec<usize> {
    let mut cell_of = vec![0; PRECINCTS];
    let mut count = 1;
    for (axis, parts) in [columns, rows].into_iter().enumerate() {
        let before = cell_of.clone();
        for cell in 0..count {
            let mut members: Vec<usize> = (0..PRECINCTS).filter(|&v| before[v] == cell).collect();
            let place = |v: usize| graph.position(v).unwrap()[axis];
            members.sort_by(|&u, &v| place(u).total_cmp(&place(v)));
            let total: u64 = members.iter().map(|&v| weight(v)).sum();
            let mut passed = 0;
            for v in members {
                cell_of[v] = cell * parts + (passed * parts as u64 / total) as usize;
                passed += weight(v);
            }
        }
        count *= parts;
    }
    cell_of
}

/// The town with 25 wards, and with its blue votes and all its votes as attributes.
fn with_wards(town: &Town) -> Graph {
    let graph = town.graph();
    let wards = cells(graph, 5, 5, |_| 1);
    let mut builder = Graph::builder();
    let blue = builder.color("blue");
    builder.color("orange");
    for v in 0..PRECINCTS {
        builder.add_vertex(graph.counts(v), Some(graph.size(v)));
        builder.set_region(v, &wards[v].to_string());
        let group = graph.counts(v).find(|&(color, _)| color == blue).unwrap().1;
        builder.set_attribute(v, "group", group);
        builder.set_attribute(v, "votes", graph.counts(v).map(|(_, count)| count).sum());
    }
    for (u, v) in graph.edges() {
        builder.add_edge(u, v);
    }
    builder.build().unwrap()
}

/// The town lies on the equator, so its degrees are as good as flat.
fn outlines(town: &Town) -> Outlines {
    let sides = |v: usize| {
        let ring = town.outline(v);
        ring.iter().zip(ring.iter().cycle().skip(1))
    };
    let length = |(a, b): (&[f64; 2], &[f64; 2])| (a[0] - b[0]).hypot(a[1] - b[1]);
    let area = |v| sides(v).map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1]) / 2.0).sum();
    let perimeter = |v| sides(v).map(length).sum();
    let shared = |(u, v)| {
        let common = sides(u).filter(|&(a, b)| sides(v).any(|side| side == (b, a)));
        (u, v, common.map(length).sum())
    };
    Outlines::new(
        (0..PRECINCTS).map(area).collect(),
        (0..PRECINCTS).map(perimeter).collect(),
        town.graph().edges().map(shared).collect(),
    )
}

/// With sizes within 1% of equal.
fn instance(graph: Graph, criteria: Criteria) -> Instance {
    with_sizes(graph, criteria, K, |share| share / 100)
}

/// `leeway` says by how much a size may differ from the equal share.
fn with_sizes(graph: Graph, criteria: Criteria, k: usize, leeway: fn(u64) -> u64) -> Instance {
    let share = graph.total_size() / k as u64;
    let rules = Rules::new(k).with_min_size(share - leeway(share));
    let rules = rules.with_max_size(share + leeway(share)).with_criteria(criteria);
    Instance::new(graph, rules).unwrap()
}

/// An outcome for each seed.
fn outcomes(graph: Graph, criteria: Criteria, options: &Options, steps: u64) -> Vec<Outcome> {
    outcomes_of(&instance(graph, criteria), options, steps)
}

fn outcomes_of(instance: &Instance, options: &Options, steps: u64) -> Vec<Outcome> {
    let budget = Budget::default().with_threads(1).with_step_limit(steps);
    let run = |seed| solve(instance, options, &budget.clone().with_seed(seed)).unwrap();
    SEEDS.into_iter().map(run).collect()
}

#[test]
fn close_seats_within_limits_on_splits_and_cut_edges() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.close_within = Percent::from_hundredths(400);
    criteria.max_splits = Some(12);
    criteria.max_cut_edges = Some(270);
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    for outcome in outcomes(graph, criteria, &Options::default(), 200_000_000) {
        // Five is the proved ceiling. A plan that ignores the limits has over 25 splits.
        assert_eq!(outcome.value(), Some(5));
    }
}

#[test]
fn close_seats_with_proportional_wins_within_a_limit_on_splits() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.wins = vec![Wins::Proportional];
    criteria.max_splits = Some(12);
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    for outcome in outcomes(graph, criteria, &Options::default(), 200_000_000) {
        assert_eq!([outcome.value(), outcome.bound()], [Some(5); 2]);
    }
}

#[test]
fn the_whole_range_of_wins() {
    let instance = instance(town(PRECINCTS, 1).unwrap().graph().clone(), Criteria::default());
    for seed in SEEDS {
        let budget = Budget::default().with_threads(1).with_step_limit(1_000_000_000);
        let found = fcd_solve::range(&instance, &Options::default(), &budget.with_seed(seed));
        let ends = found.unwrap().ends;
        let ends: Vec<_> = ends.iter().map(|end| [end.value(), end.bound]).collect();
        assert_eq!(ends, [[0, 0], [4, 4], [4, 4], [8, 8]]);
    }
}

#[test]
fn majorities_within_a_limit_on_splits() {
    let mut criteria = Criteria::default();
    criteria.majorities = vec![Majority::new(4, "group", "votes")];
    criteria.max_splits = Some(9);
    // Every plan is within this margin, so the run ends with the first that keeps the rules.
    criteria.max_margin_percent = Some(Percent::WHOLE);
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        assert!(outcome.plan().is_some(), "{:?}", outcome.reason());
    }
}

#[test]
fn least_change_after_a_census() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    // The districts were equal when the west had a fifth more people.
    let former =
        |v: usize| graph.size(v) * if graph.position(v).unwrap()[0] < -30.0 { 6 } else { 5 };
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Moved);
    criteria.districts = (0..K).map(|number| NamedDistrict::new(number.to_string())).collect();
    criteria.start = cells(&graph, 4, 2, former).into_iter().map(Some).collect();
    for outcome in outcomes(graph, criteria, &Options::default(), 300_000_000) {
        // The seeds move 64,000 to 76,000 people, and about 94,000 after a tenth of the steps.
        let moved = outcome.value().unwrap();
        assert!(moved <= 82_000, "{moved} moved");
    }
}

/// Sizes equal to one person, from a start plan of columns and rows.
fn rebalancing(graph: Graph, start: &[usize]) -> Vec<Outcome> {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Moved);
    criteria.districts = (0..K).map(|number| NamedDistrict::new(number.to_string())).collect();
    criteria.start = start.iter().copied().map(Some).collect();
    outcomes_of(&with_sizes(graph, criteria, K, |_| 1), &Options::default(), 300_000_000)
}

#[test]
fn least_change_to_one_person() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let start = cells(&graph, 4, 2, |v| graph.size(v));
    for outcome in rebalancing(graph, &start) {
        let moved = outcome.value().unwrap();
        // The seeds move under 24,000, and over 31,000 if any trade that fits is taken.
        assert!(moved <= 27_000, "{moved} moved");
    }
}

#[test]
fn least_change_leaves_most_empty_units_where_they_were() {
    let town = town(PRECINCTS, 2).unwrap();
    let full = town.graph();
    let is_empty = |v: &usize| v.is_multiple_of(3);
    let mut builder = Graph::builder();
    builder.color("blue");
    builder.color("orange");
    for v in 0..PRECINCTS {
        builder.add_vertex(full.counts(v), Some(if is_empty(&v) { 0 } else { full.size(v) }));
    }
    for (u, v) in full.edges() {
        builder.add_edge(u, v);
    }
    let start = cells(full, 4, 2, |v| full.size(v));
    for outcome in rebalancing(builder.build().unwrap(), &start) {
        let plan = outcome.plan().unwrap().assignment();
        let moved = (0..PRECINCTS).filter(is_empty).filter(|&v| plan[v] != start[v]).count();
        // The seeds move up to 12, and over 40 if none is sent back.
        assert!(moved <= 25, "{moved} empty units moved");
    }
}

/// A site at every so many precincts, wherever that is, so that the nearest often has no room.
fn schools(graph: &Graph) -> Criteria {
    let mut criteria = Criteria::default();
    for number in 0..K {
        let mut district = NamedDistrict::new(number.to_string());
        district.site = graph.position(number * PRECINCTS / K + 40).map(Site::on_earth);
        criteria.districts.push(district);
    }
    criteria
}

#[test]
fn school_zones_are_near_their_floor() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let mut criteria = schools(&graph);
    criteria.objective = Some(Objective::Distance);
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        let gap = outcome.value().unwrap() as f64 / outcome.bound().unwrap() as f64;
        // The seeds come within 0.06%.
        assert!(gap <= 1.003, "{gap} times the floor");
    }
}

#[test]
fn school_zones_within_a_distance() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let mut criteria = schools(&graph);
    // The plan of least mean distance reaches 8.4 km.
    criteria.max_distance = Distance::new(7.0);
    criteria.max_margin_percent = Some(Percent::WHOLE);
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        assert!(outcome.plan().is_some(), "{:?}", outcome.reason());
    }
}

#[test]
fn round_districts_by_polsby_popper() {
    let town = town(PRECINCTS, 1).unwrap();
    let outlines = outlines(&town);
    let mut criteria = Criteria::default();
    criteria.max_margin_percent = Some(Percent::WHOLE);
    let options = Options::default().with_compact(true).with_polsby_popper(outlines.clone());
    for outcome in outcomes(town.graph().clone(), criteria, &options, 200_000_000) {
        let scores = outlines.polsby_popper(outcome.plan().unwrap().assignment());
        let mean = scores.iter().sum::<f64>() / K as f64;
        // The seeds reach 0.545 or more. A first plan has 0.2, and one with few cut edges 0.49.
        assert!(mean >= 0.53, "a mean score of {mean}");
    }
}

#[test]
fn the_fewest_splits() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Splits);
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        // Eight districts without clusters have seven splits.
        assert!(outcome.value().unwrap() <= 4, "{:?}", outcome.value());
        assert_eq!(outcome.bound(), Some(3));
    }
}

/// The town with its wards, and with so many columns and rows of boroughs of equal size.
fn with_boroughs(columns: usize, rows: usize) -> Graph {
    let town = town(PRECINCTS, 1).unwrap();
    let boroughs = cells(town.graph(), columns, rows, |v| town.graph().size(v));
    let names: Vec<String> = boroughs.iter().map(usize::to_string).collect();
    with_wards(&town).with_regions_of_kind("borough", names.iter().map(|name| Some(&**name)))
}

#[test]
fn limits_on_each_ward_and_on_a_second_kind_of_region() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.max_splits_each = Some(1);
    criteria.region_kinds = vec![fcd_core::RegionKind::new("borough")];
    criteria.region_kinds[0].max_splits = Some(8);
    for outcome in outcomes(with_boroughs(2, 2), criteria, &Options::default(), 200_000_000) {
        assert!(outcome.value() >= Some(4), "{:?}", outcome.value());
    }
}

#[test]
fn the_smallest_margin_within_boroughs() {
    let mut criteria = Criteria::default();
    criteria.within = Some("borough".into());
    for outcome in outcomes(with_boroughs(2, 1), criteria, &Options::default(), 200_000_000) {
        let [margin, bound] = [outcome.value(), outcome.bound()].map(Option::unwrap);
        assert!(100 * margin <= 102 * bound, "{margin} against {bound}");
    }
}

#[test]
fn close_seats_in_a_chamber_with_fewer_splits_than_districts() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.max_splits = Some(30);
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    let chamber = with_sizes(graph, criteria, 36, |share| share / 20);
    for outcome in outcomes_of(&chamber, &Options::default(), 200_000_000) {
        // The seeds reach 13 to 16.
        assert!(outcome.value() >= Some(13), "{:?}", outcome.value());
        assert!(outcome.bound() <= Some(26), "{:?}", outcome.bound());
    }
}

#[test]
fn the_smallest_margin_in_a_chamber() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let chamber = with_sizes(graph, Criteria::default(), 36, |share| share / 20);
    for outcome in outcomes_of(&chamber, &Options::default(), 200_000_000) {
        // The seeds reach 3,350 to 4,400, and the bound is 2,627.
        assert!(outcome.value().unwrap() <= 4600, "{:?}", outcome.value());
    }
}

#[test]
fn the_fewest_splits_beside_pinned_precincts() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Splits);
    criteria.districts = (0..K).map(|number| NamedDistrict::new(number.to_string())).collect();
    criteria.allowed = [(0, vec![3]), (PRECINCTS / 2, vec![0]), (PRECINCTS - 1, vec![5])].into();
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        assert!(outcome.value().unwrap() <= 4, "{:?}", outcome.value());
    }
}

#[test]
fn a_plan_of_whole_wards_is_made_equal_with_a_split_for_each_district_but_one() {
    let graph = with_wards(&town(PRECINCTS, 1).unwrap());
    let mut criteria = Criteria::default();
    criteria.max_splits = Some(0);
    criteria.max_margin_percent = Some(Percent::WHOLE);
    let rough = with_sizes(graph.clone(), criteria.clone(), 5, |share| share / 25);
    let start = outcomes_of(&rough, &Options::default(), 100_000_000).remove(0);
    criteria.objective = Some(Objective::Moved);
    criteria.max_splits = Some(4);
    criteria.districts = (0..5).map(|number| NamedDistrict::new(number.to_string())).collect();
    criteria.start = start.plan().unwrap().assignment().iter().copied().map(Some).collect();
    let equal = with_sizes(graph, criteria, 5, |_| 30);
    for outcome in outcomes_of(&equal, &Options::default(), 100_000_000) {
        // The seeds move 11,900 to 14,100 people, and the floor is 8,897.
        assert!(outcome.value().is_some_and(|moved| moved <= 16_000), "{:?}", outcome.value());
    }
}

#[test]
fn brief_tidying_holds_the_margin_and_keeps_off_a_lake() {
    let town = town(PRECINCTS, 1).unwrap();
    let (dry, outlines) = (town.graph(), outlines(&town));
    let (columns, rows) = (cells(dry, 9, 1, |_| 1), cells(dry, 1, 7, |_| 1));
    let is_lake = |v: usize| columns[v] == 4 && (2..5).contains(&rows[v]);
    let mut builder = Graph::builder();
    builder.color("blue");
    builder.color("orange");
    for v in 0..PRECINCTS {
        let size = if is_lake(v) { 0 } else { dry.size(v) };
        builder.add_vertex(dry.counts(v).filter(|_| !is_lake(v)), Some(size));
    }
    for (u, v) in dry.edges() {
        builder.add_edge(u, v);
    }
    let graph = &builder.build().unwrap();
    let water = Water::new(graph, is_lake);
    let instance = instance(graph.clone(), Criteria::default());
    let options = Options::default().with_polsby_popper(outlines.clone());
    let options = options.with_tidying(Tidying::Brief).with_water(Some(water.clone()));
    let plain = outcomes_of(&instance, &Options::default(), u64::MAX);
    for (plain, tidied) in plain.iter().zip(outcomes_of(&instance, &options, u64::MAX)) {
        let [before, after] = [plain, &tidied].map(|it| it.plan().unwrap().assignment());
        let mean = |plan| outlines.polsby_popper(plan).iter().sum::<f64>() / K as f64;
        assert_eq!((tidied.status(), tidied.value()), (plain.status(), plain.value()));
        assert!(mean(after) > 1.3 * mean(before), "{} against {}", mean(after), mean(before));
        assert!(!water.crossed_by(graph, before).is_empty());
        assert!(water.crossed_by(graph, after).is_empty());
    }
}

#[test]
fn the_bound_from_one_district_proves_the_margin_of_tiny_districts() {
    let graph = town(60, 2).unwrap().graph().clone();
    let instance = with_sizes(graph, Criteria::default(), 20, |share| share / 5);
    for outcome in outcomes_of(&instance, &Options::default(), 50_000_000) {
        // The other bounds give 53.
        assert_eq!([outcome.value(), outcome.bound()], [Some(464); 2]);
    }
}

#[test]
fn relaxing_the_splits_gains_the_last_close_seat() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.close_within = Percent::from_hundredths(400);
    criteria.max_splits = Some(7);
    let instance = instance(with_wards(&town(PRECINCTS, 3).unwrap()), criteria);
    let budget = Budget::default().with_threads(1).with_step_limit(400_000_000);
    let run = |seed| solve(&instance, &Options::default(), &budget.clone().with_seed(seed));
    let at_ceiling = (1..=12).filter(|&seed| run(seed).unwrap().value() == Some(5)).count();
    // Ten do, and seven if the limit is kept throughout.
    assert!(at_ceiling >= 9, "{at_ceiling} of 12 seeds");
}

#[test]
fn a_frontier_prices_close_seats_at_as_few_splits_as_one_run_finds() {
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    let instance = instance(with_wards(&town(PRECINCTS, 1).unwrap()), criteria.clone());
    let budget = Budget::default().with_threads(1).with_step_limit(1_500_000_000).with_seed(1);
    let found = fcd_solve::frontier(&instance, &Options::default(), &budget).unwrap();
    let best = found.plans()[0].report();
    (criteria.objective, criteria.min_close) = (Some(Objective::Splits), Some(best.close()));
    let alone = instance.with_rules(instance.rules().clone().with_criteria(criteria)).unwrap();
    let splits = solve(&alone, &Options::default(), &budget).unwrap().value().unwrap() as usize;
    assert!(best.splits().unwrap() <= splits + 1, "{:?} against {splits}", best.splits());
}

//! Elections, limits on columns, communities and travel times.

use fcd_core::{ColumnLimit, Distance, Election, Percent, Travel, VertexSet};
use fcd_generate::town;
use fcd_solve::{Criteria, Graph, Objective, Options};

use super::{K, PRECINCTS, cells, outcomes, schools};

/// The swing to blue in each election, in percent of orange's votes.
const SWINGS: [u64; 3] = [0, 8, 18];

/// The town with 25 wards, and with each election's votes as attributes.
fn with_elections() -> (Graph, Vec<Election>) {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let wards = cells(&graph, 5, 5, |_| 1);
    let mut builder = Graph::builder();
    let colors = [builder.color("blue"), builder.color("orange")];
    for v in 0..PRECINCTS {
        builder.add_vertex(graph.counts(v), Some(graph.size(v)));
        builder.set_region(v, &wards[v].to_string());
        let [blue, orange] = colors.map(|it| graph.counts(v).find(|own| own.0 == it).unwrap().1);
        for swing in SWINGS {
            builder.set_attribute(v, &format!("blue{swing}"), blue + orange * swing / 100);
            builder.set_attribute(v, &format!("orange{swing}"), orange - orange * swing / 100);
        }
    }
    for (u, v) in graph.edges() {
        builder.add_edge(u, v);
    }
    let election = |swing: u64| {
        let counts = ["blue", "orange"].map(|color| (color.to_owned(), format!("{color}{swing}")));
        Election::new(swing.to_string(), counts)
    };
    (builder.build().unwrap(), SWINGS.map(election).into())
}

/// Every plan is within this margin, so a run ends with the first that keeps the rules.
fn any_plan() -> Criteria {
    let mut criteria = Criteria::default();
    criteria.max_margin_percent = Some(Percent::WHOLE);
    criteria
}

#[test]
fn proportional_seats_in_three_elections_within_a_limit_on_splits() {
    let (graph, elections) = with_elections();
    let mut criteria = Criteria::default();
    criteria.elections = elections;
    criteria.objective = Some(Objective::Proportional);
    criteria.max_splits = Some(12);
    for outcome in outcomes(graph, criteria, &Options::default(), 200_000_000) {
        assert!(outcome.plan().is_some() && outcome.value() == outcome.bound(), "{outcome:?}");
    }
}

#[test]
fn a_second_sum_within_one_percent_and_two_far_corners_together() {
    let (graph, _) = with_elections();
    let share = graph.attribute("blue0").unwrap().iter().sum::<u64>() / K as u64;
    let mut limit = ColumnLimit::default();
    limit.column = "blue0".to_owned();
    [limit.min, limit.max] = [share - share / 100, share + share / 100].map(Some);
    let cell_of = cells(town(PRECINCTS, 1).unwrap().graph(), 10, 10, |_| 1);
    let mut criteria = any_plan();
    criteria.limits = vec![limit];
    let corners = (0..PRECINCTS).filter(|&v| [0, 90].contains(&cell_of[v]));
    criteria.together = vec![VertexSet::new("corners", corners)];
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        assert!(outcome.plan().is_some(), "{:?}", outcome.reason());
    }
}

#[test]
fn most_of_two_overlapping_grids_of_communities_are_kept() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let mut criteria = Criteria::default();
    for (columns, rows) in [(4, 5), (6, 4)] {
        let cell_of = cells(&graph, columns, rows, |_| 1);
        for cell in 0..columns * rows {
            let members = (0..PRECINCTS).filter(|&v| cell_of[v] == cell);
            criteria.communities.push(VertexSet::new(format!("{columns}-{cell}"), members));
        }
    }
    criteria.objective = Some(Objective::Communities);
    for outcome in outcomes(graph, criteria, &Options::default(), 200_000_000) {
        assert!(outcome.value() >= Some(31), "{:?} of 44", outcome.value());
    }
}

#[test]
fn zones_by_travel_time_are_near_their_floor() {
    let graph = town(PRECINCTS, 1).unwrap().graph().clone();
    let mut criteria = schools(&graph);
    for number in 0..K {
        let [x, y] = graph.position(number * PRECINCTS / K + 40).unwrap();
        // Along a grid of streets, of which those from east to west are slower.
        let time = |v| {
            graph
                .position(v)
                .and_then(|it| Distance::new(200.0 * (it[0] - x).abs() + 100.0 * (it[1] - y).abs()))
        };
        criteria
            .travel
            .push(Travel::new(number.to_string(), Vec::from_iter((0..PRECINCTS).map(time))));
    }
    criteria.objective = Some(Objective::Distance);
    for outcome in outcomes(graph, criteria, &Options::default(), 100_000_000) {
        let gap = outcome.value().unwrap() as f64 / outcome.bound().unwrap() as f64;
        assert!(gap <= 1.003, "{gap} times the floor");
    }
}

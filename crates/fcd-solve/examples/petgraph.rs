//! Solves a petgraph graph with votes and counties for the most close districts.

#![expect(clippy::print_stdout, reason = "an example shows its result")]

use std::error::Error;
use std::time::{Duration, Instant};

use fcd_solve::fcd_core::petgraph::graph::UnGraph;
use fcd_solve::{Budget, Criteria, Graph, Instance, Objective, Options, Rules, Status, solve};

#[derive(Default)]
struct Precinct {
    county: &'static str,
    red: u64,
    blue: u64,
}

/// Two rows of four precincts. The north votes red and the south blue.
fn precincts() -> UnGraph<Precinct, ()> {
    let mut map = UnGraph::new_undirected();
    for red in [70, 60, 65, 90, 30, 42, 36, 60] {
        let county = if map.node_count() % 4 < 2 { "West" } else { "East" };
        map.add_node(Precinct { county, red, blue: 100 - red });
    }
    map.extend_with_edges([(0, 1), (1, 2), (2, 3), (4, 5), (5, 6), (6, 7)]);
    map.extend_with_edges([(0, 4), (1, 5), (2, 6), (3, 7)]);
    map
}

fn main() -> Result<(), Box<dyn Error>> {
    let graph = Graph::from_petgraph(&precincts(), |builder, precinct| {
        let votes = [(builder.color("red"), precinct.red), (builder.color("blue"), precinct.blue)];
        let vertex = builder.add_vertex(votes, None);
        builder.set_region(vertex, precinct.county);
        vertex
    })?;

    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Close);
    criteria.max_splits = Some(2);
    let rules = Rules::new(4).with_min_size(200).with_max_size(200).with_criteria(criteria);
    let instance = Instance::new(graph, rules)?;

    let budget = Budget::default().with_deadline(Instant::now() + Duration::from_secs(30));
    let outcome = solve(&instance, &Options::default(), &budget)?;
    let plan = outcome.plan().ok_or("no plan")?;
    println!("{}: {} close districts", outcome.status(), plan.report().close());
    println!("because {}", outcome.proof().ok_or("no proof")?);
    // Vertices are numbered as they were added, which here is by node index.
    println!("districts by node: {:?}", plan.assignment());

    assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(3)));
    Ok(())
}

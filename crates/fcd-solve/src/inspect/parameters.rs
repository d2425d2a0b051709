//! The graph's class and the paper's parameters.

use fcd_core::{Budget, Graph};
use fcd_tree::Decomposition;

use crate::{Parameter, Precision};

/// The steps that each of the hard parameters may take.
const STEPS: u64 = 500_000_000;

pub(crate) fn class(graph: &Graph, components: usize) -> &'static str {
    let vertices = || 0..graph.vertex_count();
    let inner_neighbors = |v: usize| graph.neighbors(v).filter(|&w| graph.degree(w) > 1).count();
    let acyclic = graph.edge_count() + components == graph.vertex_count();
    let (one, many) = if graph.vertex_count() == 0 {
        ("empty", "empty")
    } else if !acyclic && vertices().all(|v| graph.degree(v) == 2) {
        ("cycle", "union of cycles")
    } else if !acyclic {
        ("general", "general")
    } else if vertices().all(|v| graph.degree(v) <= 2) {
        ("path", "union of paths")
    } else if vertices().all(|v| graph.degree(v) <= 1 || inner_neighbors(v) == 0) {
        ("star", "union of stars")
    } else if vertices().all(|v| inner_neighbors(v) <= 2) {
        ("caterpillar", "union of caterpillars")
    } else {
        ("tree", "forest")
    };
    if components == 1 { one } else { many }
}

pub(crate) fn parameters(graph: &Graph, components: usize) -> Vec<Parameter> {
    let budget = Budget::default().with_step_limit(STEPS);
    let cycles = graph.edge_count() + components - graph.vertex_count();
    let inner = (0..graph.vertex_count()).filter(|&v| graph.degree(v) > 1).count();
    let plain_cycles = (0..graph.vertex_count()).all(|v| graph.degree(v) <= 2);
    let exact_if =
        |exact: bool, otherwise: Precision| if exact { Precision::Exact } else { otherwise };
    let least_width = if cycles > 0 { 2 } else { graph.edge_count().min(1) };
    let treewidth = match (cycles > 0).then(|| Decomposition::compute(graph, &budget)) {
        Some(Ok(found)) => {
            (found.width(), exact_if(found.width() == least_width, Precision::AtMost))
        }
        Some(Err(_)) => (least_width, Precision::AtLeast),
        None => (least_width, Precision::Exact),
    };
    let cover = fcd_vc::vertex_cover(graph, &budget);
    [
        (
            "colours",
            (graph.color_totals().iter().filter(|&&total| total > 0).count(), Precision::Exact),
        ),
        (
            "max leaf number",
            (
                spanning_forest_leaves(graph),
                exact_if(cycles == 0 || plain_cycles, Precision::AtLeast),
            ),
        ),
        ("treewidth", treewidth),
        ("feedback edge number", (cycles, Precision::Exact)),
        (
            "vertex cover number",
            (cover.vertices().len(), exact_if(cover.is_minimum(), Precision::AtMost)),
        ),
        ("vertices of degree 2 or more", (inner, Precision::Exact)),
    ]
    .map(|(name, (value, precision))| Parameter { name, value, precision })
    .into()
}

/// The leaves of a breadth-first spanning forest, which tends to have many.
fn spanning_forest_leaves(graph: &Graph) -> usize {
    let mut degrees = vec![0_usize; graph.vertex_count()];
    let mut queue = std::collections::VecDeque::new();
    for root in 0..degrees.len() {
        queue.extend((degrees[root] == 0).then_some(root));
        while let Some(v) = queue.pop_front() {
            for w in graph.neighbors(v) {
                if degrees[w] == 0 {
                    degrees[v] += 1;
                    degrees[w] = 1;
                    queue.push_back(w);
                }
            }
        }
    }
    degrees.iter().filter(|&&degree| degree == 1).count()
}

//! Units that may be water, and the districts that depend on them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::toolkit::{leader, unite};
use crate::{Graph, Outlines};

/// The vertices of a graph that may be water. A district that holds together only through them is
/// connected, and yet nobody could walk from one end of it to the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Water {
    /// For each vertex on land, the first vertex of its mainland or island.
    land_of: Vec<Option<usize>>,
}

impl Water {
    /// From a test on the graph's vertices.
    pub fn new(graph: &Graph, is_water: impl Fn(usize) -> bool) -> Water {
        let mut lands = parts(graph, |u, v| !is_water(u) && !is_water(v));
        let land_of = (0..lands.len()).map(|v| (!is_water(v)).then(|| leader(&mut lands, v)));
        Water { land_of: land_of.collect() }
    }

    fn has(&self, v: usize) -> bool {
        self.land_of[v].is_none()
    }

    /// The land masses beyond the first of each component. Any plan reaches those across water.
    pub fn islands(&self, graph: &Graph) -> usize {
        let (_, component_of) = graph.components();
        let lands: BTreeSet<usize> = self.land_of.iter().flatten().copied().collect();
        lands.len() - lands.iter().map(|&v| component_of[v]).collect::<BTreeSet<_>>().len()
    }

    /// The districts that join two pieces of one land mass by water alone.
    ///
    /// # Panics
    /// If this or the assignment is of a smaller graph.
    pub fn crossed_by(&self, graph: &Graph, assignment: &[usize]) -> BTreeSet<usize> {
        let is_inner = |u: usize, v: usize| assignment[u] == assignment[v];
        let mut wholes = parts(graph, is_inner);
        let pieces = parts(graph, |u, v| is_inner(u, v) && !self.has(u) && !self.has(v));
        let mut seen = BTreeSet::new();
        let firsts = (0..pieces.len()).filter(|&v| pieces[v] == v && !self.has(v));
        let repeats = firsts.filter(|&v| !seen.insert((leader(&mut wholes, v), self.land_of[v])));
        repeats.map(|v| assignment[v]).collect()
    }

    /// The graph with no more edges on water than keep it as connected as it is, so that a district
    /// can cross water only to an island. Edges of a lower `rank` are kept first, then those to a
    /// shore, and then long borders.
    pub fn without_shortcuts<R: Ord>(
        &self,
        graph: &Graph,
        outlines: Option<&Outlines>,
        rank: impl Fn(usize, usize) -> R,
    ) -> Graph {
        let (mut wet, mut kept): (Vec<_>, Vec<_>) =
            graph.edges().partition(|&(u, v)| self.has(u) || self.has(v));
        let mut parts = parts(graph, |u, v| !self.has(u) && !self.has(v));
        // Lengths are not negative, so their bits are in their order.
        let length = |u, v| outlines.map_or(0, |all| all.shared(u, v).to_bits());
        wet.sort_by_key(|&(u, v)| (rank(u, v), self.has(u) && self.has(v), Reverse(length(u, v))));
        kept.extend(wet.into_iter().filter(|&(u, v)| unite(&mut parts, u, v)));
        graph.with_edges(kept).expect("they are the graph's own edges")
    }
}

/// A union-find forest of the components by the edges that `joins` accepts.
fn parts(graph: &Graph, joins: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut parts: Vec<usize> = (0..graph.vertex_count()).collect();
    for (u, v) in graph.edges().filter(|&(u, v)| joins(u, v)) {
        unite(&mut parts, u, v);
    }
    parts
}

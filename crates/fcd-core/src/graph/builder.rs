//! The one place where a graph is validated.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::graph::StoredId;
use crate::{Graph, Id};

/// Why a graph or an instance cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// An edge names a vertex that does not exist.
    #[error(
        "edge {edge} ends at vertex {vertex}, but vertices are numbered from 0 and their count is {vertices}"
    )]
    #[non_exhaustive]
    EdgeOutOfRange {
        /// The edge's position, from 0.
        edge: usize,
        /// The missing end.
        vertex: usize,
        /// The number of vertices.
        vertices: usize,
    },
    /// A count names a colour that [`GraphBuilder::color`] did not return.
    #[error("vertex {vertex} has a count for colour {color}, which was never named")]
    #[non_exhaustive]
    UnknownColor {
        /// The vertex.
        vertex: usize,
        /// The colour's number.
        color: usize,
    },
    /// Sizes or counts pass [`Graph::MAX_TOTAL`].
    #[error("at vertex {vertex} the sizes or counts add up to more than the limit of 2^60")]
    #[non_exhaustive]
    TotalTooLarge {
        /// The vertex at which the sum passed the limit.
        vertex: usize,
    },
    /// The graph passes [`Graph::MAX_ITEMS`].
    #[error("the graph has more vertices, edges or counts than the limit of 2^30")]
    TooManyItems,
    /// `k` is 0.
    #[error("k is 0, but a plan needs at least one district")]
    NoDistricts,
    /// The [`Criteria`](crate::Criteria) do not fit the graph or k, for the reason given.
    #[error("{0}")]
    BadCriteria(String),
}

/// Collects vertices and edges. Faults are reported by [`build`](Self::build).
#[derive(Clone, Debug)]
pub struct GraphBuilder {
    graph: Graph,
    colors: FxHashMap<Arc<str>, usize>,
    edges: Vec<(usize, usize)>,
    total_count: u64,
    fault: Option<ModelError>,
}

impl Default for GraphBuilder {
    fn default() -> Self {
        GraphBuilder {
            graph: Graph { count_ends: vec![0], ..Graph::default() },
            colors: FxHashMap::default(),
            edges: Vec::new(),
            total_count: 0,
            fault: None,
        }
    }
}

impl GraphBuilder {
    /// The number of the colour with this name, which is added if it is new.
    pub fn color(&mut self, name: &str) -> usize {
        if let Some(&color) = self.colors.get(name) {
            return color;
        }
        let name: Arc<str> = name.into();
        self.colors.insert(name.clone(), self.graph.color_count());
        self.graph.color_names.push(name);
        self.graph.color_totals.push(0);
        self.graph.color_count() - 1
    }

    /// Adds a vertex of one colour and size 1, and returns its number.
    pub fn add_unit_vertex(&mut self, color: &str) -> usize {
        let color = self.color(color);
        self.add_vertex([(color, 1)], None)
    }

    /// Adds a vertex with (colour, count) pairs, and returns its number. Counts of a repeated colour
    /// add up. Without a `size`, the size is the sum of the counts.
    pub fn add_vertex(
        &mut self,
        counts: impl IntoIterator<Item = (usize, u64)>,
        size: Option<u64>,
    ) -> usize {
        let graph = &mut self.graph;
        let vertex = graph.sizes.len();
        let start = graph.counts.len();
        let mut sum = 0_u64;
        for (color, count) in counts {
            match graph.color_totals.get_mut(color) {
                None => _ = self.fault.get_or_insert(ModelError::UnknownColor { vertex, color }),
                Some(_) if count == 0 => {}
                Some(total) => {
                    *total = total.saturating_add(count);
                    sum = sum.saturating_add(count);
                    graph.counts.push((color as u32, count));
                }
            }
        }
        merge_repeated_colors(&mut graph.counts, start);
        let size = size.unwrap_or(sum);
        graph.count_ends.push(graph.counts.len() as u32);
        graph.sizes.push(size);
        graph.total_size = graph.total_size.saturating_add(size);
        self.total_count = self.total_count.saturating_add(sum);
        if self.total_count.max(graph.total_size) > Graph::MAX_TOTAL {
            self.fault.get_or_insert(ModelError::TotalTooLarge { vertex });
        }
        vertex
    }

    /// Adds an edge, before or after its ends. Loops and repeats are dropped.
    pub fn add_edge(&mut self, u: usize, v: usize) {
        self.edges.push((u, v));
    }

    /// Gives a vertex the user's id.
    ///
    /// # Panics
    /// If the vertex has not been added.
    pub fn set_id(&mut self, vertex: usize, id: Id<'_>) {
        let graph = &mut self.graph;
        graph.ids.resize(graph.sizes.len(), StoredId::Absent);
        graph.ids[vertex] = match id {
            Id::Number(number) => StoredId::Number(number),
            Id::Text(text) => {
                let start = graph.id_text.len();
                graph.id_text.push_str(text);
                StoredId::Text { start, end: graph.id_text.len() }
            }
        };
    }

    /// Says where to draw a vertex, as `[x, y]`.
    ///
    /// # Panics
    /// If the vertex has not been added.
    pub fn set_position(&mut self, vertex: usize, position: [f64; 2]) {
        self.graph.positions.resize(self.graph.sizes.len(), None);
        self.graph.positions[vertex] = Some(position);
    }

    /// Puts a vertex in the region with this name, such as its county.
    ///
    /// # Panics
    /// If the vertex has not been added.
    pub fn set_region(&mut self, vertex: usize, name: &str) {
        assert!(vertex < self.vertex_count(), "vertex {vertex} has not been added");
        self.graph.regions.set(vertex, name);
    }

    /// Puts a vertex in a region of a [further kind](crate::RegionKind), such as its town.
    ///
    /// # Panics
    /// If the vertex has not been added.
    pub fn set_region_of_kind(&mut self, vertex: usize, kind: &str, name: &str) {
        assert!(vertex < self.vertex_count(), "vertex {vertex} has not been added");
        self.graph.other_regions.entry(kind.to_owned()).or_default().set(vertex, name);
    }

    /// Sets a vertex's value of an [attribute](Graph::attribute). Values that are not set are 0.
    ///
    /// # Panics
    /// If the vertex has not been added.
    pub fn set_attribute(&mut self, vertex: usize, name: &str, value: u64) {
        let Graph { attributes, sizes, .. } = &mut self.graph;
        let values = match attributes.get_mut(name) {
            Some(values) => values,
            None => attributes.entry(name.to_owned()).or_default(),
        };
        values.resize(sizes.len(), 0);
        values[vertex] = value;
    }

    /// The number of vertices so far.
    pub fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    pub(crate) fn color_name(&self, color: usize) -> &str {
        self.graph.color_name(color)
    }

    /// Validates and finishes the graph.
    pub fn build(self) -> Result<Graph, ModelError> {
        let GraphBuilder { mut graph, edges, fault, .. } = self;
        if let Some(fault) = fault {
            return Err(fault);
        }
        graph.finish_attributes()?;
        let vertices = graph.vertex_count();
        if vertices.max(edges.len()).max(graph.counts.len()) > Graph::MAX_ITEMS {
            return Err(ModelError::TooManyItems);
        }
        if let Some(edge) = edges.iter().position(|&(u, v)| u.max(v) >= vertices) {
            let vertex = edges[edge].0.max(edges[edge].1);
            return Err(ModelError::EdgeOutOfRange { edge, vertex, vertices });
        }
        (graph.neighbor_ends, graph.neighbors) = adjacency(vertices, &edges);
        Ok(graph)
    }
}

fn merge_repeated_colors(counts: &mut Vec<(u32, u64)>, start: usize) {
    if counts[start..].is_sorted_by(|a, b| a.0 < b.0) {
        return;
    }
    counts[start..].sort_unstable();
    let mut last = start;
    for index in start + 1..counts.len() {
        if counts[index].0 == counts[last].0 {
            counts[last].1 = counts[last].1.saturating_add(counts[index].1);
        } else {
            last += 1;
            counts[last] = counts[index];
        }
    }
    counts.truncate(last + 1);
}

/// Sorted neighbour lists without loops or repeats, and where each ends.
fn adjacency(vertices: usize, edges: &[(usize, usize)]) -> (Vec<u32>, Vec<u32>) {
    let without_loops = || edges.iter().filter(|(u, v)| u != v);
    let mut ends = vec![0_u32; vertices + 1];
    for &(u, v) in without_loops() {
        ends[u + 1] += 1;
        ends[v + 1] += 1;
    }
    let mut total = 0;
    for end in &mut ends {
        total += std::mem::replace(end, total);
    }
    let mut neighbors = vec![0_u32; total as usize];
    for &(u, v) in without_loops() {
        for (from, to) in [(u, v), (v, u)] {
            neighbors[ends[from + 1] as usize] = to as u32;
            ends[from + 1] += 1;
        }
    }
    let mut start = 0;
    let mut kept = 0;
    for end in &mut ends[1..] {
        neighbors[start..*end as usize].sort_unstable();
        let first_kept = kept;
        for index in start..*end as usize {
            if kept == first_kept || neighbors[kept - 1] != neighbors[index] {
                neighbors[kept] = neighbors[index];
                kept += 1;
            }
        }
        start = std::mem::replace(end, kept as u32) as usize;
    }
    neighbors.truncate(kept);
    (ends, neighbors)
}

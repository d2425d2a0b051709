//! The coloured, weighted graph, in flat arrays: no heap object per vertex, no colours × vertices.

mod builder;
mod derived;
mod regions;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

pub use self::builder::{GraphBuilder, ModelError};
pub use self::regions::Regions;

/// A simple undirected graph whose vertices each have a size and a count per colour.
///
/// Vertices and colours are numbered from 0 in the order they were added.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub(crate) neighbor_ends: Vec<u32>,
    pub(crate) neighbors: Vec<u32>,
    pub(crate) count_ends: Vec<u32>,
    pub(crate) counts: Vec<(u32, u64)>,
    pub(crate) sizes: Vec<u64>,
    pub(crate) total_size: u64,
    pub(crate) color_names: Vec<Arc<str>>,
    pub(crate) color_totals: Vec<u64>,
    pub(crate) ids: Vec<StoredId>,
    pub(crate) id_text: String,
    pub(crate) positions: Vec<Option<[f64; 2]>>,
    pub(crate) regions: Regions,
    /// Other kinds of region, by the names that rules call them.
    pub(crate) other_regions: BTreeMap<String, Regions>,
    pub(crate) attributes: BTreeMap<String, Vec<u64>>,
}

/// The user's name for a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Id<'a> {
    /// Given as an integer.
    Number(i64),
    /// Given as text, which keeps its leading zeros.
    Text(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StoredId {
    Absent,
    Number(i64),
    Text { start: usize, end: usize },
}

impl fmt::Display for Id<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Id::Number(number) => number.fmt(f),
            Id::Text(text) => text.fmt(f),
        }
    }
}

impl Graph {
    /// The most vertices, edges or non-zero counts that a graph may have.
    pub const MAX_ITEMS: usize = 1 << 30;
    /// The most that all sizes, or all counts, may add up to. Sums of a few such totals fit `i64`.
    pub const MAX_TOTAL: u64 = 1 << 60;

    /// Starts an empty graph.
    pub fn builder() -> GraphBuilder {
        GraphBuilder::default()
    }

    /// The paper's setting: each vertex has one colour and size 1.
    pub fn from_colors(
        colors: impl IntoIterator<Item = impl AsRef<str>>,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Graph, ModelError> {
        let mut builder = Graph::builder();
        for color in colors {
            builder.add_unit_vertex(color.as_ref());
        }
        for (u, v) in edges {
            builder.add_edge(u, v);
        }
        builder.build()
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.sizes.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.neighbors.len() / 2
    }

    /// The neighbours of `v`, ascending.
    #[inline]
    pub fn neighbors(
        &self,
        v: usize,
    ) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone + '_ {
        self.neighbors[span(&self.neighbor_ends, v)].iter().map(|&w| w as usize)
    }

    /// The number of neighbours of `v`.
    #[inline]
    pub fn degree(&self, v: usize) -> usize {
        span(&self.neighbor_ends, v).len()
    }

    /// Whether `u` and `v` are neighbours.
    pub fn has_edge(&self, u: usize, v: usize) -> bool {
        let near = &self.neighbors[span(&self.neighbor_ends, u)];
        near.binary_search_by(|&w| (w as usize).cmp(&v)).is_ok()
    }

    /// Each edge once, smaller end first, ascending.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.vertex_count())
            .flat_map(|u| self.neighbors(u).filter(move |&v| u < v).map(move |v| (u, v)))
    }

    /// The size (population) of `v`.
    #[inline]
    pub fn size(&self, v: usize) -> u64 {
        self.sizes[v]
    }

    /// The sum of all sizes.
    pub fn total_size(&self) -> u64 {
        self.total_size
    }

    /// The non-zero counts of `v` as (colour, count), by ascending colour.
    #[inline]
    pub fn counts(&self, v: usize) -> impl ExactSizeIterator<Item = (usize, u64)> + Clone + '_ {
        self.counts[span(&self.count_ends, v)].iter().map(|&(color, count)| (color as usize, count))
    }

    /// The colour of `v` if it is a unit vertex: size 1 and a single count of 1.
    #[inline]
    pub fn unit_color(&self, v: usize) -> Option<usize> {
        match self.counts[span(&self.count_ends, v)] {
            [(color, 1)] if self.sizes[v] == 1 => Some(color as usize),
            _ => None,
        }
    }

    /// The number of colours, unused ones included. It can be 0 or 1.
    #[inline]
    pub fn color_count(&self) -> usize {
        self.color_names.len()
    }

    /// The name of a colour.
    pub fn color_name(&self, color: usize) -> &str {
        &self.color_names[color]
    }

    /// The sum of each colour's counts.
    pub fn color_totals(&self) -> &[u64] {
        &self.color_totals
    }

    /// The id that the user gave `v`, if any.
    pub fn given_id(&self, v: usize) -> Option<Id<'_>> {
        match *self.ids.get(v)? {
            StoredId::Absent => None,
            StoredId::Number(number) => Some(Id::Number(number)),
            StoredId::Text { start, end } => Some(Id::Text(&self.id_text[start..end])),
        }
    }

    /// The id of `v`: the one given, or else its number.
    pub fn id(&self, v: usize) -> Id<'_> {
        self.given_id(v).unwrap_or(Id::Number(v as i64))
    }

    /// Where to draw `v`, as `[x, y]`.
    pub fn position(&self, v: usize) -> Option<[f64; 2]> {
        *self.positions.get(v)?
    }

    /// The region of `v`, such as its county.
    #[inline]
    pub fn region(&self, v: usize) -> Option<usize> {
        self.regions.of(v)
    }

    /// The regions of another kind than those of [`region`](Self::region).
    pub fn regions_of_kind(&self, kind: &str) -> Option<&Regions> {
        self.other_regions.get(kind)
    }

    /// The number of regions.
    pub fn region_count(&self) -> usize {
        self.regions.count()
    }

    /// The name of a region.
    pub fn region_name(&self, region: usize) -> &str {
        self.regions.name(region)
    }

    /// A number for each vertex that is neither its size nor a colour's count, such as the members
    /// of a group. [Majorities](crate::Majority) are judged by attributes.
    pub fn attribute(&self, name: &str) -> Option<&[u64]> {
        self.attributes.get(name).map(Vec::as_slice)
    }

    /// `asker` is the rule that an error names.
    pub(crate) fn require_attribute(&self, name: &str, asker: &str) -> Result<&[u64], String> {
        self.attribute(name)
            .ok_or_else(|| format!("{asker} needs the attribute {name:?}, which no vertex has"))
    }

    /// Gives every vertex a value of each attribute, and checks their totals.
    pub(crate) fn finish_attributes(&mut self) -> Result<(), ModelError> {
        for values in self.attributes.values_mut() {
            values.resize(self.sizes.len(), 0);
            let mut total = 0_u64;
            for (vertex, &value) in values.iter().enumerate() {
                total = total.saturating_add(value);
                if total > Graph::MAX_TOTAL {
                    return Err(ModelError::TotalTooLarge { vertex });
                }
            }
        }
        Ok(())
    }

    /// The number of connected components, and the component of each vertex. Components are
    /// numbered in the order of their first vertex.
    pub fn components(&self) -> (usize, Vec<usize>) {
        let mut labels = vec![usize::MAX; self.vertex_count()];
        let mut stack = Vec::new();
        let mut found = 0;
        for start in 0..labels.len() {
            if labels[start] != usize::MAX {
                continue;
            }
            labels[start] = found;
            stack.push(start);
            while let Some(v) = stack.pop() {
                for w in self.neighbors(v) {
                    if labels[w] == usize::MAX {
                        labels[w] = found;
                        stack.push(w);
                    }
                }
            }
            found += 1;
        }
        (found, labels)
    }
}

#[inline]
fn span(ends: &[u32], index: usize) -> std::ops::Range<usize> {
    ends[index] as usize..ends[index + 1] as usize
}

//! Sets of vertices that have to be in one district, or that should mostly be: communities.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{Criteria, Feature, Graph, Percent, Violation};

/// Some vertices with a name. Such sets may overlap.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct VertexSet {
    /// What reports call it.
    pub name: String,
    /// Ascending. A result leaves them out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub vertices: Vec<usize>,
}

impl VertexSet {
    /// The vertices may come in any order, and repeat.
    pub fn new(name: impl Into<String>, vertices: impl IntoIterator<Item = usize>) -> VertexSet {
        VertexSet {
            name: name.into(),
            vertices: BTreeSet::from_iter(vertices).into_iter().collect(),
        }
    }

    /// The sum of its vertices' sizes.
    pub fn size(&self, graph: &Graph) -> u64 {
        self.vertices.iter().map(|&v| graph.size(v)).sum()
    }

    /// Each district that has some of it, with the size of that.
    pub fn pieces(&self, graph: &Graph, assignment: &[usize]) -> BTreeMap<usize, u64> {
        let mut pieces = BTreeMap::new();
        for &v in &self.vertices {
            *pieces.entry(assignment[v]).or_default() += graph.size(v);
        }
        pieces
    }
}

impl Percent {
    /// Whether a district keeps a community, if this is the share that it takes: their common `piece` is
    /// that much of either, and not nothing.
    #[inline]
    pub fn keeps(self, piece: u64, community: u64, district: u64) -> bool {
        piece > 0 && self.excess(piece as i64, community.min(district) as i64) >= 0
    }
}

impl Criteria {
    pub(super) fn validate_sets(&self, graph: &Graph) -> Result<(), String> {
        for sets in [&self.communities, &self.together] {
            let mut names = BTreeSet::new();
            for VertexSet { name, vertices } in sets {
                let exist = vertices.last().is_some_and(|&last| last < graph.vertex_count());
                if !exist || !vertices.is_sorted_by(|a, b| a < b) {
                    return Err(format!(
                        "{name:?} needs some of the graph's vertices, in ascending order"
                    ));
                }
                if !names.insert(name) {
                    return Err(format!("two sets of vertices have the name {name:?}"));
                }
            }
        }
        if self.communities.is_empty() && self.uses(Feature::Communities) {
            return Err("communities are to be kept, but there are none".into());
        }
        Ok(())
    }
}

pub(super) fn judge_together(
    sets: &[VertexSet],
    assignment: &[usize],
    violations: &mut Vec<Violation>,
) {
    for VertexSet { name, vertices } in sets {
        let districts =
            Vec::from_iter(BTreeSet::from_iter(vertices.iter().map(|&v| assignment[v])));
        if districts.len() > 1 {
            violations.push(Violation::NotTogether { name: name.clone(), districts });
        }
    }
}

//! Communities, as sparse columns: each vertex has some of its size in a few.

use fcd_core::{Feature, Instance, Percent};

use super::problem::Problem;

/// For each vertex of a level, pairs of a community and a size. Empty if communities play no part.
#[derive(Default)]
pub(crate) struct Memberships {
    ends: Vec<usize>,
    entries: Vec<(usize, i64)>,
}

#[derive(Clone)]
pub(crate) struct Communities {
    /// Of each as a whole, also in a subproblem.
    pub(crate) sizes: Vec<i64>,
    /// Those that a district outside a subproblem keeps.
    pub(crate) kept_outside: Vec<bool>,
    pub(crate) share: Percent,
    /// The smallest size that any district may have.
    pub(crate) least_size: i64,
}

impl Memberships {
    #[inline]
    pub(crate) fn of(&self, v: usize) -> &[(usize, i64)] {
        &self.entries[v.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[v]]
    }

    /// Adds a vertex that stands for these `members` of a finer level.
    pub(super) fn push_sum(&mut self, finer: &Memberships, members: &[usize]) {
        if finer.ends.is_empty() {
            return;
        }
        let start = self.entries.len();
        for &(community, size) in members.iter().flat_map(|&v| finer.of(v)) {
            match self.entries[start..].iter_mut().find(|entry| entry.0 == community) {
                Some(entry) => entry.1 += size,
                None => self.entries.push((community, size)),
            }
        }
        self.ends.push(self.entries.len());
    }
}

impl Communities {
    /// None of them unless they are limited or sought.
    pub(super) fn new(instance: &Instance) -> (Communities, Memberships) {
        let (graph, criteria) = (instance.graph(), instance.rules().criteria());
        let all = if criteria.uses(Feature::Communities) { &criteria.communities[..] } else { &[] };
        let mut by_vertex = vec![Vec::new(); if all.is_empty() { 0 } else { graph.vertex_count() }];
        for (index, community) in all.iter().enumerate() {
            for &v in community.vertices.iter().filter(|&&v| graph.size(v) > 0) {
                by_vertex[v].push((index, graph.size(v) as i64));
            }
        }
        let mut memberships = Memberships::default();
        for own in by_vertex {
            memberships.entries.extend(own);
            memberships.ends.push(memberships.entries.len());
        }
        let communities = Communities {
            sizes: all.iter().map(|community| community.size(graph) as i64).collect(),
            kept_outside: vec![false; all.len()],
            share: criteria.keep_share,
            least_size: instance.rules().relaxed().min_size().min(graph.total_size()) as i64,
        };
        (communities, memberships)
    }

    /// A district that is too small is judged as if it were not, so that only large communities have to
    /// follow the districts' sizes.
    #[inline]
    pub(crate) fn keeps(&self, community: usize, piece: i64, district_size: i64) -> bool {
        self.share.keeps(
            piece as u64,
            self.sizes[community] as u64,
            district_size.max(self.least_size) as u64,
        )
    }
}

impl Problem {
    /// For each community, whether it is kept outside or by a district that `counts`.
    pub(crate) fn kept(&self, district_of: &[u32], counts: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut kept = self.communities.kept_outside.clone();
        if kept.is_empty() {
            return kept;
        }
        let mut sizes = vec![0; self.k];
        let mut pieces = vec![0; kept.len() * self.k];
        for (v, &district) in district_of.iter().enumerate() {
            sizes[district as usize] += self.level.size(v);
            for &(community, size) in self.level.memberships.of(v) {
                pieces[community * self.k + district as usize] += size;
            }
        }
        for (community, pieces) in pieces.chunks(self.k).enumerate() {
            let keeps = |district: usize| {
                self.communities.keeps(community, pieces[district], sizes[district])
            };
            kept[community] |= (0..self.k).any(|district| keeps(district) && counts(district));
        }
        kept
    }
}

//! Merges vertices that must stay together, and carries plans back.

use std::collections::BTreeMap;

use crate::toolkit::Limits;
use crate::{Graph, Percent};

/// A graph in which connected groups of vertices have become single weighted vertices.
#[derive(Clone, Debug)]
pub struct Folded {
    graph: Graph,
    group_of: Vec<usize>,
    /// For each group, the vertex that the others were folded into. Empty for given groups.
    hosts: Vec<usize>,
    /// Those others, in the order of their folding.
    leaves: Vec<usize>,
}

impl Folded {
    /// Folds, over and over, each leaf that is no valid district by itself into its neighbour.
    /// Under these limits or a tighter margin, the plans of both graphs correspond one to one.
    /// `None` if there is no such leaf.
    ///
    /// Only sizes and margins in counts play a part. No other criterion carries over.
    pub fn leaves(graph: &Graph, limits: Limits) -> Option<Folded> {
        let limits = Limits { max_margin_percent: Percent::WHOLE, ..limits };
        let n = graph.vertex_count();
        let stuck = |&v: &usize| graph.degree(v) == 1 && !limits.admits_alone(graph, v);
        let mut leaves: Vec<usize> = (0..n).filter(stuck).collect();
        if leaves.is_empty() {
            return None;
        }
        let mut degrees: Vec<usize> = (0..n).map(|v| graph.degree(v)).collect();
        let mut gathered: Vec<Option<Box<Weight>>> = (0..n).map(|_| None).collect();
        let mut folds = Vec::new();
        while let Some(leaf) = leaves.pop() {
            if degrees[leaf] != 1 {
                continue;
            }
            let host = graph.neighbors(leaf).find(|&w| degrees[w] > 0)?;
            degrees[leaf] = 0;
            degrees[host] -= 1;
            folds.push((leaf, host));
            let carried = gathered[leaf].take();
            let weight = gathered[host].get_or_insert_with(|| Weight::of(graph, host));
            match carried {
                Some(carried) => weight.absorb(*carried),
                None => weight.add(graph.size(leaf), graph.counts(leaf)),
            }
            if degrees[host] == 1 && !weight.is_valid(limits) {
                leaves.push(host);
            }
        }
        let mut group_of = vec![0; n];
        for &(leaf, _) in &folds {
            group_of[leaf] = usize::MAX;
        }
        let hosts: Vec<usize> = (0..n).filter(|&v| group_of[v] == 0).collect();
        for (group, &host) in hosts.iter().enumerate() {
            group_of[host] = group;
        }
        for &(leaf, host) in folds.iter().rev() {
            group_of[leaf] = group_of[host];
        }
        let leaves = folds.into_iter().map(|(leaf, _)| leaf).collect();
        Some(Folded { hosts, leaves, ..Folded::groups(graph, group_of) })
    }

    /// Contracts the given groups, which should be connected and numbered from 0 without gaps.
    /// Each takes the id of its vertex with the most neighbours.
    ///
    /// # Panics
    /// If `group_of` does not have one entry per vertex.
    pub fn groups(graph: &Graph, group_of: Vec<usize>) -> Folded {
        assert_eq!(group_of.len(), graph.vertex_count(), "one group per vertex");
        Folded {
            graph: graph.contracted(&group_of),
            group_of,
            hosts: Vec::new(),
            leaves: Vec::new(),
        }
    }

    /// The smaller graph, with the same colours.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The vertex of the smaller graph that holds `v`.
    pub fn group_of(&self, v: usize) -> usize {
        self.group_of[v]
    }

    /// The vertex that a group's [leaves](Self::leaves) were folded into.
    pub fn host(&self, group: usize) -> Option<usize> {
        self.hosts.get(group).copied()
    }

    /// The folding of the [leaves](Self::leaves), for a certificate.
    pub fn step(&self) -> fcd_certify::Step {
        fcd_certify::Step::Fold(self.leaves.clone())
    }

    /// Turns an assignment of the smaller graph into one of the original.
    pub fn unfold(&self, assignment: &[usize]) -> Vec<usize> {
        self.group_of.iter().map(|&group| assignment[group]).collect()
    }
}

struct Weight {
    size: u64,
    counts: BTreeMap<usize, u64>,
    /// Kept up to date, since rescanning the colours at every fold would be quadratic.
    top_two: [(u64, usize); 2],
}

impl Weight {
    fn of(graph: &Graph, v: usize) -> Box<Weight> {
        let mut weight = Weight { size: 0, counts: BTreeMap::new(), top_two: [(0, usize::MAX); 2] };
        weight.add(graph.size(v), graph.counts(v));
        Box::new(weight)
    }

    fn add(&mut self, size: u64, counts: impl Iterator<Item = (usize, u64)>) {
        self.size += size;
        for (color, count) in counts {
            let total = self.counts.entry(color).or_insert(0);
            *total += count;
            let rank = usize::from(self.top_two[0].1 != color);
            if *total > self.top_two[rank].0 {
                self.top_two[rank] = (*total, color);
                self.top_two.sort_unstable_by(|a, b| b.cmp(a));
            }
        }
    }

    fn absorb(&mut self, mut other: Weight) {
        if other.counts.len() > self.counts.len() {
            std::mem::swap(self, &mut other);
        }
        self.add(other.size, other.counts.into_iter());
    }

    fn is_valid(&self, limits: Limits) -> bool {
        limits.admits(self.size, self.top_two.map(|(count, _)| count))
    }
}

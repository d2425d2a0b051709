//! The graph as bitsets, heaviest vertex first.

use std::cmp::Reverse;
use std::collections::VecDeque;

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};

use super::set::Set;
use crate::knapsack::Knapsack;
use crate::parts::Part;

/// Beyond this many colours, a knapsack for each pair would cost more than it prunes.
const MOST_PAIRED_COLORS: usize = 6;
/// A graph this small is done before the knapsacks are sorted.
const FEWEST_PAIRED_VERTICES: usize = 7;
/// A vertex's place and size, and the head of its list of counts with what the allocator adds.
const BYTES_PER_VERTEX: usize = 96;

pub(super) struct Board<const WORDS: usize> {
    /// About what it takes.
    pub(super) bytes: usize,
    /// The graph's vertex at each place.
    pub(super) originals: Vec<usize>,
    near: Vec<Set<WORDS>>,
    /// Descending.
    sizes: Vec<u64>,
    counts: Vec<Vec<(usize, u64)>>,
    pub(super) colors: usize,
    /// At `first * colors + second`, what reduces the first colour's lead over the second. On the
    /// diagonal, what raises a colour's lead over all others together. May be empty.
    knapsacks: Vec<Knapsack>,
}

impl<const WORDS: usize> Board<WORDS> {
    pub(super) fn new(graph: &Graph, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        let n = graph.vertex_count();
        let colors = graph.color_count().max(2);
        let paired = colors <= MOST_PAIRED_COLORS && n >= FEWEST_PAIRED_VERTICES;
        let knapsacks = if paired { colors * colors } else { 0 };
        let entries: usize = (0..n).map(|v| graph.counts(v).len()).sum();
        let per_vertex =
            size_of::<Set<WORDS>>() + BYTES_PER_VERTEX + knapsacks * Knapsack::ITEM_BYTES;
        let bytes = n * per_vertex + entries * size_of::<(usize, u64)>();
        meter.check_memory(bytes)?;
        meter.tick(300 * n as u64)?;
        let mut originals = sweep(graph);
        originals.sort_by_key(|&v| Reverse(graph.size(v)));
        let mut places = vec![0; originals.len()];
        for (place, &v) in originals.iter().enumerate() {
            places[v] = place;
        }
        let near_of =
            |&v: &usize| graph.neighbors(v).fold(Set::EMPTY, |set, w| set | Set::single(places[w]));
        let knapsack = |index: usize| {
            let (first, second) = (index / colors, index % colors);
            let worth = |color: usize| match (color == first, color == second) {
                (_, true) => 1,
                (true, false) => -1,
                (false, false) => -i64::from(first == second),
            };
            Knapsack::new(graph, originals.iter().copied(), worth)
        };
        Ok(Board {
            bytes,
            near: originals.iter().map(near_of).collect(),
            sizes: originals.iter().map(|&v| graph.size(v)).collect(),
            counts: originals.iter().map(|&v| graph.counts(v).collect()).collect(),
            knapsacks: (0..knapsacks).map(knapsack).collect(),
            colors,
            originals,
        })
    }

    pub(super) fn all(&self) -> Set<WORDS> {
        Set::below(self.sizes.len())
    }

    #[inline]
    pub(super) fn larger_than(&self, size: u64) -> Set<WORDS> {
        Set::below(self.sizes.partition_point(|&own| own > size))
    }

    #[inline]
    pub(super) fn size(&self, set: Set<WORDS>) -> u64 {
        set.members().map(|v| self.sizes[v]).sum()
    }

    #[inline]
    pub(super) fn neighbors(&self, set: Set<WORDS>) -> Set<WORDS> {
        set.members().fold(Set::EMPTY, |near, v| near | self.near[v])
    }

    /// The number of edges between two disjoint sets.
    pub(super) fn edges_between(&self, a: Set<WORDS>, b: Set<WORDS>) -> usize {
        a.members().map(|v| (self.near[v] & b).len()).sum()
    }

    /// The vertex to start the next district at: in the smallest piece, where a dead end shows soonest.
    pub(super) fn first_of_smallest_piece(&self, left: Set<WORDS>) -> Option<usize> {
        self.components(left).min_by_key(Set::len)?.first()
    }

    /// What `start` reaches inside `within`, which holds it.
    #[inline]
    pub(super) fn flood(&self, start: Set<WORDS>, within: Set<WORDS>) -> Set<WORDS> {
        let mut reached = start;
        let mut fresh = start;
        while !fresh.is_empty() {
            fresh = (self.neighbors(fresh) & within) - reached;
            reached = reached | fresh;
        }
        reached
    }

    #[inline]
    pub(super) fn components(&self, mut set: Set<WORDS>) -> impl Iterator<Item = Set<WORDS>> {
        std::iter::from_fn(move || {
            let component = self.flood(Set::single(set.first()?), set);
            set = set - component;
            Some(component)
        })
    }

    /// The totals of a set. Its counts are left in `tally`.
    #[inline]
    pub(super) fn part(&self, set: Set<WORDS>, tally: &mut [u64]) -> Part {
        tally.fill(0);
        let mut size = 0;
        for v in set.members() {
            size += self.sizes[v];
            for &(color, count) in &self.counts[v] {
                tally[color] += count;
            }
        }
        Part::new(set.len(), size, tally.iter().copied())
    }

    /// The most that vertices `among` a set, of total size `room`, are worth in one of the knapsacks.
    #[inline]
    pub(super) fn most_worth(
        &self,
        (first, second): (usize, usize),
        among: Set<WORDS>,
        room: u64,
    ) -> u64 {
        let knapsack = self.knapsacks.get(first * self.colors + second);
        knapsack
            .map_or(Graph::MAX_TOTAL, |knapsack| knapsack.most(room, |place| among.contains(place)))
    }
}

/// Breadth first from a vertex of least degree. Districts then peel off one end, and what they leave
/// behind repeats often.
fn sweep(graph: &Graph) -> Vec<usize> {
    let mut starts: Vec<usize> = (0..graph.vertex_count()).collect();
    starts.sort_by_key(|&v| graph.degree(v));
    let mut seen = vec![false; starts.len()];
    let mut order = Vec::with_capacity(starts.len());
    let mut queue = VecDeque::new();
    for start in starts {
        queue.push_back(start);
        while let Some(v) = queue.pop_front() {
            if !std::mem::replace(&mut seen[v], true) {
                order.push(v);
                queue.extend(graph.neighbors(v).filter(|&w| !seen[w]));
            }
        }
    }
    order
}

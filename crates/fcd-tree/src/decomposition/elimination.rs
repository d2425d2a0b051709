//! Decompositions from greedy elimination orders.
//!
//! The min-degree and min-fill heuristics. At width w a vertex adds O(w²) edges, and min-fill
//! spends O(w²) edge tests on each score that this may have changed. The bags take O(n w) space.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};
use rustc_hash::FxHashSet;

use super::Decomposition;

/// Which vertex goes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Greed {
    /// One with the fewest neighbours.
    Degree,
    /// One whose neighbours lack the fewest edges among them.
    Fill,
}

/// Removes one vertex at a time and makes its neighbours a clique. `shuffle` varies how ties are
/// broken. `None` if the width would pass `max_width`.
pub(crate) fn eliminate(
    graph: &Graph,
    greed: Greed,
    shuffle: u64,
    max_width: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Decomposition>, Stop> {
    let n = graph.vertex_count();
    let base_bytes = 150 * n + 40 * graph.edge_count();
    meter.check_memory(base_bytes)?;
    meter.tick(60 * n as u64)?;
    let mut filled = Filled {
        graph,
        near: (0..n).map(|v| graph.neighbors(v).collect()).collect(),
        degrees: (0..n).map(|v| graph.degree(v)).collect(),
        added: FxHashSet::default(),
        position: vec![PRESENT; n],
    };
    let tie = |v: usize| (v as u64 + 1).wrapping_mul(shuffle.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let mut scores = vec![None; n];
    let mut queue = BinaryHeap::with_capacity(n);
    let mut stale: Vec<usize> = (0..n).collect();
    let mut decomposition = Decomposition::default();
    for position in 0..n {
        for v in stale.drain(..) {
            let score = filled.score(v, greed, max_width, meter)?;
            if std::mem::replace(&mut scores[v], score) != score {
                queue.extend(score.map(|score| Reverse((score, tie(v), v))));
            }
        }
        let current = |&Reverse((score, _, v)): &Reverse<(usize, u64, usize)>| {
            (filled.position[v] == PRESENT && scores[v] == Some(score)).then_some(v)
        };
        let Some(v) = std::iter::from_fn(|| queue.pop()).find_map(|entry| current(&entry)) else {
            return Ok(None);
        };
        let bag = filled.neighbors(v).to_vec();
        let entries = filled.added.len() + decomposition.members.len() + bag.len().pow(2);
        meter.check_memory(base_bytes + 64 * (entries + queue.len()))?;
        meter.tick(150 + 15 * bag.len().pow(2) as u64)?;
        filled.position[v] = position;
        for (index, &a) in bag.iter().enumerate() {
            filled.degrees[a] -= 1;
            for &b in &bag[..index] {
                if filled.connect(a, b) && greed == Greed::Fill {
                    let fewer = if filled.degrees[a] < filled.degrees[b] { [a, b] } else { [b, a] };
                    let near = filled.neighbors(fewer[0]).to_vec();
                    meter.tick(15 * near.len() as u64)?;
                    stale.extend(near.into_iter().filter(|&w| filled.has_edge(w, fewer[1])));
                }
            }
        }
        stale.extend(&bag);
        stale.sort_unstable();
        stale.dedup();
        decomposition.push(bag.into_iter().chain([v]), position);
    }
    for index in 0..n {
        let later = decomposition.bag(index).iter().map(|&v| filled.position[v]);
        decomposition.parents[index] = later.filter(|&at| at > index).min().unwrap_or(index);
    }
    Ok(Some(decomposition))
}

const PRESENT: usize = usize::MAX;

/// The graph with the edges added so far.
struct Filled<'a> {
    graph: &'a Graph,
    /// Removed vertices are only dropped when a list is read, since hubs have long ones.
    near: Vec<Vec<usize>>,
    degrees: Vec<usize>,
    added: FxHashSet<(usize, usize)>,
    position: Vec<usize>,
}

impl Filled<'_> {
    fn neighbors(&mut self, v: usize) -> &[usize] {
        self.near[v].retain(|&w| self.position[w] == PRESENT);
        &self.near[v]
    }

    fn has_edge(&self, a: usize, b: usize) -> bool {
        self.graph.has_edge(a, b) || self.added.contains(&(a.min(b), a.max(b)))
    }

    /// True if the edge is new.
    fn connect(&mut self, a: usize, b: usize) -> bool {
        let new = !self.graph.has_edge(a, b) && self.added.insert((a.min(b), a.max(b)));
        if new {
            for (from, to) in [(a, b), (b, a)] {
                self.near[from].push(to);
                self.degrees[from] += 1;
            }
        }
        new
    }

    /// `None` for a vertex with too many neighbours to go now.
    fn score(
        &mut self,
        v: usize,
        greed: Greed,
        max_width: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<usize>, Stop> {
        let degree = self.degrees[v];
        if degree > max_width || greed == Greed::Degree {
            return meter.tick(30).map(|()| (degree <= max_width).then_some(degree));
        }
        meter.tick(30 + 6 * degree.pow(2) as u64)?;
        self.neighbors(v);
        let near = &self.near[v];
        let missing = |(index, &a): (usize, &usize)| {
            near[..index].iter().filter(|&&b| !self.has_edge(a, b)).count()
        };
        Ok(Some(near.iter().enumerate().map(missing).sum()))
    }
}

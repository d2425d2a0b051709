//! Each vertex's district and each district's boundary, and the one way to change them.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::Rng;
use crate::network::{Edge, NONE, Network};
use crate::tally::Tally;

/// Two districts that touch.
pub(crate) type Pair = [u32; 2];

/// New districts for a pair.
pub(crate) struct Proposal<'a> {
    pub(crate) pair: Pair,
    /// For each of the two, the vertices that leave it for the other.
    pub(crate) leavers: &'a [Vec<u32>; 2],
    /// The number that both have together.
    pub(crate) vertices: usize,
    /// Whether the move draws a second edge [beside](Partition::draw_beside) the first.
    pub(crate) draws_beside: bool,
    /// The Metropolis-Hastings ratio, but for the drawing of those edges.
    pub(crate) ratio: f64,
}

#[derive(Clone)]
pub(crate) struct Partition {
    labels: Vec<u32>,
    /// For each district its cut edges, with the end inside it first.
    boundaries: Vec<Vec<Edge>>,
    /// Those of the pair in hand, if the proposal is accepted.
    proposed: [Vec<Edge>; 2],
    /// Twice the cut edges.
    boundary_total: usize,
    tally: Option<Tally>,
    /// Whether each district has ever lost or gained a vertex.
    has_changed: Vec<bool>,
    /// For the test that shows that the tests of the law would miss the ratio.
    #[cfg(test)]
    pub(crate) accepts_all: bool,
}

impl Partition {
    pub(crate) fn new(network: &Network, assignment: &[usize]) -> Partition {
        let mut boundaries = vec![Vec::new(); network.k()];
        for &[u, v] in &network.edges {
            let (first, second) = (assignment[u as usize], assignment[v as usize]);
            if first != second {
                boundaries[first].push([u, v]);
                boundaries[second].push([v, u]);
            }
        }
        Partition {
            labels: assignment.iter().map(|&district| district as u32).collect(),
            boundary_total: boundaries.iter().map(Vec::len).sum(),
            boundaries,
            proposed: Default::default(),
            tally: Tally::new(&network.instance, assignment),
            has_changed: vec![false; network.k()],
            #[cfg(test)]
            accepts_all: false,
        }
    }

    #[inline]
    pub(crate) fn label(&self, v: u32) -> u32 {
        self.labels[v as usize]
    }

    pub(crate) fn assignment(&self) -> Vec<usize> {
        self.labels.iter().map(|&district| district as usize).collect()
    }

    /// The districts that have a neighbour, and yet are as they were at the start.
    pub(crate) fn unchanged(&self) -> usize {
        let districts = self.boundaries.iter().zip(&self.has_changed);
        districts.filter(|&(boundary, &has_changed)| !boundary.is_empty() && !has_changed).count()
    }

    /// Draws a district, and then one of its cut edges.
    #[inline]
    pub(crate) fn draw_cut_edge(&self, rng: &mut Rng) -> Option<Edge> {
        self.boundaries.choose(rng)?.choose(rng).copied()
    }

    /// Draws any edge of the border that this one is on.
    #[inline]
    pub(crate) fn draw_beside(&self, [inside, outside]: Edge, rng: &mut Rng) -> Edge {
        let boundary = &self.boundaries[self.label(inside) as usize];
        loop {
            let edge = boundary[rng.random_range(..boundary.len())];
            if self.label(edge[1]) == self.label(outside) {
                return edge;
            }
        }
    }

    /// Whether rules beyond size reject moves.
    pub(crate) fn has_rules(&self) -> bool {
        self.tally.as_ref().is_some_and(|tally| !tally.is_lenient)
    }

    /// From now on, moves may break the rules on sums and counts of districts.
    pub(crate) fn relax(&mut self) {
        if let Some(tally) = &mut self.tally {
            tally.is_lenient = true;
        }
    }

    #[inline]
    pub(crate) fn keeps_rules(&self) -> bool {
        self.tally.as_ref().is_none_or(|tally| tally.is_kept)
    }

    /// In proportion to that of drawing a given edge between the pair, and perhaps one beside it.
    fn chance(&self, pair: Pair, boundaries: [&Vec<Edge>; 2], draws_beside: bool) -> f64 {
        let of_first = 1.0 / boundaries[0].len() as f64 + 1.0 / boundaries[1].len() as f64;
        let border = || boundaries[0].iter().filter(|edge| self.label(edge[1]) == pair[1]).count();
        if draws_beside { of_first / border() as f64 } else { of_first }
    }

    /// Puts a proposal to the Metropolis-Hastings test and to the rules, and says whether it is made.
    pub(crate) fn decide(
        &mut self,
        network: &Network,
        proposal: &Proposal<'_>,
        rng: &mut Rng,
    ) -> bool {
        let Proposal { pair, leavers, vertices, draws_beside, ratio } = *proposal;
        let present = pair.map(|district| &self.boundaries[district as usize]);
        let before = present[0].len() + present[1].len();
        let chance = self.chance(pair, present, draws_beside);
        self.move_and_find_boundaries(network, pair, leavers);
        let chance_back = self.chance(pair, self.proposed.each_ref(), draws_beside);
        let is_accepted = rng.random::<f64>() < ratio * chance_back / chance;
        #[cfg(test)]
        let is_accepted = is_accepted || self.accepts_all;
        let total = self.boundary_total + self.proposed[0].len() + self.proposed[1].len() - before;
        let keeps_rules =
            |tally: &mut Tally| tally.admit(&network.instance, pair, leavers, total / 2);
        if !is_accepted || !self.tally.as_mut().is_none_or(keeps_rules) {
            self.relabel(leavers, pair);
            return false;
        }
        self.boundary_total = total;
        // If none leaves or all do, so that only the labels are swapped, the border stays.
        let is_change = (1..vertices).contains(&(leavers[0].len() + leavers[1].len()));
        for (district, boundary) in pair.into_iter().zip(&mut self.proposed) {
            std::mem::swap(&mut self.boundaries[district as usize], boundary);
            self.has_changed[district as usize] |= is_change;
        }
        true
    }

    fn move_and_find_boundaries(&mut self, network: &Network, pair: Pair, leavers: &[Vec<u32>; 2]) {
        for boundary in &mut self.proposed {
            boundary.clear();
        }
        // A new cut edge joins a vertex that leaves a district to one that stays in it.
        self.relabel(leavers, [NONE; 2]);
        for side in 0..2 {
            for &v in &leavers[side] {
                for block in network.neighbors(v) {
                    let mut stayers = 0_u32;
                    for (at, &w) in block.iter().enumerate() {
                        stayers |= u32::from(self.labels[w as usize] == pair[side]) << at;
                    }
                    while stayers != 0 {
                        let w = block[stayers.trailing_zeros() as usize];
                        stayers &= stayers - 1;
                        self.proposed[side].push([w, v]);
                        self.proposed[1 - side].push([v, w]);
                    }
                }
            }
        }
        self.relabel(leavers, [pair[1], pair[0]]);
        for district in pair {
            for &edge in &self.boundaries[district as usize] {
                let [inside, outside] = edge.map(|v| self.labels[v as usize]);
                if inside != outside {
                    self.proposed[usize::from(inside == pair[1])].push(edge);
                }
            }
        }
    }

    fn relabel(&mut self, lists: &[Vec<u32>; 2], labels: [u32; 2]) {
        for (vertices, label) in lists.iter().zip(labels) {
            for &v in vertices {
                self.labels[v as usize] = label;
            }
        }
    }
}

/// For each district of the pair, the sizes that it can take of their `total` if the other takes the rest.
#[inline]
pub(crate) fn legal_sizes(network: &Network, pair: Pair, total: u64) -> [RangeInclusive<u64>; 2] {
    let limits = pair.map(|it| network.instance.rules().size_range(it as usize).into_inner());
    [0, 1].map(|side| {
        let ((min, max), (other_min, other_max)) = (limits[side], limits[1 - side]);
        min.max(total.saturating_sub(other_max))..=max.min(total - other_min)
    })
}

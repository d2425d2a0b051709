//! The two-tree move. Two edges between two districts close a cycle with their trees, and dropping two
//! edges of it leaves two trees again.

use std::ops::Range;

use rand::RngExt;

use crate::Rng;
use crate::forest::{Forest, Mass};
use crate::network::{Edge, Network};
use crate::partition::{Pair, Partition, Proposal, legal_sizes};

/// A move of less than this share of the pair's vertices is made only in proportion to its share. The way
/// back moves as many, so the law is kept. Four in five moves are tiny, and cost more than they mix, but
/// further rules may allow no others.
const LARGE_MOVE: f64 = 0.25;

/// The ways to cut the cycle that give the vertices `start..end` to one district, for several ends.
#[derive(Clone)]
struct Cuts {
    start: usize,
    ends: Range<usize>,
    /// Which of the pair gets them.
    side: usize,
    /// The odds of all that are listed before them.
    odds_before: f64,
}

/// Buffers that outlive a move, so that it allocates nothing.
#[derive(Clone, Default)]
pub(crate) struct Cycle {
    /// The path in the first district, and then that in the second.
    vertices: Vec<u32>,
    /// Where the second begins.
    middle: usize,
    /// For each place: the mass that hangs on the vertices before it.
    masses: Vec<Mass>,
    /// For each place: the resistance of the edges that lead into the vertices before it.
    resistances: Vec<f64>,
    cuts: Vec<Cuts>,
    leavers: [Vec<u32>; 2],
}

impl Cycle {
    pub(crate) fn step(
        &mut self,
        network: &Network,
        forest: &mut Forest,
        partition: &mut Partition,
        rng: &mut Rng,
    ) {
        let Some(first) = partition.draw_cut_edge(rng) else { return };
        let second = partition.draw_beside(first, rng);
        if second == first {
            return;
        }
        let pair = first.map(|v| partition.label(v));
        let tops = self.trace(network, forest, first, second);
        let odds = self.list_cuts(network, pair);
        let (arc, mut side) = self.cut_at(rng.random::<f64>() * odds);

        let vertices = self.masses[self.vertices.len()].vertices as usize;
        let mut moved = self.moved_by(&arc, side);
        if !network.is_labelled && 2 * moved > vertices {
            // Either way round is the same plan, so take the one with less to relabel.
            (side, moved) = (1 - side, vertices - moved);
        }
        let worthwhile = if partition.has_rules() { 0.0 } else { LARGE_MOVE * vertices as f64 };
        if moved as f64 <= rng.random::<f64>() * worthwhile {
            return;
        }
        for top in tops {
            forest.reroot(top);
        }
        for (&v, masses) in self.vertices.iter().zip(self.masses.windows(2)) {
            forest.detach(v, masses[1] - masses[0]);
        }
        self.list_leavers(network, forest, &arc, side);
        let proposal =
            Proposal { pair, leavers: &self.leavers, vertices, draws_beside: true, ratio: 1.0 };
        let arc = if partition.decide(network, &proposal, rng) { arc } else { 0..self.middle };
        self.vertices.rotate_left(arc.start);
        forest.link(&self.vertices[..arc.len()]);
        forest.link(&self.vertices[arc.len()..]);
    }

    /// Finds the cycle through two edges of one border, and returns the top of each tree's part.
    fn trace(
        &mut self,
        network: &Network,
        forest: &mut Forest,
        first: Edge,
        second: Edge,
    ) -> [u32; 2] {
        let Cycle { vertices, middle, masses, resistances, .. } = self;
        vertices.clear();
        masses.clear();
        masses.push(Mass::default());
        let first_top = forest.add_path([second[0], first[0]], vertices, masses);
        *middle = vertices.len();
        let second_top = forest.add_path([first[1], second[1]], vertices, masses);
        if network.is_weighted() {
            let (mut sum, mut previous) = (0.0, second[1]);
            resistances.clear();
            resistances.push(sum);
            resistances.extend(vertices.iter().map(|&v| {
                sum += network.resistance(std::mem::replace(&mut previous, v), v);
                sum
            }));
        } else {
            resistances.extend((resistances.len()..masses.len()).map(|edges| edges as f64));
        }
        [first_top, second_top]
    }

    /// Lists every legal cut, and returns the sum of their odds. Those are in proportion to the weight of
    /// the forest that each leaves. The present cut is one of them.
    fn list_cuts(&mut self, network: &Network, pair: Pair) -> f64 {
        let length = self.vertices.len();
        let masses = &self.masses[..length];
        let legal = legal_sizes(network, pair, self.masses[length].size);
        self.cuts.clear();
        let mut odds = 0.0;
        for side in 0..if network.is_labelled { 2 } else { 1 } {
            let (min, max) = legal[side].clone().into_inner();
            let (mut low, mut high) = (0, 0);
            for (start, before) in masses.iter().enumerate() {
                low = low.max(start + 1);
                while masses.get(low).is_some_and(|it| it.size - before.size < min) {
                    low += 1;
                }
                if low == length {
                    break;
                }
                high = high.max(low);
                while masses.get(high).is_some_and(|it| it.size - before.size <= max) {
                    high += 1;
                }
                if low < high {
                    self.cuts.push(Cuts { start, ends: low..high, side, odds_before: odds });
                    odds +=
                        self.resistance_into(start..start + 1) * self.resistance_into(low..high);
                }
            }
        }
        odds
    }

    fn resistance_into(&self, places: Range<usize>) -> f64 {
        self.resistances[places.end] - self.resistances[places.start]
    }

    /// The cut that covers a point, if all are laid end to end by their odds.
    fn cut_at(&self, point: f64) -> (Range<usize>, usize) {
        let Cuts { start, ref ends, side, odds_before } =
            self.cuts[self.cuts[1..].partition_point(|it| it.odds_before <= point)];
        let point = self.resistances[ends.start]
            + (point - odds_before) / self.resistance_into(start..start + 1);
        let skipped = self.resistances[ends.start + 1..ends.end].partition_point(|&it| it <= point);
        (start..ends.start + skipped, side)
    }

    /// The number of vertices that change their district if this side gets the arc.
    fn moved_by(&self, arc: &Range<usize>, side: usize) -> usize {
        let before = |place: usize| self.masses[place].vertices as usize;
        let shared = before(arc.end.min(self.middle)) - before(arc.start.min(self.middle));
        let differing = before(self.middle) + before(arc.end) - before(arc.start) - 2 * shared;
        if side == 0 { differing } else { before(self.vertices.len()) - differing }
    }

    /// The cycle's vertices have to be detached.
    fn list_leavers(
        &mut self,
        network: &Network,
        forest: &Forest,
        arc: &Range<usize>,
        side: usize,
    ) {
        let parts = [0..self.middle, self.middle..self.vertices.len()];
        for (own, (leavers, places)) in self.leavers.iter_mut().zip(parts).enumerate() {
            leavers.clear();
            let leaving = places.filter(|at| arc.contains(at) != (side == own));
            leavers.extend(leaving.map(|at| self.vertices[at]));
            forest.add_descendants(network, leavers);
        }
    }
}

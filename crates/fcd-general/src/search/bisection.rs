//! Cuts a connected set of vertices into two connected parts, which share one region at most.
//!
//! The cut is an edge of a random spanning tree that joins up each region before it leaves it. That
//! tree is drawn in two stages: an outer one on the regions' pieces, and then inner ones in the one
//! piece where the cut falls. After one pass over the set, a try thus costs much less than another.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use fcd_core::RegionKind;
use rand::RngExt;

use super::account::Rng;
use super::model::{Level, NONE, WeightTable, Weights};
use super::settings::recombination::INNER_TREES;
use super::spanning::{Branch, Edge, Tree};

/// Connected vertices of one region.
struct Piece {
    /// Among the members, and among the inner edges.
    places: Range<usize>,
    edges: Range<usize>,
}

/// What a part should be like.
pub(super) struct Wanted<F> {
    pub(super) sizes: RangeInclusive<i64>,
    /// Rates a part by its totals, and by whether it splits a region. Smaller is better.
    pub(super) rate: F,
    /// The rating to beat, which falls as parts are found.
    pub(super) to_beat: f64,
}

pub(super) struct Bisection<'a> {
    level: &'a Level,
    /// The set, piece by piece.
    members: Vec<usize>,
    /// For each vertex of the level, its place among the members.
    place_of: Vec<u32>,
    /// For each member: its piece, and whether it is in the best part found.
    piece_of: Vec<u32>,
    is_in_part: Vec<bool>,
    pieces: Vec<Piece>,
    piece_totals: WeightTable,
    /// Between members, numbered within their piece.
    inner_edges: Vec<Edge>,
    /// Between pieces. The id of each is its place in `crossings`, which has the two members.
    outer_edges: Vec<Edge>,
    crossings: Vec<[u32; 2]>,
    outer: Tree,
    inner: Tree,
    /// For each member of the piece being cut: its weights, and those that hang on it.
    loads: WeightTable,
    sums: Sums,
    /// Work done since it was last taken.
    pub(super) steps: u64,
}

impl<'a> Bisection<'a> {
    pub(super) fn new(level: &'a Level) -> Bisection<'a> {
        Bisection {
            level,
            members: Vec::new(),
            place_of: vec![NONE; level.len()],
            piece_of: Vec::new(),
            is_in_part: Vec::new(),
            pieces: Vec::new(),
            piece_totals: level.sums(0),
            inner_edges: Vec::new(),
            outer_edges: Vec::new(),
            crossings: Vec::new(),
            outer: Tree::default(),
            inner: Tree::default(),
            loads: level.sums(0),
            sums: Sums { whole: level.sums(1), below: level.sums(0), rest: level.sums(1) },
            steps: 0,
        }
    }

    /// Takes up the vertices that `first` reaches through those that the set `contains`. Trees
    /// take the edges between regions by ascending `reluctance`.
    pub(super) fn load(
        &mut self,
        first: usize,
        contains: impl Fn(usize) -> bool,
        reluctance: impl Fn(usize, usize) -> u32,
    ) {
        for v in self.members.drain(..) {
            self.place_of[v] = NONE;
        }
        self.piece_of.clear();
        self.pieces.clear();
        self.piece_totals.remove_rows();
        self.inner_edges.clear();
        self.outer_edges.clear();
        self.crossings.clear();
        let mut waiting = vec![first];
        while let Some(v) = waiting.pop() {
            if self.place_of[v] == NONE {
                self.load_piece(v, &contains, &reluctance, &mut waiting);
            }
        }
        self.outer_edges.sort_by_key(|edge| edge.tier);
        self.sums.whole.clear();
        for piece in 0..self.pieces.len() {
            self.sums.whole.add(0, self.piece_totals.get(piece), 1);
        }
        self.steps += (200 + 12 * (self.members.len() + self.inner_edges.len())) as u64;
    }

    /// Adds the piece around `first`, and puts its neighbours in later pieces on the `waiting` list.
    fn load_piece(
        &mut self,
        first: usize,
        contains: impl Fn(usize) -> bool,
        reluctance: impl Fn(usize, usize) -> u32,
        waiting: &mut Vec<usize>,
    ) {
        let level = self.level;
        let piece = self.pieces.len();
        let start = self.members.len();
        let first_edge = self.inner_edges.len();
        self.piece_totals.push_row(level.weights(first));
        self.enter(first, piece);
        let mut place = start;
        while let Some(&v) = self.members.get(place) {
            for w in level.neighbors(v).filter(|&w| contains(w)) {
                let (leaves, tier) = level.crossing(v, w);
                if leaves && self.place_of[w] == NONE {
                    waiting.push(w);
                } else if leaves {
                    let other = self.place_of[w];
                    self.outer_edges.push(Edge {
                        ends: [piece as u32, self.piece_of[other as usize]],
                        tier: reluctance(v, w) << RegionKind::MOST | tier,
                        id: self.crossings.len() as u32,
                    });
                    self.crossings.push([place as u32, other]);
                } else if self.place_of[w] == NONE {
                    self.piece_totals.add(piece, level.weights(w), 1);
                    self.enter(w, piece);
                } else if (self.place_of[w] as usize) < place {
                    let ends = [(place - start) as u32, self.place_of[w] - start as u32];
                    self.inner_edges.push(Edge { ends, tier, id: 0 });
                }
            }
            place += 1;
        }
        self.inner_edges[first_edge..].sort_by_key(|edge| edge.tier);
        self.pieces.push(Piece { places: start..place, edges: first_edge..self.inner_edges.len() });
    }

    fn enter(&mut self, v: usize, piece: usize) {
        self.place_of[v] = self.members.len() as u32;
        self.members.push(v);
        self.piece_of.push(piece as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn totals(&self) -> Weights<'_> {
        self.sums.whole.get(0)
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = &[usize]> {
        self.pieces.iter().map(|piece| &self.members[piece.places.clone()])
    }

    /// Each member, and whether it is in the part that was last found.
    pub(super) fn sides(&self) -> impl Iterator<Item = (usize, bool)> {
        self.members.iter().copied().zip(self.is_in_part.iter().copied())
    }

    /// Draws trees for about as long as it takes to load the set so many `times`. True if it found a
    /// part that beats the rating.
    pub(super) fn seek(
        &mut self,
        wanted: &mut Wanted<impl FnMut(Weights<'_>, bool) -> f64>,
        times: f64,
        rng: &mut Rng,
    ) -> bool {
        let before = wanted.to_beat;
        let items = self.members.len() + self.inner_edges.len() + self.outer_edges.len();
        let end = self.steps + (times * 12.0 * items as f64) as u64;
        let mut last_cut = self.steps;
        while self.steps <= end {
            self.steps += self.outer.draw(self.pieces.len(), &mut self.outer_edges, rng);
            self.sums.below.clone_from(&self.piece_totals);
            if let Some(sides) = self.sums.best_cut(&self.outer, wanted, false) {
                self.is_in_part.clear();
                self.is_in_part.extend(self.piece_of.iter().map(|&piece| sides[piece as usize]));
            }
            if let Some(piece) = self.piece_to_cut(&wanted.sizes, rng) {
                // Where few outer trees will do, the most is made of each that does.
                self.cut_piece(piece, self.steps - last_cut, wanted, rng);
                last_cut = self.steps;
            }
        }
        wanted.to_beat < before
    }

    /// The piece at which the outer tree's subtrees reach these sizes, unless what hangs on it is too
    /// coarse for that. The sums must be those of the outer tree.
    fn piece_to_cut(&self, sizes: &RangeInclusive<i64>, rng: &mut Rng) -> Option<usize> {
        let below = |piece: usize| self.sums.below.get(piece).size();
        let total = self.totals().size();
        // The part may lie on either side of the root.
        let least = if rng.random() { *sizes.start() } else { total - sizes.end() };
        let branches = || self.outer.branches.iter();
        let reaches = branches().find(|branch| below(branch.child) >= least);
        let piece = reaches.map_or(self.outer.root(), |branch| branch.child);
        let children = branches().filter(|branch| branch.parent == piece);
        let mut hanging: Vec<i64> = children.map(|branch| below(branch.child)).collect();
        hanging.push(total - below(piece));
        hanging.sort_unstable_by_key(|&size| Reverse(size));
        let mut taken = 0;
        for size in hanging {
            if taken + size <= *sizes.end() {
                taken += size;
            }
        }
        let is_in_reach = taken + self.piece_totals.get(piece).size() >= *sizes.start();
        (is_in_reach && self.pieces[piece].places.len() > 1).then_some(piece)
    }

    /// Draws inner trees of one piece for at least so many `steps`, with the rest of the outer tree
    /// hanging on them.
    fn cut_piece(
        &mut self,
        piece: usize,
        steps: u64,
        wanted: &mut Wanted<impl FnMut(Weights<'_>, bool) -> f64>,
        rng: &mut Rng,
    ) {
        let Piece { places, edges } = &self.pieces[piece];
        let anchors = self.anchors(piece);
        self.loads.remove_rows();
        for &v in &self.members[places.clone()] {
            self.loads.push_row(self.level.weights(v));
        }
        for other in (0..self.pieces.len()).filter(|&other| other != piece) {
            self.loads.add(anchors[other], self.piece_totals.get(other), 1);
        }
        let end = self.steps + steps;
        let mut trees = 0;
        while trees < INNER_TREES || self.steps < end {
            trees += 1;
            self.steps += self.inner.draw(places.len(), &mut self.inner_edges[edges.clone()], rng);
            self.sums.below.clone_from(&self.loads);
            if let Some(sides) = self.sums.best_cut(&self.inner, wanted, true) {
                self.is_in_part.clear();
                self.is_in_part.extend(self.piece_of.iter().map(|&it| sides[anchors[it as usize]]));
                self.is_in_part[places.clone()].copy_from_slice(&sides);
            }
        }
    }

    /// For each other piece, the member of this one that it hangs on in the outer tree.
    fn anchors(&self, piece: usize) -> Vec<usize> {
        let places = &self.pieces[piece].places;
        let end_in_piece = |id: u32| {
            let [first, second] = self.crossings[id as usize].map(|place| place as usize);
            (if places.contains(&first) { first } else { second }) - places.start
        };
        let upward = self.outer.branches.iter().find(|branch| branch.child == piece);
        let mut anchors = vec![upward.map_or(0, |it| end_in_piece(it.id)); self.pieces.len()];
        for &Branch { child, parent, id } in self.outer.branches.iter().rev() {
            anchors[child] = if parent == piece { end_in_piece(id) } else { anchors[parent] };
        }
        anchors
    }
}

struct Sums {
    whole: WeightTable,
    /// A row for each vertex of a tree.
    below: WeightTable,
    rest: WeightTable,
}

impl Sums {
    /// Adds each row to that of its parent. If a branch beats the rating, returns which vertices are
    /// in the best part.
    fn best_cut(
        &mut self,
        tree: &Tree,
        wanted: &mut Wanted<impl FnMut(Weights<'_>, bool) -> f64>,
        splits: bool,
    ) -> Option<Vec<bool>> {
        let total = self.whole.get(0).size();
        let mut best = None;
        for &Branch { child, parent, .. } in &tree.branches {
            let below = self.below.get(child);
            if wanted.sizes.contains(&below.size()) && wanted.takes(below, splits) {
                best = Some((child, 1));
            }
            if wanted.sizes.contains(&(total - below.size())) {
                self.rest.clone_from(&self.whole);
                self.rest.add(0, below, -1);
                if wanted.takes(self.rest.get(0), splits) {
                    best = Some((child, 0));
                }
            }
            self.below.add_row(parent, child);
        }
        best.map(|(top, side)| tree.sides([top]).into_iter().map(|each| each == side).collect())
    }
}

impl<F: FnMut(Weights<'_>, bool) -> f64> Wanted<F> {
    fn takes(&mut self, part: Weights<'_>, splits: bool) -> bool {
        let rating = (self.rate)(part, splits);
        let is_better = rating < self.to_beat;
        if is_better {
            self.to_beat = rating;
        }
        is_better
    }
}

#[cfg(test)]
mod tests {
    use fcd_core::toolkit::Meter;
    use fcd_core::{Budget, Instance, Rules};
    use rand::SeedableRng;

    use super::*;
    use crate::search::model::{Measure, Problem, Solution};

    #[test]
    fn both_parts_are_connected_and_as_they_were_rated() {
        let town = fcd_generate::town(200, 1).unwrap().graph().clone();
        let stripe = |v: usize| ((town.position(v).unwrap()[0] * 90.0).floor() as i64).to_string();
        let names: Vec<String> = (0..200).map(stripe).collect();
        let graph = town.clone().with_regions(names.iter().map(|name| Some(&**name)));
        let instance = Instance::new(graph, Rules::new(2)).unwrap();
        let problem = Problem::new(&instance, None, &mut Meter::new(&Budget::default())).unwrap();
        let mut bisection = Bisection::new(&problem.level);
        bisection.load(0, |_| true, |_, _| 0);
        let spare_pieces = bisection.pieces().count() - instance.graph().region_count();
        let rng = &mut Rng::seed_from_u64(0);
        let total = bisection.totals().size();
        for percent in 10..90 {
            let sizes = total * (percent - 3) / 100..=total * (percent + 3) / 100;
            let rate = |part: Weights<'_>, _| part.lead() as f64;
            let mut wanted = Wanted { sizes, rate, to_beat: f64::INFINITY };
            assert!(bisection.seek(&mut wanted, 20.0, rng), "no part of {percent}%");
            let mut plan = vec![0; 200];
            for (v, is_in_part) in bisection.sides() {
                plan[v] = usize::from(is_in_part);
            }
            assert!(fcd_core::check(&instance, &plan).is_valid());
            let part = problem.level.sum_of((0..200).filter(|&v| plan[v] == 1));
            assert!(wanted.sizes.contains(&part.get(0).size()));
            assert_eq!(part.get(0).lead() as f64, wanted.to_beat);
            let splits = Solution::from_assignment(&problem, &plan).costs[Measure::Splits];
            assert!(splits as usize <= 1 + spare_pieces);
        }
    }
}

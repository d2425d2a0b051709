//! Random spanning trees, and the edges at which they fall into whole numbers of districts.
//!
//! Kruskal's algorithm on shuffled edges, in nearly linear time.

use fcd_core::toolkit::unite;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::Cluster;
use crate::search::account::Rng;
use crate::search::model::Level;

/// A district's smallest and largest size. The largest is not 0.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) min: i64,
    pub(super) max: i64,
}

impl Sizes {
    /// How many of the `districts` a `part` of the `total` size can take, if the rest takes the others.
    pub(super) fn share(self, part: i64, total: i64, districts: usize) -> Option<usize> {
        let fewest = |size: i64| ((size + self.max - 1) / self.max).max(1);
        let most = |size: i64| size.checked_div(self.min).unwrap_or(i64::MAX);
        let districts = districts as i64;
        let rest = total - part;
        let share = fewest(part).max(districts.saturating_sub(most(rest)));
        (share <= most(part) && share <= districts - fewest(rest)).then_some(share as usize)
    }
}

/// Some connected vertices of a level, numbered by their place in a list.
pub(super) struct Subgraph {
    pub(super) sizes: Vec<i64>,
    /// A tree takes the edges of one tier before any of the next.
    tiers: Vec<Vec<(usize, usize)>>,
}

pub(super) struct Tree {
    /// Every vertex but the root, with its parent, and before that parent.
    pub(super) edges: Vec<(usize, usize)>,
}

impl Subgraph {
    pub(super) fn new(
        level: &Level,
        members: &[usize],
        tier_of: impl Fn(usize, usize) -> usize,
    ) -> Subgraph {
        let place_of: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
        let mut tiers = Vec::new();
        for (&v, place) in members.iter().zip(0..) {
            for w in level.neighbors(v).filter(|&w| v < w) {
                let Some(&other) = place_of.get(&w) else { continue };
                let tier = tier_of(v, w);
                tiers.resize(tiers.len().max(tier + 1), Vec::new());
                tiers[tier].push((place, other));
            }
        }
        Subgraph { sizes: members.iter().map(|&v| level.size(v)).collect(), tiers }
    }

    /// The steps that it takes to draw a tree and to look at its edges.
    pub(super) fn steps(&self) -> u64 {
        let edges: usize = self.tiers.iter().map(Vec::len).sum();
        (200 + 15 * (self.sizes.len() + edges)) as u64
    }

    pub(super) fn draw_tree(&mut self, rng: &mut Rng) -> Tree {
        let n = self.sizes.len();
        let mut forest: Vec<usize> = (0..n).collect();
        // Once a vertex has one neighbour left, the sum of its neighbours is that one.
        let mut degrees = vec![0; n];
        let mut neighbor_sums = vec![0; n];
        for tier in &mut self.tiers {
            tier.shuffle(rng);
            for &(u, v) in tier.iter().filter(|&&(u, v)| unite(&mut forest, u, v)) {
                for (end, other) in [(u, v), (v, u)] {
                    degrees[end] += 1;
                    neighbor_sums[end] += other;
                }
            }
        }
        let mut edges = Vec::with_capacity(n);
        for mut leaf in 0..n {
            while degrees[leaf] == 1 {
                let parent = neighbor_sums[leaf];
                edges.push((leaf, parent));
                degrees[leaf] = 0;
                degrees[parent] -= 1;
                neighbor_sums[parent] -= leaf;
                leaf = parent;
            }
        }
        Tree { edges }
    }
}

impl Tree {
    /// Cuts off each subtree that makes whole districts, from the leaves up. Returns the top vertex
    /// of each, with its share of the `districts`.
    pub(super) fn cuts(&self, weights: &[i64], districts: usize, sizes: Sizes) -> Vec<Cut> {
        let mut below = weights.to_vec();
        let mut total: i64 = weights.iter().sum();
        let mut left = districts;
        let mut cuts = Vec::new();
        for &(v, parent) in &self.edges {
            let is_large = below[v] >= sizes.min;
            if is_large && let Some(share) = sizes.share(below[v], total, left) {
                cuts.push(Cut { top: v, districts: share });
                total -= below[v];
                left -= share;
            } else {
                below[parent] += below[v];
            }
        }
        cuts
    }

    /// For each vertex, the number from 1 of the cut that parts it from the root, or else 0.
    pub(super) fn sides(&self, cuts: &[Cut]) -> Vec<usize> {
        let mut sides = vec![0; self.edges.len() + 1];
        for (cut, side) in cuts.iter().zip(1..) {
            sides[cut.top] = side;
        }
        for &(v, parent) in self.edges.iter().rev() {
            if sides[v] == 0 {
                sides[v] = sides[parent];
            }
        }
        sides
    }
}

pub(super) struct Cut {
    top: usize,
    districts: usize,
}

impl Cluster {
    /// What the `cuts` make of it, given each member's [side](Tree::sides).
    pub(super) fn divided(&self, cuts: &[Cut], sides: &[usize]) -> Vec<Cluster> {
        let shares = || cuts.iter().map(|cut| cut.districts);
        let at_root = self.districts - shares().sum::<usize>();
        let empty = |districts| Cluster { members: Vec::new(), districts };
        let mut parts: Vec<Cluster> = [at_root].into_iter().chain(shares()).map(empty).collect();
        for (&v, &side) in self.members.iter().zip(sides) {
            parts[side].members.push(v);
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_found_exactly_if_there_is_one() {
        for (min, max) in [(0, 3), (1, 1), (2, 5), (4, 5)] {
            let fits =
                |size, count: usize| (min * count as i64..=max * count as i64).contains(&size);
            for (total, districts) in (0..25).flat_map(|total| (1..6).map(move |k| (total, k))) {
                for part in 0..=total {
                    let first = (1..districts)
                        .find(|&share| fits(part, share) && fits(total - part, districts - share));
                    assert_eq!(Sizes { min, max }.share(part, total, districts), first);
                }
            }
        }
    }
}

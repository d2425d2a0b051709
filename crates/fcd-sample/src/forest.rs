//! A spanning tree for each district, as parent pointers with the totals of each subtree.

use std::hint::select_unpredictable;
use std::ops::{Add, Sub};

use rand::RngExt;

use crate::Rng;
use crate::network::{Edge, NONE, Network};
use crate::partition::Partition;

/// The totals of some vertices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mass {
    pub(crate) size: u64,
    /// Unlike the size, it always grows towards the root.
    pub(crate) vertices: u32,
}

impl Add for Mass {
    type Output = Mass;

    fn add(self, other: Mass) -> Mass {
        Mass { size: self.size + other.size, vertices: self.vertices + other.vertices }
    }
}

impl Sub for Mass {
    type Output = Mass;

    fn sub(self, other: Mass) -> Mass {
        Mass { size: self.size - other.size, vertices: self.vertices - other.vertices }
    }
}

#[derive(Clone)]
pub(crate) struct Forest {
    parents: Vec<u32>,
    subtrees: Vec<Mass>,
    /// From each end of the last path up to its top, which neither holds.
    sides: [Vec<u32>; 2],
}

impl Forest {
    /// A breadth-first tree of each district.
    pub(crate) fn new(network: &Network, partition: &Partition) -> Forest {
        let vertices = network.vertex_count();
        let mut trees: Vec<Edge> = Vec::with_capacity(vertices);
        let mut is_reached = vec![false; vertices];
        let mut next = 0;
        for root in 0..vertices as u32 {
            if !std::mem::replace(&mut is_reached[root as usize], true) {
                trees.push([root, NONE]);
            }
            while let Some(&[v, _]) = trees.get(next) {
                next += 1;
                for &w in network.neighbors(v).as_flattened() {
                    if partition.label(w) == partition.label(v)
                        && !std::mem::replace(&mut is_reached[w as usize], true)
                    {
                        trees.push([w, v]);
                    }
                }
            }
        }
        let mut forest = Forest {
            parents: vec![NONE; vertices],
            subtrees: vec![Mass::default(); vertices],
            sides: Default::default(),
        };
        forest.plant(network, &trees);
        forest
    }

    #[inline]
    pub(crate) fn parent(&self, v: u32) -> u32 {
        self.parents[v as usize]
    }

    #[inline]
    pub(crate) fn subtree(&self, v: u32) -> Mass {
        self.subtrees[v as usize]
    }

    /// Takes over whole trees, given as (vertex, parent) with each parent before its children.
    pub(crate) fn plant(&mut self, network: &Network, trees: &[Edge]) {
        for &[v, _] in trees {
            self.detach(v, Mass { size: network.size(v), vertices: 1 });
        }
        for &[v, parent] in trees.iter().rev().filter(|[_, parent]| *parent != NONE) {
            self.attach(v, parent);
        }
    }

    /// Extends a list of vertices by all that lie below them, each after its parent.
    pub(crate) fn add_descendants(&self, network: &Network, list: &mut Vec<u32>) {
        let all: u32 = list.iter().map(|&v| self.subtree(v).vertices).sum();
        let mut found = list.len();
        // One spare place lets the loop write before it knows, which saves a branch.
        list.resize(all as usize + 1, NONE);
        let mut next = 0;
        while found < all as usize {
            let v = list[next];
            next += 1;
            for block in network.neighbors(v) {
                for &w in block {
                    list[found] = w;
                    found += usize::from(self.parent(w) == v);
                }
            }
        }
        list.pop();
    }

    fn root(&self, mut v: u32) -> u32 {
        while self.parent(v) != NONE {
            v = self.parent(v);
        }
        v
    }

    /// Makes `v` the root of its tree.
    pub(crate) fn reroot(&mut self, v: u32) {
        self.reverse(v, self.root(v), NONE);
    }

    /// Hangs the subtree of `top` from `parent`, by its vertex `v`.
    fn reverse(&mut self, mut v: u32, top: u32, mut parent: u32) {
        let whole = self.subtree(top);
        let mut before = Mass::default();
        loop {
            let next = std::mem::replace(&mut self.parents[v as usize], parent);
            before = std::mem::replace(&mut self.subtrees[v as usize], whole - before);
            if v == top {
                return;
            }
            (parent, v) = (v, next);
        }
    }

    /// Fills `sides` for two vertices of one tree, and returns their lowest common ancestor.
    #[inline]
    fn climb(&mut self, [mut low, mut high]: Edge) -> u32 {
        for side in &mut self.sides {
            side.clear();
        }
        let mut side = 0;
        while low != high {
            // The end with the smaller subtree cannot be above the other.
            let swaps = self.subtree(high).vertices < self.subtree(low).vertices;
            (low, high) = select_unpredictable(swaps, (high, low), (low, high));
            side ^= usize::from(swaps);
            self.sides[side].push(low);
            low = self.parent(low);
        }
        low
    }

    /// Appends the path between two vertices of one tree, and returns its top. The whole tree hangs on
    /// the path, and `masses` gets the running total of that after each vertex.
    pub(crate) fn add_path(
        &mut self,
        ends: Edge,
        path: &mut Vec<u32>,
        masses: &mut Vec<Mass>,
    ) -> u32 {
        let top = self.climb(ends);
        let [up, down] = &self.sides;
        path.extend(up);
        path.push(top);
        path.extend(down.iter().rev());
        let before = masses.last().copied().unwrap_or_default();
        let after = before + self.subtree(self.root(top));
        masses.extend(up.iter().map(|&v| before + self.subtree(v)));
        masses.extend(down.iter().rev().map(|&v| after - self.subtree(v)));
        masses.push(after);
        top
    }

    /// Makes `v` a root, with the mass that stays with it.
    #[inline]
    pub(crate) fn detach(&mut self, v: u32, hanging: Mass) {
        self.parents[v as usize] = NONE;
        self.subtrees[v as usize] = hanging;
    }

    /// Joins roots along a path, towards its middle so that the tree stays shallow.
    pub(crate) fn link(&mut self, path: &[u32]) {
        let middle = path.len() / 2;
        for at in 0..middle {
            self.attach(path[at], path[at + 1]);
        }
        for at in (middle + 1..path.len()).rev() {
            self.attach(path[at], path[at - 1]);
        }
    }

    #[inline]
    fn attach(&mut self, v: u32, parent: u32) {
        self.parents[v as usize] = parent;
        self.subtrees[parent as usize] = self.subtree(parent) + self.subtree(v);
    }

    /// The one-tree move: adds an edge within a tree, and drops one of the cycle that it closes.
    #[inline]
    pub(crate) fn exchange(&mut self, network: &Network, ends: Edge, rng: &mut Rng) {
        if self.parent(ends[0]) == ends[1] || self.parent(ends[1]) == ends[0] {
            return;
        }
        self.climb(ends);
        let first = self.sides[0].len();
        let length = first + self.sides[1].len();
        let dropped = if network.is_weighted() {
            // The new edge can go again, as it must be able to if it weighs little.
            let resistance = |&v: &u32| network.resistance(v, self.parent(v));
            let old = || self.sides.iter().flatten().map(resistance);
            let all = old().sum::<f64>() + network.resistance(ends[0], ends[1]);
            let Some(dropped) = position_at(old(), rng.random::<f64>() * all) else { return };
            dropped
        } else {
            rng.random_range(0..length as u32) as usize
        };
        let (side, at) = if dropped < first { (0, dropped) } else { (1, dropped - first) };
        let top = self.sides[side][at];
        let moved = self.subtree(top);
        for &v in &self.sides[side][at + 1..] {
            self.subtrees[v as usize] = self.subtree(v) - moved;
        }
        for &v in &self.sides[1 - side] {
            self.subtrees[v as usize] = self.subtree(v) + moved;
        }
        self.reverse(ends[side], top, ends[1 - side]);
    }
}

/// The weight that covers a point, if they are laid end to end.
#[inline]
pub(crate) fn position_at(weights: impl IntoIterator<Item = f64>, mut point: f64) -> Option<usize> {
    weights.into_iter().position(|weight| {
        point -= weight;
        point < 0.0
    })
}

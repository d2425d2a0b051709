//! The move that redraws two districts' trees from nothing. It is slow, but it joins any two plans that
//! differ in two districts, which cycles do not: they cannot even move a border of one edge.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;

use crate::Rng;
use crate::forest::{Forest, position_at};
use crate::network::{Edge, NONE, Network};
use crate::partition::{Pair, Partition, Proposal, legal_sizes};

const NANOSECONDS_PER_HOP: u64 = 5;

/// Buffers that outlive a move. The last three are by vertex.
#[derive(Clone)]
pub(crate) struct Redraw {
    members: Vec<u32>,
    /// As (vertex, parent), with each parent before its children.
    tree: Vec<Edge>,
    leavers: [Vec<u32>; 2],
    exits: Vec<u32>,
    is_marked: Vec<bool>,
    sizes: Vec<u64>,
}

/// An edge of `tree`, by its place there, whose subtree can go to one side of the pair.
#[derive(Clone, Copy)]
struct Cut {
    place: usize,
    side: usize,
    odds: f64,
}

impl Redraw {
    pub(crate) fn new(vertices: usize) -> Redraw {
        Redraw {
            members: Vec::new(),
            tree: Vec::new(),
            leavers: Default::default(),
            exits: vec![NONE; vertices],
            is_marked: vec![false; vertices],
            sizes: vec![0; vertices],
        }
    }

    pub(crate) fn step(
        &mut self,
        network: &Network,
        forest: &mut Forest,
        partition: &mut Partition,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let Some(edge) = partition.draw_cut_edge(rng) else { return Ok(()) };
        let pair = edge.map(|v| partition.label(v));
        self.join_trees(network, forest, edge);
        let odds_back: f64 = self.list_cuts(network, pair).iter().map(|cut| cut.odds).sum();
        let before = self.log_resistance(network);

        self.draw_tree(network, partition, pair, rng, meter)?;
        let cuts = self.list_cuts(network, pair);
        let odds: f64 = cuts.iter().map(|cut| cut.odds).sum();
        let point = rng.random::<f64>() * odds;
        let Some(drawn) = position_at(cuts.iter().map(|cut| cut.odds), point) else {
            return Ok(());
        };
        // Trees are drawn without regard to their weights, so those count here.
        let ratio = odds / odds_back * (before - self.log_resistance(network)).exp();

        self.cut(partition, pair, cuts[drawn]);
        let proposal = Proposal {
            pair,
            leavers: &self.leavers,
            vertices: self.members.len(),
            draws_beside: false,
            ratio,
        };
        if partition.decide(network, &proposal, rng) {
            forest.plant(network, &self.tree);
        }
        Ok(())
    }

    /// Makes `tree` the two present trees and the edge.
    fn join_trees(&mut self, network: &Network, forest: &mut Forest, edge: Edge) {
        for end in edge {
            forest.reroot(end);
        }
        self.members.clear();
        self.members.extend(edge);
        forest.add_descendants(network, &mut self.members);
        self.tree.clear();
        self.tree.extend(self.members.iter().map(|&v| [v, forest.parent(v)]));
        self.tree[1][1] = edge[0];
    }

    /// Wilson's algorithm: each vertex walks at random to the tree, and joins it by its last exits.
    fn draw_tree(
        &mut self,
        network: &Network,
        partition: &Partition,
        pair: Pair,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let Redraw { members, tree, exits, is_marked, .. } = self;
        for &v in members.iter() {
            is_marked[v as usize] = false;
        }
        is_marked[members[0] as usize] = true;
        tree.clear();
        tree.push([members[0], NONE]);
        for &first in members.iter() {
            let mut v = first;
            while !is_marked[v as usize] {
                // In thin districts of a huge map, one walk can take seconds.
                meter.tick(NANOSECONDS_PER_HOP)?;
                let neighbors = network.neighbors(v).as_flattened();
                let next = neighbors[rng.random_range(0..neighbors.len() as u32) as usize];
                if pair.contains(&partition.label(next)) {
                    exits[v as usize] = next;
                    v = next;
                }
            }
            let known = tree.len();
            let mut v = first;
            while !std::mem::replace(&mut is_marked[v as usize], true) {
                tree.push([v, exits[v as usize]]);
                v = exits[v as usize];
            }
            tree[known..].reverse();
        }
        Ok(())
    }

    fn list_cuts(&mut self, network: &Network, pair: Pair) -> Vec<Cut> {
        for &v in &self.members {
            self.sizes[v as usize] = network.size(v);
        }
        for &[v, parent] in self.tree[1..].iter().rev() {
            self.sizes[parent as usize] += self.sizes[v as usize];
        }
        let legal = legal_sizes(network, pair, self.sizes[self.tree[0][0] as usize]);
        let mut cuts = Vec::new();
        for (place, &[v, parent]) in self.tree.iter().enumerate().skip(1) {
            for side in (0..2).filter(|&side| legal[side].contains(&self.sizes[v as usize])) {
                cuts.push(Cut { place, side, odds: network.resistance(v, parent) });
            }
        }
        cuts
    }

    fn log_resistance(&self, network: &Network) -> f64 {
        let resistances = self.tree[1..].iter().map(|&[v, parent]| network.resistance(v, parent));
        resistances.filter(|&resistance| resistance != 1.0).map(f64::ln).sum()
    }

    /// Cuts `tree` in two, and lists the vertices that would change their district.
    fn cut(&mut self, partition: &Partition, pair: Pair, cut: Cut) {
        self.tree[cut.place][1] = NONE;
        for leavers in &mut self.leavers {
            leavers.clear();
        }
        for (place, &[v, parent]) in self.tree.iter().enumerate() {
            let is_below = place == cut.place || parent != NONE && self.is_marked[parent as usize];
            self.is_marked[v as usize] = is_below;
            let side = if is_below { cut.side } else { 1 - cut.side };
            if partition.label(v) != pair[side] {
                self.leavers[1 - side].push(v);
            }
        }
    }
}

//! One partition of the cover, and where each kind of vertex can go under it.

use fcd_core::Graph;
use fcd_core::toolkit::Limits;

use crate::kinds::{Kind, Kinds};
use crate::partitions::{Mask, members};

pub(crate) struct Layout<'a> {
    pub(crate) kinds: &'a Kinds<'a>,
    pub(crate) blocks: &'a [Mask],
    pub(crate) limits: Limits,
    /// The vertices outside the cover that are districts by themselves.
    pub(crate) singles: u64,
    /// Sorted by kind.
    pub(crate) places: Vec<Place>,
    /// The weight of each block.
    pub(crate) cores: Vec<Weight>,
}

/// Vertices of one kind can join a block or, with `None`, stand alone.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) kind: usize,
    pub(crate) block: Option<usize>,
}

#[derive(Clone)]
pub(crate) struct Weight {
    pub(crate) size: u64,
    pub(crate) counts: Vec<u64>,
}

impl Weight {
    pub(crate) fn of_block(kinds: &Kinds<'_>, block: Mask) -> Weight {
        let mut weight = Weight { size: 0, counts: vec![0; kinds.colors] };
        for key in members(block) {
            weight.add(kinds.graph, kinds.cover[key], 1);
        }
        weight
    }

    pub(crate) fn add(&mut self, graph: &Graph, v: usize, times: u64) {
        self.size += times * graph.size(v);
        for (color, count) in graph.counts(v) {
            self.counts[color] += times * count;
        }
    }

    pub(crate) fn top(&self) -> u64 {
        self.counts.iter().copied().max().unwrap_or(0)
    }

    /// False if no valid district has a weight from this one up to `most`.
    pub(crate) fn can_grow_valid(&self, most: &Weight, limits: Limits) -> bool {
        let needed = self.top().saturating_sub(limits.max_margin);
        self.size <= limits.max_size
            && most.size >= limits.min_size
            && most.counts.iter().filter(|&&count| count >= needed).count() >= 2
    }
}

impl<'a> Layout<'a> {
    /// `alone` says which kinds are valid districts by themselves.
    pub(crate) fn new(
        kinds: &'a Kinds<'a>,
        blocks: &'a [Mask],
        alone: &[bool],
        k: usize,
        limits: Limits,
    ) -> Self {
        let singles = (k - blocks.len()) as u64;
        let mut places = Vec::new();
        for (kind, Kind { neighbors, .. }) in kinds.kinds.iter().enumerate() {
            let adjacent = (0..blocks.len()).filter(|&block| blocks[block] & neighbors != 0);
            places.extend(adjacent.map(|block| Place { kind, block: Some(block) }));
            places.extend((singles > 0 && alone[kind]).then_some(Place { kind, block: None }));
        }
        let cores = blocks.iter().map(|&block| Weight::of_block(kinds, block)).collect();
        Layout { kinds, blocks, limits, singles, places, cores }
    }

    pub(crate) fn kind(&self, place: usize) -> &Kind {
        &self.kinds.kinds[self.places[place].kind]
    }

    /// The places of each kind.
    pub(crate) fn runs(&self) -> impl Iterator<Item = std::ops::Range<usize>> + '_ {
        self.places.chunk_by(|a, b| a.kind == b.kind).scan(0, |end, run| {
            *end += run.len();
            Some(*end - run.len()..*end)
        })
    }

    /// The weight of each district with a block, given how many vertices go to each place.
    pub(crate) fn weights(&self, amounts: &[u64]) -> Vec<Weight> {
        let mut weights = self.cores.clone();
        for (place, &amount) in amounts.iter().enumerate() {
            if let Some(block) = self.places[place].block {
                weights[block].add(self.kinds.graph, self.kind(place).sample(), amount);
            }
        }
        weights
    }

    pub(crate) fn plan(&self, amounts: &[u64]) -> Vec<usize> {
        let label = |block: usize| self.kinds.cover[self.blocks[block].trailing_zeros() as usize];
        let mut district_of: Vec<usize> = (0..self.kinds.graph.vertex_count()).collect();
        for (block, &keys) in self.blocks.iter().enumerate() {
            for key in members(keys) {
                district_of[self.kinds.cover[key]] = label(block);
            }
        }
        for run in self.runs() {
            let mut vertices = self.kind(run.start).vertices.iter();
            for place in run {
                for &v in vertices.by_ref().take(amounts[place] as usize) {
                    district_of[v] = self.places[place].block.map_or(v, label);
                }
            }
        }
        district_of
    }
}

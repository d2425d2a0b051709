//! Proposition 7: guess how the vertices that are no leaves group into districts. Each group with
//! its leaves is then a star, whose numbers of districts are an interval.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes O(p^p k n) time, for p
//! such vertices.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter, Pendants};
use fcd_core::{Algorithm, Graph, Stop, Unfit};

use crate::partitions::{Judge, MOST_KEYS, Mask, Partitions, members, rough_count};

/// The exact algorithm for p vertices of degree two or more (Proposition 7), in time O(p^p k n).
///
/// It fits graphs whose leaves are unit vertices, and gives up beyond 128 inner vertices in one
/// component.
#[derive(Clone, Copy, Debug, Default)]
pub struct InnerVertices;

/// The ends of a lone edge count as inner, which spares them a case of their own.
fn is_inner(graph: &Graph, v: usize) -> bool {
    graph.degree(v) > 1 || graph.vertex_count() <= 2
}

impl Algorithm for InnerVertices {
    fn name(&self) -> &'static str {
        "inner-vertices"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let n = graph.vertex_count();
        let mut leaves = 0;
        for v in (0..n).filter(|&v| !is_inner(graph, v)) {
            if graph.unit_color(v).is_none() {
                return Err(Unfit::new(format!("the leaf {} is not a unit vertex", graph.id(v))));
            }
            leaves += 1;
        }
        if n - leaves > MOST_KEYS {
            return Ok(f64::INFINITY);
        }
        let k = component.instance().rules().k();
        let guesses = rough_count(n - leaves, graph.edge_count() - leaves, k);
        Ok(30.0 * n as f64 + guesses * (100.0 + 10.0 * graph.color_count() as f64))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        meter.tick(15 * graph.vertex_count() as u64)?;
        let inner: Vec<usize> = (0..graph.vertex_count()).filter(|&v| is_inner(graph, v)).collect();
        if inner.len() > MOST_KEYS {
            let found = inner.len();
            return Err(Stop::Beyond(format!(
                "{found} vertices are no leaves, and {MOST_KEYS} is the most"
            )));
        }
        meter
            .check_memory(8 * (inner.len() + 4) * graph.color_count() + 8 * graph.vertex_count())?;
        let mut adjacent = vec![0; inner.len()];
        let mut leaves = vec![vec![0; graph.color_count()]; inner.len()];
        for (key, &v) in inner.iter().enumerate() {
            for w in graph.neighbors(v) {
                if is_inner(graph, w) {
                    adjacent[key] |= 1 << inner.partition_point(|&other| other < w);
                } else if let Some(color) = graph.unit_color(w) {
                    leaves[key][color] += 1;
                }
            }
        }
        Ok(Box::new(Cores { graph, inner, adjacent, leaves }))
    }
}

struct Cores<'a> {
    graph: &'a Graph,
    inner: Vec<usize>,
    adjacent: Vec<Mask>,
    /// For each inner vertex, its leaves of each colour.
    leaves: Vec<Vec<u64>>,
}

impl Decider for Cores<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let leaves = self.leaves.iter().map(|leaves| leaves.iter().sum::<u64>());
        let (stuck, loose): (Vec<u64>, Vec<u64>) = leaves
            .map(|leaves| if limits.admits(1, [1]) { (0, leaves) } else { (leaves, 0) })
            .unzip();
        let sizes =
            self.inner.iter().zip(stuck).map(|(&v, stuck)| self.graph.size(v) + stuck).collect();
        let partitions = Partitions {
            adjacent: &self.adjacent,
            sizes,
            max_size: limits.max_size,
            most_blocks: k,
        };
        partitions.search(&Stars { cores: self, loose, k, limits }, meter)
    }
}

struct Stars<'a> {
    cores: &'a Cores<'a>,
    /// For each inner vertex, the leaves that may stand alone.
    loose: Vec<u64>,
    k: usize,
    limits: Limits,
}

impl Stars<'_> {
    fn with_star<T>(&self, block: Mask, work: impl FnOnce(Pendants<'_>) -> T) -> T {
        let graph = self.cores.graph;
        let mut counts = vec![0; 2 * graph.color_count()];
        let (core, leaves) = counts.split_at_mut(graph.color_count());
        let mut size = 0;
        for key in members(block) {
            size += graph.size(self.cores.inner[key]);
            for (color, count) in graph.counts(self.cores.inner[key]) {
                core[color] += count;
            }
            for (sum, own) in leaves.iter_mut().zip(&self.cores.leaves[key]) {
                *sum += own;
            }
        }
        work(Pendants::new(size, core, leaves))
    }

    fn releasable(&self, block: Mask) -> Option<RangeInclusive<usize>> {
        self.with_star(block, |star| star.releasable(self.limits))
    }
}

impl Judge for Stars<'_> {
    /// The fewest and the most districts.
    type Tally = (usize, usize);

    fn admit(
        &self,
        (fewest, most): (usize, usize),
        block: Mask,
        rest: Mask,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(usize, usize)>, Stop> {
        meter.tick(
            50 + u64::from(4 + block.count_ones()) * (4 + self.cores.graph.color_count() as u64),
        )?;
        let Some(released) = self.releasable(block) else { return Ok(None) };
        let (fewest, most) = (fewest + 1 + released.start(), most + 1 + released.end());
        let most_later: usize = members(rest).map(|key| 1 + self.loose[key] as usize).sum();
        let reachable = fewest + usize::from(rest != 0)..=most + most_later;
        Ok(reachable.contains(&self.k).then_some((fewest, most)))
    }

    fn finish(
        &self,
        (fewest, _): (usize, usize),
        blocks: &[Mask],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let graph = self.cores.graph;
        meter.tick(10 * graph.vertex_count() as u64)?;
        let mut spare = self.k - fewest;
        let mut district_of: Vec<usize> = (0..graph.vertex_count()).collect();
        for &block in blocks {
            let Some(range) = self.releasable(block) else { return Ok(None) };
            let extra = spare.min(range.end() - range.start());
            spare -= extra;
            let mut released =
                self.with_star(block, |star| star.release(range.start() + extra, self.limits));
            let district = self.cores.inner[block.trailing_zeros() as usize];
            for v in members(block).map(|key| self.cores.inner[key]) {
                district_of[v] = district;
                for leaf in graph.neighbors(v).filter(|&w| !is_inner(graph, w)) {
                    match graph.unit_color(leaf).map(|color| &mut released[color]) {
                        Some(left @ 1..) => *left -= 1,
                        _ => district_of[leaf] = district,
                    }
                }
            }
        }
        Ok(Some(district_of))
    }
}

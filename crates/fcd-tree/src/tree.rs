//! Corollary 6: a dynamic program over a rooted tree.
//!
//! A state of a subtree is the number of finished districts in it and the weight of the open
//! district at its root. Children are merged into their parent one at a time.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. Time and space are n^O(C) for C colours.
//! With weights, the total weight takes the place of n.

mod bitsets;
mod labelled;
mod sparse;

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter, Split, decide_by_components};
use fcd_core::{Algorithm, DistrictCounts, Feature, Graph, Instance, Stop, Unfit};

use self::bitsets::Bitsets;
use self::sparse::Sparse;
use crate::rows::Optimum;
use crate::scale::{Totals, Variety, sizes_matter};

/// The exact algorithm for forests (Corollary 6), in time n^O(colours).
///
/// With weights the bound is polynomial in the total weight instead of n.
///
/// With allowed or locked districts, or districts with sizes of their own, a state holds sets of labels
/// in place of their number. It then gives up beyond 12 districts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tree;

impl Algorithm for Tree {
    fn name(&self) -> &'static str {
        "tree"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let n = graph.vertex_count();
        if graph.edge_count() >= n {
            return Err(Unfit::new(format!("the component of vertex {} has a cycle", graph.id(0))));
        }
        let limits =
            component.limits(component.instance().rules().max_margin().unwrap_or(u64::MAX));
        let variety = Variety::of(component.instance(), true);
        let dense = suits_bitsets(graph, limits);
        if n <= 16 {
            return Ok(n as f64 * if dense { 80.0 } else { 250.0 });
        }
        // Each edge that can be cut at most doubles the states below it.
        let rooted = Rooted::new(graph);
        let ceiling = variety.weights * variety.finished;
        let mut states = vec![1.0_f64; n];
        let mut steps = 0.0;
        for &v in rooted.order[1..].iter().rev() {
            let cuttable = rooted.below[v].size as u64 >= limits.min_size && variety.k > 1.0;
            let options = states[v] + if cuttable { states[v].min(variety.finished) } else { 0.0 };
            let own = &mut states[rooted.parent[v]];
            let pairs = *own * options;
            steps += 100.0 + if dense { pairs / 40.0 } else { pairs * (6.0 + 2.0 * variety.lanes) };
            *own = pairs.min(ceiling).min((*own + options).powf(variety.lanes / 2.0 + 0.3));
        }
        Ok(steps)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        meter.check_memory(graph.vertex_count() * BYTES_PER_VERTEX)?;
        meter.tick(30 * graph.vertex_count() as u64)?;
        let dense = suits_bitsets(graph, component.limits(0));
        Ok(Box::new(TreeDecider { rooted: Rooted::new(graph), dense, optimum: Optimum::default() }))
    }

    fn supports(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Allowed | Feature::DistrictSizes)
    }

    fn decide_whole(
        &self,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        Split::new(instance).require_fit(self)?;
        if instance.rules().criteria().needs_labels() {
            labelled::decide(instance, meter)
        } else {
            decide_by_components(self, instance, meter)
        }
    }
}

/// What the rooted tree and a pass keep for each vertex, besides the tables.
const BYTES_PER_VERTEX: usize = 200;

/// Whether a state is one small lead, so that sets of states are short bitsets.
fn suits_bitsets(graph: &Graph, limits: Limits) -> bool {
    graph.color_count() <= 2
        && sizes_matter(graph, limits) == (false, false)
        && graph.color_totals().iter().sum::<u64>() <= 256 * graph.vertex_count() as u64
}

struct Rooted<'a> {
    graph: &'a Graph,
    /// Parents before children, starting with vertex 0.
    order: Vec<usize>,
    parent: Vec<usize>,
    below: Vec<Totals>,
}

impl<'a> Rooted<'a> {
    fn new(graph: &'a Graph) -> Rooted<'a> {
        let n = graph.vertex_count();
        let mut order = Vec::with_capacity(n);
        let mut parent = vec![0; n];
        let mut stack = vec![0];
        while let Some(v) = stack.pop() {
            order.push(v);
            for w in graph.neighbors(v) {
                if v == 0 || w != parent[v] {
                    parent[w] = v;
                    stack.push(w);
                }
            }
        }
        let mut below: Vec<Totals> = (0..n).map(|v| Totals::of(graph, [v])).collect();
        for &v in order[1..].iter().rev() {
            below[parent[v]] = below[parent[v]].plus(below[v]);
        }
        Rooted { graph, order, parent, below }
    }

    /// Each child in the order of merging, with what is then still outside its parent's table.
    fn merges(&self) -> impl Iterator<Item = (usize, Totals)> + '_ {
        let own = |v| Totals::of(self.graph, [v]);
        let mut merged: Vec<Totals> = (0..self.order.len()).map(own).collect();
        self.order[1..].iter().rev().map(move |&child| {
            let inside = &mut merged[self.parent[child]];
            *inside = inside.plus(self.below[child]);
            (child, self.below[0].minus(*inside))
        })
    }
}

struct TreeDecider<'a> {
    rooted: Rooted<'a>,
    dense: bool,
    optimum: Optimum,
}

impl Decider for TreeDecider<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if self.dense {
            return Bitsets::fill(&self.rooted, k..=k, limits, meter)?.plan(k, meter);
        }
        if let Some(answer) = self.optimum.answer(k, limits.max_margin) {
            return Ok(answer);
        }
        let best = Sparse::fill(&self.rooted, k..=k, limits, meter)?.best_plan(k);
        let Some((margin, plan)) = best else { return Ok(None) };
        self.optimum.record(k, margin, &plan);
        Ok(Some(plan))
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        Ok(if self.dense {
            let tables = Bitsets::fill(&self.rooted, wanted.clone(), limits, meter)?;
            wanted.filter(|&k| tables.root_lead(k).is_some()).collect()
        } else {
            let tables = Sparse::fill(&self.rooted, wanted.clone(), limits, meter)?;
            tables.endings().map(|(k, ..)| k).filter(|k| wanted.contains(k)).collect()
        })
    }
}

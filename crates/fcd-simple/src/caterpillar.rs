//! Proposition 5: caterpillars.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes O(k n³) time at worst, and
//! O(n (k / 64 + C)) words for C colours.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_core::{Algorithm, DistrictCounts, Graph, Stop, Unfit};

use crate::line::{Line, require_tree, walk};
use crate::path::{assign, counts_of_whole, cut_whole};
use crate::star::{release, unit_leaf_color};
use crate::table;

/// Proposition 5: a dynamic program along the spine, with the star formula for each stretch, in
/// O(k n³) at worst. Only spine vertices may be weighted. With several components it covers every
/// graph of pathwidth one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Caterpillar;

impl Algorithm for Caterpillar {
    fn name(&self) -> &'static str {
        "caterpillar"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let k = component.instance().rules().k();
        let along = table::cost(spine(graph)?.len(), graph.color_count(), k);
        Ok(4.0 * along + 10.0 * graph.vertex_count() as f64)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        let spine = spine(graph).map_err(|unfit| Stop::Beyond(unfit.to_string()))?;
        let colors_at =
            |i: usize| graph.neighbors(spine[i]).filter_map(|w| unit_leaf_color(graph, w));
        let line = Line::new(graph, &spine, meter)?.with_leaves(colors_at);
        Ok(Box::new(Prepared { graph, spine, line }))
    }
}

/// Everything but the unit leaves, in order. Of a lone edge, one end.
fn spine(graph: &Graph) -> Result<Vec<usize>, Unfit> {
    require_tree(graph)?;
    let on_spine = |v: usize| unit_leaf_color(graph, v).is_none();
    let mut end = None;
    for v in (0..graph.vertex_count()).filter(|&v| on_spine(v)) {
        match graph.neighbors(v).filter(|&w| on_spine(w)).count() {
            0 | 1 => end = end.or(Some(v)),
            2 => {}
            ways => {
                let id = graph.id(v);
                return Err(Unfit::new(format!(
                    "vertex {id} has {ways} neighbours that are not unit leaves"
                )));
            }
        }
    }
    Ok(walk(graph, end.unwrap_or(0), on_spine))
}

struct Prepared<'a> {
    graph: &'a Graph,
    spine: Vec<usize>,
    line: Line,
}

impl Decider for Prepared<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let Some(cuts) = cut_whole(&self.line, k, limits, meter)? else { return Ok(None) };
        let graph = self.graph;
        let mut assignment = assign(&self.spine, &cuts, graph.vertex_count());
        let mut scratch = Vec::new();
        for cut in cuts {
            let pendants = self.line.pendants((cut.from, cut.to), &mut scratch);
            let mut quota = pendants.release(cut.released, limits);
            let near = self.spine[cut.from..cut.to].iter().flat_map(|&v| graph.neighbors(v));
            let leaves = near.filter(|&w| unit_leaf_color(graph, w).is_some());
            release(graph, leaves, &mut quota, self.spine[cut.from], &mut assignment);
        }
        Ok(Some(assignment))
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        counts_of_whole(&self.line, wanted, limits, meter)
    }
}

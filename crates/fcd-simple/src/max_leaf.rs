//! Theorem 1: graphs of small max leaf number, which are a few long branches between a few junctions.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes n^O(mln²) time, for max
//! leaf number mln.

mod branches;
mod groups;
mod lengths;
mod middles;

use fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_core::{Algorithm, Graph, Stop, Unfit};

use self::branches::Skeleton;
use self::groups::Groupings;
use self::middles::Middles;
use crate::line::Line;

/// Theorem 1: guesses which junctions share a district and how far each district reaches into each
/// branch, and solves the paths that are left, in n^O(mln²). Fits any graph, weighted or not.
#[derive(Clone, Copy, Debug, Default)]
pub struct MaxLeaf;

impl Algorithm for MaxLeaf {
    fn name(&self) -> &'static str {
        "max-leaf"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let k = component.instance().rules().k();
        let degrees = (0..graph.vertex_count()).map(|v| graph.degree(v));
        let ends = degrees.filter(|&degree| degree > 2).sum::<usize>().max(2);
        if ends > 200 {
            return Ok(f64::INFINITY);
        }
        let limits = component.limits(0);
        let n = graph.vertex_count() as f64;
        let reach = n * (limits.max_size as f64 + 1.0) / (graph.total_size() as f64 + 1.0);
        let choices = 1.0 + (2.0 * n / ends as f64).min(reach) / 2.0;
        // No more ends are free than edges can be cut, and limits rule out about a third of those.
        let free = ends.min(k + graph.edge_count() - graph.vertex_count()) as f64 * 0.7;
        Ok(2_000.0 + 100.0 * n * choices + 50.0 * (ends as f64 / 2.0).exp2() * choices.powf(free))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        let skeleton = Skeleton::new(graph);
        let cells = (graph.vertex_count() + skeleton.branches.len())
            .saturating_mul(graph.color_count() + 8);
        meter.check_memory(cells.saturating_mul(32))?;
        let lines = skeleton.branches.iter().map(|branch| Line::new(graph, &branch.inner, meter));
        let lines = lines.collect::<Result<_, _>>()?;
        Ok(Box::new(Prepared { graph, skeleton, lines }))
    }
}

struct Prepared<'a> {
    graph: &'a Graph,
    skeleton: Skeleton,
    /// The inner vertices of each branch.
    lines: Vec<Line>,
}

impl Decider for Prepared<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let middles = Middles::for_all(self, k, limits, meter)?;
        let this = &*self;
        meter.first_success(Groupings::new(this, k, limits), |(steps, grouping), meter| {
            meter.tick(steps)?;
            let Some(grouping) = grouping else { return Ok(None) };
            lengths::search(this, &middles, &grouping, k, limits, meter)
        })
    }
}

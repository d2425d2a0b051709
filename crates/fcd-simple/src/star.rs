//! Proposition 4: stars.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes O(n + C log n) time for C
//! colours.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter, Pendants};
use fcd_core::{Algorithm, DistrictCounts, Graph, Stop, Unfit};

/// Proposition 4: a closed form for stars, in linear time. Only the centre may be weighted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Star;

impl Algorithm for Star {
    fn name(&self) -> &'static str {
        "star"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        centre(component.graph()).map(|_| 5.0 * component.graph().vertex_count() as f64)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        meter.tick(5 * graph.vertex_count() as u64)?;
        let centre = centre(graph).map_err(|unfit| Stop::Beyond(unfit.to_string()))?;
        let mut core = vec![0; graph.color_count()];
        for (color, count) in graph.counts(centre) {
            core[color] = count;
        }
        let leaves = graph.color_totals().iter().zip(&core).map(|(all, core)| all - core).collect();
        Ok(Box::new(Prepared { graph, centre, core, leaves }))
    }
}

/// The colour of `v`, if it is a leaf that the star formula can handle.
pub(crate) fn unit_leaf_color(graph: &Graph, v: usize) -> Option<usize> {
    graph.unit_color(v).filter(|_| graph.degree(v) == 1)
}

fn centre(graph: &Graph) -> Result<usize, Unfit> {
    let mut cores = (0..graph.vertex_count()).filter(|&v| unit_leaf_color(graph, v).is_none());
    let first = cores.next().unwrap_or(0);
    let Some(second) = cores.next() else { return Ok(first) };
    Err(Unfit::new(match [first, second].into_iter().find(|&v| graph.degree(v) == 1) {
        Some(leaf) => format!("the leaf {} is weighted", graph.id(leaf)),
        None => format!("neither {} nor {} is a leaf", graph.id(first), graph.id(second)),
    }))
}

/// Gives each of `leaves` its own district while `quota` has some of its colour left, and `host` otherwise.
pub(crate) fn release(
    graph: &Graph,
    leaves: impl Iterator<Item = usize>,
    quota: &mut [u64],
    host: usize,
    assignment: &mut [usize],
) {
    for leaf in leaves {
        let color = graph.unit_color(leaf).filter(|&color| quota[color] > 0);
        if let Some(color) = color {
            quota[color] -= 1;
            assignment[leaf] = leaf;
        } else {
            assignment[leaf] = host;
        }
    }
}

struct Prepared<'a> {
    graph: &'a Graph,
    centre: usize,
    core: Vec<u64>,
    leaves: Vec<u64>,
}

impl Prepared<'_> {
    fn pendants(&self) -> Pendants<'_> {
        Pendants::new(self.graph.size(self.centre), &self.core, &self.leaves)
    }
}

impl Decider for Prepared<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        meter.tick(4 * self.core.len() as u64)?;
        if !self.pendants().releasable(limits).is_some_and(|range| range.contains(&(k - 1))) {
            return Ok(None);
        }
        meter.tick(5 * self.graph.vertex_count() as u64)?;
        let mut quota = self.pendants().release(k - 1, limits);
        let mut assignment = vec![self.centre; self.graph.vertex_count()];
        release(
            self.graph,
            self.graph.neighbors(self.centre),
            &mut quota,
            self.centre,
            &mut assignment,
        );
        Ok(Some(assignment))
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        _: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        let released = self.pendants().releasable(limits).into_iter().flatten();
        Ok(released.map(|leaves| leaves + 1).filter(|k| wanted.contains(k)).collect())
    }
}

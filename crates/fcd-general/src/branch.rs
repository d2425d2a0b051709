//! Exact branch and bound over connected districts.
//!
//! It is not from the paper. Time is exponential in the vertices. Space is polynomial, beside a
//! table of failed remainders that is emptied when it grows too large.

mod board;
mod criteria;
mod district_bound;
mod labels;
mod least_change;
mod node;
mod regions;
mod set;
mod tree;

use fcd_core::toolkit::{Component, Decider, Incumbent, Meter};
use fcd_core::{Algorithm, Feature, Instance, Stop, Unfit};

use self::board::Board;
use self::tree::Tree;

/// The widest vertex sets that the code is compiled for.
const MOST_VERTICES: usize = 64 * 64;
// The estimate's constants are fitted to runs on the generated families.
/// With so many edges per vertex, each vertex is a free choice of two.
const DENSE: f64 = 4.0;
/// The share of the vertices that pruning leaves to be chosen.
const UNFORCED: f64 = 0.8;
/// How far the number of vertices that count moves towards that of the heavy ones.
const HEAVY_SHARE: f64 = 1.0 / 3.0;
/// In one node of the search tree.
const STEPS_PER_VERTEX: f64 = 30.0;

/// Grows one district at a time, taking or barring a neighbouring vertex. A branch ends when sizes,
/// a fractional knapsack on the leads, or the pieces left over rule it out, and remainders that have
/// failed are remembered.
///
/// Under [criteria](fcd_core::Criteria) each finished district is also judged by those. Where little may
/// be moved from a start plan, it branches on the moves instead, which reaches much larger maps.
///
/// Fits any graph, and is practical up to about 50 vertices. On a component of more than 4,096 it
/// gives up at once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Branch;

impl Algorithm for Branch {
    fn name(&self) -> &'static str {
        "branch"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let k = component.instance().rules().k();
        let n = graph.vertex_count() as f64;
        let choices = 1.0 + (graph.edge_count() as f64 / n / DENSE).min(1.0);
        // Heavy vertices are placed first, and under a size limit they decide much of the rest.
        let total = graph.total_size() as f64;
        let squares: f64 = (0..graph.vertex_count()).map(|v| (graph.size(v) as f64).powi(2)).sum();
        let limited = component.limits(0).max_size < graph.total_size();
        let weighty = if limited { total * total / squares } else { n };
        let nodes =
            if k == 1 { 2.0 } else { choices.powf(UNFORCED * (n + HEAVY_SHARE * (weighty - n))) };
        Ok(if graph.vertex_count() > MOST_VERTICES {
            f64::INFINITY
        } else {
            STEPS_PER_VERTEX * n * nodes
        })
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        Ok(match graph.vertex_count() {
            0..=64 => Box::new(Tree::<1>::new(Board::new(graph, meter)?)),
            65..=128 => Box::new(Tree::<2>::new(Board::new(graph, meter)?)),
            129..=512 => Box::new(Tree::<8>::new(Board::new(graph, meter)?)),
            513..=MOST_VERTICES => Box::new(Tree::<64>::new(Board::new(graph, meter)?)),
            _ => return Err(too_large()),
        })
    }

    fn supports(&self, feature: Feature) -> bool {
        crate::is_known(feature)
    }

    fn decide_whole(
        &self,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if let least_change::Conclusion::Settled(answer) = least_change::decide(instance, meter)? {
            return Ok(answer);
        }
        match instance.graph().vertex_count() {
            0..=64 => criteria::decide::<1>(instance, meter),
            65..=128 => criteria::decide::<2>(instance, meter),
            129..=512 => criteria::decide::<8>(instance, meter),
            513..=MOST_VERTICES => criteria::decide::<64>(instance, meter),
            _ => Err(too_large()),
        }
    }
}

fn too_large() -> Stop {
    Stop::Beyond(format!("branch handles components of up to {MOST_VERTICES} vertices"))
}

/// Raises the incumbent's bound to the best district that the most awkward vertices can be in, as far
/// as the meter's steps go. It does nothing on maps of more than 512 vertices, whose districts are too
/// many to list.
pub fn apply_district_bound(
    incumbent: &mut Incumbent<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    match incumbent.instance().graph().vertex_count() {
        0..=64 => district_bound::raise::<1>(incumbent, meter),
        65..=128 => district_bound::raise::<2>(incumbent, meter),
        129..=512 => district_bound::raise::<8>(incumbent, meter),
        _ => Ok(()),
    }
}

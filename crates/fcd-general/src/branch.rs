//! Exact branch and bound over connected districts.

mod board;
mod node;
mod probe;
mod set;
mod tree;

use fcd_core::toolkit::{Component, Decider, Incumbent, Meter};
use fcd_core::{Algorithm, Stop, Unfit};

use self::board::Board;
use self::tree::Tree;

/// The widest vertex sets that the code is compiled for.
const MOST_VERTICES: usize = 64 * 64;

/// Grows one district at a time, taking or barring a neighbouring vertex. A branch ends when sizes,
/// a fractional knapsack on the leads, or the pieces left over rule it out, and remainders that have
/// failed are remembered.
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
        let (graph, k) = (component.graph(), component.instance().rules().k());
        let n = graph.vertex_count() as f64;
        let choices = 1.0 + (graph.edge_count() as f64 / n).min(4.0) / 4.0;
        // Heavy vertices are placed first, and under a size limit they decide much of the rest.
        let total = graph.total_size() as f64;
        let squares: f64 = (0..graph.vertex_count()).map(|v| (graph.size(v) as f64).powi(2)).sum();
        let limited = component.limits(0).max_size < graph.total_size();
        let weighty = if limited { total * total / squares } else { n };
        let nodes = if k == 1 { 2.0 } else { choices.powf(0.8 * (2.0 * n + weighty) / 3.0) };
        Ok(if graph.vertex_count() > MOST_VERTICES { f64::INFINITY } else { 30.0 * n * nodes })
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        meter.tick(300 * graph.vertex_count() as u64)?;
        Ok(match graph.vertex_count() {
            0..=64 => Box::new(Tree::<1>::new(Board::new(graph))),
            65..=128 => Box::new(Tree::<2>::new(Board::new(graph))),
            129..=512 => Box::new(Tree::<8>::new(Board::new(graph))),
            513..=MOST_VERTICES => Box::new(Tree::<64>::new(Board::new(graph))),
            _ => {
                return Err(Stop::Beyond(format!(
                    "branch handles components of up to {MOST_VERTICES} vertices"
                )));
            }
        })
    }
}

/// Raises the incumbent's bound to the best district that the most awkward vertices can be in, as far
/// as the meter's steps go. It does nothing on maps of more than 512 vertices, whose districts are too
/// many to list.
pub fn apply_district_bound(
    incumbent: &mut Incumbent<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    match incumbent.instance().graph().vertex_count() {
        0..=64 => probe::raise::<1>(incumbent, meter),
        65..=128 => probe::raise::<2>(incumbent, meter),
        129..=512 => probe::raise::<8>(incumbent, meter),
        _ => Ok(()),
    }
}

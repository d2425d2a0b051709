//! Theorem 5: under a guess, the vertices outside the cover are matched to their districts by a
//! degree-constrained subgraph, found as a flow with lower bounds.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes n^O(vcn) time, for a cover
//! of size vcn.

mod circulation;

use fcd_core::toolkit::{Component, Decider, Meter};
use fcd_core::{Algorithm, Graph, Stop, Unfit};

use self::circulation::Circulation;
use crate::guesses::{Guess, Guesser};
use crate::kinds::{Kinds, Scope};
use crate::layout::Layout;

/// The exact algorithm for a small vertex cover (Theorem 5), in time n^O(cover), for any number of
/// colours.
///
/// Vertices outside the cover must be unit vertices, so the cover is a smallest one among those
/// that hold every weighted vertex. It does not fit where that would put in a vertex of no use to a
/// cover: a leaf, or one with only weighted neighbours.
#[derive(Clone, Copy, Debug, Default)]
pub struct VcFactor;

fn weighted(graph: &Graph) -> impl Iterator<Item = usize> + '_ {
    (0..graph.vertex_count()).filter(|&v| graph.unit_color(v).is_none())
}

impl Algorithm for VcFactor {
    fn name(&self) -> &'static str {
        "vc-factor"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let n = graph.vertex_count();
        let needless = |&v: &usize| {
            n > 2 && graph.degree(v) == 1
                || n > 1 && graph.neighbors(v).all(|w| graph.unit_color(w).is_none())
        };
        if let Some(v) = weighted(graph).find(needless) {
            let id = graph.id(v);
            return Err(Unfit::new(format!(
                "vertex {id} lies outside the vertex cover and is not a unit vertex"
            )));
        }
        let forced: Vec<usize> = weighted(graph).collect();
        let Some(scope) = Scope::of(graph, &forced, component.instance().rules().k()) else {
            return Ok(f64::INFINITY);
        };
        let levels =
            (1.0 + scope.shared / (3.0 * scope.districts.max(1.0))).powf(scope.districts / 2.0);
        Ok(60.0 * n as f64 + scope.guesses * levels * (300.0 + 10.0 * scope.kinds))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        let kinds = Kinds::new(graph, &weighted(graph).collect::<Vec<_>>(), meter)?;
        Ok(Box::new(Guesser { kinds, assign }))
    }
}

/// Vertices flow from their kind to their colour's slots in a district, and on through the district
/// to a sink. The bounds on the arcs are the degree bounds of the subgraph.
fn assign(
    layout: &Layout<'_>,
    guess: &Guess,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u64>>, Stop> {
    let Kinds { graph, kinds, colors, .. } = layout.kinds;
    let limits = layout.limits;
    let sink = 0;
    let singles = 1;
    let district = |block: usize| 2 + block * (1 + colors);
    let slots = |block: usize, color: usize| district(block) + 1 + color;
    let first_kind = district(layout.blocks.len());
    let mut network = Circulation::new(first_kind + kinds.len(), layout.places.len());
    for (index, place) in layout.places.iter().enumerate() {
        let color = graph.unit_color(layout.kind(index).sample()).unwrap_or(0);
        let target = place.block.map_or(singles, |block| slots(block, color));
        network.add_arc(first_kind + place.kind, target, guess.fewest[index], guess.most[index]);
    }
    let outside: u64 = kinds.iter().map(|kind| kind.len()).sum();
    for (index, kind) in kinds.iter().enumerate() {
        network.add_arc(sink, first_kind + index, kind.len(), kind.len());
    }
    network.add_arc(singles, sink, layout.singles, layout.singles);
    for (block, core) in layout.cores.iter().enumerate() {
        let mut add_range = |from, to, own: u64, low: u64, high: u64| {
            let (low, high) = (low.saturating_sub(own), high.checked_sub(own)?.min(outside));
            (low <= high).then(|| network.add_arc(from, to, low, high))
        };
        let mut possible =
            add_range(district(block), sink, core.size, limits.min_size, limits.max_size);
        for (color, &own) in core.counts.iter().enumerate() {
            let (low, high) = guess.leaders[block].map_or((0, u64::MAX), |leaders| {
                let low = if leaders.colors.contains(&color) { leaders.level[0] } else { 0 };
                (low, leaders.level[1] + limits.max_margin)
            });
            possible =
                possible.and(add_range(slots(block, color), district(block), own, low, high));
        }
        if possible.is_none() {
            return Ok(None);
        }
    }
    let amounts = |network: &Circulation| {
        guess.fewest.iter().enumerate().map(|(arc, low)| low + network.extra_flow(arc)).collect()
    };
    Ok(network.circulate(meter)?.then(|| amounts(&network)))
}

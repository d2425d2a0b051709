//! The best split of a graph into an inside, an outside and a separator between them, as a minimum
//! cut. The [`Network`] has 2n nodes and 2(n + m) arcs.

use fcd_core::toolkit::{Meter, Network};
use fcd_core::{Graph, Stop};

use super::Side;

/// Capacities below this share of the largest gain are not worth a phase. Any cut gives a true bound.
const NEGLIGIBLE: f64 = 0.003;

/// Maximises the gains of the vertices inside, less the prices of those in the separator. Prices are
/// not negative.
pub(super) fn best_sides(
    graph: &Graph,
    gains: &[f64],
    prices: &[f64],
    meter: &mut Meter<'_>,
) -> Result<Vec<Side>, Stop> {
    let n = graph.vertex_count();
    // The nodes that are on the source's side unless v is outside, and only if v is inside.
    let touched = |v: usize| 2 * v;
    let inside = |v: usize| 2 * v + 1;
    let largest_gain = gains.iter().map(|gain| gain.abs()).fold(0.0, f64::max);
    let mut network = Network::new(2 * n, 2 * (n + graph.edge_count()), NEGLIGIBLE * largest_gain);
    meter.tick(100 * (n + graph.edge_count()) as u64)?;
    // Backwards, so that the arcs are tried in the order of the vertices.
    for v in (0..n).rev() {
        for w in graph.neighbors(v).rev() {
            network.add_arc(inside(v), touched(w), f64::INFINITY);
        }
        network.add_arc(inside(v), touched(v), f64::INFINITY);
        network.add_arc(touched(v), inside(v), prices[v]);
        network.add_surplus(inside(v), gains[v]);
    }
    while network.label() {
        meter.tick(6 * network.size() as u64)?;
        network.saturate(|_| Ok(()))?;
    }
    let side = |v: usize| {
        if network.is_reached(inside(v)) {
            Side::Inside
        } else if network.is_reached(touched(v)) {
            Side::Separator
        } else {
            Side::Outside
        }
    };
    Ok((0..n).map(side).collect())
}

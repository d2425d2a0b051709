//! A lopsided vertex leaves only so much room in its district for others to offset it. They are taken
//! fractionally and from anywhere, best offset per size first.
//!
//! A fractional knapsack for each of a few vertices and rivals: O(n log n) time.

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor, Limits};
use fcd_core::words::grouped;
use fcd_core::{Instance, Objective};

use crate::knapsack::Knapsack;
use crate::parts::own_margin;

/// Each vertex and colour costs a sort of the vertices.
const VERTICES_TRIED: usize = 4;
const MOST_COLORS: usize = 8;
/// A vertex is heavy if fewer than this many of its size fill a district.
const HEAVY: u64 = 4;

pub(super) fn margin(instance: &Instance) -> Option<Floor> {
    let graph = instance.graph();
    let max_size = Limits::new(instance, 0).max_size;
    if graph.color_count() > MOST_COLORS {
        return None;
    }
    let mut lopsided: Vec<(u64, usize)> = (0..graph.vertex_count())
        .filter(|&v| graph.size(v) > max_size / HEAVY && graph.size(v) <= max_size)
        .map(|v| (own_margin(graph, v), v))
        .collect();
    lopsided.sort_unstable_by(|a, b| b.cmp(a));
    let bound_at = |v: usize| {
        let (top, lead) = graph.counts(v).max_by_key(|&(_, count)| count)?;
        let least_lead_over = |rival: usize| {
            let worth = |color: usize| i64::from(color == rival) - i64::from(color == top);
            let offset = Knapsack::new(graph, 0..graph.vertex_count(), worth)
                .most(max_size - graph.size(v), |w| w != v);
            let own =
                graph.counts(v).find(|&(color, _)| color == rival).map_or(0, |(_, count)| count);
            lead.saturating_sub(own + offset)
        };
        (0..graph.color_count().max(2)).filter(|&rival| rival != top).map(least_lead_over).min()
    };
    let tried = lopsided.iter().take(VERTICES_TRIED);
    let (cost, v) = tried.filter_map(|&(_, v)| Some((bound_at(v)?, v))).max()?;
    let proof = format!(
        "vertex {} leaves room for a size of {} in its district, and no vertices of that size bring the margin below {}",
        graph.id(v),
        grouped(max_size - graph.size(v)),
        grouped(cost)
    );
    Some(Bound { measure: Objective::Margin, cost, proof }.by(Argument::HeavyVertex { vertex: v }))
}

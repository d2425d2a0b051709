//! Lower bounds on the margin that take about linear time.

use fcd_core::toolkit::Limits;
use fcd_core::{Graph, Instance, margin_of_victory};

use crate::contenders::without_minor_colors;
use crate::knapsack::Knapsack;
use crate::parts::Parts;
use crate::peninsulas;

/// No plan has a smaller margin than this. The instance's own margin plays no part.
///
/// On a connected map it is at least the top colour's lead over the strongest other colour at each
/// vertex, summed, divided by k and rounded up.
pub fn lower_bound(instance: &Instance) -> u64 {
    let instance = &*without_minor_colors(instance);
    let methods = [by_components, by_singletons, by_heavy_vertices, peninsulas::bound];
    let bound = methods.iter().map(|method| method(instance)).max().unwrap_or(0);
    rounded_up_to_a_possible_margin(instance, bound)
}

/// The smallest margin at which the components can share out the districts.
fn by_components(instance: &Instance) -> u64 {
    let parts = Parts::new(instance.graph());
    let limits = Limits::new(instance, u64::MAX);
    let (mut low, mut high) = (0, limits.max_margin);
    while low < high {
        let middle = low.midpoint(high);
        if parts.can_share(instance.rules().k(), limits.with_max_margin(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}

/// With k above n / 2, at least 2k − n districts are single vertices.
fn by_singletons(instance: &Instance) -> u64 {
    let graph = instance.graph();
    let n = graph.vertex_count();
    let Some(rank) = (2 * instance.rules().k().min(n)).checked_sub(n + 1) else { return 0 };
    let mut margins: Vec<u64> = (0..n).map(|v| own_margin(graph, v)).collect();
    *margins.select_nth_unstable(rank).1
}

pub(crate) fn own_margin(graph: &Graph, v: usize) -> u64 {
    margin_of_victory(graph.counts(v).map(|(_, count)| count))
}

/// A lopsided vertex leaves only so much room in its district for others to offset it. They are taken
/// fractionally and from anywhere, best offset per size first.
fn by_heavy_vertices(instance: &Instance) -> u64 {
    const VERTICES_TRIED: usize = 4;
    const MOST_COLORS: usize = 8;
    let graph = instance.graph();
    let max_size = Limits::new(instance, 0).max_size;
    if graph.color_count() > MOST_COLORS {
        return 0;
    }
    let mut lopsided: Vec<(u64, usize)> = (0..graph.vertex_count())
        .filter(|&v| graph.size(v) > max_size / 4 && graph.size(v) <= max_size)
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
    lopsided.iter().take(VERTICES_TRIED).filter_map(|&(_, v)| bound_at(v)).max().unwrap_or(0)
}

/// Margins are multiples of what divides all counts, or with two colours all leads. And two colours
/// that fill a district of fixed size differ by that size's parity.
fn rounded_up_to_a_possible_margin(instance: &Instance, bound: u64) -> u64 {
    let (graph, rules) = (instance.graph(), instance.rules());
    let two_colors = graph.color_totals().iter().filter(|&&total| total > 0).count() <= 2;
    let mut step = 0;
    for v in 0..graph.vertex_count() {
        step = match two_colors {
            true => gcd(step, own_margin(graph, v)),
            false => graph.counts(v).fold(step, |step, (_, count)| gcd(step, count)),
        };
        if step == 1 {
            break;
        }
    }
    let bound = bound.next_multiple_of(step.max(1));
    let same_parity = |v: usize| own_margin(graph, v) % 2 == graph.size(v) % 2;
    if two_colors
        && rules.max_size() == Some(rules.min_size())
        && (0..graph.vertex_count()).all(same_parity)
    {
        return bound + (bound ^ rules.min_size()) % 2;
    }
    bound
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}

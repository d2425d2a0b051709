//! Margins are multiples of what divides all counts, or with two colours all leads. And two colours
//! that fill a district of fixed size differ by that size's parity.
//!
//! Euclid's algorithm, in one pass over the counts.

use fcd_core::Instance;
use fcd_core::toolkit::Bound;
use fcd_core::words::grouped;

use crate::parts::own_margin;

/// The bound, raised to the next margin that a district can have.
pub(super) fn rounded_up(instance: &Instance, bound: Bound) -> Bound {
    let cost = next_possible_margin(instance, bound.cost);
    let next = format!(
        "no district can have a margin from {} to {}",
        grouped(bound.cost),
        grouped(cost.saturating_sub(1))
    );
    match bound.cost {
        same if same == cost => bound,
        0 => Bound {
            cost,
            proof: "two colours fill a district of odd size, so they cannot tie".into(),
            ..bound
        },
        _ => Bound {
            cost,
            proof: format!("{}; and by the counts' divisors {next}", bound.proof),
            ..bound
        },
    }
}

fn next_possible_margin(instance: &Instance, bound: u64) -> u64 {
    let graph = instance.graph();
    let rules = instance.rules();
    let two_colors = graph.color_totals().iter().filter(|&&total| total > 0).count() <= 2;
    let mut step = 0;
    for v in 0..graph.vertex_count() {
        step = if two_colors {
            gcd(step, own_margin(graph, v))
        } else {
            graph.counts(v).fold(step, |step, (_, count)| gcd(step, count))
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

//! With k above n / 2, at least 2k − n districts are single vertices.
//!
//! The pigeonhole principle, and one selection in O(n) time.

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor};
use fcd_core::words::{grouped, plural};
use fcd_core::{Instance, Objective};

use crate::parts::own_margin;

pub(super) fn margin(instance: &Instance) -> Option<Floor> {
    let graph = instance.graph();
    let n = graph.vertex_count();
    let rank = (2 * instance.rules().k().min(n)).checked_sub(n + 1)?;
    let mut margins: Vec<u64> = (0..n).map(|v| own_margin(graph, v)).collect();
    let cost = *margins.select_nth_unstable(rank).1;
    let proof = format!(
        "at least {} must be a single vertex, and fewer vertices than that have a margin below {}",
        plural(rank + 1, "district"),
        grouped(cost)
    );
    Some(Bound { measure: Objective::Margin, cost, proof }.by(Argument::Singletons))
}

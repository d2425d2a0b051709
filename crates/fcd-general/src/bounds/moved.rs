//! The least size that has to leave the start plan's districts.
//!
//! A counting argument, in one pass over the start plan.

use fcd_core::toolkit::Bound;
use fcd_core::words::grouped;
use fcd_core::{Instance, Objective};

/// Each vertex that moves leaves one district and joins one, so both all surplus and all shortfall
/// have to be moved.
pub(super) fn floor(instance: &Instance) -> Bound {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let mut kept = vec![0_u64; rules.k()];
    let mut homeless = 0;
    for (v, home) in criteria.start.iter().enumerate() {
        match home.filter(|&home| instance.allows(v, home)) {
            Some(home) => kept[home] += graph.size(v),
            None => homeless += graph.size(v),
        }
    }
    let (mut surplus, mut shortfall) = (0, 0_u64);
    for (district, &size) in kept.iter().enumerate() {
        let (min_size, max_size) = rules.size_range(district).into_inner();
        surplus += size.saturating_sub(max_size);
        shortfall = shortfall.saturating_add(min_size.saturating_sub(size));
    }
    let cost = shortfall.max(surplus + homeless);
    let proof = if cost == shortfall {
        format!("the districts that are too small lack a size of {} together", grouped(shortfall))
    } else if homeless == 0 {
        format!(
            "the districts that are too large have a size of {} too much together",
            grouped(surplus)
        )
    } else {
        format!(
            "a size of {} has no district that it may stay in, and the districts have {} too much beside that",
            grouped(homeless),
            grouped(surplus)
        )
    };
    Bound { measure: Objective::Moved, cost, proof }
}

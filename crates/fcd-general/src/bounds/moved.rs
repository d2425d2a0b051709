//! The least size that has to leave the start plan's districts.
//!
//! A counting argument, in one pass over the start plan.

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor};
use fcd_core::words::grouped;
use fcd_core::{Instance, Objective};

/// Each vertex that moves leaves one district and joins one, so both all surplus and all shortfall
/// have to be moved.
pub(super) fn floor(instance: &Instance) -> Floor {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let mut kept = vec![0_u64; rules.k()];
    let mut homeless = 0;
    let mut example = None;
    for (v, home) in criteria.start.iter().enumerate() {
        match home.filter(|&home| instance.allows(v, home)) {
            Some(home) => kept[home] += graph.size(v),
            None => {
                homeless += graph.size(v);
                example = example.or(Some(v).filter(|&v| graph.size(v) > 0));
            }
        }
    }
    let (mut surplus, mut shortfall) = (0, 0_u64);
    for (district, &size) in kept.iter().enumerate() {
        let (min_size, max_size) = rules.size_range(district).into_inner();
        surplus += size.saturating_sub(max_size);
        shortfall = shortfall.saturating_add(min_size.saturating_sub(size));
    }
    let cost = shortfall.max(surplus + homeless);
    let (lack, excess) = (grouped(shortfall), grouped(surplus));
    let proof = match example {
        None if cost == shortfall => {
            format!("the districts that are too small lack a size of {lack} together")
        }
        None => {
            format!("the districts that are too large have a size of {excess} too much together")
        }
        Some(v) => {
            let whose = match criteria.start[v] {
                Some(home) => format!("has to leave district {}", criteria.districts[home].label),
                None => "has no district".into(),
            };
            let rest = if cost > surplus + homeless {
                format!("; without those, the districts lack a size of {lack} together")
            } else if surplus > 0 {
                format!(
                    "; even without those, the districts have a size of {excess} too much together"
                )
            } else {
                String::new()
            };
            format!(
                "vertex {} {whose}, and the units that cannot stay have a size of {} in all{rest}",
                graph.id(v),
                grouped(homeless)
            )
        }
    };
    Bound { measure: Objective::Moved, cost, proof }.by(Argument::Moved)
}

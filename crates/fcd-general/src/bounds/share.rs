//! A floor on the margin in counts is one in percent too, since only so many votes fit a district.
//!
//! A fractional knapsack beside the bounds on the margin, in O(n log n) time.

use fcd_core::toolkit::{Bound, Floor, Incumbent, Limits};
use fcd_core::words::grouped;
use fcd_core::{Objective, Percent, Stop};

use super::on_margin;
use crate::knapsack::Knapsack;

/// Does nothing unless plans are ranked by their share.
pub fn apply_share_bound(incumbent: &mut Incumbent<'_>) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let graph = instance.graph();
    let measure = incumbent.measure();
    if measure != Objective::Share {
        return Ok(());
    }
    let Floor { bound: Bound { cost: margin, proof, .. }, certificate } = on_margin(instance);
    let max_size = Limits::new(instance, u64::MAX).max_size;
    let votes = Knapsack::new(graph, 0..graph.vertex_count(), |_| 1).most(max_size, |_| true);
    if margin == 0 || margin > votes {
        return Ok(());
    }
    let share = Percent::of(margin, votes);
    let proof = format!(
        "{proof}; no district holds more than {} votes, so that is at least {share}",
        grouped(votes)
    );
    let bound = Bound { measure, cost: share.hundredths(), proof };
    incumbent.prove_floor(Floor { bound, certificate }, "bounds")
}

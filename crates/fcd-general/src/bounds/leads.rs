//! Leads add up: districts have to share out the lead of the component that they are in.
//!
//! An averaging argument. Once the components' totals are known, bisection on the margin takes one
//! pass over the components a step.

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor, Limits};
use fcd_core::words::{grouped, plural};
use fcd_core::{Instance, Objective, Percent};

use crate::parts::{Parts, UNIT_BY_UNIT};

/// The smallest margin at which the components can share out the districts.
pub(super) fn margin(instance: &Instance) -> Floor {
    let parts = Parts::new(instance.graph());
    let k = instance.rules().k();
    let limits = Limits::new(instance, u64::MAX);
    let (mut low, mut high) = (0, limits.max_margin);
    while low < high {
        let middle = low.midpoint(high);
        if parts.can_share(k, limits.with_max_margin(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    let districts = plural(k, "district");
    let cost = grouped(low);
    let proof = match parts.parts[..] {
        _ if low == 0 => String::new(),
        [whole] if whole.excess.div_ceil(k as u64) == low => format!(
            "the top colour leads by {} in all{}, so one of {districts} has a margin of at least {cost}",
            grouped(whole.margin),
            less_where_rivals_differ(whole.excess, whole.margin)
        ),
        _ => format!(
            "below a margin of {cost}, the leads of the graph's {} cannot be shared out among {districts}",
            plural(parts.parts.len(), "component")
        ),
    };
    Bound { measure: Objective::Margin, cost: low, proof }.by(Argument::Components)
}

/// Some district of each component is as lopsided as the component itself.
pub(super) fn share(instance: &Instance) -> Floor {
    let graph = instance.graph();
    let parts = Parts::new(instance.graph());
    let of_part = |(part, members): (&crate::parts::Part, &[usize])| {
        let votes = members.iter().flat_map(|&v| graph.counts(v)).map(|(_, count)| count).sum();
        (Percent::of(part.excess, votes), part.excess, votes, members[0], part.margin)
    };
    let Some((share, lead, votes, v, margin)) = parts.iter().map(of_part).max() else {
        return super::trivial(Objective::Share);
    };
    let place = match parts.parts.len() {
        1 => "on the whole map".to_owned(),
        _ => format!("in the component of vertex {}", graph.id(v)),
    };
    let proof = format!(
        "{place} the top colour leads by {} of {} votes{}, so some district has a margin of at least {share}",
        grouped(margin),
        grouped(votes),
        less_where_rivals_differ(lead, margin)
    );
    Bound { measure: Objective::Share, cost: share.hundredths(), proof }.by(Argument::Components)
}

/// With three colours, only the sum of the sure leads has to be shared out.
fn less_where_rivals_differ(sure_lead: u64, lead: u64) -> String {
    if sure_lead == lead {
        String::new()
    } else {
        format!(", and by {} {UNIT_BY_UNIT}", grouped(sure_lead))
    }
}

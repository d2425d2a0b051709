//! One ceiling for several quotas together: a district that the minority wins, or that holds a
//! majority, uses up units that the close ones need.

use std::cell::LazyCell;

use fcd_certify::{Argument, Conflict};
use fcd_core::toolkit::{Bound, Incumbent, Meter};
use fcd_core::{Instance, Objective, Reason, Stop};

use super::Demand;
use super::fractional::{Relaxation, classes};
use crate::bounds::confirming::problem_of;

const NAME: &str = "bounds";

/// Gives an incumbent what its quotas prove together: that they conflict, or a ceiling on the close
/// districts.
pub fn apply_joint_bound(incumbent: &mut Incumbent<'_>, meter: &mut Meter<'_>) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let k = instance.rules().k();
    let demands: Vec<Demand> = Demand::all(instance).collect();
    if demands.is_empty() || incumbent.is_settled() {
        return Ok(());
    }
    let others: Vec<&Demand> = demands.iter().collect();
    if incumbent.best().is_none()
        && let Some((proof, argument)) = conflict(instance, &others, meter)?
    {
        return incumbent.refute_with(Reason::QuotasConflict { proof }.by(argument), NAME);
    }
    let (reached, ceiling) = match instance.rules().criteria().min_close {
        _ if !instance.rules().criteria().elections.is_empty() => return Ok(()),
        _ if incumbent.measure() == Objective::Close => {
            let reached = incumbent.best().map_or(0, |plan| plan.report().close());
            (reached, k - incumbent.lower_bound() as usize)
        }
        Some(wanted @ 1..) if incumbent.best().is_none() => (wanted - 1, wanted),
        _ => return Ok(()),
    };
    // The ceiling so far is tried first, since it often stands.
    let mut close = Demand::close(instance, ceiling);
    let (mut possible, mut impossible) = (reached, ceiling + 1);
    while possible + 1 < impossible && !incumbent.is_settled() {
        let with_close: Vec<&Demand> = [&close].into_iter().chain(&demands).collect();
        if let Some((proof, argument)) = conflict(instance, &with_close, meter)? {
            impossible = close.districts;
            let cost = (k + 1 - impossible) as u64;
            incumbent
                .prove_floor(Bound { measure: Objective::Close, cost, proof }.by(argument), NAME)?;
        } else {
            possible = close.districts;
        }
        close.districts = possible.midpoint(impossible);
    }
    Ok(())
}

/// Why these demands cannot all be met, if that can be shown.
fn conflict(
    instance: &Instance,
    demands: &[&Demand],
    meter: &mut Meter<'_>,
) -> Result<Option<(String, Argument)>, Stop> {
    let groups = match classes(demands) {
        _ if demands.len() < 2 => Vec::new(),
        Some(_) => vec![demands.to_vec()],
        None => {
            let pairs = (0..demands.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            pairs.map(|(a, b)| vec![demands[a], demands[b]]).collect()
        }
    };
    let memory_limit = meter.memory_limit();
    let problem = LazyCell::new(|| problem_of(instance, memory_limit));
    for group in groups {
        let confirmed = |weights| {
            let conflict = Conflict {
                demands: group.iter().map(|it| it.stated(&it.forms, instance)).collect(),
                weights,
            };
            conflict.fails(problem.as_ref()?).ok()?.then_some(conflict)
        };
        if let Some(conflict) = Relaxation::new(instance, &group).refute(confirmed, meter)? {
            let each = |it: &&Demand| it.test.describe(it.districts, instance);
            let list: Vec<String> = group.iter().map(each).collect();
            let proof = format!(
                "the units cannot make up {} at once, even if picked from all over the map and cut into fractions",
                list.join(" and ")
            );
            return Ok(Some((proof, Argument::Conflict(conflict))));
        }
    }
    Ok(None)
}

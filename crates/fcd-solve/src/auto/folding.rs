//! Solves a smaller instance in which the leaves that cannot stand alone are merged away.

use fcd_core::toolkit::{Bound, Folded, Incumbent, Limits, Meter};
use fcd_core::{Instance, Reason, Status, Stop};
use fcd_general::apply_quick_proofs;

use crate::table::AUTO;

/// A graph this small is solved sooner than it is folded.
const MOST_VERTICES_UNFOLDED: usize = 12;
/// Folding is worth a copy of the graph if it keeps less than this share of the vertices.
const LEAST_SHRINKING: f64 = 0.9;

/// Runs `work` on the folded instance or, if folding does not pay, on the instance itself.
pub(super) fn on_folded_graph(
    incumbent: &mut Incumbent<'_>,
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
    work: impl FnOnce(&mut Incumbent<'_>, Option<&[usize]>, &mut Meter<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let Some((folded, smaller)) = fold(instance) else { return work(incumbent, start, meter) };
    let start = start.map(|start| {
        let mut shorter = vec![0; smaller.graph().vertex_count()];
        for (v, &district) in start.iter().enumerate() {
            shorter[folded.group_of(v)] = district;
        }
        shorter
    });
    let mut inner = Incumbent::new(&smaller, meter.budget(), AUTO);
    let ending = (inner.prove(incumbent.bound().clone(), AUTO))
        .and_then(|()| apply_quick_proofs(&mut inner))
        .and_then(|()| work(&mut inner, start.as_deref(), meter));
    let Bound { measure, cost, proof } = inner.bound().clone();
    let outcome = inner.finish(ending.clone().err());
    let by = outcome.algorithm();
    if let Some(plan) = outcome.plan() {
        incumbent.offer(folded.unfold(plan.assignment()), by)?;
    }
    match outcome.reason() {
        Some(Reason::GaveUp(fault @ Stop::Fault(_))) => return Err(fault.clone()),
        // Folding drops the plans above the given margin, so the folded graph's numbers say nothing
        // of those. All that carries over is that there is no plan.
        _ if outcome.status() == Status::Infeasible => {
            incumbent.refute(Reason::exhausted(instance.rules()), by)?;
        }
        // This bound is within the given margin, so it is true of the dropped plans as well.
        _ => {
            let proof = format!(
                "with the leaves that cannot stand alone merged into their neighbours, {proof}"
            );
            incumbent.prove(Bound { measure, cost, proof }, by)?;
        }
    }
    ending
}

/// Folding knows sizes and margins only, so it declines any other criterion.
fn fold(instance: &Instance) -> Option<(Folded, Instance)> {
    let n = instance.graph().vertex_count();
    let rules = instance.rules();
    if n <= MOST_VERTICES_UNFOLDED || !rules.is_plain() {
        return None;
    }
    let limits = Limits::new(instance, rules.max_margin().unwrap_or(u64::MAX));
    let folded = Folded::leaves(instance.graph(), limits)
        .filter(|folded| (folded.graph().vertex_count() as f64) < LEAST_SHRINKING * n as f64)?;
    let rules = rules.relaxed().with_objective(rules.criteria().objective);
    let smaller = Instance::new(folded.graph().clone(), rules).ok()?;
    Some((folded, smaller))
}

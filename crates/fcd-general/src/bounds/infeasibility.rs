//! Quick proofs that there is no plan.
//!
//! Those on sizes compare totals, in about linear time. The others state their own costs.

use fcd_certify::{Argument, Certificate};
use fcd_core::toolkit::{Folded, Limits, Refutation};
use fcd_core::words::grouped;
use fcd_core::{Budget, Graph, Instance, Reason};

use super::{places, quota, sets, splits};
use crate::parts::Parts;

/// A reason why no plan exists at any margin, if one can be seen in about linear time.
pub fn refusal(instance: &Instance) -> Option<Reason> {
    refusal_within(instance, &Budget::default()).map(|refutation| refutation.reason)
}

/// Gives up on the slower proofs once the budget has ended.
pub(super) fn refusal_within(instance: &Instance, budget: &Budget) -> Option<Refutation> {
    if instance.rules().is_plain() {
        return by_sizes(instance);
    }
    // Every plan keeps the relaxed rules too, so what rules those out holds here.
    by_own_sizes(instance)
        .or_else(|| by_sizes(&instance.relaxed()))
        .or_else(|| places::refusal(instance, budget).map(|reason| reason.by(Argument::Reach)))
        .or_else(|| splits::refusal(instance))
        .or_else(|| splits::refusal_by_within(instance))
        .or_else(|| by_cut_edges(instance))
        .or_else(|| sets::refusal(instance, budget.memory_limit()))
        .or_else(|| quota::refusal(instance, budget.memory_limit()))
}

fn by_own_sizes(instance: &Instance) -> Option<Refutation> {
    let rules = instance.rules();
    let total = instance.graph().total_size();
    if !rules.criteria().has_own_sizes() {
        return None;
    }
    let (mut demand, mut capacity) = (0_u64, 0_u64);
    for district in 0..rules.k() {
        let (min_size, max_size) = rules.size_range(district).into_inner();
        if min_size > max_size {
            let words = format!(
                "district {} would need a size of at least {} and at most {}",
                rules.criteria().districts[district].label,
                grouped(min_size),
                grouped(max_size)
            );
            return Some(
                Reason::EmptySizeRange { min_size, max_size }.by(Argument::Totals).saying(words),
            );
        }
        demand = demand.saturating_add(min_size);
        capacity = capacity.saturating_add(max_size);
    }
    if capacity < total {
        return Some(Reason::CapacitiesTooSmall { capacity, total }.by(Argument::Totals));
    }
    (demand > total).then(|| Reason::DemandsTooLarge { demand, total }.by(Argument::Totals))
}

/// Each district beyond a component's first takes a cut edge.
fn by_cut_edges(instance: &Instance) -> Option<Refutation> {
    let max_cut_edges = instance.rules().criteria().max_cut_edges?;
    let cut_edges = instance.rules().k().saturating_sub(instance.graph().components().0);
    (cut_edges > max_cut_edges)
        .then(|| Reason::TooManyCutEdges { cut_edges, max_cut_edges }.by(Argument::Components))
}

fn by_sizes(instance: &Instance) -> Option<Refutation> {
    let by_totals = by_totals(instance).map(|reason| reason.by(Argument::Totals));
    by_totals
        .or_else(|| by_components(instance).map(|reason| reason.by(Argument::Components)))
        .or_else(|| by_bottleneck(instance))
}

/// The largest vertex with its size, if that is above the maximum.
fn oversized(graph: &Graph, max_size: u64) -> Option<(usize, u64)> {
    let v = (0..graph.vertex_count()).max_by_key(|&v| graph.size(v))?;
    (graph.size(v) > max_size).then(|| (v, graph.size(v)))
}

fn by_totals(instance: &Instance) -> Option<Reason> {
    let graph = instance.graph();
    let rules = instance.rules();
    let k = rules.k();
    let vertices = graph.vertex_count();
    let total = graph.total_size();
    let (min_size, max_size) = (rules.min_size(), rules.max_size().unwrap_or(u64::MAX));
    let times_k = |size: u64| size.saturating_mul(k as u64);
    if k > vertices {
        return Some(Reason::TooFewVertices { k, vertices });
    }
    if min_size > max_size {
        return Some(Reason::EmptySizeRange { min_size, max_size });
    }
    if let Some((v, size)) = oversized(graph, max_size) {
        return Some(Reason::VertexTooLarge { id: graph.id(v).to_string(), size, max_size });
    }
    if total > times_k(max_size) {
        return Some(Reason::TotalTooLarge { k, total, max_size });
    }
    (total < times_k(min_size)).then_some(Reason::TotalTooSmall { k, total, min_size })
}

fn by_components(instance: &Instance) -> Option<Reason> {
    let graph = instance.graph();
    let k = instance.rules().k();
    let limits = Limits::new(instance, u64::MAX);
    let parts = Parts::new(graph);
    let (mut fewest, mut most) = (0, 0);
    for (part, members) in parts.iter() {
        let range = limits.district_range(part.size, part.vertices);
        if range.is_empty() {
            let id = graph.id(members[0]).to_string();
            let Limits { min_size, max_size, .. } = limits;
            return Some(Reason::ComponentMisfit { id, size: part.size, min_size, max_size });
        }
        fewest += range.start();
        most += range.end();
    }
    if parts.parts.len() > k {
        return Some(Reason::TooManyComponents { k, components: parts.parts.len() });
    }
    (!(fewest..=most).contains(&k)).then_some(Reason::ComponentsMissK { k, fewest, most })
}

fn by_bottleneck(instance: &Instance) -> Option<Refutation> {
    let graph = instance.graph();
    let max_size = instance.rules().max_size().filter(|&max_size| max_size < graph.total_size())?;
    // Only what is too small is folded. An overfull part would go on to swallow its neighbours.
    let mut lower_limits = Limits::new(instance, u64::MAX);
    lower_limits.max_size = graph.total_size();
    let folded = Folded::leaves(graph, lower_limits)?;
    let (group, size) = oversized(folded.graph(), max_size)?;
    let id = graph.id(folded.host(group)?).to_string();
    let certificate = Certificate { steps: vec![folded.step()], argument: Argument::Totals };
    Some(Reason::BottleneckTooLarge { id, size, max_size }.by(certificate))
}

//! Quick proofs that there is no plan.
//!
//! Those on sizes compare totals, in about linear time. The others state their own costs.

use fcd_core::toolkit::{Folded, Limits};
use fcd_core::{Budget, Feature, Graph, Instance, Reason};

use super::{places, quota, splits};
use crate::parts::Parts;

/// A reason why no plan exists at any margin, if one can be seen in about linear time.
pub fn refusal(instance: &Instance) -> Option<Reason> {
    refusal_within(instance, &Budget::default())
}

/// Gives up on the slower proofs once the budget has ended.
pub(super) fn refusal_within(instance: &Instance, budget: &Budget) -> Option<Reason> {
    if instance.rules().is_plain() {
        return by_sizes(instance);
    }
    // Every plan keeps the relaxed rules too, so what rules those out holds here.
    by_own_sizes(instance)
        .or_else(|| by_sizes(&instance.relaxed()))
        .or_else(|| places::refusal(instance, budget))
        .or_else(|| splits::refusal(instance))
        .or_else(|| splits::refusal_by_within(instance))
        .or_else(|| by_cut_edges(instance))
        .or_else(|| quota::refusal(instance))
}

fn by_own_sizes(instance: &Instance) -> Option<Reason> {
    let rules = instance.rules();
    let total = instance.graph().total_size();
    if !rules.criteria().features().any(|feature| feature == Feature::DistrictSizes) {
        return None;
    }
    let (mut demand, mut capacity) = (0_u64, 0_u64);
    for district in 0..rules.k() {
        let (min_size, max_size) = rules.size_range(district).into_inner();
        if min_size > max_size {
            return Some(Reason::EmptySizeRange { min_size, max_size });
        }
        demand = demand.saturating_add(min_size);
        capacity = capacity.saturating_add(max_size);
    }
    if capacity < total {
        return Some(Reason::CapacitiesTooSmall { capacity, total });
    }
    (demand > total).then_some(Reason::DemandsTooLarge { demand, total })
}

/// Each district beyond a component's first takes a cut edge.
fn by_cut_edges(instance: &Instance) -> Option<Reason> {
    let max_cut_edges = instance.rules().criteria().max_cut_edges?;
    let cut_edges = instance.rules().k().saturating_sub(instance.graph().components().0);
    (cut_edges > max_cut_edges).then_some(Reason::TooManyCutEdges { cut_edges, max_cut_edges })
}

fn by_sizes(instance: &Instance) -> Option<Reason> {
    let graph = instance.graph();
    let rules = instance.rules();
    let k = rules.k();
    let vertices = graph.vertex_count();
    let total = graph.total_size();
    let (min_size, max_size) = (rules.min_size(), rules.max_size().unwrap_or(u64::MAX));
    let times_k = |size: u64| size.saturating_mul(k as u64);
    let oversized = |graph: &Graph| {
        let v = (0..graph.vertex_count()).max_by_key(|&v| graph.size(v))?;
        (graph.size(v) > max_size).then(|| (v, graph.size(v)))
    };
    if k > vertices {
        return Some(Reason::TooFewVertices { k, vertices });
    }
    if min_size > max_size {
        return Some(Reason::EmptySizeRange { min_size, max_size });
    }
    if let Some((v, size)) = oversized(graph) {
        return Some(Reason::VertexTooLarge { id: graph.id(v).to_string(), size, max_size });
    }
    if total > times_k(max_size) {
        return Some(Reason::TotalTooLarge { k, total, max_size });
    }
    if total < times_k(min_size) {
        return Some(Reason::TotalTooSmall { k, total, min_size });
    }
    let limits = Limits::new(instance, u64::MAX);
    let parts = Parts::new(graph);
    let (mut fewest, mut most) = (0, 0);
    for (part, members) in parts.iter() {
        let range = limits.district_range(part.size, part.vertices);
        if range.is_empty() {
            let id = graph.id(members[0]).to_string();
            return Some(Reason::ComponentMisfit {
                id,
                size: part.size,
                min_size,
                max_size: max_size.min(total),
            });
        }
        fewest += range.start();
        most += range.end();
    }
    if parts.parts.len() > k {
        return Some(Reason::TooManyComponents { k, components: parts.parts.len() });
    }
    if !(fewest..=most).contains(&k) {
        return Some(Reason::ComponentsMissK { k, fewest, most });
    }
    if max_size >= total {
        return None;
    }
    // Only what is too small is folded. An overfull part would go on to swallow its neighbours.
    let mut lower_limits = limits;
    lower_limits.max_size = total;
    let folded = Folded::leaves(graph, lower_limits)?;
    let (group, size) = oversized(folded.graph())?;
    Some(Reason::BottleneckTooLarge {
        id: graph.id(folded.host(group)?).to_string(),
        size,
        max_size,
    })
}

//! Contradictions among the allowed and the locked districts.
//!
//! Dijkstra's algorithm from a pinned vertex of each district: O(k (n + m) log n) time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::{Feature, Graph, Instance, Reason};

/// Each district costs a pass over the graph. Beyond this many visits, that is no quick proof.
const MOST_VISITS: usize = 50_000_000;

pub(super) fn refusal(instance: &Instance) -> Option<Reason> {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let n = graph.vertex_count();
    let k = rules.k();
    if !criteria.features().any(|feature| feature == Feature::Allowed)
        || n.saturating_mul(k) > MOST_VISITS
    {
        return None;
    }
    let id = |v: usize| graph.id(v).to_string();
    let mut pins = vec![Vec::new(); k];
    for v in 0..n {
        let mut allowed = (0..k).filter(|&district| criteria.allows(v, district));
        match (allowed.next(), allowed.next()) {
            (None, _) => return Some(Reason::NoDistrictAllowed { id: id(v) }),
            (Some(only), None) => pins[only].push(v),
            _ => {}
        }
    }
    let mut reached = vec![false; n];
    for (district, pins) in pins.iter().enumerate() {
        let label = criteria.districts[district].label.clone();
        let (min_size, max_size) = rules.size_range(district).into_inner();
        let size = pins.iter().map(|&v| graph.size(v)).sum();
        if size > max_size {
            return Some(Reason::PinsTooLarge { label, size, max_size });
        }
        let allowed = |v: usize| criteria.allows(v, district);
        let within = match pins.first() {
            Some(&pin) => within_reach(graph, pin, max_size, allowed),
            None => (0..n).map(allowed).collect(),
        };
        if let Some(&far) = pins.iter().find(|&&pin| !within[pin]) {
            return Some(Reason::PinsApart { label, first: id(pins[0]), second: id(far) });
        }
        let members = || (0..n).filter(|&v| within[v]);
        let size = members().map(|v| graph.size(v)).sum();
        if size < min_size || members().next().is_none() {
            return Some(Reason::DistrictOutOfReach { label, size, min_size });
        }
        for v in members() {
            reached[v] = true;
        }
    }
    reached.iter().position(|&reached| !reached).map(|v| Reason::NoDistrictAllowed { id: id(v) })
}

/// The vertices that a path of `allowed` ones, of at most `max_size` in all, joins to `start`.
fn within_reach(
    graph: &Graph,
    start: usize,
    max_size: u64,
    allowed: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut within = vec![false; graph.vertex_count()];
    let mut queue = BinaryHeap::from([Reverse((graph.size(start), start))]);
    while let Some(Reverse((size, v))) = queue.pop() {
        if size <= max_size && !std::mem::replace(&mut within[v], true) {
            let onward = graph.neighbors(v).filter(|&w| !within[w] && allowed(w));
            queue.extend(onward.map(|w| Reverse((size + graph.size(w), w))));
        }
    }
    within
}

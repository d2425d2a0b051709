//! Path decompositions from vertex orders. They need no joins, which are the costly step of the
//! dynamic program, so they often beat a narrower tree.
//!
//! The width w is the order's vertex separation. Its bags take O(n w + m) time and O(n w) space.
//! Breadth-first order takes O(n + m) time, and the greedy one O((n + m) log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};

use super::Decomposition;

/// One bag for each vertex of `order`: the vertex, and the earlier ones that still wait for a
/// neighbour. `None` if the width would pass `max_width`.
pub(crate) fn along(
    graph: &Graph,
    order: &[usize],
    max_width: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Decomposition>, Stop> {
    let mut waiting: Vec<usize> = (0..order.len()).map(|v| graph.degree(v)).collect();
    let mut bag = Vec::new();
    let mut decomposition = Decomposition::default();
    for (index, &v) in order.iter().enumerate() {
        if bag.len() > max_width {
            return Ok(None);
        }
        meter.tick(10 * (bag.len() + graph.degree(v)) as u64)?;
        meter.check_memory(16 * decomposition.members.len() + 48 * order.len())?;
        bag.push(v);
        decomposition.push(bag.iter().copied(), (index + 1).min(order.len() - 1));
        for w in graph.neighbors(v) {
            waiting[w] -= 1;
        }
        bag.retain(|&w| waiting[w] > 0);
    }
    Ok(Some(decomposition))
}

/// Breadth-first order from `start`, then through the other components.
pub(crate) fn breadth_first(graph: &Graph, start: usize) -> Vec<usize> {
    let n = graph.vertex_count();
    let mut order = Vec::with_capacity(n);
    let mut seen = vec![false; n];
    for root in (start..n).chain(0..start) {
        let mut next = order.len();
        if !std::mem::replace(&mut seen[root], true) {
            order.push(root);
        }
        while let Some(&v) = order.get(next) {
            order.extend(graph.neighbors(v).filter(|&w| !std::mem::replace(&mut seen[w], true)));
            next += 1;
        }
    }
    order
}

/// From the vertex farthest from `away_from`, always takes the neighbour that leaves the fewest
/// vertices waiting. Ties go to the one that has been a neighbour longest.
pub(crate) fn narrowest_first(
    graph: &Graph,
    away_from: usize,
    meter: &mut Meter<'_>,
) -> Result<Vec<usize>, Stop> {
    let n = graph.vertex_count();
    meter.check_memory(64 * n + 128 * graph.edge_count())?;
    let mut missing: Vec<usize> = (0..n).map(|v| graph.degree(v)).collect();
    let mut placed = vec![false; n];
    let mut met_at = vec![usize::MAX; n];
    let mut frees = vec![0_i64; n];
    let mut order = Vec::with_capacity(n);
    let mut queue = BinaryHeap::new();
    let mut touched = Vec::new();
    for start in breadth_first(graph, away_from).into_iter().rev() {
        queue.push(Reverse((0, 0, start)));
        // A score only falls, so the first entry of a vertex to come up is its current one.
        while let Some(Reverse((_, _, v))) = queue.pop() {
            if std::mem::replace(&mut placed[v], true) {
                continue;
            }
            meter.tick(40 + 40 * graph.degree(v) as u64)?;
            order.push(v);
            for w in graph.neighbors(v) {
                missing[w] -= 1;
            }
            touched.extend(graph.neighbors(v).filter(|&w| !placed[w]));
            for nearly_free in graph.neighbors(v).chain([v]) {
                if placed[nearly_free] && missing[nearly_free] == 1 {
                    let last = graph.neighbors(nearly_free).find(|&w| !placed[w]);
                    if let Some(last) = last {
                        frees[last] += 1;
                        touched.push(last);
                    }
                }
            }
            for w in touched.drain(..) {
                met_at[w] = met_at[w].min(order.len());
                queue.push(Reverse((i64::from(missing[w] > 0) - frees[w], met_at[w], w)));
            }
        }
    }
    Ok(order)
}

//! A lower bound from peninsulas: parts of a map that one articulation vertex cuts off from the rest.
//!
//! Only that vertex's district reaches in. What it leaves of a peninsula forms whole districts, which
//! have to share out its lead among themselves.
//!
//! Depth-first search with low points finds them, and a few get a fractional knapsack:
//! O(m + n log n) time.

use std::ops::Range;

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor, Limits};
use fcd_core::words::grouped;
use fcd_core::{Graph, Instance, Objective};

use crate::knapsack::Knapsack;
use crate::parts::Part;

/// Each costs a sort of its vertices, so only the most lopsided are looked at.
const PENINSULAS_TRIED: usize = 4;
/// Where the sizes leave more numbers of districts open, the bound is too weak to be worth the time.
const MOST_CHOICES: u64 = 8;

/// The vertices in `places` of a depth-first order, or else all others but the articulation vertex.
struct Peninsula {
    articulation: usize,
    places: Range<usize>,
    inside: bool,
    size: u64,
    /// The lead of the map's top colour over all others together.
    lead: i64,
}

pub(super) fn margin(instance: &Instance) -> Option<Floor> {
    let graph = instance.graph();
    let limits = Limits::new(instance, 0);
    if limits.max_size == 0 || limits.max_size >= graph.total_size() {
        return None;
    }
    let totals = graph.color_totals();
    let top = (0..totals.len()).max_by_key(|&color| totals[color]).unwrap_or(0);
    let (order, cuts) = cut_off_subtrees(graph);
    let mut sizes = vec![0];
    let mut leads = vec![0];
    for (place, &v) in order.iter().enumerate() {
        sizes.push(sizes[place] + graph.size(v));
        leads.push(leads[place] + lead(graph, v, top));
    }
    let smaller_side = |(articulation, places): (usize, Range<usize>)| {
        let size = sizes[places.end] - sizes[places.start];
        let own_lead = leads[places.end] - leads[places.start];
        let other_size = graph.total_size() - size - graph.size(articulation);
        let other_lead = leads[order.len()] - own_lead - lead(graph, articulation, top);
        let inside = size <= other_size;
        let (size, lead) = if inside { (size, own_lead) } else { (other_size, other_lead) };
        Peninsula { articulation, places, inside, size, lead }
    };
    let holds_a_district = |part: &Peninsula| {
        part.size > 0 && part.size + graph.size(part.articulation) > limits.max_size
    };
    let mut peninsulas: Vec<Peninsula> =
        cuts.into_iter().map(smaller_side).filter(holds_a_district).collect();
    let slant = |part: &Peninsula| part.lead.unsigned_abs() as f64 / part.size as f64;
    if peninsulas.len() > PENINSULAS_TRIED {
        peninsulas.select_nth_unstable_by(PENINSULAS_TRIED, |a, b| slant(b).total_cmp(&slant(a)));
    }
    let tried = peninsulas.iter().take(PENINSULAS_TRIED);
    let bounds =
        tried.filter_map(|part| Some((part.least_margin(instance, limits, &order)?, part)));
    let (cost, part) = bounds.max_by_key(|&(cost, _)| cost)?;
    let proof = format!(
        "only one district can reach past vertex {} into an area of size {}, and the others there have to share a lead that leaves one a margin of at least {}",
        graph.id(part.articulation),
        grouped(part.size),
        grouped(cost)
    );
    let argument = Argument::Peninsula { vertex: part.articulation, inside: part.members(&order) };
    Some(Bound { measure: Objective::Margin, cost, proof }.by(argument))
}

impl Peninsula {
    fn members(&self, order: &[usize]) -> Vec<usize> {
        let places = (0..order.len()).filter(|place| self.places.contains(place) == self.inside);
        places.map(|place| order[place]).filter(|&v| v != self.articulation).collect()
    }

    fn least_margin(&self, instance: &Instance, limits: Limits, order: &[usize]) -> Option<u64> {
        let graph = instance.graph();
        let reach = limits.max_size.checked_sub(graph.size(self.articulation))?;
        let fewest = (self.size - reach).div_ceil(limits.max_size);
        let by_size = self.size.checked_div(limits.min_size).unwrap_or(u64::MAX);
        let most = by_size.min(instance.rules().k() as u64 - 1);
        if most >= fewest + MOST_CHOICES {
            return None;
        }
        let members = self.members(order);
        let mut totals = vec![0; graph.color_count()];
        let counts = members.iter().flat_map(|&v| graph.counts(v));
        for (color, count) in counts {
            totals[color] += count;
        }
        let top = (0..totals.len()).max_by_key(|&color| totals[color])?;
        let excess = Part::new(members.len(), self.size, totals.iter().copied()).excess;
        if excess == 0 {
            return None;
        }
        let relief = Knapsack::new(graph, members.into_iter(), |color| worth(color, top));
        let with = |districts: u64| {
            let taken = reach.min(self.size - districts * limits.min_size);
            excess.saturating_sub(relief.most(taken, |_| true)).div_ceil(districts)
        };
        (fewest..=most).map(with).min()
    }
}

fn worth(color: usize, top: usize) -> i64 {
    if color == top { 1 } else { -1 }
}

fn lead(graph: &Graph, v: usize, top: usize) -> i64 {
    graph.counts(v).map(|(color, count)| worth(color, top) * count as i64).sum()
}

/// A depth-first order of the vertices, and each subtree whose edges out all end at its parent: that
/// parent, and the subtree's places in the order.
fn cut_off_subtrees(graph: &Graph) -> (Vec<usize>, Vec<(usize, Range<usize>)>) {
    const UNSEEN: usize = usize::MAX;
    let mut place_of = vec![UNSEEN; graph.vertex_count()];
    let mut order = Vec::new();
    let mut cuts = Vec::new();
    // A vertex, its neighbours still to visit, and the earliest place that its subtree has an edge to.
    let mut stack = Vec::new();
    for root in 0..graph.vertex_count() {
        let mut next = Some(root).filter(|&root| place_of[root] == UNSEEN);
        loop {
            if let Some(v) = next.take() {
                place_of[v] = order.len();
                order.push(v);
                stack.push((v, graph.neighbors(v), place_of[v]));
            }
            let Some((v, neighbors, earliest)) = stack.last_mut() else { break };
            match neighbors.next() {
                Some(w) if place_of[w] == UNSEEN => next = Some(w),
                Some(w) => *earliest = place_of[w].min(*earliest),
                None => {
                    let start = place_of[*v];
                    let reached = *earliest;
                    stack.pop();
                    if let Some((parent, _, earliest)) = stack.last_mut() {
                        *earliest = reached.min(*earliest);
                        if reached == place_of[*parent] {
                            cuts.push((*parent, start..order.len()));
                        }
                    }
                }
            }
        }
    }
    (order, cuts)
}

#[cfg(test)]
mod tests {
    use fcd_core::toolkit::Incumbent;
    use fcd_core::{Budget, Rules, exhaustive};
    use fcd_testkit::certificate_holds;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Sparse, so with many articulation vertices, and at times disconnected. Each half leans its own way.
    fn random_instance(seed: u64) -> Instance {
        let rng = &mut rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let n = rng.random_range(3..12);
        let mut builder = Graph::builder();
        let colors: Vec<usize> =
            ["a", "b", "c"][..rng.random_range(1..4)].iter().map(|c| builder.color(c)).collect();
        for v in 0..n {
            let most = |color: usize| if color == 2 * v / n { 20 } else { 4 };
            let counts: Vec<_> =
                colors.iter().map(|&c| (c, rng.random_range(0..most(c)))).collect();
            builder.add_vertex(counts, Some(rng.random_range(0..5)));
        }
        for (u, v) in (0..n).flat_map(|v| (0..v).map(move |u| (u, v))) {
            if rng.random_bool([0.95, 0.4, 0.02][(v - u - 1).min(2)]) {
                builder.add_edge(u, v);
            }
        }
        let graph = builder.build().unwrap();
        let k = rng.random_range(2..6);
        let even = graph.total_size() / k as u64;
        let rules = Rules::new(k)
            .with_min_size(even.saturating_sub(rng.random_range(0..4)))
            .with_max_size(even + rng.random_range(1..4));
        Instance::new(graph, rules).unwrap()
    }

    #[test]
    fn the_bound_is_true_and_often_exact() {
        let mut exact = 0;
        for seed in 0..20_000 {
            let instance = random_instance(seed);
            let Some(floor) = margin(&instance) else { continue };
            let bound = floor.bound.cost;
            let budget = Budget::default();
            let mut incumbent = Incumbent::new(&instance, &budget, "test");
            incumbent.prove_floor(floor, "test").unwrap();
            let truth = exhaustive(&instance, &budget);
            assert_eq!(
                certificate_holds(&instance, &incumbent.finish(None), truth.value()),
                Ok(())
            );
            if let Some(plan) = truth.plan() {
                assert!(bound <= plan.margin(), "seed {seed}");
                exact += usize::from(bound > 0 && bound == plan.margin());
            }
        }
        assert!(exact > 100, "too few instances put the bound to the test: {exact}");
    }
}

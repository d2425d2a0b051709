//! Starts each district as a path from where one colour is strong to where it is weak.
//!
//! A close district needs both kinds of ground. Districts that start as blobs wall each other off from
//! one of them, and cannot cross later. Disjoint paths, found as a flow, are untangled from the start.
//!
//! Shortest augmenting paths with unit capacities on the vertices: O(k (n + m)) time for k paths.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::search::account::Rng;
use crate::search::model::{Level, NONE, Weights};

const SOURCE: u32 = u32::MAX - 1;

/// Up to `count` disjoint paths in the component `members`.
pub(super) fn disjoint_paths(
    level: &Level,
    members: &[usize],
    count: usize,
    rng: &mut Rng,
) -> Vec<Vec<usize>> {
    let sum = level.sum_of(members.iter().copied());
    let [first, second] = sum.get(0).top_two();
    let lead = |weights: Weights<'_>| (weights.counts()[first] - weights.counts()[second]) as f64;
    let lead_per_size = lead(sum.get(0)) / sum.get(0).size().max(1) as f64;
    let surplus = |v: usize| lead(level.weights(v)) - lead_per_size * level.size(v) as f64;

    let Some(&anywhere) = members.choose(rng) else { return Vec::new() };
    let by_distance = |start: usize| level.reach(start, &mut vec![false; level.len()], |_| true);
    let sweep = by_distance(by_distance(anywhere)[members.len() - 1]);
    let mut flow = Flow {
        level,
        sources: spread_evenly(&sweep, count, |v| surplus(v).max(0.0), rng),
        open_sinks: vec![false; level.len()],
        before: vec![NONE; level.len()],
    };
    let sinks = spread_evenly(&sweep, count, |v| (-surplus(v)).max(0.0), rng);
    for &v in &sinks {
        flow.open_sinks[v] = true;
    }
    while flow.augment() {}
    let back = |&v: &usize| Some(flow.before[v]).filter(|&u| u != SOURCE).map(|u| u as usize);
    let reached = sinks.into_iter().filter(|&v| !flow.open_sinks[v]);
    reached.map(|sink| std::iter::successors(Some(sink), back).collect()).collect()
}

/// Up to `count` distinct vertices with equal mass between them along `order`.
fn spread_evenly(
    order: &[usize],
    count: usize,
    mass: impl Fn(usize) -> f64,
    rng: &mut Rng,
) -> Vec<usize> {
    let gap = order.iter().map(|&v| mass(v)).sum::<f64>() / count as f64;
    let mut owed = -gap * rng.random_range(0.2..0.8);
    let is_due = |&v: &usize| {
        owed += mass(v);
        let due = owed > 0.0 && mass(v) > 0.0;
        owed -= if due { gap } else { 0.0 };
        due
    };
    order.iter().copied().filter(is_due).take(count).collect()
}

/// A flow in which each vertex carries one path at most. State 2v enters v, and 2v + 1 leaves it.
struct Flow<'a> {
    level: &'a Level,
    sources: Vec<usize>,
    open_sinks: Vec<bool>,
    /// The previous vertex on a vertex's path.
    before: Vec<u32>,
}

impl Flow<'_> {
    fn augment(&mut self) -> bool {
        let mut came_from = vec![NONE; 2 * self.level.len()];
        let mut queue: Vec<usize> = self.sources.iter().map(|&v| 2 * v).collect();
        for &state in &queue {
            came_from[state] = SOURCE;
        }
        let mut head = 0;
        while let Some(&state) = queue.get(head) {
            head += 1;
            let v = state / 2;
            let leaving = state % 2 == 1;
            if leaving && self.open_sinks[v] {
                self.open_sinks[v] = false;
                self.reroute(state, &came_from);
                return true;
            }
            let mut reach = |next: usize| {
                if came_from[next] == NONE {
                    came_from[next] = state as u32;
                    queue.push(next);
                }
            };
            match (leaving, self.before[v]) {
                (false, NONE) => reach(state + 1),
                (false, SOURCE) => {}
                (false, previous) => reach(2 * previous as usize + 1),
                (true, _) => {
                    reach(state - 1);
                    for arc in self.level.arcs(v) {
                        reach(2 * arc.to as usize);
                    }
                }
            }
        }
        false
    }

    fn reroute(&mut self, mut state: usize, came_from: &[u32]) {
        while came_from[state] != SOURCE {
            let previous = came_from[state];
            if state.is_multiple_of(2) {
                self.before[state / 2] =
                    if previous as usize == state + 1 { NONE } else { previous / 2 };
            }
            state = previous as usize;
        }
        self.before[state / 2] = SOURCE;
        self.sources.retain(|&v| v != state / 2);
    }
}

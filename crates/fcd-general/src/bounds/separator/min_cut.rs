//! The best split of a graph into an inside, an outside and a separator between them, as a minimum
//! cut found by Dinic's algorithm.

use std::collections::VecDeque;

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};

use super::certificate::Side;

const UNREACHED: u32 = u32::MAX;
/// Capacities below this share of the largest gain are not worth a phase. Any cut gives a true bound.
const NEGLIGIBLE: f64 = 0.003;

/// Arc `a ^ 1` is the reverse of arc `a`. Node 2v is on the source's side unless v is outside, and node
/// 2v + 1 only if v is inside.
struct Network {
    arcs_of: Vec<Vec<u32>>,
    heads: Vec<u32>,
    capacities: Vec<f64>,
    levels: Vec<u32>,
    negligible: f64,
}

/// Maximises the gains of the vertices inside, less the prices of those in the separator. Prices are
/// not negative.
pub(super) fn best_sides(
    graph: &Graph,
    gains: &[f64],
    prices: &[f64],
    meter: &mut Meter<'_>,
) -> Result<Vec<Side>, Stop> {
    let n = graph.vertex_count();
    let (source, sink) = (2 * n, 2 * n + 1);
    let negligible =
        NEGLIGIBLE * gains.iter().fold(0.0, |largest: f64, gain| largest.max(gain.abs()));
    let mut network = Network {
        arcs_of: vec![Vec::new(); 2 * n + 2],
        heads: Vec::new(),
        capacities: Vec::new(),
        levels: Vec::new(),
        negligible,
    };
    meter.tick(100 * (n + graph.edge_count()) as u64)?;
    for v in 0..n {
        let (touched, inside) = (2 * v, 2 * v + 1);
        if gains[v] > 0.0 {
            network.add(source, inside, gains[v]);
        } else {
            network.add(inside, sink, -gains[v]);
        }
        network.add(touched, inside, prices[v]);
        network.add(inside, touched, f64::INFINITY);
        graph.neighbors(v).for_each(|w| network.add(inside, 2 * w, f64::INFINITY));
    }
    while network.label(source, sink) {
        meter.tick(6 * network.heads.len() as u64)?;
        network.saturate(source, sink);
    }
    let side = |v: usize| match [2 * v, 2 * v + 1].map(|node| network.levels[node] != UNREACHED) {
        [_, true] => Side::Inside,
        [true, false] => Side::Separator,
        _ => Side::Outside,
    };
    Ok((0..n).map(side).collect())
}

impl Network {
    fn add(&mut self, from: usize, to: usize, capacity: f64) {
        for (tail, head, capacity) in [(from, to, capacity), (to, from, 0.0)] {
            self.arcs_of[tail].push(self.heads.len() as u32);
            self.heads.push(head as u32);
            self.capacities.push(capacity);
        }
    }

    /// Gives each node its distance from the source. True if the sink is reached.
    fn label(&mut self, source: usize, sink: usize) -> bool {
        self.levels.clear();
        self.levels.resize(self.arcs_of.len(), UNREACHED);
        self.levels[source] = 0;
        let mut queue = VecDeque::from([source]);
        while let Some(node) = queue.pop_front() {
            for &arc in &self.arcs_of[node] {
                let head = self.heads[arc as usize] as usize;
                if self.levels[head] == UNREACHED && self.capacities[arc as usize] > self.negligible
                {
                    self.levels[head] = self.levels[node] + 1;
                    queue.extend((head != sink).then_some(head));
                }
            }
        }
        self.levels[sink] != UNREACHED
    }

    /// Pushes flow along paths that go up a level at each arc, until none is left. The last arc, to the
    /// sink, may start at any level, which saves many phases.
    fn saturate(&mut self, source: usize, sink: usize) {
        let mut next_arc = vec![0; self.arcs_of.len()];
        let mut path: Vec<usize> = Vec::new();
        loop {
            let node = path.last().map_or(source, |&arc| self.heads[arc] as usize);
            if node == sink {
                let flow =
                    path.iter().map(|&arc| self.capacities[arc]).fold(f64::INFINITY, f64::min);
                for &arc in &path {
                    self.capacities[arc] -= flow;
                    self.capacities[arc ^ 1] += flow;
                }
                let full = path.iter().position(|&arc| self.capacities[arc] <= self.negligible);
                path.truncate(full.unwrap_or(0));
            } else if let Some(&arc) = self.arcs_of[node].get(next_arc[node]) {
                let (arc, head) = (arc as usize, self.heads[arc as usize] as usize);
                let rises = head == sink || self.levels[head] == self.levels[node] + 1;
                if rises && self.capacities[arc] > self.negligible {
                    path.push(arc);
                } else {
                    next_arc[node] += 1;
                }
            } else {
                let Some(arc) = path.pop() else { return };
                next_arc[self.heads[arc ^ 1] as usize] += 1;
            }
        }
    }
}

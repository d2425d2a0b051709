//! Two yardsticks for least change, from the sizes and the neighbours of today's districts alone.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use serde_json::Value;

pub(super) struct Districts {
    sizes: Vec<i64>,
    /// Each pair in both orders.
    neighbours: BTreeSet<(usize, usize)>,
    min_size: i64,
    max_size: i64,
}

impl Districts {
    /// Those of the start plan in an instance file.
    pub(super) fn of(instance: &Value) -> Result<Districts> {
        let list = |key: &str| instance[key].as_array().with_context(|| format!("no {key}"));
        let number = |value: &Value| value.as_i64().context("a number is missing");
        let named = list("districts")?;
        let mut sizes = vec![0; named.len()];
        let mut homes = Vec::new();
        for vertex in list("vertices")? {
            let home = named.iter().position(|district| district["label"] == vertex["start"]);
            let home = home.context("a vertex is in no district")?;
            sizes[home] += number(&vertex["size"])?;
            homes.push(home);
        }
        let mut neighbours = BTreeSet::new();
        for edge in list("edges")? {
            let (a, b) = (homes[number(&edge[0])? as usize], homes[number(&edge[1])? as usize]);
            if a != b {
                neighbours.extend([(a, b), (b, a)]);
            }
        }
        let (min_size, max_size) = (number(&instance["min_size"])?, number(&instance["max_size"])?);
        Ok(Districts { sizes, neighbours, min_size, max_size })
    }

    /// The larger of all surplus and all shortfall. No plan moves fewer.
    pub(super) fn floor(&self) -> u64 {
        let surplus: i64 = self.sizes.iter().map(|size| (size - self.max_size).max(0)).sum();
        let shortfall: i64 = self.sizes.iter().map(|size| (self.min_size - size).max(0)).sum();
        surplus.max(shortfall) as u64
    }

    /// The fewest crossings of today's borders that bring every district within the limits.
    pub(super) fn flow(&self) -> u64 {
        let k = self.sizes.len();
        let (source, sink) = (k, k + 1);
        let total = self.sizes.iter().sum();
        let mut network = Network { nodes: k + 2, arcs: Vec::new() };
        // Dearer than any path between districts, so that every minimum is filled first.
        let above_minimum = k as i64;
        for (district, &size) in self.sizes.iter().enumerate() {
            network.add(source, district, size, 0);
            network.add(district, sink, self.min_size, 0);
            network.add(district, sink, self.max_size - self.min_size, above_minimum);
        }
        for &(from, to) in &self.neighbours {
            network.add(from, to, total, 1);
        }
        let cost = network.cheapest_maximum_flow(source, sink);
        (cost - above_minimum * (total - k as i64 * self.min_size)) as u64
    }
}

struct Arc {
    from: usize,
    to: usize,
    room: i64,
    cost: i64,
}

/// The reverse of arc `i` is arc `i ^ 1`.
struct Network {
    nodes: usize,
    arcs: Vec<Arc>,
}

impl Network {
    fn add(&mut self, from: usize, to: usize, room: i64, cost: i64) {
        self.arcs.push(Arc { from, to, room, cost });
        self.arcs.push(Arc { from: to, to: from, room: 0, cost: -cost });
    }

    /// Its cost, by successive shortest paths.
    fn cheapest_maximum_flow(&mut self, source: usize, sink: usize) -> i64 {
        let mut cost = 0;
        while let Some(path) = self.cheapest_path(source, sink) {
            let amount = path.iter().map(|&arc| self.arcs[arc].room).min().unwrap_or(0);
            for arc in path {
                self.arcs[arc].room -= amount;
                self.arcs[arc ^ 1].room += amount;
                cost += amount * self.arcs[arc].cost;
            }
        }
        cost
    }

    /// By Bellman-Ford, as reverse arcs cost less than nothing.
    fn cheapest_path(&self, source: usize, sink: usize) -> Option<Vec<usize>> {
        let mut distance: Vec<Option<i64>> = vec![None; self.nodes];
        let mut last_arc = vec![None; self.nodes];
        distance[source] = Some(0);
        for _ in 0..self.nodes {
            for (index, arc) in self.arcs.iter().enumerate().filter(|(_, arc)| arc.room > 0) {
                let Some(before) = distance[arc.from] else { continue };
                if distance[arc.to].is_none_or(|known| before + arc.cost < known) {
                    distance[arc.to] = Some(before + arc.cost);
                    last_arc[arc.to] = Some(index);
                }
            }
        }
        let back = std::iter::successors(last_arc[sink], |&arc| last_arc[self.arcs[arc].from]);
        distance[sink].map(|_| back.collect())
    }
}

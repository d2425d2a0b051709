//! Dinic's algorithm: sends the nodes' surpluses to their shortages, as far as capacities allow.
//!
//! A phase is one [`label`](Network::label) and one [`saturate`](Network::saturate), and the caller
//! meters them. With V nodes and E arcs there are at most V phases, each in O(V E) time at worst. Space
//! is O(V + E).

use std::ops::{AddAssign, Neg, SubAssign};

use crate::Stop;

const NONE: u32 = u32::MAX;

/// A signed number whose default is 0.
pub trait Capacity:
    Copy + Default + PartialOrd + AddAssign + SubAssign + Neg<Output = Self>
{
}

impl Capacity for i64 {}
impl Capacity for f64 {}

/// Arc `i` has the residual arcs `2i` and `2i + 1`.
#[derive(Clone, Copy)]
struct Residual<C> {
    to: u32,
    /// The next one from the same node.
    next: u32,
    room: C,
}

/// A flow network. Surpluses and shortages stand for the arcs from a source and to a sink.
pub struct Network<C> {
    first: Vec<u32>,
    residuals: Vec<Residual<C>>,
    /// Negative for a shortage.
    surplus: Vec<C>,
    negligible: C,
    /// Each node's distance from a surplus.
    levels: Vec<u32>,
    /// The nodes that have a level, in order of it.
    reached: Vec<u32>,
}

impl<C: Capacity> Network<C> {
    /// Has room for so many `arcs`. Amounts up to `negligible` count as 0, which saves phases.
    pub fn new(nodes: usize, arcs: usize, negligible: C) -> Self {
        Network {
            first: vec![NONE; nodes],
            residuals: Vec::with_capacity(2 * arcs),
            surplus: vec![C::default(); nodes],
            negligible,
            levels: vec![NONE; nodes],
            reached: Vec::with_capacity(nodes),
        }
    }

    /// Arcs are numbered from 0 as they are added. A node tries its newest first.
    pub fn add_arc(&mut self, from: usize, to: usize, capacity: C) {
        for (from, to, room) in [(from, to, capacity), (to, from, C::default())] {
            self.residuals.push(Residual { to: to as u32, next: self.first[from], room });
            if capacity > self.negligible {
                self.first[from] = self.residuals.len() as u32 - 1;
            }
        }
    }

    /// A negative `amount` adds a shortage.
    pub fn add_surplus(&mut self, node: usize, amount: C) {
        self.surplus[node] += amount;
    }

    /// The nodes and residual arcs, which is about what a phase looks at.
    pub fn size(&self) -> usize {
        self.first.len() + self.residuals.len()
    }

    /// The flow on an arc.
    pub fn flow(&self, arc: usize) -> C {
        self.residuals[2 * arc + 1].room
    }

    /// Whether the last labelling reached the node. Once the flow is maximal, those that it reached are
    /// the source's side of a minimum cut.
    pub fn is_reached(&self, node: usize) -> bool {
        self.levels[node] != NONE
    }

    /// Whether every surplus has been sent.
    pub fn is_drained(&self) -> bool {
        !(0..self.first.len()).any(|node| self.has_surplus(node))
    }

    /// Gives each node its distance from a surplus. False if no shortage is reached: the flow is maximal.
    pub fn label(&mut self) -> bool {
        self.levels.fill(NONE);
        self.reached.clear();
        for node in 0..self.first.len() {
            if self.has_surplus(node) {
                self.levels[node] = 0;
                self.reached.push(node as u32);
            }
        }
        let mut head = 0;
        while let Some(&node) = self.reached.get(head) {
            head += 1;
            let mut arc = self.first[node as usize];
            while let Some(&Residual { to, next, room }) = self.residuals.get(arc as usize) {
                if room > self.negligible && self.levels[to as usize] == NONE {
                    self.levels[to as usize] = self.levels[node as usize] + 1;
                    self.reached.push(to);
                }
                arc = next;
            }
        }
        self.reached.iter().any(|&node| self.has_shortage(node as usize))
    }

    /// Sends flow along paths that go up a level at each arc, until none is left. A path may end at a
    /// shortage on any level, which saves many phases. `on_path` is told each one's length.
    pub fn saturate(
        &mut self,
        mut on_path: impl FnMut(usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut untried = self.first.clone();
        let mut path = Vec::new();
        let sources = self.reached.partition_point(|&node| self.levels[node as usize] == 0);
        for index in 0..sources {
            let source = self.reached[index] as usize;
            path.clear();
            while self.has_surplus(source)
                && let Some(end) = self.extend_path(source, &mut untried, &mut path)
            {
                on_path(path.len())?;
                self.augment(source, end, &path);
                let is_open = |&&arc: &&usize| self.residuals[arc].room > self.negligible;
                path.truncate(path.iter().take_while(is_open).count());
            }
        }
        Ok(())
    }

    fn has_surplus(&self, node: usize) -> bool {
        self.surplus[node] > self.negligible
    }

    fn has_shortage(&self, node: usize) -> bool {
        -self.surplus[node] > self.negligible
    }

    /// Takes a path from `source` on to a shortage, backing out of dead ends, and returns that node.
    fn extend_path(
        &self,
        source: usize,
        untried: &mut [u32],
        path: &mut Vec<usize>,
    ) -> Option<usize> {
        let mut node = path.last().map_or(source, |&arc| self.residuals[arc].to as usize);
        while !self.has_shortage(node) {
            let arc = untried[node] as usize;
            let Some(&Residual { to, next, room }) = self.residuals.get(arc) else {
                let arc = path.pop()?;
                node = self.residuals[arc ^ 1].to as usize;
                untried[node] = self.residuals[arc].next;
                continue;
            };
            if room > self.negligible && self.levels[to as usize] == self.levels[node] + 1 {
                path.push(arc);
                node = to as usize;
            } else {
                untried[node] = next;
            }
        }
        Some(node)
    }

    fn augment(&mut self, source: usize, end: usize, path: &[usize]) {
        let smaller = |a: C, b: C| if b < a { b } else { a };
        let wanted = smaller(self.surplus[source], -self.surplus[end]);
        let amount = path.iter().map(|&arc| self.residuals[arc].room).fold(wanted, smaller);
        for &arc in path {
            self.residuals[arc].room -= amount;
            self.residuals[arc ^ 1].room += amount;
        }
        self.surplus[source] -= amount;
        self.surplus[end] += amount;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn maximise<C: Capacity>(network: &mut Network<C>) {
        while network.label() {
            network.saturate(|_| Ok(())).unwrap();
        }
    }

    #[test]
    fn a_later_phase_takes_flow_back() {
        let mut network = Network::<i64>::new(4, 3, 0);
        for (node, amount) in [1, 1, -1, -1].into_iter().enumerate() {
            network.add_surplus(node, amount);
        }
        for (from, to) in [(0, 3), (0, 2), (1, 2)] {
            network.add_arc(from, to, 1);
        }
        maximise(&mut network);
        assert!(network.is_drained());
        assert_eq!([0, 1, 2].map(|arc| network.flow(arc)), [1, 0, 1]);
    }

    #[test]
    fn the_cut_lies_at_a_full_arc_and_ignores_a_negligible_one() {
        let mut network = Network::new(3, 3, 0.1);
        network.add_surplus(0, 5.0);
        network.add_surplus(2, -5.0);
        for (from, to, capacity) in [(0, 1, f64::INFINITY), (1, 2, 2.0), (0, 2, 0.05)] {
            network.add_arc(from, to, capacity);
        }
        maximise(&mut network);
        assert!(!network.is_drained());
        assert_eq!([0, 1, 2].map(|arc| network.flow(arc)), [2.0, 2.0, 0.0]);
        assert_eq!([0, 1, 2].map(|node| network.is_reached(node)), [true, true, false]);
    }
}

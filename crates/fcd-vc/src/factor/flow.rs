//! Circulations with lower bounds, by Dinic's algorithm.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

const NONE: u32 = u32::MAX;

/// Arc `i` has the residual arcs `2i` and `2i + 1`.
#[derive(Clone, Copy)]
struct Residual {
    to: u32,
    next: u32,
    room: u64,
}

pub(super) struct Network {
    first: Vec<u32>,
    residuals: Vec<Residual>,
    /// What arrives at each node minus what leaves it. Every arc starts at its lower bound.
    surplus: Vec<i64>,
}

impl Network {
    pub(super) fn new(nodes: usize, arcs: usize) -> Network {
        let residuals = Vec::with_capacity(2 * (arcs + nodes));
        Network { first: vec![NONE; nodes], residuals, surplus: vec![0; nodes] }
    }

    /// Arcs are numbered from 0 as they are added.
    pub(super) fn add_arc(&mut self, from: usize, to: usize, low: u64, high: u64) {
        self.surplus[from] -= low as i64;
        self.surplus[to] += low as i64;
        for (from, to, room) in [(from, to, high - low), (to, from, 0)] {
            self.residuals.push(Residual { to: to as u32, next: self.first[from], room });
            if low < high {
                self.first[from] = self.residuals.len() as u32 - 1;
            }
        }
    }

    /// The flow on an arc above its lower bound.
    pub(super) fn extra_flow(&self, arc: usize) -> u64 {
        self.residuals[2 * arc + 1].room
    }

    /// Balances every node. False if that is impossible.
    pub(super) fn circulate(&mut self, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        let nodes = self.first.len();
        let (mut depth, mut queue, mut path) =
            (vec![NONE; nodes], Vec::with_capacity(nodes), Vec::new());
        loop {
            meter.tick(100 + 6 * (nodes + self.residuals.len()) as u64)?;
            queue.clear();
            queue.extend((0..nodes).filter(|&node| self.surplus[node] > 0));
            let sources = queue.len();
            depth.fill(NONE);
            queue.iter().for_each(|&node| depth[node] = 0);
            let mut next = 0;
            while let Some(&node) = queue.get(next) {
                next += 1;
                let mut arc = self.first[node];
                while let Some(&Residual { to, next, room }) = self.residuals.get(arc as usize) {
                    if room > 0 && depth[to as usize] == NONE {
                        depth[to as usize] = depth[node] + 1;
                        queue.push(to as usize);
                    }
                    arc = next;
                }
            }
            if !queue.iter().any(|&node| self.surplus[node] < 0) {
                return Ok(sources == 0);
            }
            let mut untried = self.first.clone();
            for &source in &queue[..sources] {
                while self.surplus[source] > 0
                    && self.find_path(source, &depth, &mut untried, &mut path)
                {
                    meter.tick(5 * path.len() as u64)?;
                    self.augment(source, &path);
                }
            }
        }
    }

    /// Looks for a path that goes one level deeper with each arc and ends at a shortage.
    fn find_path(
        &self,
        source: usize,
        depth: &[u32],
        untried: &mut [u32],
        path: &mut Vec<usize>,
    ) -> bool {
        path.clear();
        let mut node = source;
        while self.surplus[node] >= 0 {
            let arc = untried[node] as usize;
            match self.residuals.get(arc) {
                Some(residual)
                    if residual.room > 0 && depth[residual.to as usize] == depth[node] + 1 =>
                {
                    path.push(arc);
                    node = residual.to as usize;
                }
                Some(residual) => untried[node] = residual.next,
                None => {
                    let Some(arc) = path.pop() else { return false };
                    node = self.residuals[arc ^ 1].to as usize;
                    untried[node] = self.residuals[arc].next;
                }
            }
        }
        true
    }

    fn augment(&mut self, source: usize, path: &[usize]) {
        let end = path.last().map_or(source, |&arc| self.residuals[arc].to as usize);
        let wanted = self.surplus[source].min(-self.surplus[end]) as u64;
        let amount = path.iter().fold(wanted, |amount, &arc| amount.min(self.residuals[arc].room));
        for &arc in path {
            self.residuals[arc].room -= amount;
            self.residuals[arc ^ 1].room += amount;
        }
        self.surplus[source] -= amount as i64;
        self.surplus[end] += amount as i64;
    }
}

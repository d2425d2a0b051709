//! Circulations with lower bounds, by the standard reduction to one maximum flow: every arc starts at
//! its lower bound, and the surpluses that this leaves are sent to the shortages.
//!
//! That flow is Dinic's: O(V² E) time at worst for V nodes and E arcs.

use fcd_core::Stop;
use fcd_core::toolkit::{Meter, Network};

pub(super) struct Circulation(Network<i64>);

impl Circulation {
    pub(super) fn new(nodes: usize, arcs: usize) -> Circulation {
        Circulation(Network::new(nodes, arcs + nodes, 0))
    }

    /// Arcs are numbered from 0 as they are added.
    pub(super) fn add_arc(&mut self, from: usize, to: usize, low: u64, high: u64) {
        self.0.add_surplus(from, -(low as i64));
        self.0.add_surplus(to, low as i64);
        self.0.add_arc(from, to, i64::try_from(high - low).unwrap_or(i64::MAX));
    }

    /// The flow on an arc above its lower bound.
    pub(super) fn extra_flow(&self, arc: usize) -> u64 {
        self.0.flow(arc) as u64
    }

    /// Balances every node. False if that is impossible.
    pub(super) fn circulate(&mut self, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        loop {
            meter.tick(100 + 6 * self.0.size() as u64)?;
            if !self.0.label() {
                return Ok(self.0.is_drained());
            }
            self.0.saturate(|length| meter.tick(5 * length as u64))?;
        }
    }
}

//! What all episodes read.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Instance, Stop};

use super::level::{Level, add_row};
use crate::contenders::without_minor_colors;
use crate::parts::{Part, Parts};

pub(super) struct Map {
    pub(super) level: Level,
    pub(super) parts: Parts,
    pub(super) k: usize,
    /// With any margin allowed.
    pub(super) limits: Limits,
    pub(super) total_size: u64,
    /// The first colour's lead over the second.
    pub(super) lead: i64,
}

impl Map {
    pub(super) fn new(instance: &Instance, meter: &mut Meter<'_>) -> Result<Map, Stop> {
        fcd_core::Unfit::unless_known(instance, |_| false)
            .map_err(|unfit| Stop::Beyond(unfit.to_string()))?;
        let instance = &*without_minor_colors(instance);
        let (graph, k) = (instance.graph(), instance.rules().k());
        let (parts, limits) = (Parts::new(graph), Limits::new(instance, u64::MAX));
        if !parts.can_share(k, limits) {
            return Err(Stop::Beyond(
                "the sizes leave the search nothing to start from".to_owned(),
            ));
        }
        // Each thread holds a region, and coarse levels that add up to about one more map. Their
        // counts are dense.
        let rows = (graph.vertex_count() + 2 * k).saturating_mul(100 + 8 * graph.color_count());
        let each = rows.saturating_add(40 * graph.edge_count());
        meter.check_memory(each.saturating_mul(1 + 2 * meter.budget().threads()))?;
        let total = |color: usize| graph.color_totals().get(color).map_or(0, |&total| total as i64);
        let (total_size, lead) = (graph.total_size(), total(0) - total(1));
        Ok(Map { level: Level::new(graph, meter)?, parts, k, limits, total_size, lead })
    }

    /// The connected set `members` as a map of its own, to be cut into `k` districts.
    pub(super) fn region(&self, members: &[usize], k: usize) -> Map {
        let level = self.level.induced(members);
        let mut totals = vec![0; level.width];
        (0..level.len()).for_each(|v| add_row(&mut totals, level.row(v), 1));
        let (total_size, counts) =
            (totals[0] as u64, totals[1..].iter().map(|&count| count as u64));
        let whole = Part::new(level.len(), total_size, counts);
        let parts = Parts { parts: vec![whole], order: (0..level.len()).collect() };
        Map { level, parts, k, limits: self.limits, total_size, lead: totals[1] - totals[2] }
    }
}

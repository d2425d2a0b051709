//! What all episodes read.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Instance, Stop};

use super::level::Level;
use crate::contenders::without_minor_colors;
use crate::parts::Parts;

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
        let instance = &*without_minor_colors(instance);
        let (graph, k) = (instance.graph(), instance.rules().k());
        let (parts, limits) = (Parts::new(graph), Limits::new(instance, u64::MAX));
        if !parts.can_share(k, limits) {
            return Err(Stop::Beyond(
                "the sizes leave the search nothing to start from".to_owned(),
            ));
        }
        // Each thread holds coarse levels that add up to about one more map, with dense counts.
        let rows = (graph.vertex_count() + 2 * k).saturating_mul(100 + 8 * graph.color_count());
        let each = rows.saturating_add(40 * graph.edge_count());
        meter.check_memory(each.saturating_mul(1 + meter.budget().threads()))?;
        let total = |color: usize| graph.color_totals().get(color).map_or(0, |&total| total as i64);
        let (total_size, lead) = (graph.total_size(), total(0) - total(1));
        Ok(Map { level: Level::new(graph, meter)?, parts, k, limits, total_size, lead })
    }
}

//! The splits that large or scattered regions force.
//!
//! A counting argument, with one sort: O(m + n log n) time.

use fcd_core::toolkit::Bound;
use fcd_core::words::sample;
use fcd_core::{Instance, Objective, Reason};

const MOST_NAMES: usize = 12;

/// For each region: its size, and the fewest districts that it can touch.
fn least_pieces(instance: &Instance) -> Vec<(u64, usize)> {
    let graph = instance.graph();
    let max_size = instance.rules().relaxed().max_size().unwrap_or(u64::MAX).max(1);
    let components = if graph.region_count() > 0 { graph.components().1 } else { Vec::new() };
    let part =
        |(v, &component): (usize, &usize)| Some((graph.region(v)?, component, graph.size(v)));
    let mut members: Vec<_> = components.iter().enumerate().filter_map(part).collect();
    members.sort_unstable();
    let mut regions = vec![(0, 0); graph.region_count()];
    // No district spans two components, so each part of a region needs districts of its own.
    for part in members.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let region = &mut regions[part[0].0];
        let size = part.iter().map(|member| member.2).sum::<u64>();
        let districts = size.div_ceil(max_size).clamp(1, part.len() as u64);
        *region = (region.0 + size, region.1 + districts as usize);
    }
    regions
}

/// No plan has fewer.
pub(crate) fn fewest_splits(instance: &Instance) -> usize {
    least_pieces(instance).iter().map(|&(_, districts)| districts.saturating_sub(1)).sum()
}

pub(super) fn floor(instance: &Instance) -> Bound {
    let regions = least_pieces(instance).into_iter().enumerate();
    let split = regions.filter(|(_, (_, districts))| *districts > 1);
    let name = |region| instance.graph().region_name(region);
    let words = split.map(|(region, (_, districts))| format!("{} in {districts}", name(region)));
    let proof = format!(
        "a region that is too large for one district, or lies in several components, is in more than one: {}",
        sample(words, MOST_NAMES)
    );
    Bound { measure: Objective::Splits, cost: fewest_splits(instance) as u64, proof }
}

pub(super) fn refusal(instance: &Instance) -> Option<Reason> {
    let max_splits = instance.rules().criteria().max_splits?;
    let splits = Some(fewest_splits(instance)).filter(|&splits| splits > max_splits)?;
    let regions = least_pieces(instance).into_iter().enumerate();
    let (region, (size, districts)) =
        regions.max_by_key(|&(_, (size, districts))| (districts, size))?;
    let region = instance.graph().region_name(region).to_owned();
    Some(Reason::TooManySplits { splits, max_splits, region, size, districts })
}

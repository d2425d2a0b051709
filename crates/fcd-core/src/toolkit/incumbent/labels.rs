//! Gives named districts their labels where no rule cares which has which.

use std::collections::BTreeMap;

use crate::Instance;
use crate::toolkit::match_greedily;

/// Renumbers the districts of `assignment` from 0, the largest overlaps with the start plan first.
/// That is not always best, so numbers that already keep more in place are left alone.
pub(super) fn match_up(instance: &Instance, assignment: &mut [usize]) {
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    if criteria.districts.is_empty() || criteria.needs_labels() {
        return;
    }
    // Sizes, and then vertices, for a graph on which many sizes are 0.
    let mut overlaps: BTreeMap<(usize, usize), (u64, usize)> = BTreeMap::new();
    for (v, (&district, home)) in assignment.iter().zip(&criteria.start).enumerate() {
        if let Some(home) = *home {
            let overlap = overlaps.entry((district, home)).or_default();
            *overlap = (overlap.0 + graph.size(v), overlap.1 + 1);
        }
    }
    // Too many districts get numbers beyond the labels, which the checker then refuses.
    let labels = match_greedily(&overlaps, assignment.iter().copied());
    let kept = |label_of: &dyn Fn(usize) -> usize| -> u64 {
        let staying = overlaps.iter().filter(|((district, home), _)| label_of(*district) == *home);
        staying.map(|(_, (size, _))| size).sum()
    };
    let is_labelled = assignment.iter().all(|&district| district < criteria.districts.len());
    if is_labelled && kept(&|district| district) > kept(&|district| labels[&district]) {
        return;
    }
    for district in assignment {
        *district = labels[district];
    }
}

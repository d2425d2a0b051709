//! Gives named districts their labels where no rule cares which has which.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::Instance;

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
    let mut overlaps: Vec<_> = overlaps.into_iter().collect();
    overlaps.sort_by_key(|&(_, overlap)| Reverse(overlap));
    let mut labels = BTreeMap::new();
    let mut taken = vec![false; criteria.districts.len()];
    let (mut kept_before, mut kept_after) = (0, 0);
    for ((district, home), (size, _)) in overlaps {
        kept_before += if district == home { size } else { 0 };
        if !taken[home] && !labels.contains_key(&district) {
            labels.insert(district, home);
            taken[home] = true;
            kept_after += size;
        }
    }
    if kept_before > kept_after && assignment.iter().all(|&district| district < taken.len()) {
        return;
    }
    // Too many districts get numbers beyond the labels, which the checker then refuses.
    let mut free = (0..).filter(|&label| taken.get(label) != Some(&true));
    for district in assignment {
        *district = *labels.entry(*district).or_insert_with(|| free.next().unwrap_or(usize::MAX));
    }
}

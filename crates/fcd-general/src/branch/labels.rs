//! Which finished district gets which label, as an assignment problem.
//!
//! The Hungarian method (Kuhn-Munkres), in O(k³) time.

use fcd_core::Instance;
use pathfinding::prelude::{Matrix, kuhn_munkres_min};

/// The cost of a label that a district cannot have. No sum of sizes comes near it.
const FORBIDDEN: i128 = 1 << 80;

/// For each label, the size that these vertices would have moved under it.
pub(super) fn costs(instance: &Instance, members: &[usize]) -> Vec<i128> {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let size = members.iter().map(|&v| graph.size(v)).sum();
    let cost = |label: usize| {
        if !rules.size_range(label).contains(&size)
            || !members.iter().all(|&v| instance.allows(v, label))
        {
            return FORBIDDEN;
        }
        let moved = members
            .iter()
            .filter(|&&v| criteria.start.get(v).is_some_and(|&home| home != Some(label)));
        moved.map(|&v| i128::from(graph.size(v))).sum()
    };
    (0..rules.k()).map(cost).collect()
}

/// A label for each row of [`costs`], if there is a choice within the limit on the size moved.
pub(super) fn assign<'a>(
    instance: &Instance,
    rows: impl Iterator<Item = &'a Vec<i128>>,
) -> Option<Vec<usize>> {
    let costs = Matrix::from_rows(rows.map(|row| row.iter().copied())).ok()?;
    let (moved, labels) = kuhn_munkres_min(&costs);
    (moved <= instance.rules().criteria().max_moved.unwrap_or(u64::MAX).into()).then_some(labels)
}

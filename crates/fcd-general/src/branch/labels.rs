//! Which finished district gets which label, as an assignment problem.
//!
//! The Hungarian method (Kuhn-Munkres), in O(k³) time. With limits on both the size moved and the distance it
//! is NP-hard, and a last step lists labellings.

use fcd_core::toolkit::Meter;
use fcd_core::{Instance, Objective, Stop};
use pathfinding::prelude::{Matrix, kuhn_munkres_min};

/// The cost of a label that a district cannot have. No sum of sizes times distances comes near it.
const FORBIDDEN: i128 = 1 << 112;

/// The size moved, and the sum of size times distance if the mean is limited.
pub(super) type Cost = [i128; 2];

/// For each label, what these vertices would cost under it.
pub(super) fn costs(instance: &Instance, members: &[usize]) -> Vec<Cost> {
    let graph = instance.graph();
    let rules = instance.rules();
    let start = &rules.criteria().start;
    let size = members.iter().map(|&v| graph.size(v)).sum();
    let cost = |label: usize| {
        if !rules.size_range(label).contains(&size)
            || !members.iter().all(|&v| instance.allows(v, label))
        {
            return [FORBIDDEN; 2];
        }
        let moved =
            members.iter().filter(|&&v| start.get(v).is_some_and(|&home| home != Some(label)));
        let journeys = members.iter().filter_map(|&v| journey(instance, v, label));
        [moved.map(|&v| i128::from(graph.size(v))).sum(), journeys.sum()]
    };
    (0..rules.k()).map(cost).collect()
}

/// Size times distance, if the mean is limited.
fn journey(instance: &Instance, v: usize, label: usize) -> Option<i128> {
    instance.rules().cost_limit(Objective::Distance)?;
    Some(
        i128::from(instance.graph().size(v))
            * i128::from(instance.sites()?.distance(v, label)?.millionths()),
    )
}

/// What the rules allow the finished districts, with the `rest` of the vertices at the nearest labels left.
pub(super) fn allowance(instance: &Instance, rest: &[usize]) -> Cost {
    let rules = instance.rules();
    let moved = rules.criteria().max_moved.unwrap_or(u64::MAX).into();
    let Some((mean, sites)) = rules.cost_limit(Objective::Distance).zip(instance.sites()) else {
        return [moved, FORBIDDEN - 1];
    };
    let is_left = |&label: &usize| sites.vertex_of(label).is_none_or(|v| rest.contains(&v));
    let left: Vec<usize> = (0..rules.k()).filter(is_left).collect();
    let nearest = |&v: &usize| left.iter().filter_map(|&label| journey(instance, v, label)).min();
    let in_all = i128::from(mean) * i128::from(instance.graph().total_size());
    [moved, in_all.min(FORBIDDEN - 1) - rest.iter().filter_map(nearest).sum::<i128>()]
}

/// A label for each row of [`costs`], unless there is no choice within the allowance. It is sure to be
/// within that only once every label has a row.
pub(super) fn assign(
    rows: &[&[Cost]],
    allowance: Cost,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let spent = |labels: &[usize], part: usize| {
        rows.iter().zip(labels).map(|(row, &it)| row[it][part]).sum::<i128>()
    };
    let fits = |labels: &[usize]| (0..2).all(|part| spent(labels, part) <= allowance[part]);
    let k = rows[0].len();
    let mut labels = Vec::new();
    for part in 0..2 {
        labels = kuhn_munkres_min(&Matrix::from_fn(rows.len(), k, |(row, label)| {
            rows[row][label][part]
        }))
        .1;
        if spent(&labels, part) > allowance[part] {
            return Ok(None);
        } else if fits(&labels) {
            return Ok(Some(labels));
        }
    }
    if rows.len() < k {
        return Ok(Some(labels));
    }
    let mut pending = vec![Vec::new()];
    while let Some(labels) = pending.pop() {
        meter.tick(10 * (k * k) as u64)?;
        if labels.len() == k {
            return Ok(Some(labels));
        }
        let longer =
            (0..k).filter(|it| !labels.contains(it)).map(|it| [&labels[..], &[it]].concat());
        pending.extend(longer.filter(|labels| fits(labels)));
    }
    Ok(None)
}

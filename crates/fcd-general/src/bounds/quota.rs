//! Ceilings on the districts that can keep a linear inequality: close ones, and those with a majority.
//!
//! Several such districts together keep it too. If not even a fractional knapsack over all vertices
//! finds a set of their size that does, there cannot be that many.

use std::cmp::Reverse;

use fcd_core::toolkit::Bound;
use fcd_core::words::{counted, grouped};
use fcd_core::{Instance, Majority, Objective, Reason};

use crate::parts::{sure_lead, votes};

/// Each costs a sort of the vertices, and only strong colours can be too far ahead.
const COLORS_TRIED: usize = 3;
/// The multiplier on sizes is a multiple of one part in so many.
const PRECISION: i128 = 1 << 20;

/// The least and the most size that the first so many districts can have together, by index.
fn joint_sizes(instance: &Instance) -> Vec<(u64, u64)> {
    let (rules, total) = (instance.rules(), instance.graph().total_size());
    let ranges = || (0..rules.k()).map(|district| rules.size_range(district));
    let mut smallest: Vec<u64> = ranges().map(|range| *range.start()).collect();
    let mut largest: Vec<u64> = ranges().map(|range| *range.end()).collect();
    smallest.sort_unstable();
    largest.sort_unstable_by_key(|&size| Reverse(size));
    let sums = |sizes: Vec<u64>| {
        let mut sums = vec![0_u64];
        sizes
            .iter()
            .enumerate()
            .for_each(|(index, &size)| sums.push(sums[index].saturating_add(size)));
        sums
    };
    let (least, most) = (sums(smallest), sums(largest));
    let joint = |count: usize| {
        let others = rules.k() - count;
        (
            least[count].max(total.saturating_sub(most[others])),
            most[count].min(total.saturating_sub(least[others])),
        )
    };
    (0..=rules.k()).map(joint).collect()
}

/// Vertices with a value each. A district counts if its values add up to 0 or less.
struct Inequality {
    /// (value, size), by ascending value per size.
    items: Vec<(i128, u64)>,
}

impl Inequality {
    fn new(instance: &Instance, value: impl Fn(usize) -> i128) -> Inequality {
        let graph = instance.graph();
        let mut items: Vec<_> =
            (0..graph.vertex_count()).map(|v| (value(v), graph.size(v))).collect();
        items.retain(|&(value, size)| size > 0 || value < 0);
        items.sort_by(|a, b| rate(*a).total_cmp(&rate(*b)));
        Inequality { items }
    }

    /// Whether every set with a size in this range has a positive value. Floating point picks a
    /// multiplier for the size, and integers evaluate the dual bound, which any multiplier makes true.
    fn rules_out(&self, (least, most): (u64, u64)) -> Option<bool> {
        let mut taken = 0;
        let marginal = self.items.iter().find(|&&(value, size)| {
            taken += size;
            size > 0 && taken >= if value < 0 { most } else { least }
        })?;
        let passed_least = taken - marginal.1 >= least && marginal.0 >= 0;
        let price = if passed_least { 0 } else { (rate(*marginal) * PRECISION as f64) as i128 };
        let mut bound = price.checked_mul(if price > 0 { least } else { most }.into())?;
        for &(value, size) in &self.items {
            let reduced = (value * PRECISION).checked_sub(price.checked_mul(size.into())?)?;
            bound = bound.checked_add(reduced.min(0))?;
        }
        Some(bound > 0)
    }

    /// The most districts that can keep it. One more is ruled out, and with it any larger number.
    fn ceiling(&self, joint_sizes: &[(u64, u64)]) -> usize {
        let (mut possible, mut impossible) = (0, joint_sizes.len());
        while possible + 1 < impossible {
            let count = possible.midpoint(impossible);
            if self.rules_out(joint_sizes[count]) == Some(true) {
                impossible = count;
            } else {
                possible = count;
            }
        }
        possible
    }
}

fn rate((value, size): (i128, u64)) -> f64 {
    value as f64 / size as f64
}

/// A floor on the districts that are not close.
pub(super) fn close(instance: &Instance) -> Bound {
    let (graph, k) = (instance.graph(), instance.rules().k());
    let (band, sizes) = (instance.rules().criteria().close_within, joint_sizes(instance));
    let mut colors: Vec<usize> = (0..graph.color_count()).collect();
    colors.sort_by_key(|&color| Reverse(graph.color_totals()[color]));
    let ceiling = |&color: &usize| {
        let excess = |v: usize| band.excess(sure_lead(graph, v, color), votes(graph, v));
        (Inequality::new(instance, excess).ceiling(&sizes), color)
    };
    match colors.iter().take(COLORS_TRIED).map(ceiling).min() {
        Some((most, color)) if most < k => {
            let proof = format!(
                "{} would hold a size of at least {}, and in any such set of units, even picked from all over the map, {} leads by more than {band}",
                counted(most + 1, "close district"),
                grouped(sizes[most + 1].0),
                graph.color_name(color),
            );
            Bound { measure: Objective::Close, cost: (k - most) as u64, proof }
        }
        _ => Bound::trivial(Objective::Close),
    }
}

pub(super) fn refusal(instance: &Instance) -> Option<Reason> {
    let (graph, k, criteria) =
        (instance.graph(), instance.rules().k(), instance.rules().criteria());
    if let Some(limit) = criteria.min_close.filter(|&wanted| wanted > k) {
        let (limit, proof) = (limit as u64, format!("k is {k}"));
        return Some(Reason::OutOfReach {
            measure: Objective::Close,
            bound: k as u64,
            limit,
            proof,
        });
    }
    let out_of_reach = |rule: &Majority| {
        let (group, total) = (graph.attribute(&rule.group)?, graph.attribute(&rule.total)?);
        let deficit = |v: usize| -rule.percent.excess(group[v] as i64, total[v] as i64);
        let most = Inequality::new(instance, deficit).ceiling(&joint_sizes(instance));
        (most < rule.districts).then(|| Reason::MajorityOutOfReach { rule: rule.clone(), most })
    };
    criteria.majorities.iter().find_map(out_of_reach)
}

//! Confirms a separator bound in integers. It shares no code with what found the separator.
//!
//! Let g(v) be a vertex's sure lead, and suppose that g(D) ≤ M for each district D, whose size s(D) is
//! from L to U. (For a share t, g is the lead less t times the votes, and M is 0.) Districts wholly
//! inside keep g(D) ≤ M·s(D)/L. At most |S| districts touch the separator S. Adding α ≥ 0 times their
//! limit on g, and ρ ≥ 0 times their limit on size, gives
//!
//! ```text
//! Σ inside (g − M·s/L)  ≤  |S|·(α·M + ρ·U) + Σ value(v) over the vertices of those districts,
//! value = −α·g − ρ·s, plus g − M·s/L for a vertex inside.
//! ```
//!
//! On each side, such a district holds a path from S to its farthest vertex of positive value, and
//! loses the negative values on it. Charging each positive vertex s/U of the least loss on any path to
//! it charges no district more than that. If the inequality fails even so, there is no such plan.
//!
//! The least losses come from Dijkstra's algorithm, so a check takes O((n + m) log n) time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::toolkit::Limits;
use fcd_core::{Graph, Instance, Objective, Percent};

use crate::parts::{sure_lead, votes};

/// Multipliers and values are in units of one part in so many.
pub(super) const SCALE: i128 = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Inside,
    Separator,
    Outside,
}

pub(super) struct Certificate {
    pub(super) color: usize,
    pub(super) sides: Vec<Side>,
    /// α and ρ, times [`SCALE`].
    pub(super) on_lead: u32,
    pub(super) on_size: u64,
}

impl Certificate {
    /// Whether it proves that no plan has a margin, or a share, of `cost` or less.
    pub(super) fn refutes(&self, instance: &Instance, measure: Objective, cost: u64) -> bool {
        let is_open = |(u, v): (usize, usize)| {
            self.sides[u] != self.sides[v]
                && ![self.sides[u], self.sides[v]].contains(&Side::Separator)
        };
        !instance.graph().edges().any(is_open)
            && self.violation(instance, measure, cost).is_some_and(|violation| violation > 0)
    }

    /// The left side less the right. `None` on overflow.
    fn violation(&self, instance: &Instance, measure: Objective, cost: u64) -> Option<i128> {
        let graph = instance.graph();
        let limits = Limits::new(instance, 0);
        let (smallest, largest) = (i128::from(limits.min_size), i128::from(limits.max_size));
        let (alpha, rho) = (i128::from(self.on_lead), i128::from(self.on_size));
        let allowance = if measure == Objective::Share { 0 } else { i128::from(cost) };
        // Rounded up, which only weakens what is asked of the districts inside.
        let allowance_per_size = (allowance * SCALE).checked_div(smallest)? + 1;
        let mut violation = 0_i128;
        let mut values = Vec::new();
        for v in 0..graph.vertex_count() {
            let size = i128::from(graph.size(v));
            let lead = sure_lead(graph, v, self.color);
            let lead = match measure {
                Objective::Share => Percent::from_hundredths(cost).excess(lead, votes(graph, v)),
                _ => lead.into(),
            };
            let surplus = (lead * SCALE).checked_sub(allowance_per_size.checked_mul(size)?)?;
            let surplus = if self.sides[v] == Side::Inside { surplus } else { 0 };
            violation = violation.checked_add(surplus)?;
            values.push(surplus.checked_sub(alpha * lead)?.checked_sub(rho.checked_mul(size)?)?);
        }
        let per_district = (alpha * allowance).checked_add(rho.checked_mul(largest)?)?;
        for (v, loss) in self.losses(graph, &values).into_iter().enumerate() {
            let most = match (self.sides[v], loss) {
                (Side::Separator, _) => values[v].checked_add(per_district)?,
                (_, Some(loss)) if values[v] > 0 => {
                    let charge = loss.checked_mul(graph.size(v).into())?.checked_div(largest)?;
                    (values[v] - charge).max(0)
                }
                _ => 0,
            };
            violation = violation.checked_sub(most)?;
        }
        Some(violation)
    }

    /// For each vertex that the separator reaches, the least sum of negative values on the way.
    fn losses(&self, graph: &Graph, values: &[i128]) -> Vec<Option<i128>> {
        let mut losses = vec![None; values.len()];
        let separator = (0..values.len()).filter(|&v| self.sides[v] == Side::Separator);
        let mut queue: BinaryHeap<_> = separator.map(|v| Reverse((0_i128, v))).collect();
        while let Some(Reverse((loss, v))) = queue.pop() {
            if losses[v].is_none() {
                losses[v] = Some(loss);
                let onward = graph.neighbors(v).filter(|&w| losses[w].is_none());
                queue.extend(onward.map(|w| Reverse((loss.saturating_sub(values[w].min(0)), w))));
            }
        }
        losses
    }
}

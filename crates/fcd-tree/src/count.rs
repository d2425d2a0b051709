//! The number of plans. A plan has exactly one state at every step of the treewidth program, so
//! adding up the ways to each state counts none twice.
//!
//! The states are those of Theorem 3 (Boehmer, Koana and Niedermeier, JAAMAS 2023), so time and
//! space are n^O(w C) for width w and C colours.

use std::fmt;

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Budget, Instance, Stop, Unfit, check};
use num_bigint::BigUint;

use crate::Decomposition;
use crate::scale::{Scale, Variety};
use crate::treewidth::pass::{Pass, Value};
use crate::treewidth::schedule::Schedule;

/// A number of plans, of any size. It displays in decimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlanCount(BigUint);

impl PlanCount {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }
}

impl fmt::Display for PlanCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The exact number of valid plans, with districts unlabelled. Without a margin in the instance,
/// any margin will do. The error says why the run gave up, as it does under any
/// [criterion](fcd_core::Criteria) that limits the plans.
pub fn count(instance: &Instance, budget: &Budget) -> Result<PlanCount, Stop> {
    count_over(instance, None, budget)
}

pub(crate) fn count_over(
    instance: &Instance,
    given: Option<&Decomposition>,
    budget: &Budget,
) -> Result<PlanCount, Stop> {
    // An objective ranks plans and excludes none.
    let unranked = instance.with_rules(instance.rules().clone().with_objective(None));
    let instance = &unranked.expect("fewer criteria still fit");
    Unfit::unless_known(instance, |_| false)
        .map_err(|unfit| Stop::Beyond(format!("counting does not fit this instance: {unfit}")))?;
    let graph = instance.graph();
    let k = instance.rules().k();
    let limits = Limits::new(instance, instance.rules().max_margin().unwrap_or(u64::MAX));
    let n = graph.vertex_count();
    if k > n || !limits.district_range(graph.total_size(), n).contains(&k) {
        return Ok(PlanCount::default());
    }
    // With no district to spare there is one candidate, however wide the graph.
    let (components, labels) = graph.components();
    if k <= components {
        return Ok(PlanCount(u8::from(check(instance, &labels).is_valid()).into()));
    }
    let meter = &mut Meter::new(budget);
    let with_colors = limits != Limits::new(instance, u64::MAX);
    let schedule = match given {
        Some(given) => Schedule::new(given, n, meter)?,
        None => Schedule::choose(graph, Variety::of(instance, with_colors), meter)?,
    };
    let scale = Scale::new(graph, limits, k..=k);
    let scale = if with_colors { scale } else { scale.without_colors() };
    // Saturation carries through to the total, so a smaller total is exact.
    Ok(PlanCount(match total::<u128>(&schedule, &scale, meter)? {
        u128::MAX => total::<BigUint>(&schedule, &scale, meter)?,
        exact => exact.into(),
    }))
}

fn total<V: Value + Default>(
    schedule: &Schedule,
    scale: &Scale<'_>,
    meter: &mut Meter<'_>,
) -> Result<V, Stop> {
    let mut last = Pass::<V>::new(schedule, scale).run(schedule, scale, meter, |_| 0)?;
    Ok(last.groups.pop().and_then(|mut group| group.rows.values.pop()).unwrap_or_default())
}

impl Value for u128 {
    fn start() -> u128 {
        1
    }

    #[inline]
    fn follow(&self, joined: Option<&u128>, _: u64, _: [u32; 2]) -> u128 {
        joined.map_or(*self, |joined| self.saturating_mul(*joined))
    }

    #[inline]
    fn merge(&mut self, other: u128) {
        *self = self.saturating_add(other);
    }
}

impl Value for BigUint {
    fn start() -> BigUint {
        1_u8.into()
    }

    fn follow(&self, joined: Option<&BigUint>, _: u64, _: [u32; 2]) -> BigUint {
        joined.map_or_else(|| self.clone(), |joined| self * joined)
    }

    fn merge(&mut self, other: BigUint) {
        *self += other;
    }

    fn heap_bytes(&self) -> usize {
        32 + self.bits() as usize / 4
    }
}

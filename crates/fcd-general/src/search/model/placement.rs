//! What one vertex costs in one district: by leaving the start plan's, or by its distance to the site.

use std::sync::Arc;

use fcd_core::toolkit::Meter;
use fcd_core::{Distance, Instance, Objective, Sites, Stop};

use super::costs::Measure;
use super::level::{Level, NONE};
use super::problem::Problem;
use crate::search::settings::placement::STEPS_FOR_PRICES;
use crate::transportation::{STEPS_PER_DISTANCE, Transportation, cheapest};

/// A product, in its two factors. The walk has no time to turn 128 bits into a float.
#[derive(Clone, Copy)]
pub(crate) struct Cost(i64, i64);

impl Cost {
    #[inline]
    pub(crate) fn exact(self) -> i128 {
        i128::from(self.0) * i128::from(self.1)
    }

    #[inline]
    pub(crate) fn rough(self) -> f64 {
        self.0 as f64 * self.1 as f64
    }
}

#[derive(Clone)]
pub(super) struct Distances {
    sites: Arc<Sites>,
    /// Each district's number in the whole plan.
    districts: Vec<usize>,
    whole_size: u64,
    /// For each vertex of the whole graph, its district if those need not be connected.
    preferred: Arc<[u32]>,
}

impl Distances {
    /// `None` unless the mean distance is sought or limited.
    pub(super) fn new(instance: &Instance, meter: &mut Meter<'_>) -> Result<Option<Self>, Stop> {
        let rules = instance.rules();
        let matters = rules.objective() == Some(Objective::Distance)
            || rules.cost_limit(Objective::Distance).is_some();
        let Some(sites) = instance.sites().filter(|_| matters) else { return Ok(None) };
        let mut prices = vec![0; rules.k()];
        // Rough prices, or none, still give a start.
        _ = meter.limited(STEPS_FOR_PRICES, |meter| {
            let mut problem = Transportation::new(instance, meter)?;
            let ending = problem.balance(meter);
            prices = problem.prices();
            ending
        });
        let preferred = |v: usize| {
            meter.tick(STEPS_PER_DISTANCE * prices.len() as u64)?;
            Ok(cheapest(instance, &prices, v).map_or(NONE, |(district, _)| district as u32))
        };
        let preferred = (0..instance.graph().vertex_count()).map(preferred);
        Ok(Some(Distances {
            sites: sites.clone(),
            districts: (0..rules.k()).collect(),
            whole_size: instance.graph().total_size(),
            preferred: preferred.collect::<Result<_, Stop>>()?,
        }))
    }

    pub(super) fn among(&self, districts: &[usize]) -> Distances {
        let districts = districts.iter().map(|&district| self.districts[district]).collect();
        Distances { districts, ..self.clone() }
    }
}

impl Problem {
    /// What `v` adds in `district` to one of the [`Measure::PLACEMENTS`]. Distances are only right on a
    /// level that merges no vertices.
    #[inline]
    pub(crate) fn placement(
        &self,
        measure: Measure,
        level: &Level,
        v: usize,
        district: usize,
    ) -> Cost {
        let tag = &level.tags[v];
        match (measure, &self.distances) {
            (Measure::Distance, None) => Cost(0, 0),
            (Measure::Distance, Some(Distances { sites, districts, .. })) => {
                let distance = sites.distance(tag.vertex as usize, districts[district]);
                Cost(level.size(v), distance.unwrap_or_default().millionths() as i64)
            }
            _ if tag.home as usize == district => Cost(0, 0),
            (Measure::Moved, _) => Cost(level.size(v), 1),
            _ => Cost(tag.units.into(), 1),
        }
    }

    /// The sum of those over a plan.
    pub(crate) fn placements(&self, measure: Measure, level: &Level, district_of: &[u32]) -> i128 {
        let own = |v: usize| self.placement(measure, level, v, district_of[v] as usize).exact();
        (0..level.tags.len()).map(own).sum()
    }

    /// The cost that such a sum stands for.
    #[inline]
    pub(crate) fn cost_of_placements(&self, measure: Measure, sum: i128) -> u64 {
        match self.distances.as_ref().filter(|_| measure == Measure::Distance) {
            Some(distances) => Distance::mean(sum as u128, distances.whole_size).millionths(),
            None => sum as u64,
        }
    }

    /// The district that `v` would best be in by the start plan or, if only those count, by the sites.
    pub(crate) fn preferred(&self, v: usize) -> u32 {
        let tag = &self.level.tags[v];
        match &self.distances {
            _ if self.counts_moves => tag.home,
            None => NONE,
            Some(Distances { districts, preferred, .. }) => {
                let in_whole = preferred[tag.vertex as usize] as usize;
                let place = districts.iter().position(|&district| district == in_whole);
                place.map_or(NONE, |place| place as u32)
            }
        }
    }
}

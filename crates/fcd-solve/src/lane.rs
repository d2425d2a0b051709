//! One exact algorithm per component, chosen by estimated cost.

use fcd_core::toolkit::{Component, Decider, Meter, Split};
use fcd_core::{Algorithm, Budget, Stop, Unfit};

use crate::table::Entry;

pub(crate) struct Lane<'a> {
    split: &'a Split,
    choices: Vec<Choice<'a>>,
}

type Choice<'a> = (f64, &'a dyn Algorithm);

fn fitting<'a>(table: &'a [Entry], component: &'a Component) -> impl Iterator<Item = Choice<'a>> {
    table
        .iter()
        .filter_map(|entry| Some((entry.algorithm.estimate(component).ok()?, &*entry.algorithm)))
}

impl<'a> Lane<'a> {
    /// For each component the first algorithm that takes little more than linear time, if all have one.
    /// Sizing up the rest would cost more than it could save.
    pub(crate) fn obvious(split: &'a Split, table: &'a [Entry]) -> Option<Lane<'a>> {
        let choose = |component: &'a Component| {
            let cheap = 50_000.0 + 1_500.0 * component.graph().vertex_count() as f64;
            fitting(table, component).find(|&(cost, _)| cost <= cheap)
        };
        Some(Lane { split, choices: split.components().iter().map(choose).collect::<Option<_>>()? })
    }

    /// The cheapest choices, the second cheapest, and so on. Estimates can be far off either way.
    pub(crate) fn ranked(
        split: &'a Split,
        table: &'a [Entry],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Lane<'a>>, Stop> {
        let mut lanes: Vec<Lane<'a>> =
            (0..most).map(|_| Lane { split, choices: Vec::new() }).collect();
        let mut distinct = 0;
        for component in split.components() {
            budget.check()?;
            let mut ranking: Vec<Choice<'a>> =
                fitting(table, component).filter(|choice| choice.0.is_finite()).collect();
            ranking.sort_by(|a, b| a.0.total_cmp(&b.0));
            let Some(&cheapest) = ranking.first() else { return Ok(Vec::new()) };
            distinct = distinct.max(ranking.len());
            for (rank, lane) in lanes.iter_mut().enumerate() {
                lane.choices.push(
                    ranking
                        .get(rank)
                        .copied()
                        .filter(|_| cheapest.0 > 1e5 || rank == 0)
                        .unwrap_or(cheapest),
                );
            }
        }
        lanes.truncate(distinct);
        Ok(lanes)
    }

    /// The expected steps of one decision.
    pub(crate) fn cost(&self) -> f64 {
        self.choices.iter().map(|choice| choice.0).sum()
    }

    fn choice(&self, component: &Component) -> Choice<'a> {
        let first = component.original(0);
        self.choices[self.split.components().partition_point(|other| other.original(0) < first)]
    }
}

impl Algorithm for Lane<'_> {
    /// That of the choice with the most work to do.
    fn name(&self) -> &'static str {
        self.choices
            .iter()
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(crate::table::AUTO, |choice| choice.1.name())
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        Ok(self.choice(component).0)
    }

    fn prepare<'b>(
        &'b self,
        component: &'b Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'b>, Stop> {
        self.choice(component).1.prepare(component, meter)
    }
}

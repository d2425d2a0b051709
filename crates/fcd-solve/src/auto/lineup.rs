//! One exact algorithm per component, chosen by estimated cost.

use fcd_core::toolkit::{Component, Decider, Meter, Split};
use fcd_core::{Algorithm, Budget, Feature, Instance, Stop, Unfit};

use crate::table::{AUTO, Entry};

/// A decision of no more steps than this, and this many per vertex, takes little more than linear time.
const LINEAR_STEPS: (f64, f64) = (50_000.0, 1_500.0);
/// A component whose cheapest algorithm expects no more steps than this needs no second opinion.
const TRIVIAL_STEPS: f64 = 1e5;
/// With so few vertices per district, a least change is a handful of moves, and `branch` lists those
/// in about so many steps. Its estimate, which is for drawing districts anew, says nothing of that.
const FEW_VERTICES_PER_DISTRICT: usize = 64;
const LEAST_CHANGE_STEPS: f64 = 1e8;

pub(super) struct Lineup<'a> {
    split: &'a Split,
    /// One for each component or, under criteria that tie the components together, one for all.
    choices: Vec<Choice<'a>>,
}

/// The expected steps of one decision, and by whom.
type Choice<'a> = (f64, &'a dyn Algorithm);

fn fitting<'a>(
    table: &'a [Entry<'a>],
    component: &'a Component,
) -> impl Iterator<Item = Choice<'a>> {
    table
        .iter()
        .filter_map(|entry| Some((entry.algorithm.estimate(component).ok()?, entry.algorithm)))
}

impl<'a> Lineup<'a> {
    /// For each component the first algorithm that takes little more than linear time, if all have one.
    /// Sizing up the rest would cost more than it could save.
    pub(super) fn obvious(
        instance: &Instance,
        split: &'a Split,
        table: &'a [Entry<'a>],
    ) -> Option<Self> {
        if !instance.rules().is_plain() {
            return None;
        }
        let choose = |component: &'a Component| {
            let cheap = LINEAR_STEPS.0 + LINEAR_STEPS.1 * component.graph().vertex_count() as f64;
            fitting(table, component).find(|&(cost, _)| cost <= cheap)
        };
        Some(Lineup {
            split,
            choices: split.components().iter().map(choose).collect::<Option<_>>()?,
        })
    }

    /// The cheapest choices, the second cheapest, and so on.
    pub(super) fn ranked(
        instance: &Instance,
        split: &'a Split,
        table: &'a [Entry<'a>],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, Stop> {
        if !instance.rules().is_plain() {
            return Ok(Lineup::for_criteria(instance, split, table, most));
        }
        let mut lineups: Vec<Self> =
            (0..most).map(|_| Lineup { split, choices: Vec::new() }).collect();
        let mut distinct = 0;
        for component in split.components() {
            budget.check()?;
            let ranking = cheapest_first(fitting(table, component));
            let Some(&cheapest) = ranking.first() else { return Ok(Vec::new()) };
            distinct = distinct.max(ranking.len());
            for (rank, lineup) in lineups.iter_mut().enumerate() {
                let own = ranking.get(rank).filter(|_| cheapest.0 > TRIVIAL_STEPS);
                lineup.choices.push(own.copied().unwrap_or(cheapest));
            }
        }
        lineups.truncate(distinct);
        Ok(lineups)
    }

    /// The algorithms that know the criteria and fit every component.
    fn for_criteria(
        instance: &Instance,
        split: &'a Split,
        table: &'a [Entry<'a>],
        most: usize,
    ) -> Vec<Self> {
        let n = instance.graph().vertex_count();
        let rules = instance.rules();
        let few_moves = rules.criteria().uses(Feature::Moved)
            && n <= FEW_VERTICES_PER_DISTRICT.saturating_mul(rules.k());
        let choice = |entry: &Entry<'a>| {
            let steps = split.estimate(entry.algorithm).ok()?;
            let lists_moves = few_moves && entry.algorithm.name() == fcd_general::Branch.name();
            Some((if lists_moves { steps.min(LEAST_CHANGE_STEPS) } else { steps }, entry.algorithm))
        };
        let ranking = cheapest_first(table.iter().filter_map(choice));
        ranking
            .into_iter()
            .take(most)
            .map(|choice| Lineup { split, choices: vec![choice] })
            .collect()
    }

    /// The expected steps of one decision.
    pub(super) fn cost(&self) -> f64 {
        self.choices.iter().map(|choice| choice.0).sum()
    }

    fn choice(&self, component: &Component) -> Choice<'a> {
        let first = component.original(0);
        let index = self.split.components().partition_point(|other| other.original(0) < first);
        self.choices[index.min(self.choices.len() - 1)]
    }
}

fn cheapest_first<'a>(choices: impl Iterator<Item = Choice<'a>>) -> Vec<Choice<'a>> {
    let mut ranking: Vec<Choice<'a>> = choices.filter(|choice| choice.0.is_finite()).collect();
    ranking.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranking
}

impl Algorithm for Lineup<'_> {
    /// That of the choice with the most work to do.
    fn name(&self) -> &'static str {
        self.choices
            .iter()
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(AUTO, |choice| choice.1.name())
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

    fn supports(&self, feature: Feature) -> bool {
        matches!(self.choices[..], [(_, only)] if only.supports(feature))
    }

    fn decide_whole(
        &self,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        self.choices[0].1.decide_whole(instance, meter)
    }
}

//! Random elections, limits on columns, sets of vertices and travel times.

use fcd_core::{
    ColumnLimit, Criteria, Distance, Feature, Instance, Percent, Report, Travel, VertexSet,
};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

use super::{Dice, Supports};
use crate::Case;
use crate::case::{GROUP, TOTAL};

/// Elections and communities are only measured until a rule reads them, so every algorithm meets those.
pub(super) fn add_data(
    case: &mut Case,
    criteria: &mut Criteria,
    plan: &[usize],
    rng: &mut Pcg64Mcg,
    supports: Supports<'_>,
) {
    if rng.random_bool(0.35) {
        let (elections, swing) = (rng.random_range(1..=3), rng.random_range(1..=3));
        for counts in &case.counts {
            let mut swung = |&count: &u64| (count + rng.random_range(0..=swing)).saturating_sub(1);
            case.votes
                .push((0..elections).map(|_| counts.iter().map(&mut swung).collect()).collect());
        }
        criteria.elections = (0..elections).map(|number| case.election(number)).collect();
    }
    if rng.random_bool(0.3) {
        let count = rng.random_range(1..=4);
        criteria.communities = (0..count).map(|number| set_near(number, plan, 0.3, rng)).collect();
        criteria.keep_share = Percent::from_hundredths(
            *[0, 5000, 6667, 9000, 9000, 10_000].choose(rng).expect("some"),
        );
    }
    if supports(Feature::Sites) && rng.random_bool(0.2) {
        for (place, district) in criteria.districts.iter().enumerate() {
            let mut value = |&own: &usize| {
                let is_barred = rng.random_bool(if own == place { 0.02 } else { 0.15 });
                (!is_barred).then(|| Distance::from_millionths(500_000 * rng.random_range(0..8)))
            };
            criteria
                .travel
                .push(Travel::new(&district.label, Vec::from_iter(plan.iter().map(&mut value))));
        }
    }
}

/// Mostly of one district of the plan.
fn set_near(number: usize, plan: &[usize], strays: f64, rng: &mut Pcg64Mcg) -> VertexSet {
    let first = rng.random_range(0..plan.len());
    let others = (0..plan.len())
        .filter(|&v| rng.random_bool(if plan[v] == plan[first] { 0.6 } else { strays }));
    VertexSet::new(format!("s{number}"), others.chain([first]))
}

impl Dice<'_> {
    pub(super) fn add_further_rules(
        &mut self,
        criteria: &mut Criteria,
        instance: &Instance,
        report: &Report,
        plan: &[usize],
    ) {
        if self.uses(Feature::Quotas) {
            criteria.limits.push(self.column_limit(instance, plan));
        }
        if self.uses(Feature::Together) {
            let count = self.rng.random_range(1..=2);
            criteria.together =
                (0..count).map(|number| set_near(number, plan, 0.04, self.rng)).collect();
        }
        if let Some(kept) = report
            .communities()
            .filter(|_| self.uses(Feature::Communities) || self.uses(Feature::Communities))
        {
            criteria.min_communities = Some(self.at_least(kept as u64) as usize);
        }
        if let Some(change) = report.distance_change().filter(|_| self.rng.random_bool(0.4)) {
            criteria.max_added_distance =
                Some(Distance::from_millionths(self.at_most(change.most_added.millionths())));
        }
    }

    fn column_limit(&mut self, instance: &Instance, plan: &[usize]) -> ColumnLimit {
        let [groups, totals] = [GROUP, TOTAL].map(|name| {
            let mut sums = vec![0; instance.rules().k()];
            for (&district, value) in
                plan.iter().zip(instance.graph().attribute(name).unwrap_or_default())
            {
                sums[district] += value;
            }
            sums
        });
        let is_ratio = self.rng.random();
        let value = |(&group, total): (&u64, u64)| {
            if is_ratio { Percent::of(group, total).hundredths() } else { group }
        };
        let values: Vec<u64> = groups.iter().zip(totals).map(value).collect();
        let ends = self.rng.random_range(1..=3);
        let min = (ends != 1).then(|| self.at_least(values.iter().copied().min().unwrap_or(0)));
        let max = (ends != 2).then(|| self.at_most(values.iter().copied().max().unwrap_or(0)));
        let mut limit = ColumnLimit::default();
        limit.column = GROUP.into();
        if is_ratio {
            limit.total = Some(TOTAL.into());
            [limit.min_percent, limit.max_percent] =
                [min, max].map(|end| end.map(Percent::from_hundredths));
        } else {
            (limit.min, limit.max) = (min, max);
        }
        limit
    }
}

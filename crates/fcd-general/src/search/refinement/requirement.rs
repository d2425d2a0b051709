//! What each district's totals must be for a plan to meet an aim.

use fcd_core::Percent;

use crate::search::model::{Costs, Measure, Partition, Problem, Weights};

#[derive(Clone)]
pub(super) struct Requirement {
    pub(super) sizes: (i64, i64),
    pub(super) margin: u64,
    pub(super) share: Percent,
    /// The majorities that it has to have.
    majorities: Vec<usize>,
}

impl Requirement {
    /// One for each district. Quotas fall to those that are nearest to meeting them.
    pub(super) fn all(
        problem: &Problem,
        partition: &Partition<'_>,
        targets: &Costs,
    ) -> Vec<Requirement> {
        let (margin, share) =
            (targets[Measure::Margin].min(problem.limits.max_margin), targets.share());
        let general = |&sizes| Requirement { sizes, margin, share, majorities: Vec::new() };
        let mut all: Vec<Requirement> = problem.sizes.iter().map(general).collect();
        let nearest = |count: usize, distance: &dyn Fn(Weights<'_>) -> i128| {
            let mut districts: Vec<usize> = (0..if count > 0 { problem.k } else { 0 }).collect();
            districts.sort_by_key(|&district| distance(partition.totals(district)));
            districts.into_iter().take(count)
        };
        let close = (problem.k as u64).saturating_sub(targets[Measure::Safe]) as usize;
        let band = problem.close_within;
        for district in
            nearest(close, &|totals| band.excess(totals.margin() as i64, totals.votes()))
        {
            all[district].share = share.min(band);
        }
        for (index, rule) in problem.majorities.iter().enumerate() {
            let deficit = |totals: Weights<'_>| {
                let (group, total) = totals.majority(index);
                -rule.percent.excess(group, total)
            };
            nearest(rule.districts, &deficit)
                .for_each(|district| all[district].majorities.push(index));
        }
        all
    }

    #[inline]
    pub(super) fn is_met_by(&self, problem: &Problem, totals: Weights<'_>) -> bool {
        (self.sizes.0..=self.sizes.1).contains(&totals.size())
            && totals.margin() <= self.margin
            && totals.is_within(self.share)
            && self.majorities.iter().all(|&rule| problem.has_majority(rule, totals))
    }
}

/// The districts that are still to be settled, taken together.
#[derive(Clone, Copy)]
pub(super) struct Pool {
    pub(super) districts: usize,
    sizes: (i128, i128),
    /// The limits that hold for every district.
    pub(super) margin: u64,
    pub(super) share: Percent,
}

impl Pool {
    pub(super) fn new<'a>(requirements: impl Iterator<Item = &'a Requirement>) -> Pool {
        let empty = Pool { districts: 0, sizes: (0, 0), margin: 0, share: Percent::default() };
        requirements.fold(empty, |pool, each| Pool {
            districts: pool.districts + 1,
            sizes: (
                pool.sizes.0 + i128::from(each.sizes.0),
                pool.sizes.1 + i128::from(each.sizes.1),
            ),
            margin: pool.margin.max(each.margin),
            share: pool.share.max(each.share),
        })
    }

    #[must_use]
    pub(super) fn without(self, settled: &Requirement) -> Pool {
        let sizes = (
            self.sizes.0 - i128::from(settled.sizes.0),
            self.sizes.1 - i128::from(settled.sizes.1),
        );
        Pool { districts: self.districts - 1, sizes, ..self }
    }

    /// Whether these totals could be shared out, as far as sums tell.
    pub(super) fn can_hold(&self, totals: Weights<'_>) -> bool {
        let top = totals.counts().iter().copied().max().unwrap_or(0);
        // The margins add up to the top colour's lead over all others together, at least.
        let margins = match self.districts {
            1 => totals.margin() as i64,
            _ => 2 * top - totals.votes(),
        };
        (self.sizes.0..=self.sizes.1).contains(&totals.size().into())
            && i128::from(margins) <= i128::from(self.margin) * self.districts as i128
            && self.share.excess(margins, totals.votes()) <= 0
    }
}

//! What each district's totals must be for a plan to meet an aim.

use fcd_core::Percent;

use crate::search::model::{Costs, Measure, Partition, Problem, Test, Weights};

#[derive(Clone)]
pub(super) struct Requirement {
    pub(super) sizes: (i64, i64),
    pub(super) margin: u64,
    pub(super) share: Percent,
    /// The tests of its quotas, other than those on the share.
    tests: Vec<Test>,
}

impl Requirement {
    /// One for each district. Quotas fall to those that are nearest to meeting them.
    pub(super) fn all(
        problem: &Problem,
        partition: &Partition<'_>,
        targets: &Costs,
    ) -> Vec<Requirement> {
        let margin = targets[Measure::Margin].min(problem.limits.max_margin);
        let share = targets.share();
        let general = |&sizes| Requirement { sizes, margin, share, tests: Vec::new() };
        let mut all: Vec<Requirement> = problem.sizes.iter().map(general).collect();
        let ranking = |test: &Test| {
            let mut nearest: Vec<_> = partition.all_totals().enumerate().collect();
            nearest.sort_by_key(|it| test.shortfall(it.1));
            nearest.into_iter().map(|(district, totals)| (test.missing(totals), district)).collect()
        };
        let rankings: Vec<Vec<_>> = problem.quotas.tests.iter().map(ranking).collect();
        let wanted = problem.quotas.wanted(&rankings, targets, None);
        for ((&test, ranking), wanted) in problem.quotas.tests.iter().zip(&rankings).zip(wanted) {
            for &(_, district) in ranking.iter().take(wanted) {
                if let Some(band) = test.band() {
                    all[district].share = all[district].share.min(band);
                }
                all[district].tests.push(test);
            }
        }
        all
    }

    #[inline]
    pub(super) fn is_met_by(&self, totals: Weights<'_>) -> bool {
        (self.sizes.0..=self.sizes.1).contains(&totals.size())
            && totals.margin() <= self.margin
            && totals.is_within(self.share)
            && self.tests.iter().all(|test| test.passes(totals))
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

    /// The sizes that meet a `requirement` and leave the pool enough of a `total`, but not too much.
    pub(super) fn sizes_beside(&self, requirement: &Requirement, total: i64) -> (i64, i64) {
        let left = |pooled: i128| (i128::from(total) - pooled).max(-1) as i64;
        (requirement.sizes.0.max(left(self.sizes.1)), requirement.sizes.1.min(left(self.sizes.0)))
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

//! The instance's quotas, and the close districts as one whose number an aim sets.

use fcd_core::{Instance, Sums, Test};

use super::costs::{Costs, Measure};
use super::weights::{Totals, Weights};

#[derive(Clone, Copy)]
pub(crate) struct Quota {
    pub(crate) test: Test,
    wanted: Wanted,
}

#[derive(Clone, Copy)]
enum Wanted {
    /// A rule: at least so many districts.
    AtLeast(usize),
    /// The districts that fail are this cost, so an aim says how many may.
    ByAim(Measure),
}

impl Quota {
    /// With the columns that their tests read.
    pub(super) fn all(instance: &Instance) -> (Vec<Quota>, Vec<&[u64]>) {
        let close = Test::Close(instance.rules().criteria().close_within);
        let mut all = vec![Quota { test: close, wanted: Wanted::ByAim(Measure::NotClose) }];
        let quotas = instance.quotas();
        let others = quotas.list.iter().filter(|it| it.test != close && !it.is_implied);
        all.extend(others.map(|it| Quota { test: it.test, wanted: Wanted::AtLeast(it.districts) }));
        (all, quotas.columns)
    }

    /// The cost that counts the districts that fail. `None` for a rule, which always binds.
    pub(crate) fn measure(&self) -> Option<Measure> {
        match self.wanted {
            Wanted::AtLeast(_) => None,
            Wanted::ByAim(measure) => Some(measure),
        }
    }

    /// How many of `k` districts must pass to meet these targets.
    pub(crate) fn wanted(&self, k: usize, targets: &Costs) -> usize {
        match self.wanted {
            Wanted::AtLeast(districts) => districts,
            Wanted::ByAim(measure) => (k as u64).saturating_sub(targets[measure]) as usize,
        }
    }

    /// Books a plan in which `failing` of `k` districts fail: as a cost, or as what a rule lacks.
    #[inline]
    pub(crate) fn charge(&self, failing: usize, k: usize, costs: &mut Costs, broken: &mut usize) {
        match self.wanted {
            Wanted::AtLeast(districts) => *broken += districts.saturating_sub(k - failing),
            Wanted::ByAim(measure) => costs[measure] = failing as u64,
        }
    }

    /// Lowers a rule by the districts that pass outside a subproblem.
    pub(crate) fn credit(&mut self, passing_outside: usize) {
        if let Wanted::AtLeast(districts) = &mut self.wanted {
            *districts = districts.saturating_sub(passing_outside);
        }
    }
}

impl Sums for Weights<'_> {
    #[inline(always)]
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        Weights::counts(self).iter().copied().enumerate()
    }

    #[inline(always)]
    fn column(self, column: usize) -> i64 {
        self.attribute(column)
    }

    #[inline(always)]
    fn margin(self) -> u64 {
        Weights::margin(self)
    }
}

impl Sums for Totals<'_> {
    #[inline(always)]
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        Totals::counts(self).enumerate()
    }

    #[inline(always)]
    fn column(self, column: usize) -> i64 {
        self.now.attribute(column) + self.sign * self.change.attribute(column)
    }
}

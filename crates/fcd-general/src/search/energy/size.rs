//! The penalty on a district's size.

use super::penalty::{Multipliers, Penalty, outside};
use super::term::Conditions;
use crate::search::config::Aim;
use crate::search::model::{Level, Partition, Problem, Totals, Weights};
use crate::search::settings::penalties::{
    SIZE_INSET, SIZE_INSET_FOR_PLACEMENTS, SIZE_INSET_FOR_RECOMBINATION,
};

pub(super) struct Size {
    /// What goes unpunished in each district.
    windows: Vec<(f64, f64)>,
    multipliers: Multipliers,
}

impl Size {
    pub(super) fn new(problem: &Problem) -> Size {
        Size { windows: Vec::new(), multipliers: Multipliers::new(problem.k) }
    }

    #[inline(always)]
    fn error(&self, district: usize, size: f64) -> f64 {
        outside(size + self.multipliers.shifts[district], self.windows[district])
    }
}

impl Penalty for Size {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        let steps = match aim.goal {
            goal if goal.is_placement() => SIZE_INSET_FOR_PLACEMENTS,
            _ if aim.recombines() => SIZE_INSET_FOR_RECOMBINATION,
            _ => SIZE_INSET,
        };
        let window = |&(min, max): &(i64, i64)| {
            let (min, max) = (min as f64, max as f64);
            let inset = (steps * level.size_step).min((max - min) / 2.0);
            (if min > 1.0 { min + inset } else { min }, max - inset)
        };
        self.windows = problem.sizes.iter().map(window).collect();
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        _: &impl Fn(usize) -> bool,
    ) {
        self.multipliers.stiffen(conditions, partition.level.size_step);
        for (district, totals) in partition.all_totals().enumerate() {
            let error = self.error(district, totals.size() as f64);
            self.multipliers.follow(district, error, f64::INFINITY);
        }
    }

    #[inline(always)]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        self.multipliers.penalty(self.error(district, totals.of(Weights::size)))
    }

    fn excess(&self, _: usize, _: Weights<'_>) -> f64 {
        0.0
    }
}

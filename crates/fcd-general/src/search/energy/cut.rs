//! The cut edges. Even without a limit on them, they keep districts thick enough to move.

use super::price::Price;
use super::term::{Conditions, Move, Term};
use crate::search::config::Aim;
use crate::search::model::{Measure, Partition, Problem};
use crate::search::settings::prices::{
    HIGHEST_CUT_PRICE, RELAXED_SPLITS_CUT_PRICE, TOKEN_CUT_PRICE,
};

#[derive(Default)]
pub(super) struct Cut {
    limit: u64,
    lowest_price: f64,
    price: Price,
}

impl Term for Cut {
    fn prepare(&mut self, problem: &Problem, _: &Partition<'_>, aim: &Aim) {
        self.limit = aim.limits()[Measure::Cut];
        self.lowest_price = match aim.goal {
            Measure::Shape | Measure::Moved | Measure::MovedUnits => TOKEN_CUT_PRICE,
            _ if aim.relaxes_splits => RELAXED_SPLITS_CUT_PRICE,
            goal if goal.counts_seats() && (problem.is_chamber || aim.recombines()) => {
                RELAXED_SPLITS_CUT_PRICE
            }
            _ => 1.0,
        };
        self.price.0 = self.price.0.max(self.lowest_price);
    }

    fn adapt(&mut self, partition: &Partition<'_>, _: &Conditions) {
        self.price.follow(partition.cut as u64 > self.limit, self.lowest_price, HIGHEST_CUT_PRICE);
    }

    #[inline(always)]
    fn delta(&mut self, _: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        self.price.0 * proposal.cut_change as f64
    }

    #[inline(always)]
    fn commit(&mut self, _: &Partition<'_>, _: &Move<'_>) {}

    fn vertex_charge(&self, partition: &Partition<'_>, v: usize, district: usize) -> f64 {
        let is_own = partition.district(v) == district;
        if is_own { 0.0 } else { self.price.0 * partition.cut_change(v, district) as f64 }
    }

    fn plan_penalty(&self, partition: &Partition<'_>) -> f64 {
        (self.price.0 - self.lowest_price) * partition.cut as f64
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        self.price.0 * partition.cut as f64
    }
}

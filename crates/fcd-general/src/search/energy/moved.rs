//! The size that has left its district of the start plan.

use super::price::Price;
use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Measure, Partition, Problem};
use crate::search::settings::prices::{HIGHEST_MOVE_PRICE, LOWEST_MOVE_PRICE, MOVE_PRICE_COURSE};

#[derive(Default)]
pub(super) struct Moved {
    moved: i64,
    /// `None` where it is the goal.
    limit: Option<u64>,
    /// In cut edges per unit of size.
    price: Price,
}

fn change(partition: &Partition<'_>, proposal: &Move<'_>) -> i64 {
    let level = partition.level;
    let of_vertex = |&v: &usize| {
        let home = level.tags[v].home as usize;
        (i64::from(home == proposal.from) - i64::from(home == proposal.to)) * level.size(v)
    };
    proposal.vertices.iter().map(of_vertex).sum()
}

fn total(partition: &Partition<'_>) -> i64 {
    let level = partition.level;
    let moved = (0..level.len()).filter(|&v| level.tags[v].home != partition.district_of[v]);
    moved.map(|v| level.size(v)).sum()
}

impl Term for Moved {
    fn prepare(&mut self, _: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.moved = total(partition);
        self.limit = (aim.goal != Measure::Moved).then_some(aim.targets[Measure::Moved]);
    }

    fn adapt(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        let unit = conditions.temperature / partition.level.size_step;
        match self.limit {
            None => self.price.0 = MOVE_PRICE_COURSE.at(conditions.progress) * unit,
            Some(limit) => {
                if self.price.0 == 0.0 {
                    self.price.0 = unit;
                }
                let over = self.moved as u64 > limit;
                self.price.follow(over, LOWEST_MOVE_PRICE * unit, HIGHEST_MOVE_PRICE * unit);
            }
        }
    }

    #[inline]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        self.price.0 * change(partition, proposal) as f64
    }

    #[inline]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        self.moved += change(partition, accepted);
    }

    fn plan_penalty(&self, _: &Partition<'_>) -> f64 {
        self.price.0 * self.moved as f64
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        self.price.0 * total(partition) as f64
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.costs[Measure::Moved] = self.moved as u64;
    }
}

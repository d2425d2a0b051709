//! A sum of what each vertex costs in its district: the size or the units moved, or the distance.

use super::price::Price;
use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Cost, Measure, Partition, Problem};
use crate::search::settings::placement::{
    EMPTY_UNIT, GOAL_PRICE, HIGHEST_PRICE, LOWEST_PRICE, MOVE_PRICE_COURSE,
};

pub(super) struct Placement<'a> {
    problem: &'a Problem,
    measure: Measure,
    sum: i128,
    /// `None` where it is the goal.
    limit: Option<u64>,
    /// What a typical move does to the sum.
    step: f64,
    /// In cut edges for each 1 of the sum.
    price: Price,
}

impl<'a> Placement<'a> {
    pub(super) fn new(problem: &'a Problem, measure: Measure) -> Self {
        Placement { problem, measure, sum: 0, limit: None, step: 1.0, price: Price::default() }
    }

    #[inline]
    fn cost(&self, partition: &Partition<'_>, v: usize, district: usize) -> Cost {
        self.problem.placement(self.measure, partition.level, v, district)
    }

    fn typical_step(&self, partition: &Partition<'_>) -> f64 {
        let level = partition.level;
        match self.measure {
            Measure::Moved => return level.size_step,
            Measure::MovedUnits => {
                let units: f64 = level.tags.iter().map(|tag| f64::from(tag.units)).sum();
                return units / level.len() as f64;
            }
            _ => {}
        }
        // How much nearer to its site a vertex is than its neighbours, for each 1 of size.
        let (mut sum, mut count) = (0.0, 0.0);
        for v in (0..level.len()).filter(|&v| level.size(v) > 0) {
            let per_size = |w: usize| {
                self.cost(partition, w, partition.district(v)).rough() / level.size(w) as f64
            };
            for w in level.neighbors(v).filter(|&w| level.size(w) > 0) {
                sum += (per_size(v) - per_size(w)).abs();
                count += 1.0;
            }
        }
        level.size_step * if sum > 0.0 { sum / count } else { 1.0 }
    }
}

impl Term for Placement<'_> {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.sum = problem.placements(self.measure, partition.level, &partition.district_of);
        self.limit = (aim.goal != self.measure).then_some(aim.targets[self.measure]);
        self.step = self.typical_step(partition);
    }

    fn adapt(&mut self, _: &Partition<'_>, conditions: &Conditions) {
        let unit = conditions.temperature / self.step;
        match self.limit {
            None if self.measure == Measure::Distance => self.price.0 = GOAL_PRICE / self.step,
            None => self.price.0 = MOVE_PRICE_COURSE.at(conditions.progress) * unit,
            Some(limit) => {
                if self.price.0 == 0.0 {
                    self.price.0 = unit;
                }
                let over = self.problem.cost_of_placements(self.measure, self.sum) > limit;
                self.price.follow(over, LOWEST_PRICE * unit, HIGHEST_PRICE * unit);
            }
        }
    }

    #[inline]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let change = |&v: &usize| {
            self.vertex_charge(partition, v, proposal.to)
                - self.vertex_charge(partition, v, proposal.from)
        };
        proposal.vertices.iter().map(change).sum()
    }

    #[inline]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        for &v in accepted.vertices {
            self.sum += self.cost(partition, v, accepted.to).exact()
                - self.cost(partition, v, accepted.from).exact();
        }
    }

    #[inline]
    fn vertex_charge(&self, partition: &Partition<'_>, v: usize, district: usize) -> f64 {
        let level = partition.level;
        let is_empty_and_away = self.measure == Measure::Moved
            && level.size(v) == 0
            && level.tags[v].home as usize != district;
        let cost = if is_empty_and_away {
            EMPTY_UNIT * self.step
        } else {
            self.cost(partition, v, district).rough()
        };
        self.price.0 * cost
    }

    fn plan_penalty(&self, _: &Partition<'_>) -> f64 {
        self.price.0 * self.sum as f64
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        let own = |v: usize| self.vertex_charge(partition, v, partition.district(v));
        (0..partition.level.len()).map(own).sum()
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.costs[self.measure] = self.problem.cost_of_placements(self.measure, self.sum);
    }
}

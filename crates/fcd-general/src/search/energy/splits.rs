//! The splits of regions.
//!
//! Their number is flat almost everywhere. So each piece of a region is also charged by the square
//! root of its share of that region, which makes small pieces shrink until they vanish.

use super::price::Price;
use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Measure, NONE, Partition, Problem};
use crate::search::settings::prices::{
    FIRST_SPLIT_PRICE, HIGHEST_SPLIT_PRICE, LOWEST_SPLIT_PRICE, SPLIT_SLOPE, STRAINED_SPLIT_SLOPE,
};

#[derive(Default)]
pub(super) struct Splits {
    k: usize,
    /// At `region * k + district`, the units of that piece.
    pieces: Vec<u32>,
    /// For each region, what the root of a piece's units is multiplied by.
    slopes: Vec<f64>,
    splits: u64,
    limit: u64,
    price: Price,
    temperature: f64,
}

impl Splits {
    #[inline]
    fn charge(&self, region: usize, units: u32) -> f64 {
        f64::from(units > 0) + self.slopes[region] * f64::from(units).sqrt()
    }

    /// Moves units between two pieces of a region, and returns the change in their charges.
    #[inline]
    fn transfer(&mut self, region: usize, units: u32, from: usize, to: usize) -> f64 {
        let (from, to) = (region * self.k + from, region * self.k + to);
        let (source, target) = (self.pieces[from], self.pieces[to]);
        (self.pieces[from], self.pieces[to]) = (source - units, target + units);
        self.splits = self.splits + u64::from(target == 0) - u64::from(source == units);
        self.charge(region, source - units) + self.charge(region, target + units)
            - self.charge(region, source)
            - self.charge(region, target)
    }

    #[inline]
    fn transfer_all(
        &mut self,
        partition: &Partition<'_>,
        vertices: &[usize],
        from: usize,
        to: usize,
    ) -> f64 {
        let tags =
            vertices.iter().map(|&v| partition.level.tags[v]).filter(|tag| tag.region != NONE);
        tags.map(|tag| self.transfer(tag.region as usize, tag.units, from, to)).sum()
    }
}

impl Term for Splits {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.k = problem.k;
        self.limit = aim.targets[Measure::Splits];
        self.pieces = vec![0; problem.regions * problem.k];
        for (v, tag) in
            partition.level.tags.iter().enumerate().filter(|(_, tag)| tag.region != NONE)
        {
            self.pieces[tag.region as usize * self.k + partition.district(v)] += tag.units;
        }
        let weight = if aim.is_strained { STRAINED_SPLIT_SLOPE } else { SPLIT_SLOPE };
        let regions = || self.pieces.chunks(self.k);
        let slope = |pieces: &[u32]| weight / f64::from(pieces.iter().sum::<u32>().max(1)).sqrt();
        self.slopes = regions().map(slope).collect();
        let splits =
            |pieces: &[u32]| pieces.iter().filter(|&&units| units > 0).skip(1).count() as u64;
        self.splits = regions().map(splits).sum();
        if self.price.0 == 0.0 {
            self.price.0 = FIRST_SPLIT_PRICE;
        }
    }

    fn adapt(&mut self, _: &Partition<'_>, conditions: &Conditions) {
        self.temperature = conditions.temperature;
        self.price.follow(self.splits > self.limit, LOWEST_SPLIT_PRICE, HIGHEST_SPLIT_PRICE);
    }

    #[inline]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let Move { vertices, from, to, .. } = *proposal;
        let change = self.transfer_all(partition, vertices, from, to);
        self.transfer_all(partition, vertices, to, from);
        self.price.0 * self.temperature * change
    }

    #[inline]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        self.transfer_all(partition, accepted.vertices, accepted.from, accepted.to);
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        let mut pieces = std::collections::BTreeMap::new();
        for (v, tag) in
            partition.level.tags.iter().enumerate().filter(|(_, tag)| tag.region != NONE)
        {
            *pieces.entry((tag.region as usize, partition.district(v))).or_insert(0) += tag.units;
        }
        let charges = pieces.iter().map(|(&(region, _), &units)| self.charge(region, units));
        self.price.0 * self.temperature * charges.sum::<f64>()
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.costs[Measure::Splits] = self.splits;
    }

    #[inline]
    fn tolerates(&self, partition: &Partition<'_>, v: usize, to: usize) -> bool {
        let region = partition.level.tags[v].region;
        self.splits < self.limit || region == NONE || self.pieces[region as usize * self.k + to] > 0
    }
}

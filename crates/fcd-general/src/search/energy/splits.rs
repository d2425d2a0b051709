//! The splits of regions.
//!
//! Their number is flat almost everywhere. So each piece of a region is also charged by the square
//! root of its share of that region, which makes small pieces shrink until they vanish.

use super::price::Price;
use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Kind, Measure, NONE, Partition, Problem};
use crate::search::settings::prices::{
    EXCESS_SPLIT, FIRST_SPLIT_PRICE, HIGHEST_SPLIT_PRICE, LOWEST_SPLIT_PRICE, SPLIT_SLOPE,
    STRAINED_SPLIT_SLOPE,
};

#[derive(Default)]
pub(super) struct Splits {
    /// The place of its kind of region.
    index: usize,
    kind: Kind,
    k: usize,
    /// At `region * k + district`, the units of that piece.
    pieces: Vec<u32>,
    /// For each region, what the root of a piece's units is multiplied by.
    slopes: Vec<f64>,
    splits: u64,
    /// For each region, the districts that it touches.
    touched: Vec<usize>,
    /// The splits beyond the limit for one region.
    excess: usize,
    limit: u64,
    price: Price,
    temperature: f64,
}

impl Splits {
    pub(super) fn of_kind(index: usize) -> Splits {
        Splits { index, ..Splits::default() }
    }

    #[inline]
    fn excess_of(&self, region: usize) -> usize {
        self.kind.excess(self.touched[region].saturating_sub(1))
    }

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
        let mut change = self.charge(region, source - units) + self.charge(region, target + units)
            - self.charge(region, source)
            - self.charge(region, target);
        let (opens, closes) = (target == 0, source == units);
        if opens != closes {
            let before = self.excess_of(region);
            self.splits = self.splits + u64::from(opens) - u64::from(closes);
            self.touched[region] = self.touched[region] + usize::from(opens) - usize::from(closes);
            let after = self.excess_of(region);
            self.excess = self.excess + after - before;
            change += EXCESS_SPLIT * (after as f64 - before as f64);
        }
        change
    }

    #[inline]
    fn transfer_all(
        &mut self,
        partition: &Partition<'_>,
        vertices: &[usize],
        from: usize,
        to: usize,
    ) -> f64 {
        let index = self.index;
        let tags = vertices.iter().map(|&v| &partition.level.tags[v]);
        let in_regions = tags.filter(|tag| tag.regions[index] != NONE);
        in_regions.map(|tag| self.transfer(tag.regions[index] as usize, tag.units, from, to)).sum()
    }
}

impl Term for Splits {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.k = problem.k;
        self.limit = aim.targets[Measure::SPLITS[self.index]];
        self.kind = problem.kinds[self.index];
        self.pieces = vec![0; self.kind.regions * problem.k];
        for (v, tag) in partition
            .level
            .tags
            .iter()
            .enumerate()
            .filter(|(_, tag)| tag.regions[self.index] != NONE)
        {
            self.pieces[tag.regions[self.index] as usize * self.k + partition.district(v)] +=
                tag.units;
        }
        let weight = if aim.is_strained { STRAINED_SPLIT_SLOPE } else { SPLIT_SLOPE };
        let regions = || self.pieces.chunks(self.k);
        let slope = |pieces: &[u32]| weight / f64::from(pieces.iter().sum::<u32>().max(1)).sqrt();
        self.slopes = regions().map(slope).collect();
        let touched = |pieces: &[u32]| pieces.iter().filter(|&&units| units > 0).count();
        self.touched = regions().map(touched).collect();
        self.splits = self.touched.iter().map(|count| count.saturating_sub(1) as u64).sum();
        self.excess = (0..self.kind.regions).map(|region| self.excess_of(region)).sum();
        if self.price.0 == 0.0 {
            self.price.0 = FIRST_SPLIT_PRICE;
        }
    }

    fn adapt(&mut self, _: &Partition<'_>, conditions: &Conditions) {
        self.temperature = conditions.temperature;
        let is_over = self.splits > self.limit || self.excess > 0;
        self.price.follow(is_over, LOWEST_SPLIT_PRICE, HIGHEST_SPLIT_PRICE);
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
        for (v, tag) in partition
            .level
            .tags
            .iter()
            .enumerate()
            .filter(|(_, tag)| tag.regions[self.index] != NONE)
        {
            *pieces
                .entry((tag.regions[self.index] as usize, partition.district(v)))
                .or_insert(0) += tag.units;
        }
        let charges = pieces.iter().map(|(&(region, _), &units)| self.charge(region, units));
        let touched = |region| pieces.keys().filter(|piece| piece.0 == region).count();
        let excess = |region| self.kind.excess(touched(region).saturating_sub(1));
        let excess: usize = (0..self.kind.regions).map(excess).sum();
        self.price.0 * self.temperature * (charges.sum::<f64>() + EXCESS_SPLIT * excess as f64)
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.costs[Measure::SPLITS[self.index]] = self.splits;
        tally.lacking += self.excess;
    }

    #[inline]
    fn tolerates(&self, partition: &Partition<'_>, v: usize, to: usize) -> bool {
        let region = partition.level.tags[v].regions[self.index];
        if region == NONE {
            return true;
        }
        let region = region as usize;
        let has_room = self.splits < self.limit && self.kind.excess(self.touched[region]) == 0;
        has_room || self.pieces[region * self.k + to] > 0
    }
}

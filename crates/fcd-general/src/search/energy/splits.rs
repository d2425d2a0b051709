//! The splits of regions.
//!
//! Their number is flat almost everywhere. So each piece of a region is also charged by the square
//! root of its share of that region, which makes small pieces shrink until they vanish.

use super::price::Price;
use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Measure, NONE, Partition, Problem, RegionLimit};
use crate::search::settings::prices::{
    EXCESS_SPLIT, FIRST_SPLIT_PRICE, HIGHEST_SPLIT_PRICE, LOWEST_SPLIT_PRICE,
    RELAXED_SPLITS_SPLIT_SLOPE, SPLIT_RESPONSE, SPLIT_SLOPE, WHOLE_SPLIT,
};

#[derive(Default)]
pub(super) struct Splits {
    /// The place of its kind of region.
    index: usize,
    kind: RegionLimit,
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
    /// The temperature, and more or less by how far the plan is from the limit.
    scale: f64,
}

impl Splits {
    pub(super) fn of_kind(index: usize) -> Splits {
        Splits { index, ..Splits::default() }
    }

    fn penalty_per_split(&self) -> f64 {
        WHOLE_SPLIT * self.price.0 * self.scale
    }

    #[inline]
    fn excess_of(&self, region: usize) -> usize {
        self.kind.excess(self.touched[region].saturating_sub(1))
    }

    #[inline(always)]
    fn charge(&self, region: usize, units: u32) -> f64 {
        f64::from(units > 0) + self.slopes[region] * f64::from(units).sqrt()
    }

    /// The change in the charges if units went from one piece of a region to another.
    #[inline(always)]
    fn change(&self, region: usize, units: u32, from: usize, to: usize) -> f64 {
        let source = self.pieces[region * self.k + from];
        let target = self.pieces[region * self.k + to];
        let mut change = self.charge(region, source - units) + self.charge(region, target + units)
            - self.charge(region, source)
            - self.charge(region, target);
        if self.kind.max_splits_each.is_some() {
            let splits = self.touched[region] - 1 + usize::from(target == 0);
            let excess = self.kind.excess(splits - usize::from(source == units));
            change += EXCESS_SPLIT * (excess as f64 - self.excess_of(region) as f64);
        }
        change
    }

    #[inline]
    fn transfer(&mut self, region: usize, units: u32, from: usize, to: usize) {
        let (from, to) = (region * self.k + from, region * self.k + to);
        let (opens, closes) = (self.pieces[to] == 0, self.pieces[from] == units);
        self.pieces[from] -= units;
        self.pieces[to] += units;
        if opens != closes {
            self.excess -= self.excess_of(region);
            self.splits = self.splits + u64::from(opens) - u64::from(closes);
            self.touched[region] = self.touched[region] + usize::from(opens) - usize::from(closes);
            self.excess += self.excess_of(region);
        }
    }

    /// The region of `v` and its units, if it is in one.
    #[inline(always)]
    fn share_of(&self, partition: &Partition<'_>, v: usize) -> Option<(usize, u32)> {
        let tag = &partition.level.tags[v];
        (tag.regions[self.index] != NONE).then_some((tag.regions[self.index] as usize, tag.units))
    }

    /// Several vertices may empty a piece together, so they are moved in turn, and then back.
    fn change_by_group(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let Move { vertices, from, to, .. } = *proposal;
        let mut change = 0.0;
        for &v in vertices {
            if let Some((region, units)) = self.share_of(partition, v) {
                change += self.change(region, units, from, to);
                self.transfer(region, units, from, to);
            }
        }
        self.commit(partition, &Move { from: to, to: from, ..*proposal });
        change
    }
}

impl Term for Splits {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.k = problem.k;
        self.limit = aim.targets[Measure::SPLITS[self.index]];
        self.kind = problem.kinds[self.index];
        self.pieces = vec![0; self.kind.regions * problem.k];
        for v in 0..partition.level.len() {
            if let Some((region, units)) = self.share_of(partition, v) {
                self.pieces[region * self.k + partition.district(v)] += units;
            }
        }
        let weight = if aim.relaxes_splits { RELAXED_SPLITS_SPLIT_SLOPE } else { SPLIT_SLOPE };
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
        let over = self.splits as f64 - self.limit as f64;
        self.scale = conditions.temperature * (SPLIT_RESPONSE * over).clamp(-1.0, 1.0).exp();
        let is_over = self.splits > self.limit || self.excess > 0;
        self.price.follow(is_over, LOWEST_SPLIT_PRICE, HIGHEST_SPLIT_PRICE);
    }

    #[inline]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let change = match *proposal.vertices {
            [v] => match self.share_of(partition, v) {
                Some((region, units)) => self.change(region, units, proposal.from, proposal.to),
                None => 0.0,
            },
            _ => self.change_by_group(partition, proposal),
        };
        self.price.0 * self.scale * change
    }

    #[inline]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        for &v in accepted.vertices {
            if let Some((region, units)) = self.share_of(partition, v) {
                self.transfer(region, units, accepted.from, accepted.to);
            }
        }
    }

    fn plan_penalty(&self, _: &Partition<'_>) -> f64 {
        self.penalty_per_split() * (self.splits as f64 + EXCESS_SPLIT * self.excess as f64)
    }

    fn split_penalty(&self) -> f64 {
        if self.index == 0 { self.penalty_per_split() } else { 0.0 }
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        let mut pieces = std::collections::BTreeMap::new();
        for v in 0..partition.level.len() {
            if let Some((region, units)) = self.share_of(partition, v) {
                *pieces.entry((region, partition.district(v))).or_insert(0) += units;
            }
        }
        let charges = pieces.iter().map(|(&(region, _), &units)| self.charge(region, units));
        let touched = |region| pieces.keys().filter(|piece| piece.0 == region).count();
        let excess = |region| self.kind.excess(touched(region).saturating_sub(1));
        let excess: usize = (0..self.kind.regions).map(excess).sum();
        self.price.0 * self.scale * (charges.sum::<f64>() + EXCESS_SPLIT * excess as f64)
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

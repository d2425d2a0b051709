//! Confirms a ceiling by pieces in integers. It shares no arithmetic with what found the prices.
//!
//! Give each vertex a price π and each piece a price λ ≥ 0. A district's *profit* is 1 if it is close,
//! less the prices of its vertices and pieces. The profits of a plan with at most P pieces add up so
//! that
//!
//! ```text
//! close districts  ≤  Σ π(v) + λ·P + k · (the largest profit of any district).
//! ```
//!
//! A district keeps its limits on size and, if it is close, the tests. Adding multiples of what it has
//! to spare there can only raise its profit, which then falls apart by vertex: at best it has just those
//! of its regions' vertices that gain. One with more regions than any listed set has a constraint more.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::Model;

/// What a close district earns. It is so large that a multiplier on any size is still a fine one.
pub(super) const ONE: i128 = 1 << 90;

#[derive(Clone)]
pub(super) struct Multipliers {
    /// On the size above the minimum or, if negative, on that above the maximum.
    pub(super) on_size: i128,
    /// One for each test if the district is close, and otherwise none. They are not negative.
    pub(super) on_tests: Vec<i128>,
    /// For a district in no listed set: on its regions beyond the fewest that it has. Not negative.
    pub(super) on_regions: i128,
}

pub(super) struct Certificate {
    pub(super) prices: Vec<i128>,
    pub(super) on_piece: i128,
    /// For each set and then for all larger ones: for a district that is not close, and for one that is.
    pub(super) multipliers: Vec<[Multipliers; 2]>,
}

impl Certificate {
    /// The most close districts. `None` on overflow, or if it is malformed.
    pub(super) fn ceiling(
        &self,
        model: &Model<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<usize>, Stop> {
        if self.on_piece < 0 || self.multipliers.len() != model.sets.len() + 1 {
            return Ok(None);
        }
        let mut largest = i128::MIN;
        for (index, both) in self.multipliers.iter().enumerate() {
            let set = model.sets.get(index);
            let units = set.into_iter().flatten().map(|&region| model.units[region].len());
            meter.tick(10 * units.sum::<usize>() as u64)?;
            for (multipliers, is_close) in both.iter().zip([false, true]) {
                let Some(profit) = self.most_profit(model, set, is_close, multipliers) else {
                    return Ok(None);
                };
                largest = largest.max(profit);
            }
        }
        Ok(self.total(model, largest).map(|total| total.div_euclid(ONE).max(0) as usize))
    }

    fn total(&self, model: &Model<'_>, largest_profit: i128) -> Option<i128> {
        let for_pieces = self.on_piece.checked_mul(model.pieces as i128)?;
        let rest = largest_profit.checked_mul(model.map.k as i128)?.checked_add(for_pieces)?;
        self.prices.iter().try_fold(rest, |sum, &price| sum.checked_add(price))
    }

    /// Of a district in just the regions of the `set` or, without one, in more than any set has.
    fn most_profit(
        &self,
        model: &Model<'_>,
        set: Option<&Vec<usize>>,
        is_close: bool,
        multipliers: &Multipliers,
    ) -> Option<i128> {
        let Multipliers { on_size, ref on_tests, on_regions } = *multipliers;
        if on_regions < 0 || on_tests.iter().any(|&it| it < 0 || !is_close) {
            return None;
        }
        let limit = if on_size > 0 { model.map.min_size } else { model.map.max_size };
        let earned = if is_close { ONE } else { 0 };
        let mut profit = earned.checked_sub(on_size.checked_mul(limit.into())?)?;
        if let Some(set) = set {
            for &region in set {
                let gain = self.gain(model, region, multipliers)?;
                profit = profit.checked_add(gain.checked_sub(self.on_piece)?)?;
            }
            return Some(profit);
        }
        let toll = self.on_piece.checked_sub(on_regions)?;
        for region in 0..model.units.len() {
            let gain = self.gain(model, region, multipliers)?;
            profit = profit.checked_add(gain.checked_sub(toll)?.max(0))?;
        }
        profit.checked_sub(on_regions.checked_mul(model.most_regions as i128 + 1)?)
    }

    /// What the vertices of a region that gain add up to.
    fn gain(&self, model: &Model<'_>, region: usize, multipliers: &Multipliers) -> Option<i128> {
        let graph = model.instance.graph();
        let mut sum = 0_i128;
        for &v in &model.units[region] {
            let mut gain = multipliers.on_size.checked_mul(graph.size(v).into())?;
            for (multiplier, test) in multipliers.on_tests.iter().zip(&model.tests) {
                gain = gain.checked_sub(multiplier.checked_mul(test.values[v])?)?;
            }
            sum = sum.checked_add(gain.checked_sub(self.prices[v])?.max(0))?;
        }
        Some(sum)
    }
}

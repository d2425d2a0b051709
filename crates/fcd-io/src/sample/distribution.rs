//! The distribution of a measure, in constant memory.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// With more values than this, neighbours share a bin.
const MOST_BINS: usize = 400;
/// Results have percentages to four decimals.
const TICKS: f64 = 1e4;

/// Values as they come.
#[derive(Clone, Debug)]
pub struct Histogram {
    bins: BTreeMap<i128, u64>,
    /// In ticks: 1, 2, 10, 20 and so on, so that each bin is a whole number of the earlier ones.
    width: i128,
    plans: u64,
    sum: f64,
    least: f64,
    most: f64,
    /// The start plan's value, and the plans below it and equal to it.
    start: Option<f64>,
    below: u64,
    equal: u64,
}

/// All the values of one measure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distribution {
    /// Their mean.
    pub mean: f64,
    /// The least, those at 5, 25, 50, 75 and 95%, and the most.
    pub quantiles: [f64; 7],
    /// Each value, or the start of each bin, with its number of plans.
    pub distribution: Vec<(f64, u64)>,
    /// If there were too many values to list.
    pub bin_width: Option<f64>,
    /// The start plan's value.
    pub start: Option<f64>,
    /// The percentage of plans below that, with half of those that equal it.
    pub percentile: Option<f64>,
}

impl Histogram {
    /// With the start plan's value, if there is one.
    pub fn new(start: Option<f64>) -> Histogram {
        let (least, most) = (f64::INFINITY, f64::NEG_INFINITY);
        Histogram {
            bins: BTreeMap::new(),
            width: 1,
            plans: 0,
            sum: 0.0,
            least,
            most,
            start,
            below: 0,
            equal: 0,
        }
    }

    /// Adds a plan's value.
    pub fn push(&mut self, value: f64) {
        self.plans += 1;
        self.sum += value;
        self.least = self.least.min(value);
        self.most = self.most.max(value);
        self.below += u64::from(self.start.is_some_and(|start| value < start));
        self.equal += u64::from(self.start == Some(value));
        *self.bins.entry(((value * TICKS).round() as i128).div_euclid(self.width)).or_default() +=
            1;
        while self.bins.len() > MOST_BINS {
            let factor = if self.width == 10_i128.pow(self.width.ilog10()) { 2 } else { 5 };
            self.width *= factor;
            for (bin, plans) in std::mem::take(&mut self.bins) {
                *self.bins.entry(bin.div_euclid(factor)).or_default() += plans;
            }
        }
    }

    /// It has to have a value.
    pub fn finish(&self) -> Distribution {
        let [p5, p25, p50, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map(|it| self.quantile(it));
        let rank = self.below as f64 + self.equal as f64 / 2.0;
        Distribution {
            mean: self.sum / self.plans as f64,
            quantiles: [self.least, p5, p25, p50, p75, p95, self.most],
            distribution: self.bins.iter().map(|(&bin, &plans)| (self.value(bin), plans)).collect(),
            bin_width: (self.width > 1).then(|| self.value(1)),
            start: self.start,
            percentile: self.start.map(|_| (1e6 * rank / self.plans as f64).round() / 1e4),
        }
    }

    fn value(&self, bin: i128) -> f64 {
        (bin * self.width) as f64 / TICKS
    }

    /// Within a bin, values are taken to be evenly spread.
    fn quantile(&self, share: f64) -> f64 {
        let mut left = share * self.plans as f64;
        for (&bin, &plans) in &self.bins {
            if left <= plans as f64 {
                let within = (left / plans as f64 * (self.width - 1) as f64).round() / TICKS;
                return (self.value(bin) + within).clamp(self.least, self.most);
            }
            left -= plans as f64;
        }
        self.most
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(values: impl IntoIterator<Item = f64>, start: f64) -> Distribution {
        let mut histogram = Histogram::new(Some(start));
        for value in values {
            histogram.push(value);
        }
        histogram.finish()
    }

    #[test]
    fn few_values_are_listed_and_ties_count_half() {
        let found = of([3.0, -1.0, 3.0, 4.0], 3.0);
        assert_eq!(found.distribution, [(-1.0, 1), (3.0, 2), (4.0, 1)]);
        assert_eq!(found.quantiles, [-1.0, -1.0, -1.0, 3.0, 3.0, 4.0, 4.0]);
        assert_eq!((found.mean, found.bin_width, found.percentile), (2.25, None, Some(50.0)));
    }

    #[test]
    fn many_values_share_bins_and_the_percentile_stays_exact() {
        let found = of((-50_000..50_000).map(|value| f64::from(value) / 1e3), -49.9875);
        assert_eq!((found.bin_width, found.distribution.len()), (Some(1.0), 100));
        assert!(found.distribution.iter().all(|&(_, plans)| plans == 1000));
        assert!((found.quantiles[2] + 25.0).abs() < 0.01);
        assert_eq!(found.percentile, Some(0.013));
    }
}

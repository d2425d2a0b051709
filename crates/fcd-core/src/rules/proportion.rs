//! The seats that are in proportion to the votes, and how far a plan's are from those.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::Instance;

/// Each contest's part of the mean is rounded up to so many parts of a hundredth of a seat.
const FINE: u128 = 10_000_000;

/// The votes of each contest, for k seats.
#[derive(Clone, Debug, Default)]
pub struct Proportion {
    k: usize,
    /// By contest and colour.
    totals: Vec<Vec<u64>>,
}

impl Proportion {
    /// Of an instance's [contests](Instance::contests).
    pub fn new(instance: &Instance) -> Proportion {
        let totals = instance.contests().map(|contest| contest.totals(instance)).collect();
        Proportion { k: instance.rules().k(), totals }
    }

    /// k times a colour's share of the votes.
    pub fn due(&self, contest: usize, color: usize) -> f64 {
        let totals = &self.totals[contest];
        self.k as f64 * totals[color] as f64 / all_of(totals).max(1) as f64
    }

    /// Half the sum over colours of |wins − due|, as the mean over contests, in the nearest hundredths.
    /// `wins` gets a contest and a colour.
    pub fn seats_off(&self, wins: impl Fn(usize, usize) -> usize) -> u64 {
        let of_contest = |(contest, totals): (usize, &Vec<u64>)| {
            let all = all_of(totals);
            let off =
                |color| (wins(contest, color) as u128 * all).abs_diff(self.scaled(totals[color]));
            ((0..totals.len()).map(off).sum::<u128>() * 50 * FINE).div_ceil(all.max(1))
        };
        let sum: u128 = self.totals.iter().enumerate().map(of_contest).sum();
        let step = FINE * self.totals.len().max(1) as u128;
        ((sum + step / 2) / step) as u64
    }

    /// The least that this can be, with the wins of each contest and colour in a range.
    pub fn least_seats_off(&self, range: impl Fn(usize, usize) -> RangeInclusive<usize>) -> u64 {
        let best = |(contest, totals): (usize, &Vec<u64>)| {
            let all = all_of(totals) as i128;
            let ranges: Vec<_> = (0..totals.len()).map(|color| range(contest, color)).collect();
            let mut wins: Vec<usize> =
                ranges.iter().map(|range| *range.start().min(&self.k)).collect();
            // The sum is convex in each colour's wins, so the next seat goes where most is lacking.
            for _ in wins.iter().sum::<usize>()..self.k {
                let lack =
                    |color: usize| self.scaled(totals[color]) as i128 - wins[color] as i128 * all;
                let open = (0..totals.len())
                    .filter(|&it| wins[it] < *ranges[it].end() && 2 * lack(it) > all);
                let Some(color) = open.max_by_key(|&color| lack(color)) else { break };
                wins[color] += 1;
            }
            wins
        };
        let wins: Vec<Vec<usize>> = self.totals.iter().enumerate().map(best).collect();
        self.seats_off(|contest, color| wins[contest][color])
    }

    fn scaled(&self, votes: u64) -> u128 {
        u128::from(votes) * self.k as u128
    }
}

fn all_of(totals: &[u64]) -> u128 {
    totals.iter().sum::<u64>().into()
}

/// By colour: k times its share of the votes, rounded down and up.
pub fn rounded_seats(totals: &[u64], k: usize) -> Vec<RangeInclusive<usize>> {
    let all = all_of(totals).max(1);
    let range = |&own: &u64| {
        let scaled = u128::from(own) * k as u128;
        (scaled / all) as usize..=scaled.div_ceil(all) as usize
    };
    totals.iter().map(range).collect()
}

/// By colour: its seats by largest remainders. Colours that tie for the last seats have a choice of two.
pub fn nearest_seats(totals: &[u64], k: usize) -> Vec<RangeInclusive<usize>> {
    let all = all_of(totals).max(1);
    let rounded = rounded_seats(totals, k);
    let left = k - rounded.iter().map(|range| range.start()).sum::<usize>();
    let remainders: Vec<u128> =
        totals.iter().map(|&own| u128::from(own) * k as u128 % all).collect();
    let narrowed = |(range, own): (RangeInclusive<usize>, &u128)| {
        let (down, up) = range.into_inner();
        let ahead = remainders.iter().filter(|&other| other > own).count();
        let level = remainders.iter().filter(|&other| other == own).count();
        (if ahead + level <= left { up } else { down })..=if ahead < left { up } else { down }
    };
    rounded.into_iter().zip(&remainders).map(narrowed).collect()
}

/// A number of seats in hundredths. Files hold it as the number 0.25.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "f64", into = "f64")]
pub struct Seats(pub u64);

impl From<f64> for Seats {
    fn from(seats: f64) -> Seats {
        Seats((seats * 100.0).round() as u64)
    }
}

impl From<Seats> for f64 {
    fn from(Seats(hundredths): Seats) -> f64 {
        hundredths as f64 / 100.0
    }
}

impl fmt::Display for Seats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

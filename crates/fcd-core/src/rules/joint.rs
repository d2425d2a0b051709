//! Rules and measures that rest on several quotas at once.

use std::ops::RangeInclusive;

use crate::Proportion;

/// A rule that holds in at least so many elections.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The fewest.
    pub elections: usize,
    /// For each election, the places of some tests with the districts that have to pass them.
    pub options: Vec<Vec<(usize, usize)>>,
    /// What it asks of each, in words.
    pub demand: String,
}

/// Tests are named by their places in the [list](crate::Quotas::list) of quotas. The methods take the
/// districts that pass each.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Joint {
    /// The rules that hold in some elections.
    pub choices: Vec<Choice>,
    /// By contest, the test of a close district, if the sum of those is sought or limited.
    pub close: Vec<usize>,
    /// By contest and colour, the test of a win, if proportion is sought or limited.
    pub wins: Vec<Vec<usize>>,
    /// The votes that go with those.
    pub proportion: Proportion,
    pub(super) min_close: usize,
    pub(super) max_seats_off: Option<u64>,
}

impl Choice {
    /// The elections in which it holds.
    pub fn held(&self, passing: impl Fn(usize) -> usize) -> usize {
        let holds = |option: &&Vec<(usize, usize)>| {
            option.iter().all(|&(test, least)| passing(test) >= least)
        };
        self.options.iter().filter(holds).count()
    }
}

impl Joint {
    /// The elections that the choices lack.
    pub fn lacking(&self, passing: impl Fn(usize) -> usize) -> usize {
        let lacking = self
            .choices
            .iter()
            .map(|choice| choice.elections.saturating_sub(choice.held(&passing)));
        lacking.fold(0, usize::saturating_add)
    }

    /// As [`Proportion::seats_off`] gives it, or 0 if it plays no part.
    pub fn seats_off(&self, passing: impl Fn(usize) -> usize) -> u64 {
        self.proportion.seats_off(|contest, color| passing(self.wins[contest][color]))
    }

    /// False if the rules are broken whichever districts in these ranges pass. For single numbers it is exact.
    pub fn can_hold(&self, passing: impl Fn(usize) -> RangeInclusive<usize>) -> bool {
        let most = |test| *passing(test).end();
        let wins = |contest: usize, color: usize| passing(self.wins[contest][color]);
        self.lacking(most) == 0
            && self.close.iter().map(|&test| most(test)).sum::<usize>() >= self.min_close
            && self.max_seats_off.is_none_or(|limit| self.proportion.least_seats_off(wins) <= limit)
    }
}

//! How a plan treats the colours: their shares of all counts, and three scores for the first two.
//!
//! All are in percent, to four decimals. A positive score favours the first colour.

use fcd_core::{Contest, District, Graph};

use super::district::count_of;

/// Shares that differ by less are equal but for rounding.
const ROUNDING: f64 = 1e-12;

pub(super) fn vote_percent(totals: &[u64], color: usize) -> f64 {
    percent(totals[color] as f64 / totals.iter().sum::<u64>().max(1) as f64)
}

pub(crate) fn percent(share: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (share * 1e6).round() / 1e4 + 0.0
}

/// The counts of two colours in each district that has any.
pub(super) struct Contests(Vec<[u64; 2]>);

impl Contests {
    /// Of the first two colours. `None` if they have no counts, or if there are more colours and each
    /// vertex has just one, since their order is then that of chance.
    pub(super) fn new(graph: &Graph, districts: &[District], contest: Contest) -> Option<Contests> {
        let has_columns = || (0..graph.vertex_count()).any(|v| graph.counts(v).len() > 1);
        if graph.color_count() != 2 && contest.election().is_none() && !has_columns() {
            return None;
        }
        let counts = districts
            .iter()
            .map(|each| [0, 1].map(|color| count_of(each.in_contest(contest), color)));
        let contests: Vec<_> = counts.filter(|&counts| counts != [0, 0]).collect();
        (!contests.is_empty()).then_some(Contests(contests))
    }

    /// The second colour's wasted votes less the first's. A loser wastes all, and a winner those
    /// above half. In a tie both waste the same.
    pub(super) fn efficiency_gap(&self) -> f64 {
        let mut twice_the_gap = 0;
        let mut votes = 0;
        for [first, second] in self.0.iter().map(|counts| counts.map(i128::from)) {
            twice_the_gap += 2 * (second - first) + (first - second).signum() * (first + second);
            votes += first + second;
        }
        percent(twice_the_gap as f64 / (2 * votes) as f64)
    }

    pub(super) fn mean_median(&self) -> f64 {
        let mut shares: Vec<f64> = self.shares().collect();
        shares.sort_by(f64::total_cmp);
        let median = shares[(shares.len() - 1) / 2].midpoint(shares[shares.len() / 2]);
        percent(median - self.mean())
    }

    /// The districts in which the first colour is above its mean, less half.
    pub(super) fn partisan_bias(&self) -> f64 {
        let mean = self.mean();
        let above = self.shares().filter(|share| share - mean > ROUNDING).count();
        percent(above as f64 / self.0.len() as f64 - 0.5)
    }

    fn shares(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|&[first, second]| first as f64 / (first + second) as f64)
    }

    fn mean(&self) -> f64 {
        self.shares().sum::<f64>() / self.0.len() as f64
    }
}

#[test]
fn scores_follow_their_definitions() {
    let scores = |it: Contests| [it.efficiency_gap(), it.mean_median(), it.partisan_bias()];
    // The first wastes 10 + 10 + 30, and the second 40 + 40 + 20.
    let plan = [[60, 40], [60, 40], [30, 70]];
    assert_eq!(scores(Contests(plan.into())), [16.6667, 10.0, 16.6667]);
    assert_eq!(scores(Contests(plan.map(|[a, b]| [b, a]).into())), [-16.6667, -10.0, -16.6667]);
    assert_eq!(Contests(vec![[5, 5]]).efficiency_gap(), 0.0);
    assert_eq!(Contests(vec![[1, 9]; 3]).partisan_bias(), -50.0);
}

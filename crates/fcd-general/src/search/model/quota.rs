//! The instance's quotas, what a plan costs by them, and how many districts are held to each.

use fcd_core::{Instance, Joint, Sums, Test};

use super::costs::{Costs, Measure, UNLIMITED};
use super::weights::{Totals, Weights};

#[derive(Clone)]
pub(crate) struct Quotas {
    pub(crate) tests: Vec<Test>,
    /// By test: the districts that a rule asks for, and those that pass outside a subproblem.
    least: Vec<usize>,
    outside: Vec<usize>,
    joint: Joint,
}

/// For each test, the districts with what they lack, ascending. One that passes lacks less than 0.
pub(crate) type Rankings = [Vec<(f64, usize)>];

impl Quotas {
    /// With the columns that their tests read.
    pub(super) fn new(instance: &Instance) -> (Quotas, Vec<&[u64]>) {
        let fcd_core::Quotas { mut list, columns, joint, .. } = instance.quotas();
        list.retain(|quota| !quota.is_implied);
        // The rule on close districts by the counts is a limit on a cost.
        let least =
            list.iter().map(|it| if it.test.band().is_some() { 0 } else { it.districts }).collect();
        let tests = list.iter().map(|quota| quota.test).collect();
        (Quotas { tests, least, outside: vec![0; list.len()], joint }, columns)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tests.is_empty() && self.joint.choices.is_empty()
    }

    /// The test that a goal counts districts by, if there is just one.
    pub(crate) fn test_of(&self, goal: Measure) -> Option<Test> {
        match (goal, &self.joint.close[..]) {
            (Measure::NotClose, &[only]) => Some(self.tests[only]),
            _ => None,
        }
    }

    /// Notes the districts that pass a test outside a subproblem.
    pub(crate) fn credit(&mut self, test: usize, passing_outside: usize) {
        self.outside[test] += passing_outside;
    }

    /// Enters the costs of a plan in which so many of `k` districts pass each test. Returns the districts
    /// and elections that rules lack.
    pub(crate) fn charge(
        &self,
        passing: impl Fn(usize) -> usize,
        k: usize,
        costs: &mut Costs,
    ) -> usize {
        let in_all = |test: usize| passing(test) + self.outside[test];
        costs[Measure::NotClose] =
            self.joint.close.iter().map(|&test| (k - passing(test)) as u64).sum();
        costs[Measure::SeatsOff] = self.joint.seats_off(in_all);
        let lacking =
            self.least.iter().enumerate().map(|(test, least)| least.saturating_sub(in_all(test)));
        lacking.fold(self.joint.lacking(in_all), usize::saturating_add)
    }

    /// For each test, how many districts to hold to it so as to keep the rules and meet the targets with
    /// least effort. For the measure of an `allowance`, they lack no more than that together.
    pub(crate) fn wanted(
        &self,
        rankings: &Rankings,
        targets: &Costs,
        allowance: Option<(Measure, f64)>,
    ) -> Vec<usize> {
        let inside = |test: usize, least: usize| least.saturating_sub(self.outside[test]);
        let mut wanted: Vec<usize> =
            self.least.iter().enumerate().map(|(test, &least)| inside(test, least)).collect();
        for choice in &self.joint.choices {
            let effort = |option: &Vec<(usize, usize)>| -> f64 {
                let of_test = |&(test, least): &(usize, usize)| match rankings[test]
                    .get(..inside(test, least))
                {
                    Some(nearest) => nearest.iter().map(|it| (it.0 + 1.0).max(0.0)).sum(),
                    None => f64::INFINITY,
                };
                option.iter().map(of_test).sum()
            };
            let mut options: Vec<_> =
                choice.options.iter().map(|option| (effort(option), option)).collect();
            options.sort_by(|a, b| a.0.total_cmp(&b.0));
            for &(test, least) in options.iter().take(choice.elections).flat_map(|it| it.1) {
                wanted[test] = wanted[test].max(inside(test, least));
            }
        }
        let allowed =
            |measure| allowance.filter(|it| it.0 == measure).map_or(f64::INFINITY, |it| it.1);
        self.add_close(
            rankings,
            targets[Measure::NotClose],
            allowed(Measure::NotClose),
            &mut wanted,
        );
        if targets[Measure::SeatsOff] != UNLIMITED {
            self.add_wins(
                rankings,
                targets[Measure::SeatsOff],
                allowed(Measure::SeatsOff),
                &mut wanted,
            );
        }
        wanted
    }

    fn add_close(
        &self,
        rankings: &Rankings,
        not_close: u64,
        mut allowance: f64,
        wanted: &mut [usize],
    ) {
        let of_test = |&test: &usize| {
            rankings[test].iter().zip(1..).map(move |(it, rank)| (it.0, test, rank))
        };
        let mut pairs: Vec<(f64, usize, usize)> =
            self.joint.close.iter().flat_map(of_test).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.truncate((pairs.len() as u64).saturating_sub(not_close) as usize);
        for (lack, test, rank) in pairs {
            allowance -= lack.max(0.0);
            if allowance <= 0.0 {
                break;
            }
            wanted[test] = wanted[test].max(rank);
        }
    }

    /// From the wins as they are, it passes on the seats that gain most for what they lack.
    fn add_wins(&self, rankings: &Rankings, target: u64, mut allowance: f64, wanted: &mut [usize]) {
        let ruled = wanted.to_vec();
        for tests in &self.joint.wins {
            let mut open = tests.first().map_or(0, |&test| rankings[test].len());
            open = open.saturating_sub(tests.iter().map(|&test| ruled[test]).sum());
            for &test in tests {
                let won = rankings[test]
                    .partition_point(|it| it.0 < 0.0)
                    .min(self.most_wins(test, rankings, &ruled));
                let more = won.saturating_sub(ruled[test]).min(open);
                (wanted[test], open) = (wanted[test] + more, open - more);
            }
        }
        while self.joint.seats_off(|test| wanted[test] + self.outside[test]) > target {
            let contests = 0..self.joint.wins.len();
            let transfers = contests
                .filter_map(|contest| self.best_transfer(contest, rankings, &ruled, wanted));
            let Some(best) = transfers.max_by(|a, b| a.merit().total_cmp(&b.merit())) else {
                break;
            };
            allowance -= best.lack;
            if allowance <= 0.0 {
                break;
            }
            wanted[best.to] += 1;
            if let Some(from) = best.from {
                wanted[from] -= 1;
            }
        }
    }

    /// What the `ruled` numbers leave to the colour of a test on wins.
    fn most_wins(&self, test: usize, rankings: &Rankings, ruled: &[usize]) -> usize {
        let rivals = (0..ruled.len())
            .filter(|&other| ruled[other] > 0 && self.tests[test].excludes(self.tests[other]));
        rankings[test].len().saturating_sub(rivals.map(|other| ruled[other]).max().unwrap_or(0))
    }

    /// The seat to pass on in one contest, if any brings it nearer to proportion.
    fn best_transfer(
        &self,
        contest: usize,
        rankings: &Rankings,
        ruled: &[usize],
        wanted: &[usize],
    ) -> Option<Transfer> {
        let tests = &self.joint.wins[contest];
        let gain = |color: usize, change: f64| {
            let surplus = (wanted[tests[color]] + self.outside[tests[color]]) as f64
                - self.joint.proportion.due(contest, color);
            surplus.abs() - (surplus + change).abs()
        };
        let is_full = tests.iter().map(|&test| wanted[test]).sum::<usize>()
            >= rankings[*tests.first()?].len();
        let givers = (0..tests.len()).filter(|&color| wanted[tests[color]] > ruled[tests[color]]);
        let giver = givers.max_by(|&a, &b| gain(a, -1.0).total_cmp(&gain(b, -1.0)));
        let from = if is_full { Some(giver?) } else { None };
        let takers = (0..tests.len()).filter(|&color| {
            Some(color) != from
                && wanted[tests[color]] < self.most_wins(tests[color], rankings, ruled)
        });
        let transfer = |color: usize| Transfer {
            from: from.map(|it| tests[it]),
            to: tests[color],
            gain: gain(color, 1.0) + from.map_or(0.0, |it| gain(it, -1.0)),
            lack: rankings[tests[color]][wanted[tests[color]]].0.max(0.0),
        };
        takers
            .map(transfer)
            .filter(|it| it.gain > ROUNDING)
            .max_by(|a, b| a.merit().total_cmp(&b.merit()))
    }
}

/// A smaller gain in seats is an error of floating point.
const ROUNDING: f64 = 1e-9;

/// One seat goes from one test on wins, or from a tie, to another.
struct Transfer {
    from: Option<usize>,
    to: usize,
    gain: f64,
    /// Of the district that is nearest to changing hands.
    lack: f64,
}

impl Transfer {
    fn merit(&self) -> f64 {
        self.gain / (self.lack + 1.0)
    }
}

impl Sums for Weights<'_> {
    #[inline(always)]
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        Weights::counts(self).iter().copied().enumerate()
    }

    #[inline(always)]
    fn column(self, column: usize) -> i64 {
        self.attribute(column)
    }

    #[inline(always)]
    fn margin(self) -> u64 {
        Weights::margin(self)
    }
}

impl Sums for Totals<'_> {
    #[inline(always)]
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        Totals::counts(self).enumerate()
    }

    #[inline(always)]
    fn column(self, column: usize) -> i64 {
        self.now.attribute(column) + self.sign * self.change.attribute(column)
    }
}

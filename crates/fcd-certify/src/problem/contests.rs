//! The rules on wins and close districts: for each election, or else for the vertices' own counts.

use std::collections::BTreeMap;

use super::{NO_LIMIT, Problem, Unit, ceiling};
use crate::files::{ElectionRule, Rules, Wins};
use crate::{Error, Result, require};

/// Each contest's part of the mean is rounded up to so many parts of a hundredth of a seat.
const FINE: i128 = 10_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Contest {
    /// The election's, if it is one.
    pub(crate) name: Option<String>,
    /// By colour.
    pub(crate) totals: Vec<i128>,
    pub(crate) seats: Seats,
}

/// What is asked of one contest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seats {
    /// The fewest and the most, by colour.
    pub(crate) wins: BTreeMap<String, [i128; 2]>,
    pub(crate) min_close: i128,
    /// Whether every district needs a winner.
    pub(crate) are_decided: bool,
}

impl Seats {
    pub(crate) fn wins_of(&self, color: &str, k: usize) -> [i128; 2] {
        self.wins.get(color).copied().unwrap_or([0, k as i128])
    }

    pub(crate) fn limit_wins(&mut self, color: &str, [min, max]: [i128; 2], k: usize) {
        let [old_min, old_max] = self.wins_of(color, k);
        self.wins.insert(color.into(), [min.max(old_min), max.min(old_max)]);
    }

    /// Whether it contradicts itself.
    pub(crate) fn fail(&self, k: usize) -> bool {
        self.min_close > k as i128
            || self.wins.values().any(|&[min, max]| min > max)
            || self.wins.values().map(|&[min, _]| min).sum::<i128>() > k as i128
    }
}

impl Unit {
    /// With the counts of a contest.
    pub(crate) fn in_contest(&self, contest: usize) -> &Unit {
        self.elections.get(contest).unwrap_or(self)
    }
}

impl Problem {
    pub(super) fn read_contests(&mut self, rules: &Rules) -> Result<()> {
        let names = rules.elections.iter().map(|election| Some(election.name.clone()));
        for (contest, name) in names.chain(rules.elections.is_empty().then_some(None)).enumerate() {
            require(self.contest(name.as_ref()).is_err(), "the rules list an election twice")?;
            let mut totals = vec![0; self.colors.len()];
            for (&color, count) in
                self.units.iter().flat_map(|unit| &unit.in_contest(contest).counts)
            {
                totals[color] += count;
            }
            require(
                totals.iter().sum::<i128>() <= 1 << 60,
                "an election's votes add up to more than 2^60",
            )?;
            let seats = self.with_rule(Seats::default(), &totals, &rules.wins, rules.min_close);
            self.contests.push(Contest { name, totals, seats });
        }
        for ElectionRule { wins, min_close, election, elections } in &rules.election_rules {
            let under = |seats, it: &Contest| {
                self.with_rule(seats, &it.totals, wins.as_slice(), *min_close)
            };
            match (election, *elections) {
                (Some(name), None) => {
                    let contest = self.contest(Some(name))?;
                    self.contests[contest].seats =
                        under(self.contests[contest].seats.clone(), &self.contests[contest]);
                }
                (None, Some(fewest)) if !rules.elections.is_empty() => {
                    let options =
                        self.contests.iter().map(|it| under(Seats::default(), it)).collect();
                    self.choices.push((fewest.into(), options));
                }
                _ => require(false, "a rule on elections needs one of them, or a number of them")?,
            }
        }
        Ok(())
    }

    fn with_rule(
        &self,
        mut seats: Seats,
        totals: &[i128],
        wins: &[Wins],
        min_close: Option<u64>,
    ) -> Seats {
        let (k, votes) = (self.k as i128, totals.iter().sum::<i128>());
        let (whole, rest) =
            (|own: i128| k * own / votes.max(1), |own: i128| k * own % votes.max(1));
        let left = k - totals.iter().map(|&own| whole(own)).sum::<i128>();
        seats.min_close = seats.min_close.max(min_close.unwrap_or(0).into());
        for rule in wins {
            if let Wins::Between { color, min, max } = rule {
                seats.limit_wins(
                    color,
                    [min.unwrap_or(0).into(), max.map_or(NO_LIMIT, i128::from)],
                    self.k,
                );
                continue;
            }
            for (name, &color) in &self.colors {
                let own = totals[color];
                let [mut min, mut max] = [whole(own), ceiling(k * own, votes)];
                if matches!(rule, Wins::Nearest) {
                    let at_least =
                        |than: i128| totals.iter().filter(|&&it| rest(it) >= than).count() as i128;
                    seats.are_decided |= votes > 0;
                    if at_least(rest(own)) <= left {
                        min = max;
                    } else if at_least(rest(own) + 1) >= left {
                        max = min;
                    }
                }
                seats.limit_wins(name, [min, max], self.k);
            }
        }
        seats
    }

    /// The place of the election with this name, or without any elections that of the counts.
    pub(crate) fn contest(&self, name: Option<&String>) -> Result<usize> {
        let place = self.contests.iter().position(|contest| contest.name.as_ref() == name);
        place.ok_or(Error("the result is about other elections than its rules".into()))
    }

    /// Half the sum of |wins − k · share|, as the mean over contests, in the nearest hundredths. `wins` is
    /// by contest and colour.
    pub(crate) fn seats_off(&self, wins: &[Vec<i128>]) -> i128 {
        let of_contest = |(contest, wins): (&Contest, &Vec<i128>)| {
            let votes: i128 = contest.totals.iter().sum();
            let off = contest
                .totals
                .iter()
                .zip(wins)
                .map(|(own, won)| (won * votes - self.k as i128 * own).abs());
            ceiling(off.sum::<i128>() * 50 * FINE, votes)
        };
        let step = FINE * self.contests.len() as i128;
        (self.contests.iter().zip(wins).map(of_contest).sum::<i128>() + step / 2) / step
    }
}

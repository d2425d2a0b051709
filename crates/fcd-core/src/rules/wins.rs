//! The rule on how many districts each colour wins.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::words::sample;
use crate::{Contest, Graph, Instance, Quota, Test, nearest_seats, rounded_seats};

/// The colours named in a message.
const MOST_COLORS: usize = 8;

/// A rule on the districts in which a colour has strictly more than every other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[serde(
    expecting = r#"expected "proportional", "nearest", or an object with "color" and "min" or "max""#
)]
#[non_exhaustive]
pub enum Wins {
    /// Each colour wins k times its share of all counts, rounded down or up.
    Proportional,
    /// Each colour wins the seats that largest remainders give it. A tie may go either way.
    Nearest,
    /// One colour wins so many.
    #[serde(untagged)]
    #[non_exhaustive]
    Between {
        /// Its name.
        color: String,
        /// The fewest.
        #[serde(default)]
        min: usize,
        /// The most, if there is a limit.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        max: Option<usize>,
    },
}

impl Wins {
    /// The colour of this name wins from `min` to `max` districts.
    pub fn between(color: impl Into<String>, min: usize, max: impl Into<Option<usize>>) -> Wins {
        Wins::Between { color: color.into(), min, max: max.into() }
    }

    pub(super) fn validate(&self, graph: &Graph) -> Result<(), String> {
        match self {
            Wins::Between { color, .. } if number_of(graph, color).is_none() => {
                let known = sample(graph.color_names(), MOST_COLORS);
                Err(format!("a rule on wins names {color:?}, but the colours are {known}"))
            }
            _ => Ok(()),
        }
    }
}

fn number_of(graph: &Graph, name: &str) -> Option<usize> {
    (0..graph.color_count()).find(|&color| graph.color_name(color) == name)
}

impl Instance {
    /// By colour, the wins by the graph's own counts that the rules allow, with k for no limit. Empty if
    /// there is no such rule.
    pub fn win_limits(&self) -> Vec<RangeInclusive<usize>> {
        let criteria = self.rules().criteria();
        let rules = criteria.wins.iter().filter(|_| criteria.elections.is_empty());
        self.limits_under(Contest::COUNTS, &Vec::from_iter(rules))
    }

    fn limits_under(&self, contest: Contest, rules: &[&Wins]) -> Vec<RangeInclusive<usize>> {
        let graph = self.graph();
        let k = self.rules().k();
        let mut limits = vec![0..=k; if rules.is_empty() { 0 } else { graph.color_count() }];
        let mut narrow = |color: usize, (min, max): (usize, usize)| {
            limits[color] = min.max(*limits[color].start())..=max.min(*limits[color].end());
        };
        for rule in rules {
            let seats = match rule {
                Wins::Proportional => rounded_seats(&contest.totals(self), k),
                Wins::Nearest => nearest_seats(&contest.totals(self), k),
                Wins::Between { color, min, max } => {
                    let color =
                        number_of(graph, color).expect("an instance has its rules' colours");
                    narrow(color, (*min, max.unwrap_or(k)));
                    continue;
                }
            };
            for (color, range) in seats.into_iter().enumerate() {
                narrow(color, range.into_inner());
            }
        }
        limits
    }

    /// The fewest wins of each colour, and then the most.
    pub(super) fn quotas_of_wins(&self, contest: Contest, rules: &[&Wins]) -> Vec<Quota> {
        let k = self.rules().k();
        let limits = self.limits_under(contest, rules);
        let all_wins = limits.iter().fold(0_usize, |sum, range| sum.saturating_add(*range.start()));
        let fewest = limits
            .iter()
            .enumerate()
            .map(|(color, range)| Quota::new(Test::Wins(contest, color), *range.start()));
        let most = limits.iter().enumerate().map(|(color, range)| {
            let districts = k - range.end();
            let is_implied = districts <= all_wins - range.start();
            Quota { test: Test::DoesNotWin(contest, color), districts, is_implied }
        });
        // A seat that tied remainders leave open has to go to one of them.
        let has_open_seat = rules.contains(&&Wins::Nearest)
            && all_wins < k
            && contest.totals(self).iter().any(|&votes| votes > 0);
        let decided = has_open_seat.then_some(Quota::new(Test::Decided(contest), k));
        fewest.chain(most).chain(decided).filter(|quota| quota.districts > 0).collect()
    }
}

impl fmt::Display for Wins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Wins::Proportional => f.write_str("proportional wins"),
            Wins::Nearest => f.write_str("the nearest wins to proportion"),
            Wins::Between { ref color, min, max } => match (min, max) {
                (_, None) => write!(f, "{color} wins at least {min}"),
                (_, Some(max)) if max == min => write!(f, "{color} wins {min}"),
                (0, Some(max)) => write!(f, "{color} wins at most {max}"),
                (_, Some(max)) => write!(f, "{color} wins {min} to {max}"),
            },
        }
    }
}

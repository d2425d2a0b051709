//! The rule on how many districts each colour wins.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::words::sample;
use crate::{Graph, Instance, Quota, Test};

/// The colours named in a message.
const MOST_COLORS: usize = 8;

/// A rule on the districts in which a colour has strictly more than every other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[serde(expecting = r#"expected "proportional", or an object with "color" and "min" or "max""#)]
#[non_exhaustive]
pub enum Wins {
    /// Each colour wins k times its share of all counts, rounded down or up.
    Proportional,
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

    /// The wins of each colour that are in proportion to its counts.
    pub fn in_proportion(graph: &Graph, k: usize) -> Vec<RangeInclusive<usize>> {
        let all = u128::from(graph.color_totals().iter().sum::<u64>().max(1));
        let range = |&own: &u64| {
            let scaled = u128::from(own) * k as u128;
            (scaled / all) as usize..=scaled.div_ceil(all) as usize
        };
        graph.color_totals().iter().map(range).collect()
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
    /// By colour, the wins that all the rules allow, with k for no limit. Empty if there is no rule.
    pub fn win_limits(&self) -> Vec<RangeInclusive<usize>> {
        let graph = self.graph();
        let k = self.rules().k();
        let rules = &self.rules().criteria().wins;
        let mut limits = vec![0..=k; if rules.is_empty() { 0 } else { graph.color_count() }];
        let mut narrow = |color: usize, (min, max): (usize, usize)| {
            limits[color] = min.max(*limits[color].start())..=max.min(*limits[color].end());
        };
        for rule in rules {
            match rule {
                Wins::Proportional => {
                    for (color, range) in Wins::in_proportion(graph, k).into_iter().enumerate() {
                        narrow(color, range.into_inner());
                    }
                }
                Wins::Between { color, min, max } => {
                    let color =
                        number_of(graph, color).expect("an instance has its rules' colours");
                    narrow(color, (*min, max.unwrap_or(k)));
                }
            }
        }
        limits
    }

    /// The fewest wins of each colour, and then the most.
    pub(super) fn quotas_of_wins(&self) -> Vec<Quota> {
        let limits = self.win_limits();
        let all_wins = limits.iter().fold(0_usize, |sum, range| sum.saturating_add(*range.start()));
        let fewest = limits
            .iter()
            .enumerate()
            .map(|(color, range)| Quota::new(Test::Wins(color), *range.start()));
        let most = limits.iter().enumerate().map(|(color, range)| {
            let districts = self.rules().k() - range.end();
            let is_implied = districts <= all_wins - range.start();
            Quota { test: Test::DoesNotWin(color), districts, is_implied }
        });
        fewest.chain(most).filter(|quota| quota.districts > 0).collect()
    }
}

impl fmt::Display for Wins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Wins::Proportional => f.write_str("proportional wins"),
            Wins::Between { ref color, min, max } => match (min, max) {
                (_, None) => write!(f, "{color} wins at least {min}"),
                (_, Some(max)) if max == min => write!(f, "{color} wins {min}"),
                (0, Some(max)) => write!(f, "{color} wins at most {max}"),
                (_, Some(max)) => write!(f, "{color} wins {min} to {max}"),
            },
        }
    }
}

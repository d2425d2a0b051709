//! What a run can seek.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::words::{grouped, plural};
use crate::{Distance, Feature, Percent, Seats};

/// A measure of a plan that is to be made as good as possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The smallest margin of the worst district.
    Margin,
    /// The smallest margin in percent of the worst district. Its values are hundredths of a percent.
    Share,
    /// The most close districts or, with elections, pairs of an election and a district that is close in it.
    Close,
    /// The least size moved from the start plan.
    Moved,
    /// The fewest splits of the graph's regions.
    Splits,
    /// The smallest mean distance to the districts' sites. Its values are [millionths](Distance::millionths).
    Distance,
    /// The wins nearest to proportion. Its values are [hundredths of a seat](crate::Proportion::seats_off).
    Proportional,
    /// The most communities kept.
    Communities,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Objective] = &[
        Objective::Margin,
        Objective::Share,
        Objective::Close,
        Objective::Moved,
        Objective::Splits,
        Objective::Distance,
        Objective::Proportional,
        Objective::Communities,
    ];

    /// Its name in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Objective::Margin => "margin",
            Objective::Share => "share",
            Objective::Close => "close",
            Objective::Moved => "moved",
            Objective::Splits => "splits",
            Objective::Distance => "distance",
            Objective::Proportional => "proportional",
            Objective::Communities => "communities",
        }
    }

    /// What an algorithm has to know in order to seek it.
    pub fn feature(self) -> Option<Feature> {
        match self {
            Objective::Margin => None,
            Objective::Share => Some(Feature::Share),
            Objective::Close => Some(Feature::Close),
            Objective::Moved => Some(Feature::Moved),
            Objective::Splits => Some(Feature::Splits),
            Objective::Distance => Some(Feature::Sites),
            Objective::Proportional => Some(Feature::Quotas),
            Objective::Communities => Some(Feature::Communities),
        }
    }

    /// A value in words, such as "margin 1,200" or "3 close districts".
    pub fn describe(self, value: u64) -> String {
        match self {
            Objective::Margin => format!("margin {}", grouped(value)),
            Objective::Share => format!("margin {}", Percent::from_hundredths(value)),
            Objective::Close => plural(value as usize, "close district"),
            Objective::Moved => format!("{} moved", grouped(value)),
            Objective::Splits => plural(value as usize, "split"),
            Objective::Proportional => format!("{} seats off proportion", Seats(value)),
            Objective::Communities => plural(value as usize, "community") + " kept",
            Objective::Distance => {
                format!("mean distance {}", Distance::from_millionths(value).rounded())
            }
        }
    }

    /// A bound with no more digits than reports show, rounded so that it stays true.
    pub fn shown_bound(self, bound: u64) -> u64 {
        match self {
            Objective::Distance => Distance::from_millionths(bound).rounded_down().millionths(),
            _ => bound,
        }
    }

    /// Whether more is better, so that its bound is a ceiling.
    pub fn seeks_most(self) -> bool {
        matches!(self, Objective::Close | Objective::Communities)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Objective {
    type Err = String;

    fn from_str(name: &str) -> Result<Objective, String> {
        let found = Objective::ALL.iter().find(|objective| objective.name() == name);
        found
            .copied()
            .ok_or_else(|| "expected margin, share, close, moved, splits, distance, proportional or communities".to_owned())
    }
}

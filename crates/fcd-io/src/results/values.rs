//! The small values of a result: scores, and the values of objectives.

use fcd_core::{Distance, Graph, Objective, Percent, Seats};
use serde::{Deserialize, Serialize};

/// A compactness score from 0 to 1, to six decimal places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "f64", into = "f64")]
pub struct Score {
    millionths: u32,
}

impl From<f64> for Score {
    fn from(score: f64) -> Score {
        Score { millionths: (score * 1e6).round() as u32 }
    }
}

impl From<Score> for f64 {
    fn from(score: Score) -> f64 {
        f64::from(score.millionths) / 1e6
    }
}

impl Score {
    /// `None` unless there are scores, and none is missing.
    pub(crate) fn mean(scores: impl Iterator<Item = Option<f64>>) -> Option<Score> {
        let scores: Vec<f64> = scores.collect::<Option<_>>()?;
        (!scores.is_empty()).then(|| (scores.iter().sum::<f64>() / scores.len() as f64).into())
    }
}

/// A value or a bound of an objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ObjectiveValue {
    /// A margin, a number of districts, or a size.
    Whole(u64),
    /// A margin in percent.
    Percent(Percent),
    /// A mean distance.
    Distance(Distance),
    /// The seats off proportion.
    Seats(Seats),
}

impl ObjectiveValue {
    pub(crate) fn new(objective: Objective, value: u64) -> ObjectiveValue {
        match objective {
            Objective::Share => ObjectiveValue::Percent(Percent::from_hundredths(value)),
            Objective::Distance => ObjectiveValue::Distance(Distance::from_millionths(value)),
            Objective::Proportional => ObjectiveValue::Seats(Seats(value)),
            _ => ObjectiveValue::Whole(value),
        }
    }

    /// A number in a file does not say what it is, and a round distance is first read as another kind.
    pub(super) fn read_for(self, objective: Option<Objective>) -> ObjectiveValue {
        let number = match self {
            ObjectiveValue::Whole(whole) => whole as f64,
            ObjectiveValue::Percent(share) => share.hundredths() as f64 / 100.0,
            ObjectiveValue::Distance(distance) => distance.into(),
            ObjectiveValue::Seats(_) => return self,
        };
        match objective {
            Some(Objective::Distance) => {
                Distance::new(number).map_or(self, ObjectiveValue::Distance)
            }
            Some(Objective::Proportional) => ObjectiveValue::Seats(number.into()),
            _ => self,
        }
    }

    /// The number as [`Outcome::value`](fcd_core::Outcome::value) gives it.
    pub fn get(self) -> u64 {
        match self {
            ObjectiveValue::Whole(value) => value,
            ObjectiveValue::Percent(share) => share.hundredths(),
            ObjectiveValue::Distance(distance) => distance.millionths(),
            ObjectiveValue::Seats(Seats(hundredths)) => hundredths,
        }
    }
}

/// Wraps the serde functions that `#[serde(remote = "Self")]` derives, so that `settle_values` follows
/// reading.
macro_rules! serde_with_objective {
    ($record:ty) => {
        impl serde::Serialize for $record {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                <$record>::serialize(self, out)
            }
        }

        impl<'de> serde::Deserialize<'de> for $record {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                <$record>::deserialize(input).map(<$record>::settle_values)
            }
        }
    };
}
pub(super) use serde_with_objective;

/// A value for each colour or election, by its name. In files it is a map.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent, bound(serialize = "T: Serialize", deserialize = "T: Deserialize<'de>"))]
pub struct ByName<T>(#[serde(with = "super::in_order")] Vec<(String, T)>);

impl<T> ByName<T> {
    /// From the colours' numbers.
    pub fn of_colors(graph: &Graph, value: impl Fn(usize) -> T) -> ByName<T> {
        let entry = |color| (graph.color_name(color).to_owned(), value(color));
        ByName((0..graph.color_count()).map(entry).collect())
    }

    /// The value with this name.
    pub fn get(&self, color: &str) -> Option<&T> {
        self.iter().find(|&(name, _)| name == color).map(|(_, value)| value)
    }

    /// Each name and its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }
}

impl<T> FromIterator<(String, T)> for ByName<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(entries: I) -> Self {
        ByName(entries.into_iter().collect())
    }
}

//! The small values of a result: scores, and the values of objectives.

use fcd_core::{Objective, Percent};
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
}

impl ObjectiveValue {
    pub(crate) fn new(objective: Objective, value: u64) -> ObjectiveValue {
        match objective {
            Objective::Share => ObjectiveValue::Percent(Percent::from_hundredths(value)),
            _ => ObjectiveValue::Whole(value),
        }
    }

    /// The number as [`Outcome::value`](fcd_core::Outcome::value) gives it.
    pub fn get(self) -> u64 {
        match self {
            ObjectiveValue::Whole(value) => value,
            ObjectiveValue::Percent(share) => share.hundredths(),
        }
    }
}

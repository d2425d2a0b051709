//! The small values of a result: scores, objective values, and the rules that it was solved under.

use fcd_core::{Instance, Majority, NamedDistrict, Objective, Percent};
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

/// The rules, under their names in an instance file. What belongs to single vertices is only counted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[doc(hidden)]
pub struct StatedRules {
    k: usize,
    min_size: u64,
    max_size: Option<u64>,
    max_margin: Option<u64>,
    close_within: Percent,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_margin_percent: Option<Percent>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_close: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_splits: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_cut_edges: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_moved: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    majorities: Vec<Majority>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    districts: Vec<NamedDistrict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    restricted_vertices: Option<usize>,
}

impl StatedRules {
    pub(crate) fn new(instance: &Instance) -> StatedRules {
        let (rules, criteria) = (instance.rules(), instance.rules().criteria());
        let has_rules = |each: &&NamedDistrict| **each != NamedDistrict::new(&each.label);
        StatedRules {
            k: rules.k(),
            min_size: rules.min_size(),
            max_size: rules.max_size(),
            max_margin: rules.max_margin(),
            close_within: criteria.close_within,
            max_margin_percent: criteria.max_margin_percent,
            min_close: criteria.min_close,
            max_splits: criteria.max_splits,
            max_cut_edges: criteria.max_cut_edges,
            max_moved: criteria.max_moved,
            majorities: criteria.majorities.clone(),
            districts: criteria.districts.iter().filter(has_rules).cloned().collect(),
            restricted_vertices: Some(criteria.allowed.len()).filter(|&count| count > 0),
        }
    }
}

//! The result of `range`.

use fcd_certify::Certificate;
use fcd_core::{Graph, StatedRules, Wins};
use serde::{Deserialize, Serialize};

use super::partisan::vote_percent;
use super::record::Record;
use super::values::ByColor;
use fcd_core::FORMAT;

/// The fewest and the most districts that each colour can win.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are those of a result")]
pub struct RangeRecord {
    pub format: u32,
    pub name: Option<String>,
    /// `optimal` if every end is proved.
    pub status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub seed: u64,
    pub seconds: f64,
    pub version: Option<String>,
    pub warnings: Option<Vec<String>>,
    pub rules: Option<StatedRules>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ids: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub labels: Option<Vec<String>>,
    /// For `infeasible`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Box<Certificate>>,
    /// If there is a plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ranges: Option<ByColor<ColorRange>>,
}

/// What one colour can win.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ColorRange {
    /// Its share of all counts.
    pub vote_percent: f64,
    /// The fewest and the most wins that are in proportion to that.
    pub proportional: [usize; 2],
    /// Its wins in the start plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<usize>,
    /// The result with its fewest wins, which are its `value`.
    pub fewest: Record,
    /// The result with its most wins.
    pub most: Record,
}

impl RangeRecord {
    /// `overall` has the status, and what ties the result to its input.
    pub fn new(overall: Record, ranges: Option<ByColor<ColorRange>>) -> RangeRecord {
        let Record { name, status, reason, seed, seconds, rules, ids, labels, certificate, .. } =
            overall;
        RangeRecord {
            format: FORMAT,
            name,
            status,
            reason,
            seed,
            seconds,
            version: None,
            warnings: None,
            rules,
            ids,
            labels,
            certificate,
            ranges,
        }
    }

    /// Each colour's name and range.
    pub fn colors(&self) -> impl Iterator<Item = (&str, &ColorRange)> {
        self.ranges.iter().flat_map(ByColor::iter)
    }
}

impl ColorRange {
    /// From the results at its two ends.
    pub fn new(
        graph: &Graph,
        k: usize,
        color: usize,
        start: Option<usize>,
        ends: [Record; 2],
    ) -> ColorRange {
        let [fewest, most] = ends;
        let (min, max) = Wins::in_proportion(graph, k).swap_remove(color).into_inner();
        ColorRange {
            vote_percent: vote_percent(graph, color),
            proportional: [min, max],
            start,
            fewest,
            most,
        }
    }

    /// The wins of the plans at its two ends.
    pub fn reached(&self) -> [u64; 2] {
        [&self.fewest, &self.most].map(|end| end.value.map_or(0, |value| value.get()))
    }

    /// The wins that no plan goes beyond.
    pub fn bounds(&self) -> [u64; 2] {
        [&self.fewest, &self.most].map(|end| end.bound.map_or(0, |bound| bound.get()))
    }
}

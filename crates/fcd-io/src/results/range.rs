//! The result of `range`.

use fcd_certify::Certificate;
use fcd_core::{Instance, StatedRules, rounded_seats};
use serde::{Deserialize, Serialize};

use super::partisan::vote_percent;
use super::record::Record;
use super::values::ByName;
use crate::report::short_name;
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
    /// If there is a plan, and there are no elections.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ranges: Option<ByName<ColorRange>>,
    /// If there is a plan, and there are elections.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elections: Option<ByName<ElectionRanges>>,
}

/// What the colours can win in one election.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ElectionRanges {
    /// By colour.
    pub ranges: ByName<ColorRange>,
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
    /// The ranges are by contest and then by colour, if there is a plan.
    pub fn new(instance: &Instance, overall: Record, all: Vec<ColorRange>) -> RangeRecord {
        let (has_plans, elections) = (!all.is_empty(), &instance.rules().criteria().elections);
        let mut all = all.into_iter();
        let mut next =
            || instance.graph().color_names().map(String::from).zip(all.by_ref()).collect();
        let ranges = (has_plans && elections.is_empty()).then(&mut next);
        let by_election =
            elections.iter().map(|it| (it.name.clone(), ElectionRanges { ranges: next() }));
        let elections = (has_plans && ranges.is_none()).then(|| by_election.collect());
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
            elections,
        }
    }

    /// Whether any plan was found.
    pub fn has_plans(&self) -> bool {
        self.ranges.is_some() || self.elections.is_some()
    }

    /// Each range, by election and colour.
    pub fn colors(&self) -> impl Iterator<Item = &ColorRange> {
        let of_elections = self.elections.iter().flat_map(ByName::iter).map(|(_, it)| &it.ranges);
        self.ranges.iter().chain(of_elections).flat_map(ByName::iter).map(|(_, range)| range)
    }

    /// The results at the two ends of each range, the fewest wins first.
    pub fn ends(&self) -> impl Iterator<Item = &Record> {
        self.colors().flat_map(|range| [&range.fewest, &range.most])
    }

    /// Each range with a name such as "ash" or "ash in 2020".
    pub(crate) fn named(&self, instance: &Instance) -> impl Iterator<Item = (String, &ColorRange)> {
        let graph = instance.graph();
        let names = instance.contests().flat_map(move |contest| {
            let suffix = contest.in_words(instance);
            (0..graph.color_count())
                .map(move |color| format!("{}{suffix}", short_name(graph, color)))
        });
        names.zip(self.colors())
    }
}

impl ColorRange {
    /// From the results at its two ends.
    pub fn new(
        totals: &[u64],
        k: usize,
        color: usize,
        start: Option<usize>,
        ends: [Record; 2],
    ) -> ColorRange {
        let [fewest, most] = ends;
        let (min, max) = rounded_seats(totals, k).swap_remove(color).into_inner();
        ColorRange {
            vote_percent: vote_percent(totals, color),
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

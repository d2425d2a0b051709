//! What a plan makes of one contest.

use fcd_core::{Contest, Instance, Report};
use serde::{Deserialize, Serialize};

use super::partisan::{Contests, vote_percent};
use super::record::Record;
use super::values::ByName;

/// A plan's wins and scores in one election.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are those of a result")]
pub struct ElectionRecord {
    pub wins: ByName<usize>,
    pub vote_percent: ByName<f64>,
    pub close: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub efficiency_gap: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_median: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partisan_bias: Option<f64>,
}

impl ElectionRecord {
    pub(super) fn new(instance: &Instance, report: &Report, contest: Contest) -> ElectionRecord {
        let graph = instance.graph();
        let totals = contest.totals(instance);
        let contests = Contests::new(graph, report.districts(), contest);
        ElectionRecord {
            wins: ByName::of_colors(graph, |color| report.wins_in(contest, color)),
            vote_percent: ByName::of_colors(graph, |color| vote_percent(&totals, color)),
            close: report.close_in(contest, instance.rules().criteria().close_within),
            efficiency_gap: contests.as_ref().map(Contests::efficiency_gap),
            mean_median: contests.as_ref().map(Contests::mean_median),
            partisan_bias: contests.as_ref().map(Contests::partisan_bias),
        }
    }

    /// A result with these as its own measures.
    pub(crate) fn onto(self, record: Record) -> Record {
        let ElectionRecord {
            wins,
            vote_percent,
            close,
            efficiency_gap,
            mean_median,
            partisan_bias,
        } = self;
        Record {
            wins: Some(wins),
            vote_percent: Some(vote_percent),
            close: Some(close),
            efficiency_gap,
            mean_median,
            partisan_bias,
            ..record
        }
    }
}

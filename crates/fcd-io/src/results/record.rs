//! The result format.

use std::fmt;
use std::time::Duration;

use fcd_core::{District, Graph, Instance, Outcome, Plan};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) const FORMAT: u32 = 1;

/// The result of one run, as files hold it. Fields that do not apply are left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The version of the format.
    #[serde(default)]
    pub format: u32,
    /// The instance's name.
    pub name: Option<String>,
    /// `optimal`, `feasible`, `infeasible`, `unknown` or, in a batch, `error`.
    pub status: String,
    /// The plan's margin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<u64>,
    /// No plan has a smaller margin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<u64>,
    /// The plan's edges between districts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_edges: Option<usize>,
    /// Why there is no plan, or no proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// What decided it.
    pub algorithm: Option<String>,
    /// The seed of the run.
    #[serde(default)]
    pub seed: u64,
    /// The time spent solving.
    #[serde(default)]
    pub seconds: f64,
    /// In a batch: the run's place, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<u64>,
    /// In a batch: the file, where that is one instance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// In a batch: the line of the input that is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// In a batch: a fingerprint of the instance and of the options that shape the answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// In a shard: which one, as `I/N`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<String>,
    /// On a shard's last result: the whole batch's number of runs and fingerprint, as `RUNS:HASH`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub batch: Option<String>,
    /// The plan's districts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub districts: Option<Vec<DistrictRecord>>,
    /// The district of each vertex, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assignment: Option<Vec<usize>>,
}

/// One district's totals in a [`Record`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistrictRecord {
    /// The sum of its vertices' sizes.
    pub size: u64,
    /// The count of each colour, in the graph's order. Of more than 16 colours, zeros are left out.
    #[serde(serialize_with = "write_counts", deserialize_with = "read_counts")]
    pub counts: Vec<(String, u64)>,
    /// Its largest count minus the second largest.
    pub margin: u64,
}

impl Record {
    /// The result of solving `instance`.
    pub fn new(instance: &Instance, outcome: &Outcome, seed: u64, elapsed: Duration) -> Record {
        let record = Record {
            format: FORMAT,
            name: instance.name().map(String::from),
            status: outcome.status().to_string(),
            lower_bound: outcome.lower_bound(),
            reason: outcome.reason().map(ToString::to_string),
            algorithm: Some(outcome.algorithm().into()),
            seed,
            seconds: elapsed.as_micros() as f64 / 1e6,
            ..Record::default()
        };
        outcome
            .plan()
            .into_iter()
            .fold(record, |record, plan| record.with_plan(instance.graph(), plan))
    }

    /// The result of a batch's record that could not be solved.
    pub fn error(reason: impl fmt::Display) -> Record {
        let reason = Some(reason.to_string());
        Record { format: FORMAT, status: "error".into(), reason, ..Record::default() }
    }

    /// Sets the fields that describe a plan.
    #[must_use]
    pub fn with_plan(self, graph: &Graph, plan: &Plan) -> Record {
        let districts = plan.districts().iter().map(|each| DistrictRecord::new(graph, each));
        Record {
            margin: Some(plan.margin()),
            cut_edges: Some(plan.cut_edges()),
            districts: Some(districts.collect()),
            assignment: Some(plan.assignment().to_vec()),
            ..self
        }
    }
}

impl DistrictRecord {
    /// A district of `graph`, with its colours by name.
    pub fn new(graph: &Graph, district: &District) -> DistrictRecord {
        let named = |color, count| (graph.color_name(color).to_owned(), count);
        let counts = if graph.color_count() <= 16 {
            (0..graph.color_count()).map(|color| named(color, count_of(district, color))).collect()
        } else {
            district.counts().iter().map(|&(color, count)| named(color, count)).collect()
        };
        DistrictRecord { size: district.size(), counts, margin: district.margin() }
    }
}

pub(crate) fn count_of(district: &District, color: usize) -> u64 {
    let counts = district.counts();
    counts.binary_search_by_key(&color, |&(color, _)| color).map_or(0, |index| counts[index].1)
}

fn write_counts<S: Serializer>(counts: &[(String, u64)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(counts.iter().map(|(name, count)| (name, count)))
}

fn read_counts<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<(String, u64)>, D::Error> {
    struct InOrder;

    impl<'de> Visitor<'de> for InOrder {
        type Value = Vec<(String, u64)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a count for each colour")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    input.deserialize_map(InOrder)
}

//! The result of `sample`.

use fcd_core::StatedRules;
use serde::{Deserialize, Serialize};

use super::Distribution;
use crate::Record;
use fcd_core::FORMAT;

/// What a sample shows, and whether it can be trusted.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the manual describes the fields")]
pub struct SampleRecord {
    pub format: u32,
    pub name: Option<String>,
    pub status: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub samples: u64,
    pub effective_samples: Option<f64>,
    pub r_hat: Option<f64>,
    pub mixed: bool,
    pub chains: usize,
    pub burn_in: u64,
    pub steps: u64,
    pub region_weight: f64,
    pub seed: u64,
    pub seconds: f64,
    pub version: Option<String>,
    pub warnings: Option<Vec<String>>,
    pub rules: Option<StatedRules>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub labels: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ids: Option<Vec<String>>,
    #[serde(with = "crate::results::in_order")]
    pub measures: Vec<(String, MeasureRecord)>,
}

/// One measure over all plans.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the manual describes the fields")]
pub struct MeasureRecord {
    pub effective_samples: Option<f64>,
    pub r_hat: Option<f64>,
    #[serde(flatten)]
    pub values: Distribution,
}

impl SampleRecord {
    /// Without plans. `search` is the result of looking for a first one.
    pub fn new(search: Record) -> SampleRecord {
        let Record { name, status, reason, seed, seconds, rules, labels, ids, .. } = search;
        SampleRecord {
            format: FORMAT,
            name,
            status,
            reason,
            seed,
            seconds,
            rules,
            labels,
            ids,
            ..SampleRecord::default()
        }
    }
}

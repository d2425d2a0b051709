//! The result of `frontier`.

use fcd_certify::Certificate;
use fcd_core::{Instance, Objective, Plan, StatedRules, Status};
use serde::{Deserialize, Serialize};

use super::record::Record;
use super::values::{ObjectiveValue, serde_with_objective};

/// A run's verdict, with a result for each plan of its frontier.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are those of a result")]
pub struct FrontierRecord {
    pub format: u32,
    pub name: Option<String>,
    pub status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<u64>,
    pub objective: Objective,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<ObjectiveValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<String>,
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Box<Certificate>>,
    pub plans: Vec<Record>,
}

serde_with_objective!(FrontierRecord);

impl FrontierRecord {
    fn settle_values(self) -> FrontierRecord {
        let bound = self.bound.map(|bound| bound.read_for(Some(self.objective)));
        FrontierRecord { bound, ..self }
    }

    /// `overall` is the record of the frontier's outcome, and `bound` is on its `objective`.
    pub fn new(
        instance: &Instance,
        overall: Record,
        objective: Objective,
        bound: Option<u64>,
        plans: &[Plan],
    ) -> FrontierRecord {
        let result = |plan: &Plan| {
            let mut record = overall.clone().with_plan(instance, plan);
            // Only a plan that meets the bound is optimal.
            let is_best = record.value.is_some() && record.value == record.bound;
            record.status = if is_best { Status::Optimal } else { Status::Feasible }.to_string();
            Record { reason: None, ..record }
        };
        let plans = plans.iter().map(result).collect();
        let Record {
            format, name, status, proof, reason, seed, seconds, rules, ids, labels, ..
        } = overall.with_input(instance);
        let lower_bound = bound.filter(|_| objective == Objective::Margin);
        let bound = bound.map(|bound| ObjectiveValue::new(objective, bound));
        FrontierRecord {
            format,
            name,
            status,
            lower_bound,
            objective,
            bound,
            proof,
            reason,
            seed,
            seconds,
            version: None,
            warnings: None,
            rules,
            ids,
            labels,
            certificate: None,
            plans,
        }
    }
}

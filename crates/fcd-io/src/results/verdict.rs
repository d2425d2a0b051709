//! The checker's findings on anybody's plan, under the user's own names for districts and vertices.

use fcd_core::{Instance, Report, StatedRules, Violation};
use serde::de::Error as _;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::record::Record;
use crate::Assignment;
use crate::report::MEASURES;
use fcd_core::FORMAT;
use fcd_core::words::{plural, sample};

/// The ids named in a message.
const SAMPLE: usize = 8;
/// The measures that a verdict has as null, where others are left out.
const NULLABLE: [&str; 2] = ["margin", "cut_edges"];

/// What `check` says of one plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are those of a result")]
pub struct Verdict {
    pub format: u32,
    pub name: Option<String>,
    /// Among several: the plan's file or column.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plan: Option<String>,
    pub valid: bool,
    pub violations: Vec<Breach>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub warnings: Option<Vec<String>>,
    pub rules: StatedRules,
    pub labels: Vec<String>,
    /// Only its districts and, if every vertex has one, its measures.
    #[serde(flatten, serialize_with = "write_measures", deserialize_with = "read_measures")]
    pub measures: Record,
}

/// One broken rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the manual describes the fields")]
pub struct Breach {
    pub kind: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub district: Option<String>,
    pub message: String,
}

impl Verdict {
    /// `plan` has to be [numbered](Assignment::under) as the instance is, and `report` to be on it.
    pub(crate) fn new(
        instance: &Instance,
        plan: &Assignment,
        report: &Report,
        measures: Record,
    ) -> Verdict {
        let named = plan.named_districts(report).iter();
        let labels = match report.districts() {
            [] => plan.labels().to_vec(),
            _ => named.map(|district| plan.label(district.label()).to_owned()).collect(),
        };
        let violations = breaches(instance, plan, report, true);
        Verdict {
            format: FORMAT,
            name: instance.name().map(String::from),
            plan: None,
            valid: violations.is_empty() && report.is_valid(),
            violations,
            version: None,
            warnings: None,
            rules: instance.into(),
            labels,
            measures,
        }
    }
}

/// Every rule that a plan breaks, for the terminal, the page and results alike.
pub(crate) fn breaches(
    instance: &Instance,
    plan: &Assignment,
    report: &Report,
    names_units: bool,
) -> Vec<Breach> {
    let id = |v: usize| {
        if names_units { instance.graph().id(v).to_string() } else { "(not shown)".into() }
    };
    let label = |district: usize| plan.label(district).to_owned();
    let breach = |violation: &Violation| Breach {
        kind: violation.kind().into(),
        district: violation.district().map(label),
        message: violation.describe(&label, &id),
    };
    let unassigned = plan.unassigned();
    if unassigned.is_empty() || report.districts().is_empty() {
        return report.violations().iter().map(breach).collect();
    }
    let ids = sample(unassigned.iter().map(|&v| id(v)), SAMPLE);
    let message = format!("no district is given for {}: {ids}", plural(unassigned.len(), "unit"));
    let mut found = vec![Breach { kind: "unassigned".into(), district: None, message }];
    // The checker takes the unassigned vertices for one more district, so its totals are off.
    let miscount = Violation::of_count(plan.named_districts(report).len(), instance.rules().k());
    found.extend(miscount.as_ref().map(breach));
    let is_named = |violation: &&Violation| {
        violation.district().is_some_and(|district| district < plan.labels().len())
    };
    found.extend(report.violations().iter().filter(is_named).map(breach));
    found
}

fn write_measures<S: Serializer>(record: &Record, out: S) -> Result<S::Ok, S::Error> {
    let mut map = out.serialize_map(None)?;
    for measure in MEASURES {
        let value = measure.get(record);
        if !value.is_null() || NULLABLE.contains(&measure.key) {
            map.serialize_entry(measure.key, &value)?;
        }
    }
    map.serialize_entry("districts", &record.districts)?;
    map.end()
}

fn read_measures<'de, D: Deserializer<'de>>(input: D) -> Result<Record, D::Error> {
    #[derive(Deserialize)]
    struct Fields {
        districts: Vec<crate::DistrictRecord>,
        #[serde(flatten)]
        others: serde_json::Map<String, serde_json::Value>,
    }
    let Fields { districts, mut others } = Fields::deserialize(input)?;
    let mut record = Record { districts: Some(districts), ..Record::default() };
    for measure in MEASURES {
        let value = others.remove(measure.key).unwrap_or_default();
        (measure.read)(&mut record, &value.to_string()).map_err(D::Error::custom)?;
    }
    Ok(record)
}

//! The checker's findings on anybody's plan, under the user's own names for districts and vertices.

use fcd_core::{Graph, Instance, Percent, Report, Violation};
use serde::{Deserialize, Serialize};

use super::assignment::Assignment;
use super::district::DistrictRecord;
use super::measures::{Score, StatedRules};
use crate::words::{grouped, plural, sample};

/// The ids named in a message.
const SAMPLE: usize = 8;

/// What `check` says of one plan. The measures are there only if every vertex has a district.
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
    pub margin: Option<u64>,
    pub cut_edges: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin_percent: Option<Percent>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub close: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub splits: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moved: Option<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub majorities: Vec<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polsby_popper: Option<Score>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reock: Option<Score>,
    pub violations: Vec<Breach>,
    pub rules: StatedRules,
    pub labels: Vec<String>,
    pub districts: Vec<DistrictRecord>,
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
    pub fn new(instance: &Instance, plan: &Assignment, report: &Report) -> Verdict {
        let graph = instance.graph();
        let complete =
            plan.districts().len() == graph.vertex_count() && plan.unassigned().is_empty();
        let (whole, voted) = (complete.then_some(report), complete && graph.color_count() > 0);
        let named = || report.districts().iter().filter(|each| each.label() < plan.labels().len());
        let labels: Vec<String> = match report.districts() {
            [] => plan.labels().to_vec(),
            _ => named().map(|each| plan.label(each.label()).to_owned()).collect(),
        };
        let violations = breaches(instance, plan, report, labels.len());
        Verdict {
            format: super::record::format_of(instance),
            name: instance.name().map(String::from),
            plan: None,
            valid: violations.is_empty() && report.is_valid(),
            margin: whole.map(Report::margin),
            cut_edges: whole.map(Report::cut_edges),
            margin_percent: voted.then(|| report.margin_percent()),
            close: voted.then(|| report.close()),
            splits: whole.and_then(Report::splits),
            moved: whole.and_then(Report::moved),
            majorities: whole.map_or(Vec::new(), |report| report.majorities().to_vec()),
            polsby_popper: None,
            reock: None,
            violations,
            rules: StatedRules::new(instance),
            labels,
            districts: named().map(|district| DistrictRecord::new(graph, district)).collect(),
        }
    }
}

fn breaches(
    instance: &Instance,
    plan: &Assignment,
    report: &Report,
    districts: usize,
) -> Vec<Breach> {
    let (graph, k) = (instance.graph(), instance.rules().k());
    let of_plan = |kind: &str, message| Breach { kind: kind.into(), district: None, message };
    if let [wrong @ Violation::WrongLength { .. }] = report.violations() {
        return vec![of_plan("wrong_length", wrong.to_string())];
    }
    let mut found = Vec::new();
    if let left @ [_, ..] = plan.unassigned() {
        let message = format!(
            "no district is given for {}: {}",
            plural(left.len(), "vertex"),
            ids(graph, left)
        );
        found.push(of_plan("unassigned", message));
    }
    // The checker takes the unassigned vertices for one more district, so its counts may be off.
    if districts != k {
        let message = format!("the plan has {}, but k is {k}", plural(districts, "district"));
        found.push(of_plan("wrong_district_count", message));
    }
    for violation in report.violations() {
        let kind = kind(violation);
        match violation.district().map(|district| plan.labels().get(district)) {
            Some(Some(label)) => {
                let message = format!("district {label} {}", complaint(graph, violation));
                found.push(Breach { kind: kind.into(), district: Some(label.clone()), message });
            }
            None if plan.unassigned().is_empty()
                && !matches!(violation, Violation::WrongDistrictCount { .. }) =>
            {
                found.push(of_plan(kind, violation.to_string()));
            }
            _ => {}
        }
    }
    found
}

fn ids(graph: &Graph, vertices: &[usize]) -> String {
    sample(vertices.iter().map(|&v| graph.id(v)), SAMPLE)
}

fn kind(violation: &Violation) -> &'static str {
    match violation {
        Violation::Disconnected { .. } => "disconnected",
        Violation::TooSmall { .. } => "too_small",
        Violation::TooLarge { .. } => "too_large",
        Violation::MarginTooLarge { .. } | Violation::MarginPercentTooLarge { .. } => {
            "margin_too_large"
        }
        Violation::UnknownDistrict { .. } => "unknown_district",
        Violation::NotAllowed { .. } => "not_allowed",
        Violation::LockBroken { .. } => "lock_broken",
        Violation::TooFewClose { .. } => "too_few_close",
        Violation::TooManySplits { .. } => "too_many_splits",
        Violation::TooManyCutEdges { .. } => "too_many_cut_edges",
        Violation::TooFewMajorities { .. } => "too_few_majorities",
        Violation::TooMuchMoved { .. } => "too_much_moved",
        _ => "other",
    }
}

/// What is wrong with one district, to follow its name.
fn complaint(graph: &Graph, violation: &Violation) -> String {
    let against = |value: &u64, side, limit: &u64| {
        format!("{}, {side} of {}", grouped(*value), grouped(*limit))
    };
    match violation {
        Violation::Disconnected { pieces, .. } => {
            format!(
                "is not connected: it has {} pieces, the smaller at {}",
                pieces.len(),
                ids(graph, &pieces[1..])
            )
        }
        Violation::TooSmall { size, limit, .. } => {
            format!("has size {}", against(size, "below the minimum", limit))
        }
        Violation::TooLarge { size, limit, .. } => {
            format!("has size {}", against(size, "above the maximum", limit))
        }
        Violation::MarginTooLarge { margin, limit, .. } => {
            format!("has margin {}", against(margin, "above the limit", limit))
        }
        Violation::MarginPercentTooLarge { margin, limit, .. } => {
            format!("has margin {margin}, above the limit of {limit}")
        }
        Violation::UnknownDistrict { .. } => "is none of the districts that the rules name".into(),
        Violation::NotAllowed { vertices, .. } => {
            format!(
                "is not allowed for {} in it: {}",
                plural(vertices.len(), "vertex"),
                ids(graph, vertices)
            )
        }
        Violation::LockBroken { vertices, .. } => {
            format!(
                "is locked, but {} moved in or out: {}",
                plural(vertices.len(), "vertex"),
                ids(graph, vertices)
            )
        }
        other => format!("breaks a rule: {other}"),
    }
}

//! `check`: judge anybody's plan.

use std::path::PathBuf;

use anyhow::{Result, bail};
use fcd_core::{Graph, Report, Violation};
use fcd_io::{Assignment, DistrictRecord, grouped, plural, printable, sample};
use serde::Serialize;

use crate::args::{InputArgs, SolverArgs, Unused};
use crate::plan_files::{Found, PlanFiles};
use crate::{Exit, districts, terminal};

/// Judge a plan: its margin, and every rule that it breaks
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Take the plan from this column of INPUT, or of PLAN if that is given
    #[arg(long, value_name = "COL")]
    plan_column: Option<String>,
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    _solver: Unused<SolverArgs>,
    /// A result file, or a CSV with id and district
    #[arg(value_name = "PLAN", help_heading = None)]
    plan: Option<PathBuf>,
}

#[derive(Serialize)]
struct Verdict<'a> {
    format: u32,
    name: Option<&'a str>,
    valid: bool,
    margin: Option<u64>,
    cut_edges: Option<usize>,
    violations: Vec<Breach<'a>>,
    labels: &'a [String],
    districts: Vec<DistrictRecord>,
}

#[derive(Serialize)]
struct Breach<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    district: Option<&'a str>,
    message: String,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let mut dataset = args.input.dataset()?;
    dataset.require_colors()?;
    args.files.check(&args.input, &dataset)?;
    let plan = match (&args.plan, args.plan_column.as_deref()) {
        (Some(path), column) => dataset.read_plan(path, column)?,
        (None, Some(column)) => dataset.plan_in_column(column)?,
        (None, None) => bail!("name a plan file, or a column of the input with --plan-column"),
    };
    terminal::warn(dataset.take_notices());
    let instance = args.input.rules.instance(dataset.draft(), Some(plan.labels().len().max(1)))?;
    let graph = instance.graph();

    let report = fcd_core::check(&instance, plan.districts());
    let fits = plan.districts().len() == graph.vertex_count();
    let violations = breaches(graph, &plan, &report, instance.rules().k());
    let complete = fits && plan.unassigned().is_empty();
    let named = report.districts().iter().take(plan.labels().len());
    let verdict = Verdict {
        format: 1,
        name: instance.name(),
        valid: violations.is_empty() && report.is_valid(),
        margin: complete.then(|| report.margin()),
        cut_edges: complete.then(|| report.cut_edges()),
        violations,
        labels: plan.labels(),
        districts: named.map(|district| DistrictRecord::new(graph, district)).collect(),
    };

    let text = || {
        let table = fits.then(|| format!("\n{}", districts::table(&instance, &report, &plan)));
        districts::heading(&instance) + &summary(&verdict) + &table.unwrap_or_default()
    };
    let found = Found { dataset: &dataset, instance: &instance, plan: Some(&plan), outcome: None };
    args.files.deliver(&verdict, text, &found)?;
    Ok(if verdict.valid { Exit::Success } else { Exit::No })
}

fn summary(verdict: &Verdict<'_>) -> String {
    const MOST_LINES: usize = 40;
    let mut text = String::from(if verdict.valid { "valid" } else { "invalid" });
    if let Some((margin, cut)) = verdict.margin.zip(verdict.cut_edges) {
        text += &format!(": margin {}, {}", grouped(margin), plural(cut, "cut edge"));
    }
    for breach in verdict.violations.iter().take(MOST_LINES) {
        text += &format!("\n  - {}", printable(&breach.message));
    }
    if let Some(more @ 1..) = verdict.violations.len().checked_sub(MOST_LINES) {
        text += &format!("\n  ... and {more} more; --json has them all");
    }
    text + "\n"
}

/// The checker's findings under the user's own names for districts and vertices.
fn breaches<'a>(graph: &Graph, plan: &'a Assignment, report: &Report, k: usize) -> Vec<Breach<'a>> {
    let ids = |vertices: &[usize]| sample(vertices.iter().map(|&v| graph.id(v)), 8);
    let whole_plan = |kind, message| Breach { kind, district: None, message };
    if let [wrong @ Violation::WrongLength { .. }] = report.violations() {
        return vec![whole_plan("wrong_length", wrong.to_string())];
    }
    let mut found = Vec::new();
    if let left @ [_, ..] = plan.unassigned() {
        let message =
            format!("no district is given for {}: {}", plural(left.len(), "vertex"), ids(left));
        found.push(whole_plan("unassigned", message));
    }
    // The checker takes the unassigned vertices for one more district, so its count may be off.
    if plan.labels().len() != k {
        let message =
            format!("the plan has {}, but k is {k}", plural(plan.labels().len(), "district"));
        found.push(whole_plan("wrong_district_count", message));
    }
    for violation in report.violations() {
        let Some(label) = violation.district().and_then(|d| plan.labels().get(d)) else { continue };
        let against = |value: &u64, side, limit: &u64| {
            format!("{}, {side} of {}", grouped(*value), grouped(*limit))
        };
        let (kind, what) = match violation {
            Violation::Disconnected { pieces, .. } => {
                let (count, cut_off) = (pieces.len(), ids(&pieces[1..]));
                (
                    "disconnected",
                    format!("is not connected: it has {count} pieces, the smaller at {cut_off}"),
                )
            }
            Violation::TooSmall { size, limit, .. } => {
                ("too_small", format!("has size {}", against(size, "below the minimum", limit)))
            }
            Violation::TooLarge { size, limit, .. } => {
                ("too_large", format!("has size {}", against(size, "above the maximum", limit)))
            }
            Violation::MarginTooLarge { margin, limit, .. } => (
                "margin_too_large",
                format!("has margin {}", against(margin, "above the limit", limit)),
            ),
            other => ("other", format!("breaks a rule: {other}")),
        };
        found.push(Breach {
            kind,
            district: Some(label),
            message: format!("district {label} {what}"),
        });
    }
    found
}

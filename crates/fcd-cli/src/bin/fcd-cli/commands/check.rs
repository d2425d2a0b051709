//! `check`: judge anybody's plan, or set several side by side.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use fcd_core::Instance;
use fcd_io::{Assignment, Dataset, Job, Verdict, grouped, plural, printable};
use serde::Serialize;

use crate::args::{InputArgs, SolverArgs, Unused};
use crate::plan_files::{Found, PlanFiles};
use crate::{Exit, summary, terminal};

/// Judge a plan: its measures, and every rule that it breaks; several are set side by side
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Take the plan from this column of INPUT, or of each PLAN if any is given; may be repeated
    #[arg(long, value_name = "COL")]
    plan_column: Vec<String>,
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    _solver: Unused<SolverArgs>,
    /// A result file, or a table with id and district; COL: is a column of INPUT
    #[arg(value_name = "PLAN", help_heading = None)]
    plans: Vec<PathBuf>,
}

#[derive(Serialize)]
struct Comparison<'a> {
    format: u32,
    name: Option<&'a str>,
    valid: bool,
    plans: &'a [Verdict],
}

/// A file, a column of the input, or a column of a file.
type Source<'a> = (Option<&'a Path>, Option<&'a str>);

impl Args {
    fn sources(&self) -> Vec<Source<'_>> {
        let columns = || self.plan_column.iter().map(|column| Some(column.as_str()));
        let of_file = |path| -> Vec<Source<'_>> {
            let of_input = Path::to_str(path).and_then(|name| name.strip_suffix(':'));
            match of_input.filter(|_| !path.exists()) {
                Some(column) => vec![(None, Some(column))],
                None if self.plan_column.is_empty() => vec![(Some(path), None)],
                None => columns().map(|column| (Some(path), column)).collect(),
            }
        };
        match self.plans.is_empty() {
            true => columns().map(|column| (None, column)).collect(),
            false => self.plans.iter().map(PathBuf::as_path).flat_map(of_file).collect(),
        }
    }

    /// Each plan is under the rules given, and may have a k and labels of its own.
    fn judge(
        &self,
        dataset: &mut Dataset,
        (path, column): Source<'_>,
    ) -> Result<(Instance, Assignment, Verdict)> {
        let Some(plan) = dataset.plan_from(path, column)? else { bail!(NO_PLAN) };
        let start = self.input.rules.start(dataset)?;
        let instance =
            self.input.rules.options().instance(dataset, Job::Check(&plan, start.as_ref()))?;
        let plan = plan.under(&instance);
        dataset.note_empty_corridors(&plan);
        let verdict = dataset.judge(&instance, &plan);
        terminal::warn(dataset.take_notices());
        Ok((instance, plan, verdict))
    }
}

const NO_PLAN: &str = "name a plan file, or a column of the input with --plan-column";

pub(crate) fn run(args: Args) -> Result<Exit> {
    let (mut dataset, sources) = (args.input.dataset()?, args.sources());
    let files = sources.iter().filter_map(|source| source.0).chain(args.input.rules.start_file());
    args.files.check(&args.input, &dataset, &files.collect::<Vec<_>>())?;
    let valid = match sources[..] {
        [] => bail!(NO_PLAN),
        [only] => check_one(&args, &mut dataset, only)?,
        _ => compare(&args, &mut dataset, &sources)?,
    };
    Ok(if valid { Exit::Success } else { Exit::No })
}

fn check_one(args: &Args, dataset: &mut Dataset, source: Source<'_>) -> Result<bool> {
    let (instance, plan, verdict) = args.judge(dataset, source)?;
    let text = || {
        let report = fcd_core::check(&instance, plan.districts());
        let mut text =
            summary::heading(&instance) + if verdict.valid { "valid" } else { "invalid" };
        if let Some((margin, cut)) = verdict.margin.zip(verdict.cut_edges) {
            let margin = verdict.margin_percent.map(|_| format!("margin {}, ", grouped(margin)));
            text += &format!(": {}{}", margin.unwrap_or_default(), plural(cut, "cut edge"));
        }
        text += &format!("\n{}", summary::breaches(&verdict));
        if !report.districts().is_empty() {
            text += &format!("\n{}", summary::table(&instance, &report, &plan, &verdict.districts));
        }
        if verdict.margin.is_some() {
            text += &format!(
                "\n{}\n",
                summary::measures(
                    &instance,
                    &report,
                    &plan,
                    [verdict.polsby_popper, verdict.reock]
                )
            );
        }
        text
    };
    let found = Found { dataset, instance: &instance, plan: Some(&plan), outcome: None };
    args.files.deliver(&verdict, text, &found)?;
    Ok(verdict.valid)
}

fn compare(args: &Args, dataset: &mut Dataset, sources: &[Source<'_>]) -> Result<bool> {
    if let Some(path) = args.files.first_of_one_plan() {
        bail!("{}: this holds one plan, and several are given", path.display());
    }
    let (mut verdicts, mut instances) = (Vec::new(), Vec::new());
    for &(path, column) in sources {
        let (instance, _, mut verdict) = args.judge(dataset, (path, column))?;
        let parts =
            path.map(|path| path.display().to_string()).into_iter().chain(column.map(String::from));
        verdict.plan = Some(parts.collect::<Vec<_>>().join(" "));
        verdicts.push(verdict);
        instances.push(instance);
    }
    let (instance, valid) = (&instances[0], verdicts.iter().all(|verdict| verdict.valid));
    let text = || {
        let mut text = summary::heading(instance)
            + "\n"
            + &terminal::table(&fcd_io::comparison_table(instance, &verdicts), &[0]);
        for verdict in verdicts.iter().filter(|verdict| !verdict.valid) {
            let name = printable(verdict.plan.as_deref().unwrap_or_default());
            text += &format!("\n{name} is invalid:\n{}", summary::breaches(verdict));
        }
        text
    };
    let comparison =
        Comparison { format: verdicts[0].format, name: instance.name(), valid, plans: &verdicts };
    args.files.deliver(
        &comparison,
        text,
        &Found { dataset, instance, plan: None, outcome: None },
    )?;
    Ok(valid)
}

//! `improve`: a better plan from the plan in force.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use fcd_cli::{Improvement, Inherit};
use fcd_core::{Instance, Outcome};
use fcd_io::{Assignment, Dataset, Job, Verdict};

use crate::args::{BudgetArgs, InputArgs, MethodArgs};
use crate::plan_files::PlanFiles;
use crate::{Exit, progress, summary, terminal};

/// Improve or repair the plan in force, keeping its labels
#[derive(clap::Args)]
#[command(mut_arg("compact", |flag| flag.hide(true)))]
#[command(mut_arg("start", |flag| flag.hide(true)), mut_arg("start_column", |flag| flag.hide(true)))]
#[command(
    after_help = "Each of -k, the sizes, --max-splits and --max-cut-edges that is not given is taken from the plan."
)]
pub(crate) struct Args {
    /// Take the plan from this column of INPUT, or of PLAN if that is given
    #[arg(long, value_name = "COL", conflicts_with_all = ["start", "start_column"])]
    plan_column: Option<String>,
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    limits: BudgetArgs,
    /// A result file, or a table with id and district
    #[arg(value_name = "PLAN", help_heading = None, conflicts_with_all = ["start", "start_column"])]
    plan: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let threads = args.limits.start_threads();
    let mut dataset = args.input.dataset()?;
    let read_plans: Vec<_> = args.plan.iter().map(PathBuf::as_path).collect();
    args.files.check(&args.input, &dataset, &read_plans)?;
    let plan = match dataset.plan_from(args.plan.as_deref(), args.plan_column.as_deref())? {
        None => args.input.rules.start(&mut dataset)?.or_else(|| dataset.own_start()),
        plan => plan,
    };
    let plan = plan.context("name a plan file, or a column of the input with --plan-column")?;
    let rules = args.input.rules.options();
    let [sizes, splits, cut_edges] = rules.left_open(dataset.draft());
    let instance = rules.instance(&mut dataset, Job::Improve(&plan))?;
    if sizes && instance.rules().k() != plan.labels().len() {
        bail!(
            "the plan has another number of districts, so its sizes will not do; give a --tolerance"
        );
    }
    let options = args.method.options(&mut dataset)?;

    let started = Instant::now();
    let improve = |budget: &_| {
        fcd_cli::improve(&instance, Inherit { sizes, splits, cut_edges }, &options, budget)
    };
    let Improvement { instance, outcome, loosened } =
        progress::watch(args.limits.budget(threads), improve)?;
    let mut record = dataset.record(&instance, &outcome, args.limits.seed, started.elapsed());
    terminal::warn(loosened.then_some(Improvement::LOOSENED));
    let before = dataset.judge(&instance, &plan.under(&instance));
    let comparison = comparison(&mut dataset, &instance, &outcome, before.clone());
    record.before = Some(Box::new(before));

    let text = || summary::of_run(&instance, &outcome, &record) + &comparison;
    args.files.deliver_run(&record, text, &mut dataset, &instance, &outcome)?;
    Ok(outcome.status().into())
}

/// What was wrong with the plan, and its measures beside those of the new one.
fn comparison(
    dataset: &mut Dataset,
    instance: &Instance,
    outcome: &Outcome,
    mut before: Verdict,
) -> String {
    let mut text = String::new();
    if !before.valid {
        text +=
            &format!("\nWhat was wrong with the plan in force:\n{}", summary::breaches(&before));
    }
    if let Some(plan) = outcome.plan() {
        let mut after = dataset.judge(instance, &Assignment::named(instance, plan));
        (before.plan, after.plan) = (Some("before".into()), Some("after".into()));
        text += &format!(
            "\n{}",
            terminal::table(&fcd_io::comparison_table(instance, &[before, after]), &[0])
        );
    }
    text
}

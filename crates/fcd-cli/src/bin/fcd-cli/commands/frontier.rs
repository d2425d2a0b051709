//! `frontier`: what each step of competitiveness costs in shape.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use fcd_cli::Frontier;
use fcd_core::{Instance, Plan, Status};
use fcd_io::{Assignment, Dataset, FrontierPlot, Record};
use serde::Serialize;

use crate::args::{BudgetArgs, InputArgs, MethodArgs};
use crate::plan_files::{Destination, Kind};
use crate::{Exit, districts, progress, terminal};

/// Show the trade-off between margin and cut edges, with a plan for each step
#[derive(clap::Args)]
#[command(mut_arg("compact", |compact| compact.hide(true)))]
pub(crate) struct Args {
    /// Print the plans as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the same object to a file (.json, .msgpack)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write each plan into this folder, as plan-1.csv, plan-2.csv and so on
    #[arg(long, value_name = "FOLDER")]
    plans: Option<PathBuf>,
    /// Draw the trade-off (.svg), or that with maps of its plans (.html); may be repeated
    #[arg(long, value_name = "FILE", value_parser = Destination::plot)]
    plot: Vec<Destination>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    limits: BudgetArgs,
}

#[derive(Serialize)]
struct Answer<'a> {
    format: u32,
    name: Option<&'a str>,
    status: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    seed: u64,
    seconds: f64,
    plans: Vec<Record>,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    args.output.as_deref().map(terminal::encoding_of).transpose()?;
    let mut files = args.output.iter().chain(args.plot.iter().map(|plot| &plot.path));
    files.try_for_each(|path| args.input.check_destination(path))?;
    let threads = args.limits.start_threads();
    let (mut dataset, instance) = args.input.load()?;
    let options = args.method.options(&mut dataset)?;
    if let Some(folder) = &args.plans {
        std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    }

    let started = Instant::now();
    let budget = args.limits.budget(threads);
    let frontier =
        progress::watch(budget, |budget| fcd_cli::frontier(&instance, &options, budget))?;
    let overall = Record::new(&instance, frontier.outcome(), args.limits.seed, started.elapsed());
    let answer = Answer {
        format: overall.format,
        name: instance.name(),
        status: &overall.status,
        lower_bound: frontier.lower_bound(),
        reason: overall.reason.as_deref(),
        seed: overall.seed,
        seconds: overall.seconds,
        plans: frontier.plans().iter().map(|plan| result_of(plan, &instance, &overall)).collect(),
    };

    let mut attempts: Vec<_> =
        args.plot.iter().map(|file| draw(file, &dataset, &instance, &frontier)).collect();
    attempts
        .extend(args.plans.iter().map(|folder| save_plans(folder, &instance, frontier.plans())));
    let output = args.output.as_deref().filter(|path| !terminal::is_standard(path));
    attempts.extend(output.map(|path| terminal::save(path, &answer)));
    attempts.push(if args.json || args.output.as_deref() != output {
        terminal::print_json(&answer)
    } else {
        terminal::print(summary(&instance, &frontier, args.plans.is_some()))
    });
    attempts.into_iter().collect::<Result<()>>()?;
    Ok(frontier.outcome().status().into())
}

/// Only a plan that meets the lower bound is optimal.
fn result_of(plan: &Plan, instance: &Instance, overall: &Record) -> Record {
    let mut record = overall.clone().with_plan(instance.graph(), plan);
    let is_best = instance.rules().max_margin().is_none() && record.lower_bound == record.margin;
    record.status = if is_best { Status::Optimal } else { Status::Feasible }.to_string();
    record.reason = None;
    record
}

fn draw(
    file: &Destination,
    dataset: &Dataset,
    instance: &Instance,
    frontier: &Frontier,
) -> Result<()> {
    let Some(plot) = FrontierPlot::new(instance, frontier.plans()) else {
        file.skip();
        return Ok(());
    };
    let plot = plot.with_dataset(dataset).with_lower_bound(frontier.lower_bound());
    file.write_text(&if file.kind == Kind::Svg { plot.svg() } else { plot.html() })
}

fn save_plans(folder: &Path, instance: &Instance, plans: &[Plan]) -> Result<()> {
    let path = |number: usize| folder.join(format!("plan-{number}.csv"));
    let stale = Some(path(plans.len() + 1)).filter(|next| next.exists());
    terminal::warn(
        stale.map(|next| format!("{} and any after it are from an earlier run", next.display())),
    );
    plans.iter().zip(1..).try_for_each(|(plan, number)| {
        terminal::write_to(&path(number), |out| {
            Assignment::from(plan).write_csv(instance.graph(), out)
        })
    })
}

fn summary(instance: &Instance, frontier: &Frontier, saved: bool) -> String {
    let mut text =
        districts::heading(instance) + &districts::verdict(instance, frontier.outcome()) + "\n";
    if !frontier.plans().is_empty() {
        let rows = fcd_io::frontier_table(frontier.plans(), frontier.lower_bound());
        text += &format!("\n{}\n", terminal::table(&rows, &[]));
        text += "Fewer cut edges make tidier districts. These are the fewest found, not proved.\n";
        if !saved {
            text += "--plans FOLDER saves each plan, and --plot frontier.html draws them.\n";
        }
    }
    text
}

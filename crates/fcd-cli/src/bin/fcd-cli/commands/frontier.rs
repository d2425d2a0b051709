//! `frontier`: what each step of competitiveness costs in shape.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use fcd_cli::Frontier;
use fcd_core::{Instance, Plan};
use fcd_io::{Assignment, Dataset, FrontierPlot, FrontierRecord, Record, Tradeoff};

use crate::args::{BudgetArgs, InputArgs, MethodArgs};
use crate::plan_files::{Destination, Kind};
use crate::{Exit, progress, summary, terminal};

/// Show what each step of the objective costs in splits and shape, or in people moved
#[derive(clap::Args)]
#[command(mut_arg("compact", |compact| compact.hide(true)))]
#[command(
    after_help = "With a start plan and an --objective, each step is priced in the size moved."
)]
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
    let mut answer = FrontierRecord::new(
        &instance,
        overall,
        frontier.objective(),
        frontier.bound(),
        frontier.plans(),
    );
    answer.plans.iter_mut().for_each(|plan| dataset.add_shapes(plan));
    terminal::warn(dataset.take_notices());

    let mut attempts: Vec<_> =
        args.plot.iter().map(|file| draw(file, &dataset, &instance, &frontier)).collect();
    attempts
        .extend(args.plans.iter().map(|folder| save_plans(folder, &instance, frontier.plans())));
    let output = args.output.as_deref().filter(|path| !terminal::is_standard(path));
    attempts.extend(output.map(|path| terminal::save(path, &answer)));
    attempts.push(if args.json || args.output.as_deref() != output {
        terminal::print_json(&answer)
    } else {
        terminal::print(summary(&instance, &frontier, &answer, args.plans.is_some()))
    });
    attempts.into_iter().collect::<Result<()>>()?;
    Ok(frontier.outcome().status().into())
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
    let plot = plot
        .with_dataset(dataset)
        .with_objective(frontier.objective(), frontier.bound())
        .with_tradeoff(Tradeoff::of(instance, fcd_cli::prices_by_moves(instance)));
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
            Assignment::named(instance, plan).write_csv(instance.graph(), out)
        })
    })
}

fn summary(
    instance: &Instance,
    frontier: &Frontier,
    answer: &FrontierRecord,
    saved: bool,
) -> String {
    let mut text = summary::heading(instance)
        + &summary::verdict(instance, frontier.outcome(), answer.reason.as_deref());
    if !frontier.plans().is_empty() {
        text += &format!("\n{}\n", terminal::table(&fcd_io::frontier_table(answer), &[]));
        text += if fcd_cli::prices_by_moves(instance) {
            "Each plan moves the least that was found for its value. That is not proved.\n"
        } else {
            "Each plan is the tidiest that was found for its value. That is not proved.\n"
        };
        let criteria = instance.rules().criteria();
        if !criteria.start.is_empty() && criteria.objective.is_none() {
            text += "--objective margin prices each step in the size moved instead.\n";
        }
        if !saved {
            text += "--plans FOLDER saves each plan, and --plot frontier.html draws them.\n";
        }
    }
    text
}

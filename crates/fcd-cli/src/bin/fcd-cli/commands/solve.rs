//! `solve`: find a plan.

use std::time::Instant;

use anyhow::Result;
use fcd_core::{Instance, Outcome, Status};
use fcd_io::{Assignment, Record, plural};

use crate::args::{BudgetArgs, InputArgs, MethodArgs};
use crate::plan_files::{Found, PlanFiles};
use crate::{Exit, districts, progress};

/// Find the plan with the smallest margin, or one within a given margin
#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    limits: BudgetArgs,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let threads = args.limits.start_threads();
    let (mut dataset, instance) = args.input.load()?;
    args.files.check(&args.input, &dataset)?;
    let options = args.method.options(&mut dataset)?;

    let started = Instant::now();
    let budget = args.limits.budget(threads);
    let outcome = progress::watch(budget, |budget| fcd_cli::solve(&instance, &options, budget))?;
    let record = Record::new(&instance, &outcome, args.limits.seed, started.elapsed());

    let plan = outcome.plan().map(Assignment::from);
    let found = Found {
        dataset: &dataset,
        instance: &instance,
        plan: plan.as_ref(),
        outcome: Some(&outcome),
    };
    args.files.deliver(&record, || summary(&args, &instance, &outcome, record.seconds), &found)?;
    Ok(outcome.status().into())
}

fn summary(args: &Args, instance: &Instance, outcome: &Outcome, seconds: f64) -> String {
    let mut text = districts::heading(instance) + &districts::verdict(instance, outcome) + "\n";
    let how = format!("{}, {seconds:.2} s, seed {}", outcome.algorithm(), args.limits.seed);
    let Some(plan) = outcome.plan() else {
        text += &format!("({how})\n");
        if outcome.status() == Status::Infeasible && instance.graph().components().0 > 1 {
            text += "\nThe graph is not connected: `inspect` lists its parts, and --link-islands joins them.\n";
        }
        return text;
    };
    text += &format!("\n{}\n", districts::table(instance, plan.report(), &plan.into()));
    text += &format!("{} ({how})\n", plural(plan.cut_edges(), "cut edge"));
    let (graph, rules) = (instance.graph(), instance.rules());
    let weighted = graph.total_size() > graph.vertex_count() as u64;
    if weighted && rules.k() > 1 && rules.min_size() <= 1 && rules.max_size().is_none() {
        text +=
            "\nSizes were not limited. For districts of nearly equal size add --tolerance 1%.\n";
    }
    // With k - 1 cut edges, no plan is more compact.
    if !args.method.general.compact && plan.cut_edges() >= instance.rules().k() {
        text += "\nThis plan was chosen for its margin alone. For tidier districts add --compact, with a\n\
                 looser --max-margin if you can; `fcd-cli frontier` shows what each step costs.\n";
    }
    text
}

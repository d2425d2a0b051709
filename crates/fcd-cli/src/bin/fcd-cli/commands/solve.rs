//! `solve`: find a plan.

use std::time::Instant;

use anyhow::Result;
use fcd_core::{Instance, Objective, Outcome};

use crate::args::{BudgetArgs, InputArgs, MethodArgs};
use crate::plan_files::PlanFiles;
use crate::{Exit, progress, summary};

/// Find the best plan within the rules, with a proof of how close to the best it is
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
    args.files.check(&args.input, &dataset, &[])?;
    let options = args.method.options(&mut dataset)?;

    let started = Instant::now();
    let budget = args.limits.budget(threads);
    let outcome = progress::watch(budget, |budget| fcd_cli::solve(&instance, &options, budget))?;
    let record = dataset.record(&instance, &outcome, args.limits.seed, started.elapsed());

    let text =
        || summary::of_run(&instance, &outcome, &record) + &advice(&args, &instance, &outcome);
    args.files.deliver_run(&record, text, &mut dataset, &instance, &outcome)?;
    Ok(outcome.status().into())
}

/// What a first run most often lacks.
fn advice(args: &Args, instance: &Instance, outcome: &Outcome) -> String {
    let (graph, rules, mut text) = (instance.graph(), instance.rules(), String::new());
    let Some(plan) = outcome.plan() else { return text };
    let weighted = graph.total_size() > graph.vertex_count() as u64;
    let is_free =
        |district: usize| matches!(rules.size_range(district).into_inner(), (..=1, u64::MAX));
    if weighted && rules.k() > 1 && (0..rules.k()).all(is_free) {
        text +=
            "\nSizes were not limited. For districts of nearly equal size add --tolerance 1%.\n";
    }
    let shape_is_held = args.method.general.is_compact()
        || rules.criteria().max_cut_edges.is_some()
        || outcome.objective() == Some(Objective::Moved);
    // With k - 1 cut edges, no plan is more compact.
    if !shape_is_held && plan.cut_edges() >= rules.k() {
        text += "\nShape played no part in this plan. For tidier districts add --compact;\n\
                 `fcd-cli frontier` shows what each step of the objective costs.\n";
    }
    text
}

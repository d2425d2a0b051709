//! `count`: the exact number of plans.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use fcd_core::Unfit;
use fcd_io::RuleOptions;
use fcd_tree::{Decomposition, Treewidth};
use serde::Serialize;

use crate::args::{AlgorithmArgs, BudgetArgs, InputArgs, Unused};
use crate::{Exit, progress, terminal};

/// Count the valid plans exactly, with districts unlabelled
#[derive(clap::Args)]
#[command(after_help = "Without a margin, any margin will do, and the input needs no colours.")]
pub(crate) struct Args {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Count over this tree decomposition, in PACE format
    #[arg(long, value_name = "FILE.td")]
    decomposition: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: BudgetArgs,
    #[command(flatten)]
    _method: Unused<AlgorithmArgs>,
}

#[derive(Serialize)]
struct Counted<'a> {
    format: u32,
    name: Option<&'a str>,
    status: &'static str,
    /// A string, as many readers of JSON round large numbers.
    count: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    seconds: f64,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let threads = args.limits.start_threads();
    let mut draft = args.input.draft()?.1;
    // An objective ranks plans and excludes none.
    draft.criteria.objective = None;
    let instance = RuleOptions::finish(&draft)?;
    Unfit::unless_known(&instance, |_| false).context("`count` does not fit this instance")?;
    let mut counter = Treewidth::new();
    if let Some(path) = &args.decomposition {
        let read = Decomposition::from_pace(&fcd_io::read_text(path)?, instance.graph());
        counter = counter.with_decomposition(read.with_context(|| path.display().to_string())?);
    }

    let started = Instant::now();
    let count =
        progress::watch(args.limits.budget(threads), |budget| counter.count(&instance, budget));
    match &count {
        _ if args.json => terminal::print_json(&Counted {
            format: 1,
            name: instance.name(),
            status: if count.is_ok() { "counted" } else { "unknown" },
            count: count.as_ref().ok().map(ToString::to_string),
            reason: count.as_ref().err().map(ToString::to_string),
            seconds: started.elapsed().as_micros() as f64 / 1e6,
        })?,
        Ok(count) => terminal::print(format_args!("{count}\n"))?,
        Err(stop) => terminal::print(format_args!("unknown: {stop}\n"))?,
    }
    Ok(if count.is_ok() { Exit::Success } else { Exit::Unknown })
}

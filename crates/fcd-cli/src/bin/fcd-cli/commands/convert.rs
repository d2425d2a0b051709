//! `convert`: any input to an instance file.

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::args::{InputArgs, SolverArgs, Unused};
use crate::{Exit, terminal};

/// Turn any input, with its columns and rules, into an instance file
#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    _solver: Unused<SolverArgs>,
    /// A .json or .msgpack file; - is JSON on standard output
    #[arg(value_name = "OUTPUT", help_heading = None)]
    output: PathBuf,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    terminal::encoding_of(&args.output)?;
    args.input.check_destination(&args.output)?;
    let (dataset, draft) = args.input.draft()?;
    if let Err(no_colors) = dataset.require_colors() {
        terminal::warn([format!("the instance has no colours. {no_colors}")]);
    }
    if let Some((min, max)) = draft.min_size.zip(draft.max_size).filter(|(min, max)| min > max) {
        bail!(
            "the tolerance leaves no size: a district would need at least {min} and at most {max}"
        );
    }
    terminal::save(&args.output, &draft)?;
    Ok(Exit::Success)
}

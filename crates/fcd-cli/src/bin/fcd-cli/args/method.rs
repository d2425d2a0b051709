//! How to solve.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValuesParser;
use fcd_cli::Options;
use fcd_io::{Dataset, plural, sample};
use fcd_tree::Decomposition;

use crate::terminal;

/// The choices that apply to any instance.
#[derive(clap::Args, serde::Serialize)]
#[command(next_help_heading = "Method")]
pub(crate) struct AlgorithmArgs {
    /// The algorithm; `inspect` says which fit
    #[arg(long, value_name = "NAME", default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(fcd_cli::algorithm_names()))]
    algorithm: String,
    /// Once the margin is settled, spend the time left on fewer cut edges
    #[arg(long)]
    pub(crate) compact: bool,
}

impl AlgorithmArgs {
    pub(crate) fn options(&self) -> Result<Options> {
        Ok(Options::default().with_algorithm(&self.algorithm)?.with_compact(self.compact))
    }
}

/// Those choices, and the files that belong to one instance.
#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(crate) struct MethodArgs {
    #[command(flatten)]
    pub(crate) general: AlgorithmArgs,
    /// Start from this plan: a result file or a CSV
    #[arg(long, value_name = "PLAN")]
    start: Option<PathBuf>,
    /// Start from the plan in this column of the input, or of the --start file
    #[arg(long, value_name = "COL")]
    start_column: Option<String>,
    /// A tree decomposition for `treewidth`, in PACE format
    #[arg(long, value_name = "FILE.td")]
    decomposition: Option<PathBuf>,
}

impl MethodArgs {
    pub(crate) fn options(&self, dataset: &mut Dataset) -> Result<Options> {
        let mut options = self.general.options()?;
        let start = match (&self.start, self.start_column.as_deref()) {
            (Some(path), column) => Some(dataset.read_plan(path, column)?),
            (None, column) => column.map(|name| dataset.plan_in_column(name)).transpose()?,
        };
        terminal::warn(dataset.take_notices());
        if let Some(start) = start {
            let left = start.unassigned();
            if !left.is_empty() {
                let ids = sample(left.iter().map(|&v| dataset.graph().id(v)), 5);
                bail!(
                    "the starting plan has no district for {}: {ids}",
                    plural(left.len(), "vertex")
                );
            }
            options = options.with_start(start.districts().to_vec());
        }
        if let Some(path) = &self.decomposition {
            let decomposition =
                Decomposition::from_pace(&fcd_io::read_text(path)?, dataset.graph());
            options = options
                .with_decomposition(decomposition.with_context(|| path.display().to_string())?);
        }
        Ok(options)
    }
}

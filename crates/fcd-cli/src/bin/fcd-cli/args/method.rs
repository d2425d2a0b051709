//! How to solve.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use fcd_cli::Options;
use fcd_io::Dataset;
use fcd_tree::Decomposition;

/// The choices that apply to any instance.
#[derive(clap::Args, serde::Serialize)]
#[command(next_help_heading = "Method")]
pub(crate) struct AlgorithmArgs {
    /// Once the objective is settled, spend the time left on fewer splits, and then on shape
    #[arg(long, help_heading = "Objective")]
    compact: bool,
    /// What a compact plan is judged by; implies --compact [default: cut-edges]
    #[arg(long, value_name = "MEASURE", help_heading = "Objective")]
    shape: Option<Shape>,
    /// The algorithm; `inspect` says which fit
    #[arg(long, value_name = "NAME", default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(fcd_cli::algorithm_names()))]
    algorithm: String,
}

#[derive(Clone, Copy, PartialEq, serde::Serialize, clap::ValueEnum)]
enum Shape {
    CutEdges,
    PolsbyPopper,
}

impl AlgorithmArgs {
    pub(crate) fn is_compact(&self) -> bool {
        self.compact || self.shape.is_some()
    }

    pub(crate) fn options(&self, dataset: &mut Dataset) -> Result<Options> {
        let options =
            Options::default().with_algorithm(&self.algorithm)?.with_compact(self.is_compact());
        Ok(match self.shape {
            Some(Shape::PolsbyPopper) => options.with_polsby_popper(dataset.require_outlines()?),
            _ => options,
        })
    }
}

/// Those choices, and the files that belong to one instance.
#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(crate) struct MethodArgs {
    #[command(flatten)]
    pub(crate) general: AlgorithmArgs,
    /// A tree decomposition for `treewidth`, in PACE format
    #[arg(long, value_name = "FILE.td")]
    decomposition: Option<PathBuf>,
}

impl MethodArgs {
    pub(crate) fn options(&self, dataset: &mut Dataset) -> Result<Options> {
        let mut options = self.general.options(dataset)?;
        crate::terminal::warn(dataset.take_notices());
        if let Some(path) = &self.decomposition {
            let decomposition =
                Decomposition::from_pace(&fcd_io::read_text(path)?, dataset.graph());
            options = options
                .with_decomposition(decomposition.with_context(|| path.display().to_string())?);
        }
        Ok(options)
    }
}

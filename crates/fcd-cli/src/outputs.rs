//! What `--json`, `--output`, `--districts-output` and `--plot` ask for.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PathBufValueParser, TypedValueParser};
use fcd_api::{Answer, ErrorKind, Output};

use crate::{Exit, terminal};

#[derive(clap::Args)]
pub(crate) struct PlanFiles {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the plan (.csv, .geojson, .gpkg) or the result (.json, .msgpack); may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = named(Output::plan))]
    output: Vec<Output>,
    /// Write one polygon per district, with its measures (.geojson, .gpkg); may be repeated
    #[arg(long, value_name = "FILE", value_parser = named(Output::districts))]
    districts_output: Vec<Output>,
    /// Draw the plan (.svg, .html); may be repeated
    #[arg(long, value_name = "FILE", value_parser = named(Output::plot))]
    plot: Vec<Output>,
}

pub(crate) fn named(
    output: fn(&std::path::Path) -> Result<Output, &'static str>,
) -> impl TypedValueParser<Value = Output> {
    PathBufValueParser::new().try_map(move |path: PathBuf| output(&path))
}

impl PlanFiles {
    pub(crate) fn outputs(self) -> Outputs {
        Outputs::new(self.json, [self.output, self.districts_output, self.plot].concat())
    }
}

pub(crate) struct Outputs {
    pub(crate) json: bool,
    pub(crate) files: Vec<Output>,
}

impl Outputs {
    /// A file `-` asks for JSON on standard output.
    pub(crate) fn new(json: bool, files: impl IntoIterator<Item = Output>) -> Outputs {
        let (piped, files): (Vec<_>, _) =
            files.into_iter().partition(|file| terminal::is_standard(&file.path));
        Outputs { json: json || !piped.is_empty(), files }
    }

    /// Writes the files, and prints the answer or its summary. Each is tried even if another fails,
    /// so that the plan is not lost.
    pub(crate) fn deliver(&self, answer: &Answer) -> Result<Exit> {
        let write = |file| match answer.write(file, false) {
            Err(error) if error.kind() == ErrorKind::NoPlan => {
                terminal::warn([format!(
                    "there is no plan, so {} was not written",
                    file.path.display()
                )]);
                Ok(())
            }
            written => Ok(written?),
        };
        let mut attempts: Vec<Result<()>> = self.files.iter().map(write).collect();
        attempts.push(if self.json {
            terminal::print_json(answer)
        } else {
            terminal::print(answer.summary())
        });
        attempts.into_iter().collect::<Result<()>>()?;
        Ok(answer.outcome().into())
    }
}

//! The files that `--output`, `--districts-output` and `--plot` ask for.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use fcd_core::{Instance, Outcome};
pub(crate) use fcd_io::FileKind as Kind;
use fcd_io::{Assignment, Dataset, Record};
use serde::Serialize;

use crate::args::InputArgs;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct PlanFiles {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the plan (.csv, .geojson, .gpkg) or the result (.json, .msgpack); may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = Destination::output)]
    output: Vec<Destination>,
    /// Write one polygon per district, with its measures (.geojson, .gpkg); may be repeated
    #[arg(long, value_name = "FILE", value_parser = Destination::districts)]
    districts_output: Vec<Destination>,
    /// Draw the plan (.svg, .html); may be repeated
    #[arg(long, value_name = "FILE", value_parser = Destination::plot)]
    plot: Vec<Destination>,
}

#[derive(Clone)]
pub(crate) struct Destination {
    pub(crate) path: PathBuf,
    pub(crate) kind: Kind,
}

impl Destination {
    fn output(name: &str) -> Result<Destination, &'static str> {
        Kind::of_output(name.as_ref()).map(|kind| Destination { path: name.into(), kind })
    }

    fn districts(name: &str) -> Result<Destination, &'static str> {
        Kind::of_districts(name.as_ref()).map(|kind| Destination { path: name.into(), kind })
    }

    pub(crate) fn plot(name: &str) -> Result<Destination, &'static str> {
        Kind::of_plot(name.as_ref()).map(|kind| Destination { path: name.into(), kind })
    }

    pub(crate) fn write_text(&self, text: &str) -> Result<()> {
        terminal::write_to(&self.path, |out| out.write_all(text.as_bytes()))
    }

    pub(crate) fn skip(&self) {
        terminal::warn([format!("there is no plan, so {} was not written", self.path.display())]);
    }
}

impl PlanFiles {
    fn files(&self) -> impl Iterator<Item = &Destination> {
        let files = self.output.iter().chain(&self.districts_output).chain(&self.plot);
        files.filter(|file| !terminal::is_standard(&file.path))
    }

    /// Finds what would go wrong before the search and not after it. No file may replace one of
    /// the `plans` that are read.
    pub(crate) fn check(
        &self,
        input: &InputArgs,
        dataset: &Dataset,
        plans: &[&Path],
    ) -> Result<()> {
        for file in self.files() {
            input.check_destination(&file.path)?;
            terminal::check_destination(&file.path, plans.iter().copied())?;
            let path = file.path.display();
            if let Err(lack) = dataset.check_can_write(file.kind) {
                bail!("{path}: {lack}");
            }
            if self.files().any(|other| other.path == file.path && other.kind != file.kind) {
                bail!("{path}: --output and --districts-output name the same file");
            }
            if file.kind == Kind::Csv {
                terminal::warn(dataset.row_number_warning());
            }
        }
        Ok(())
    }

    /// The first file that holds or shows a plan, and not a result.
    pub(crate) fn first_of_one_plan(&self) -> Option<&Path> {
        self.files().find(|file| file.kind != Kind::Result).map(|file| file.path.as_path())
    }

    /// [Delivers](Self::deliver) the result of a run, after the warnings that measuring it has left.
    pub(crate) fn deliver_run(
        &self,
        record: &Record,
        summary: impl FnOnce() -> String,
        dataset: &mut Dataset,
        instance: &Instance,
        outcome: &Outcome,
    ) -> Result<()> {
        terminal::warn(dataset.take_notices());
        let plan = outcome.plan().map(|plan| Assignment::named(instance, plan));
        self.deliver(
            record,
            summary,
            &Found { dataset, instance, plan: plan.as_ref(), outcome: Some(record) },
        )
    }

    /// Prints the result or its summary and writes the files. Each is tried even if another fails,
    /// so that the plan is not lost.
    pub(crate) fn deliver(
        &self,
        result: &impl Serialize,
        summary: impl FnOnce() -> String,
        found: &Found<'_>,
    ) -> Result<()> {
        let mut attempts: Vec<_> = self.files().map(|file| found.write(file, result)).collect();
        let as_json = self.json || self.output.iter().any(|file| terminal::is_standard(&file.path));
        attempts.push(if as_json {
            terminal::print_json(result)
        } else {
            terminal::print(summary())
        });
        attempts.into_iter().collect()
    }
}

/// A plan, if there is one, with all that it takes to draw it.
pub(crate) struct Found<'a> {
    pub(crate) dataset: &'a Dataset,
    pub(crate) instance: &'a Instance,
    pub(crate) plan: Option<&'a Assignment>,
    /// Of the run that found the plan, unless it was only checked.
    pub(crate) outcome: Option<&'a Record>,
}

impl Found<'_> {
    fn write(&self, file: &Destination, result: &impl Serialize) -> Result<()> {
        if file.kind == Kind::Result {
            return terminal::save(&file.path, result);
        }
        let units = self.instance.graph().vertex_count();
        let Some(plan) = self.plan.filter(|plan| plan.districts().len() == units) else {
            file.skip();
            return Ok(());
        };
        terminal::write_to(&file.path, |out| {
            self.dataset.write_plan(file.kind, self.instance, plan, self.outcome, out)
        })
    }
}

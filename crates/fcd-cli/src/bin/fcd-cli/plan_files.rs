//! The files that `--output` and `--plot` ask for.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use fcd_core::Instance;
use fcd_io::{Assignment, Dataset, Encoding};
use serde::Serialize;

use crate::args::InputArgs;
use crate::terminal;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Result,
    Csv,
}

pub(crate) struct PlanFiles<'a>(Vec<(&'a Path, Kind)>);

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

impl<'a> PlanFiles<'a> {
    /// Checks the names, so that a slip shows before the search and not after it.
    pub(crate) fn new(
        outputs: &'a [PathBuf],
        _plots: &'a [PathBuf],
        input: &InputArgs,
    ) -> Result<PlanFiles<'a>> {
        let mut files = Vec::new();
        for path in outputs.iter().filter(|path| !terminal::is_standard(path)) {
            let kind = if has_extension(path, "csv") {
                Kind::Csv
            } else if Encoding::of(path).is_some() {
                Kind::Result
            } else {
                bail!("{}: --output takes .csv, .geojson, .json or .msgpack", path.display());
            };
            files.push((path.as_path(), kind));
        }
        files.iter().try_for_each(|(path, _)| input.check_destination(path))?;
        Ok(PlanFiles(files))
    }

    pub(crate) fn check_drawable(&self, _dataset: &Dataset) -> Result<()> {
        Ok(())
    }

    /// Writes every file that it can, and returns the first failure.
    pub(crate) fn write(
        &self,
        result: &impl Serialize,
        _dataset: &Dataset,
        instance: &Instance,
        plan: Option<&Assignment>,
        _lower_bound: Option<u64>,
    ) -> Result<()> {
        let write = |&(path, kind): &(&Path, Kind)| match (kind, plan) {
            (Kind::Result, _) => terminal::save(path, result),
            (_, None) => {
                terminal::warn([format!(
                    "there is no plan, so {} was not written",
                    path.display()
                )]);
                Ok(())
            }
            (Kind::Csv, Some(plan)) => {
                terminal::write_to(path, |out| plan.write_csv(instance.graph(), out))
            }
        };
        let results: Vec<_> = self.0.iter().map(write).collect();
        results.into_iter().collect()
    }
}

//! An answer as files.

use std::path::Path;

use fcd_io::{Encoding, FileKind};

use super::{Answer, Body};
use crate::Output;
use crate::error::{Error, ErrorKind, Result};
use crate::files::{check_replacement, numbered_plan, numbered_plans, remove};

impl Answer {
    /// Writes a file, whole or not at all, in the format that its name ends in: the plan (`.csv`,
    /// `.geojson`, `.gpkg`), the result (`.json`, `.msgpack`) or a picture (`.svg`, `.html`). It
    /// refuses to replace a file that the job has read and, without the option `force`, one that
    /// fcd could not have written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.write(&Output::any(path).map_err(|why| about(path, why))?, false)
    }

    /// Writes one polygon for each district with its measures (`.geojson`, `.gpkg`).
    pub fn save_districts(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.write(&Output::districts(path).map_err(|why| about(path, why))?, false)
    }

    /// `force` stands in for the option of that name.
    pub fn write(&self, output: &Output, force: bool) -> Result<()> {
        let Output { path, kind } = output;
        let is_run = matches!(self.kept.body, Body::Run(..));
        self.input.check_output(output, &self.kept.plan_files, is_run)?;
        self.check_can_write(*kind).map_err(|(kind, why)| about(path, why).of_kind(kind))?;
        if self.input.is_start(path) && self.judged().is_none() {
            return Err(
                about(path, "there is no plan to replace this one").of_kind(ErrorKind::NoPlan)
            );
        }
        check_replacement(path, *kind, force || self.input.options.sources.force)?;
        if *kind == FileKind::Csv
            && let Some(warning) = self.input.dataset.row_number_warning()
        {
            self.input.front.warn(&self.input.front.spelling().message(&warning));
        }
        let written = fcd_io::write_atomically(path, |out| match Encoding::of(path) {
            Some(encoding) if is_record(*kind) => encoding.write(self, out),
            _ => self.draw(*kind, out),
        });
        written.map_err(|error| Error::from(error).of_kind(ErrorKind::Write))?;
        kind.journals(path).iter().try_for_each(|journal| remove(journal))
    }

    /// Writes each plan of a frontier or a range into a [prepared](crate::Map::prepare_folder) folder.
    pub fn save_plans(&self, folder: &Path) -> Result<()> {
        let plans = self.parts();
        if !plans.is_empty() && self.input.options.sources.force {
            numbered_plans(folder).iter().try_for_each(|old| remove(old))?;
        }
        (1..).zip(plans).try_for_each(|(number, plan)| plan.save(numbered_plan(folder, number)))
    }

    /// The picture, if there is anything to draw.
    pub fn svg(&self) -> Option<String> {
        self.check_can_write(FileKind::Svg).ok()?;
        let mut bytes = Vec::new();
        self.draw(FileKind::Svg, &mut bytes).ok()?;
        String::from_utf8(bytes).ok()
    }

    fn check_can_write(&self, kind: FileKind) -> Result<(), (ErrorKind, &'static str)> {
        let no_plan = Err((ErrorKind::NoPlan, "there is no plan to put in it"));
        let is_picture = matches!(kind, FileKind::Svg | FileKind::Html);
        let units = self.input.dataset.graph().vertex_count();
        match &self.kept.body {
            _ if is_record(kind) => Ok(()),
            Body::Run(_, record) if record.assignment.is_none() => no_plan,
            Body::Checked(checked) if checked.labels.len() != units => {
                Err((ErrorKind::NoPlan, "the plan does not have one entry for each unit"))
            }
            Body::Compared(all) if all.iter().any(|it| it.labels.len() != units) => {
                Err((ErrorKind::NoPlan, "a plan does not have one entry for each unit"))
            }
            Body::Compared(_) if kind == FileKind::Html => Ok(()),
            Body::Frontier(_, record) if record.plans.is_empty() => no_plan,
            Body::Range(_, record) if !record.has_plans() => no_plan,
            Body::Sampled(sampled) if sampled.record.samples == 0 => no_plan,
            Body::Run(..) | Body::Checked(_) => Ok(()),
            Body::Frontier(..) | Body::Range(..) | Body::Sampled(_) if is_picture => Ok(()),
            Body::Sampled(_) => {
                Err((ErrorKind::Input, "a sample writes its plans as it runs, to its `output`"))
            }
            Body::Inspected(_) if kind == FileKind::Svg => Ok(()),
            Body::Frontier(..) | Body::Range(..) | Body::Compared(_) => {
                Err((ErrorKind::Input, "this holds one plan; save one of the plans"))
            }
            Body::Inspected(_) => Err((ErrorKind::Input, "the name must end in .svg")),
            Body::Certified(_) | Body::Counted(_) | Body::Converted(_) => {
                Err((ErrorKind::Input, "the name must end in .json or .msgpack"))
            }
        }
    }
}

fn is_record(kind: FileKind) -> bool {
    matches!(kind, FileKind::Result | FileKind::Instance)
}

fn about(path: &Path, why: &str) -> Error {
    Error::new(format_args!("{}: {why}", path.display()))
}

//! Files to write, and the guards against losing a file that is there.

use std::path::{Path, PathBuf};

use fcd_io::{FileKind, file_name};

use crate::error::{Error, ErrorKind, Result, fail};

/// A file's name, and what it is to hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// `-` is standard output.
    pub path: PathBuf,
    pub(crate) kind: FileKind,
}

impl Output {
    /// For a plan or a result. The error says which names would do.
    pub fn plan(path: &Path) -> Result<Output, &'static str> {
        Ok(Output { path: path.into(), kind: FileKind::of_output(path)? })
    }

    /// For a sample's plans, its measures or its result.
    pub fn sample(path: &Path) -> Result<Output, &'static str> {
        Ok(Output { path: path.into(), kind: FileKind::of_sample(path)? })
    }

    /// Whether a sample writes it while it runs.
    pub fn is_stream(&self) -> bool {
        matches!(self.kind, FileKind::JsonLines | FileKind::Csv)
    }

    /// For one polygon per district.
    pub fn districts(path: &Path) -> Result<Output, &'static str> {
        Ok(Output { path: path.into(), kind: FileKind::of_districts(path)? })
    }

    /// For a picture.
    pub fn plot(path: &Path) -> Result<Output, &'static str> {
        Ok(Output { path: path.into(), kind: FileKind::of_plot(path)? })
    }

    /// For a result or an instance.
    pub fn record(path: &Path) -> Result<Output, &'static str> {
        let output = Output::plan(path).ok().filter(|output| output.kind == FileKind::Result);
        output.ok_or("the name must end in .json or .msgpack")
    }

    /// For what `convert` makes.
    pub fn instance(path: &Path) -> Result<Output, &'static str> {
        Ok(Output { kind: FileKind::Instance, ..Output::record(path)? })
    }

    /// For whatever its name ends in.
    pub fn any(path: &Path) -> Result<Output, &'static str> {
        let endings = "the name must end in .csv, .geojson, .gpkg, .json, .msgpack, .svg or .html";
        Output::plan(path).or(Output::plot(path)).or(Err(endings))
    }
}

/// Refuses, before any time is spent, an output that cannot be written or that is also an input.
pub fn check_destination<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
        let cause = format!("{}: there is no folder {}", path.display(), folder.display());
        return Err(Error::new(cause).of_kind(ErrorKind::Write));
    }
    if path.is_dir() {
        let cause = format!("{}: this is a folder", path.display());
        return Err(Error::new(cause).of_kind(ErrorKind::Write));
    }
    if inputs.into_iter().any(|input| is_same_file(input, path)) {
        fail!("{}: this is also an input; choose another name", path.display());
    }
    Ok(())
}

/// Whether both names lead to one file that exists.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The name of a frontier's plan in a folder, counted from 1.
pub(crate) fn numbered_plan(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("plan-{number}.csv"))
}

/// Refuses to replace what fcd could not have written, unless that is `forced`.
pub fn check_replacement(path: &Path, kind: FileKind, forced: bool) -> Result<()> {
    if forced || path == "-" {
        return Ok(());
    }
    if let Some(journal) = kind.journals(path).first() {
        fail!(
            "{}: {} lies beside it, so a GIS has it open or has not saved its edits; close it there, or drop them with ⟦force⟧",
            path.display(),
            file_name(journal)
        );
    }
    if !kind.may_replace(path) {
        fail!(
            "{}: this file holds something that fcd did not write; choose another name, or replace it with ⟦force⟧",
            path.display()
        );
    }
    Ok(())
}

/// The files in a folder that have the name of a numbered plan.
pub(crate) fn numbered_plans(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_plan = |path: &PathBuf| {
        let number =
            path.file_stem().and_then(|stem| stem.to_str()?.strip_prefix("plan-")?.parse().ok());
        number.is_some_and(|number| numbered_plan(folder, number) == *path)
    };
    paths.filter(is_plan).collect()
}

pub(crate) fn remove(path: &Path) -> Result<()> {
    let failure = |error| Error::from(fcd_io::Error::from(error).in_file(path));
    std::fs::remove_file(path).map_err(|error| failure(error).of_kind(ErrorKind::Write))
}

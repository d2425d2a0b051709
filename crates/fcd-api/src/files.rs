//! Files to write, and the one guard against replacing a file that is read.

use std::path::{Path, PathBuf};

use fcd_io::FileKind;

use crate::error::{Result, fail};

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

    pub(crate) fn any(path: &Path) -> Result<Output, &'static str> {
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
        return Err(crate::Error::new(cause).of_kind(crate::ErrorKind::Write));
    }
    if path.is_dir() {
        let cause = format!("{}: this is a folder", path.display());
        return Err(crate::Error::new(cause).of_kind(crate::ErrorKind::Write));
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

/// Refuses a folder for a frontier's plans if an input has the name that one of them might get.
pub(crate) fn check_folder<'a>(
    folder: &Path,
    inputs: impl Iterator<Item = &'a Path>,
) -> Result<()> {
    for input in inputs {
        let real = input.canonicalize().unwrap_or_else(|_| input.into());
        let stem = real.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        if let Some(number) = stem.strip_prefix("plan-").and_then(|number| number.parse().ok())
            && folder.is_dir()
        {
            check_destination(&numbered_plan(folder, number), [input])?;
        }
    }
    Ok(())
}

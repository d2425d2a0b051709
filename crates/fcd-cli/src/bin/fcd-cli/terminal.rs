//! Standard output for results, standard error for everything else.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use fcd_io::{Encoding, printable};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// Writes a line to standard error. If that fails there is nobody to tell.
pub(crate) fn note(line: impl Display) {
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Writes a file atomically, or standard output for `-`, where a closed pipe is no error.
pub(crate) fn write_to(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    if !is_standard(path) {
        return Ok(fcd_io::write_atomically(path, write)?);
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if crate::is_closed_pipe(&error) => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}

/// Whether the path is `-`, for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub(crate) fn print(text: impl Display) -> Result<()> {
    write_to(Path::new("-"), |out| write!(out, "{text}"))
}

pub(crate) fn print_json(value: &impl Serialize) -> Result<()> {
    save(Path::new("-"), value)
}

/// Writes an instance or a result as JSON or MessagePack, by the path's extension.
pub(crate) fn save(path: &Path, value: &impl Serialize) -> Result<()> {
    let encoding = encoding_of(path)?;
    write_to(path, |out| encoding.write(value, out))
}

pub(crate) fn encoding_of(path: &Path) -> Result<Encoding> {
    Encoding::of(path)
        .with_context(|| format!("{}: the name must end in .json or .msgpack", path.display()))
}

/// Refuses, before any time is spent, an output that cannot be written or that is also an input.
pub(crate) fn check_destination<'a>(
    path: &Path,
    mut inputs: impl Iterator<Item = &'a Path>,
) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
        bail!("{}: there is no folder {}", path.display(), folder.display());
    }
    if path.is_dir() {
        bail!("{}: this is a folder", path.display());
    }
    let Ok(real) = path.canonicalize() else { return Ok(()) };
    if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        bail!("{}: this is also an input; choose another name", path.display());
    }
    Ok(())
}

/// Lines up rows in columns. Those in `left` are flush left, and the others flush right.
pub(crate) fn table(rows: &[Vec<String>], left: &[usize]) -> String {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = printable(cell).width().max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let cell = printable(cell);
            let padding = " ".repeat(widths[column] - cell.width());
            if left.contains(&column) { format!("{cell}{padding}") } else { padding + &cell }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

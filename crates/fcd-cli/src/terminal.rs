//! Standard output for results, standard error for everything else.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use fcd_io::Encoding;
use serde::Serialize;

/// Writes a line to standard error. If that fails there is nobody to tell.
pub(crate) fn note(line: impl Display) {
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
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

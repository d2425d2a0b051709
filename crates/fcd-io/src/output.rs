//! Writes files whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::Serialize;

use crate::Error;

/// The two encodings of instances and results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// One line of JSON.
    Json,
    /// One MessagePack map.
    MessagePack,
}

impl Encoding {
    /// The encoding that a path's extension asks for. `-` is JSON.
    pub fn of(path: impl AsRef<Path>) -> Option<Encoding> {
        match extension(path.as_ref()).as_str() {
            "json" | "jsonl" | "ndjson" => Some(Encoding::Json),
            "msgpack" | "mpk" => Some(Encoding::MessagePack),
            _ => (path.as_ref() == Path::new("-")).then_some(Encoding::Json),
        }
    }

    /// Writes an instance, a [`Record`](crate::Record) or any other value.
    pub fn write(self, value: &impl Serialize, mut out: impl Write) -> io::Result<()> {
        match self {
            Encoding::Json => {
                serde_json::to_writer(&mut out, value)?;
                out.write_all(b"\n")
            }
            // Encoding first keeps the kind of an I/O error, such as a closed pipe.
            Encoding::MessagePack => {
                out.write_all(&rmp_serde::to_vec_named(value).map_err(io::Error::other)?)
            }
        }
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Writes a file under a temporary name and then renames it, so that a failure or a kill leaves
/// what was there before. A device or a named pipe is written in place.
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = path.as_ref();
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out)?;
        out.flush()
    };
    let replace = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fill(&File::create(path)?);
        }
        // Renaming onto a link would replace the link and not its target.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        let file = tempfile::Builder::new()
            .prefix(".fcd-")
            .make_in(folder, |name| File::create_new(name))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        fill(file.as_file())?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(|error| cannot_write(path, error))
}

pub(crate) fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::new(format_args!("cannot write: {}", Error::from(error))).in_file(path)
}

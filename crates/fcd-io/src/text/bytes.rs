//! The bytes of a file, within the limit on its size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::Result;
use crate::limits::{MAX_BYTES, check_bytes};

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        if path == Path::new("-") {
            return read_within_limit(io::stdin().lock(), 0);
        }
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        check_bytes(length)?;
        read_within_limit(file, length as usize)
    };
    read().map_err(|error| error.in_file(path))
}

pub(crate) fn read_within_limit(source: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    check_bytes(bytes.len() as u64)?;
    Ok(bytes)
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

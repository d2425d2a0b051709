//! The bytes of a file, within the limit on its size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::Result;
use crate::limits::{check_bytes, out_of_memory};
use fcd_geo::Watch;

const MEBIBYTE: usize = 1 << 20;

pub(crate) fn read_bytes(path: &Path, watch: &Watch) -> Result<Vec<u8>> {
    let read = || {
        if path == Path::new("-") {
            return read_within_limit(io::stdin().lock(), 0, watch);
        }
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        check_bytes(length)?;
        read_within_limit(file, length as usize, watch)
    };
    read().map_err(|error| error.in_file(path))
}

pub(crate) fn read_within_limit(
    mut source: impl Read,
    expected: usize,
    watch: &Watch,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected + 1).map_err(|_| out_of_memory())?;
    loop {
        let length = match source.by_ref().take(MEBIBYTE as u64).read_to_end(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(out_of_memory()),
            other => other?,
        };
        check_bytes(bytes.len() as u64)?;
        if length < MEBIBYTE {
            return Ok(bytes);
        }
        if bytes.len() > expected {
            // `read_to_end` aborts if it has to grow a buffer that is exactly full.
            bytes.try_reserve(MEBIBYTE + 1).map_err(|_| out_of_memory())?;
        }
        watch.report("MiB read", bytes.len() / MEBIBYTE)?;
    }
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

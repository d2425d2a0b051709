//! From a path to bytes, and from bytes to text.

mod bytes;
mod charset;
mod decode;
mod lines;

use std::path::Path;

pub use bytes::extension;
pub(crate) use bytes::{read_bytes, read_within_limit};
pub(crate) use charset::Charset;
pub(crate) use decode::{NOT_DECODED, decode, require_decoded};
pub(crate) use lines::LineCounter;

use crate::error::Error;
use fcd_geo::Watch;

/// Reads a text file, or standard input for `-`, in UTF-8 or as its byte-order mark says. Lines end in
/// `\n` in the result.
pub fn read_text(path: impl AsRef<Path>) -> Result<String, Error> {
    let path = path.as_ref();
    let bytes = read_bytes(path, &Watch::default())?;
    let text = decode(&bytes, None);
    Ok(require_decoded(&text).map_err(|error| error.in_file(path))?.replace("\r\n", "\n"))
}

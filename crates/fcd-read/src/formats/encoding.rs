//! JSON or MessagePack.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use crate::text::extension;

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

    /// Writes an instance, a result or any other value.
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

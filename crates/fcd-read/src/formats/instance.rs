//! Our own instance format. Its fields are defined in `fcd-core`.

use fcd_core::Draft;
use serde::de::DeserializeOwned;

use super::faults;
use crate::error::{Result, fail};
use crate::limits::{MAX_DEPTH, check_vertices};
use crate::table::Cell;
use crate::table::ids::{IdIndex, cell_of};
use crate::words::quoted;

/// Whether the bytes start as a MessagePack map does. Hardly any text starts so.
pub(crate) fn is_message_pack(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0x80]
            | [0x81..=0x8F, 0xA0..=0xBF | 0xD9, ..]
            | [0xDE | 0xDF, 0, ..]
            | [0xDF, 0xFF | 0x7F, ..]
    )
}

pub(crate) fn from_json(text: &str) -> Result<Draft> {
    if text.trim_start().starts_with('[') {
        fail!("this is a JSON list; an instance is an object, and `batch` takes one on each line");
    }
    validated(serde_json::from_str(text).map_err(|error| {
        let cause = faults::from_json(error);
        match cause.line().filter(|_| cause.to_string().ends_with("trailing characters")) {
            Some(line) => crate::Error::new(
                "more follows the first JSON value; `batch` takes many instances, one on each line",
            )
            .on_line(line),
            None => cause,
        }
    })?)
}

pub(crate) fn from_message_pack(bytes: &[u8]) -> Result<Draft> {
    let (draft, length) = unpack(bytes)?;
    if length < bytes.len() {
        fail!("more follows the first MessagePack value; `batch` takes a file of many instances");
    }
    validated(draft)
}

/// The first MessagePack value, and its length in bytes.
pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, usize)> {
    let mut rest = bytes;
    let mut input = rmp_serde::Deserializer::new(&mut rest);
    input.set_max_depth(MAX_DEPTH);
    let value = T::deserialize(&mut input).map_err(faults::from_message_pack)?;
    Ok((value, bytes.len() - rest.len()))
}

fn validated(draft: Draft) -> Result<Draft> {
    let graph = &draft.graph;
    check_vertices(graph.vertex_count())?;
    let given = (0..graph.vertex_count()).map(|v| graph.given_id(v).map_or(Cell::Missing, cell_of));
    if let Some((first, second)) = IdIndex::new(given).repeat {
        fail!("vertices {first} and {second} both have the id {}", quoted(graph.id(first)));
    }
    Ok(draft)
}

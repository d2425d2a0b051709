//! One module for each file format, and the detection of which one a file has.

pub(crate) mod delimited;
pub(crate) mod instance;
mod json;
mod networkx;

use std::path::Path;

use encoding_rs::Encoding;
use fcd_core::Draft;

use crate::error::{Result, fail};
use crate::layer::Layer;
use crate::text::decode;

pub(crate) enum Content {
    Instance(Draft),
    Layer(Layer),
}

/// Reads a file by what it holds.
pub(crate) fn parse(
    _path: &Path,
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    notices: &mut Vec<String>,
) -> Result<Content> {
    if instance::is_message_pack(bytes) {
        return instance::from_message_pack(bytes).map(Content::Instance);
    }
    let text = decode(bytes, encoding, notices)?;
    if !text.trim_start().starts_with('{') {
        fail!("the file is not JSON or MessagePack");
    }
    let text = json::quote_non_finite(&text);
    Ok(match json::kind(&text) {
        json::Kind::NetworkX => Content::Layer(networkx::parse(&text, notices)?),
        _ => Content::Instance(instance::from_json(&text)?),
    })
}

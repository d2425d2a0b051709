//! One module for each file format, and the detection of which one a file has.

pub(crate) mod archive;
mod dbf;
pub(crate) mod delimited;
mod dimacs;
mod edge_list;
pub(crate) mod encoding;
pub(crate) mod faults;
mod gal;
mod geojson;
mod gml;
mod graphml;
pub(crate) mod instance;
mod json;
pub(crate) mod layer;
mod networkx;
mod shp;
pub(crate) mod stream;

use std::path::Path;
use std::str::SplitWhitespace;

use encoding_rs::Encoding;
use fcd_core::Draft;

use crate::error::{Result, fail};
use crate::formats::layer::{Layer, NamedEdges};
use crate::table::Cell;
use crate::text::decode;
use crate::text::extension;

pub(crate) enum Content {
    Instance(Draft),
    Layer(Box<Layer>),
}

impl From<Layer> for Content {
    fn from(layer: Layer) -> Content {
        Content::Layer(Box::new(layer))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum TextFormat {
    Json,
    GraphMl,
    Gml,
    Dimacs,
    Gal,
    Delimited,
}

/// Reads a file by what it holds.
pub(crate) fn parse(
    path: &Path,
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    notices: &mut Vec<String>,
) -> Result<Content> {
    match bytes {
        _ if bytes.starts_with(&shp::MAGIC) || extension(path) == "shp" => {
            let sibling = |extension: &str| archive::sibling(path, extension);
            shp::parse(bytes, sibling, encoding, notices).map(Content::from)
        }
        [b'P', b'K', 3 | 5, 4 | 6, ..] => archive::parse_zip(bytes, encoding, notices),
        [0x1F, 0x8B, ..] => {
            fail!("the file is compressed with gzip; unpack it, or pipe it in as -")
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => fail!("this is a spreadsheet; save the sheet as CSV"),
        _ if bytes.starts_with(b"SQLite format") => {
            fail!("this is a GeoPackage; save the layer as GeoJSON or as a shapefile")
        }
        _ if instance::is_message_pack(bytes) => {
            instance::from_message_pack(bytes).map(Content::Instance)
        }
        _ => parse_text(path, bytes, encoding, notices),
    }
}

/// The content decides, and the extension only where the content is unclear.
fn detect(path: &Path, text: &str) -> Result<TextFormat> {
    if text.bytes().take(4096).any(|byte| byte == 0) {
        fail!("the file is not text, and is in no format that can be read");
    }
    Ok(match (text.trim_start().bytes().next(), extension(path).as_str()) {
        (None, _) => fail!("the file is empty"),
        (_, "csv" | "tsv") if !text.starts_with("{\"") => TextFormat::Delimited,
        (Some(b'{' | b'['), _) => TextFormat::Json,
        (Some(b'<'), _) => TextFormat::GraphMl,
        _ if gml::is_gml(text) => TextFormat::Gml,
        _ if dimacs::is_dimacs(text) => TextFormat::Dimacs,
        (_, "json" | "jsonl" | "geojson") => TextFormat::Json,
        (_, "graphml" | "xml") => TextFormat::GraphMl,
        (_, "gml") => TextFormat::Gml,
        (_, "gr" | "col" | "clq" | "dimacs") => TextFormat::Dimacs,
        (_, "gal") => TextFormat::Gal,
        _ if gal::is_gal(text) => TextFormat::Gal,
        _ => TextFormat::Delimited,
    })
}

fn parse_text(
    path: &Path,
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    notices: &mut Vec<String>,
) -> Result<Content> {
    let text = decode(bytes, encoding, notices)?;
    parse_as(detect(path, &text)?, &text, notices)
}

fn parse_as(format: TextFormat, text: &str, notices: &mut Vec<String>) -> Result<Content> {
    let layer = match format {
        TextFormat::Json => return parse_json(text, notices),
        TextFormat::GraphMl => graphml::parse(text, notices)?,
        TextFormat::Gml => gml::parse(text, notices)?,
        TextFormat::Dimacs => dimacs::parse(text, notices)?,
        TextFormat::Gal => gal::parse(text, notices)?,
        TextFormat::Delimited => {
            let table = delimited::table(text, notices)?;
            let names = table.columns.iter().map(|column| column.name.as_str());
            if edge_list::end_columns(names) == Some([0, 1]) {
                edge_list::into_layer(
                    &edge_list::parse(text, |_| false, &mut Vec::new())?,
                    notices,
                )?
            } else {
                Layer { table, ..Layer::default() }
            }
        }
    };
    Ok(layer.into())
}

pub(crate) fn parse_json(text: &str, notices: &mut Vec<String>) -> Result<Content> {
    let text = json::quote_non_finite(text);
    match json::kind(&text) {
        json::Kind::Instance => instance::from_json(&text).map(Content::Instance),
        json::Kind::NetworkX => networkx::parse(&text, notices).map(Content::from),
        json::Kind::GeoJson => geojson::parse(&text).map(Content::from),
        json::Kind::TopoJson => fail!("this is TopoJSON; save it as GeoJSON"),
    }
}

/// The edges of a list of pairs, or of a graph in any text format.
pub(crate) fn parse_edges(
    path: &Path,
    text: &str,
    is_id: impl Fn(Cell<'_>) -> bool,
    notices: &mut Vec<String>,
) -> Result<NamedEdges> {
    let format = detect(path, text)?;
    if format == TextFormat::Delimited {
        return edge_list::parse(text, is_id, notices);
    }
    if let Content::Layer(layer) = parse_as(format, text, notices)?
        && let Some(numbered) = &layer.edges
    {
        let (ids, mut edges) = (&layer.table.columns[0], NamedEdges::default());
        numbered.iter().for_each(|&(u, v)| edges.push(ids.get(u as usize), ids.get(v as usize), 0));
        edges.lines.clear();
        return Ok(edges);
    }
    fail!("the file is not a list of edges")
}

/// The words of each line that has any, with its number.
fn word_lines(text: &str) -> impl Iterator<Item = (usize, SplitWhitespace<'_>)> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().is_empty());
    lines.map(|(number, line)| (number, line.split_whitespace()))
}

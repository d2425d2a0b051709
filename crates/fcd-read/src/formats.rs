//! One module for each file format, and the detection of which one a file has.

pub(crate) mod archive;
mod dbf;
pub(crate) mod delimited;
mod dimacs;
pub(crate) mod edge_list;
pub(crate) mod encoding;
pub(crate) mod faults;
mod gal;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod gml;
mod graphml;
pub(crate) mod instance;
pub(crate) mod json;
pub(crate) mod layer;
mod matrix;
mod neighbor_lists;
mod networkx;
mod records;
pub(crate) mod settings;
mod shp;
pub(crate) mod stream;
mod topojson;
pub(crate) mod wkb;
mod words;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::borrow::Cow;
use std::path::Path;

use fcd_core::Draft;
use serde::de::IgnoredAny;

use self::archive::Source;
use self::delimited::{Grid, IsId};
use self::layer::Layer;
use self::settings::Settings;
use crate::error::{Result, fail};
use crate::notes::Notes;
use crate::table::totals;
use crate::text::{decode, extension, require_decoded};

const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";
/// Of `.xls` files, and of encrypted workbooks.
const OLD_EXCEL_MAGIC: [u8; 4] = [0xD0, 0xCF, 0x11, 0xE0];

/// A file, read as far as is possible without knowing its role.
pub(crate) enum Document<'a> {
    Layer(Box<Layer>),
    /// Units, edges or a plan, with or without a header.
    Grid(Grid<'a>),
    Json(Cow<'a, str>),
    MessagePack(&'a [u8]),
}

/// A file read as units.
pub(crate) enum Content {
    Instance(Box<Draft>),
    Layer(Box<Layer>),
}

impl From<Draft> for Content {
    fn from(draft: Draft) -> Content {
        Content::Instance(Box::new(draft))
    }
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

impl Source<'_> {
    /// Reads a file by what it holds.
    pub(crate) fn document<'a>(
        &'a self,
        settings: Settings<'a>,
        notices: &mut Notes,
    ) -> Result<Document<'a>> {
        let bytes = &*self.bytes;
        let extension = extension(&self.name);
        let layer = if bytes.starts_with(&shp::MAGIC) || extension == "shp" {
            shp::parse(self, settings)?
        } else if bytes.starts_with(SQLITE_MAGIC) {
            #[cfg(not(feature = "geopackage"))]
            fail!("GeoPackages need the feature `geopackage` of fcd-io");
            #[cfg(feature = "geopackage")]
            geopackage::parse(self, settings, notices)?
        } else if archive::is_zip(bytes) {
            #[cfg(not(feature = "xlsx"))]
            fail!("workbooks need the feature `xlsx` of fcd-io");
            #[cfg(feature = "xlsx")]
            return xlsx::parse(bytes, settings, notices).map(Document::Grid);
        } else if bytes.starts_with(&OLD_EXCEL_MAGIC) {
            fail!("this is an old or encrypted Excel file; save it as .xlsx or CSV");
        } else if extension == "dbf" {
            Layer { table: dbf::parse(bytes, self, settings)?.0, ..Layer::default() }
        } else if is_message_pack(bytes, &extension, settings) {
            return Ok(Document::MessagePack(bytes));
        } else {
            let text = decode(bytes, settings.encoding);
            let watch = settings.watch;
            match detect(&self.name, &text)? {
                TextFormat::Json => return Ok(Document::Json(text)),
                TextFormat::Delimited => return Ok(Document::Grid(Grid::of_text(text, watch))),
                TextFormat::GraphMl => graphml::parse(&text, watch, notices)?,
                TextFormat::Gml => gml::parse(&text, watch, notices)?,
                TextFormat::Dimacs => dimacs::parse(&text, notices)?,
                TextFormat::Gal => gal::parse(&text, notices)?,
            }
        };
        Ok(Document::Layer(Box::new(layer)))
    }
}

impl Document<'_> {
    pub(crate) fn content(self, settings: Settings<'_>, notices: &mut Notes) -> Result<Content> {
        match self {
            Document::Layer(layer) => Ok(Content::Layer(layer)),
            Document::Json(text) => parse_json(&text, settings, notices),
            Document::MessagePack(bytes) => instance::from_message_pack(bytes).map(Content::from),
            Document::Grid(grid) => {
                let table = grid.table(&|_| false, notices)?;
                if edge_list::is_header(table.columns.iter().map(|column| column.name.as_str())) {
                    return edge_list::parse_graph(&grid, settings, notices).map(Content::from);
                }
                Ok(Layer {
                    table: totals::without(table, settings.mark, notices)?,
                    ..Layer::default()
                }
                .into())
            }
        }
    }

    /// The columns and edges of a file that is not the input.
    pub(crate) fn layer(
        self,
        is_id: IsId<'_>,
        settings: Settings<'_>,
        notices: &mut Notes,
    ) -> Result<Layer> {
        if let Document::Grid(grid) = self {
            return Ok(Layer { table: grid.table(is_id, notices)?, ..Layer::default() });
        }
        match self.content(settings, notices)? {
            Content::Layer(layer) => Ok(*layer),
            Content::Instance(draft) => Layer::of_graph(&draft.graph),
        }
    }
}

/// Text in Shift JIS can start as MessagePack does.
fn is_message_pack(bytes: &[u8], extension: &str, settings: Settings<'_>) -> bool {
    let may_be_text = settings.encoding.is_some() || ["csv", "tsv", "txt"].contains(&extension);
    let is_whole =
        || instance::unpack::<IgnoredAny>(bytes).is_ok_and(|(_, length)| length == bytes.len());
    instance::is_message_pack(bytes) && (!may_be_text || is_whole())
}

/// Whether the bytes start a zip file, a workbook or a GeoPackage.
pub(crate) fn is_container(start: &[u8]) -> bool {
    archive::is_zip(start) || start.starts_with(SQLITE_MAGIC)
}

/// The content decides, and the extension only where the content is unclear.
fn detect(path: &Path, text: &str) -> Result<TextFormat> {
    if text.bytes().take(4096).any(|byte| byte == 0) {
        fail!(
            "the file is in no format that can be read; if it is text, save it as UTF-8 or give ⟦encoding⟧"
        );
    }
    Ok(match (text.trim_start().bytes().next(), extension(path).as_str()) {
        (None, _) => fail!("the file is empty"),
        (_, "csv" | "tsv") if !text.starts_with("{\"") => TextFormat::Delimited,
        (Some(b'{' | b'['), _) => TextFormat::Json,
        (Some(b'<'), _) => TextFormat::GraphMl,
        _ if gml::is_gml(text) => TextFormat::Gml,
        _ if dimacs::is_dimacs(text) => TextFormat::Dimacs,
        (_, "json" | "jsonl" | "geojson" | "topojson") => TextFormat::Json,
        (_, "graphml" | "xml") => TextFormat::GraphMl,
        (_, "gml") => TextFormat::Gml,
        (_, "gr" | "col" | "clq" | "dimacs") => TextFormat::Dimacs,
        (_, "gal") => TextFormat::Gal,
        _ if gal::is_gal(text) => TextFormat::Gal,
        _ => TextFormat::Delimited,
    })
}

fn parse_json(text: &str, settings: Settings<'_>, notices: &mut Notes) -> Result<Content> {
    let text = json::quote_non_finite(text);
    let watch = settings.watch;
    let layer = match json::kind(&text) {
        json::JsonKind::Instance => {
            return instance::from_json(require_decoded(&text)?).map(Content::from);
        }
        json::JsonKind::NetworkX => networkx::parse(&text, watch, notices)?,
        json::JsonKind::GeoJson => geojson::parse(&text, watch)?,
        json::JsonKind::Records => records::parse(&text)?,
        json::JsonKind::TopoJson => topojson::parse(&text, settings, notices)?,
        json::JsonKind::NeighborLists => neighbor_lists::parse(&text, watch, notices)?,
    };
    Ok(layer.into())
}

//! GeoPackage: an SQLite database with a table for each layer.

use std::io::Read;

use rusqlite::config::DbConfig;
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OptionalExtension};

use super::archive::Source;
use super::layer::Layer;
use super::settings::{Part, Purpose, Settings};
use super::wkb;
use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::{Cell, Column, Table};
use crate::words::quoted;
use fcd_geo::{Crs, Shapes};

/// What SQLite holds in one piece of memory: just under 2 GiB.
const MOST_BYTES: usize = 2_147_483_391;

pub(super) fn parse(
    source: &Source<'_>,
    settings: Settings<'_>,
    notices: &mut Notes,
) -> Result<Layer> {
    let log = source.sibling("gpkg-wal", settings.watch)?;
    if log.is_some_and(|log| !log.is_empty()) {
        fail!(
            "its latest changes are in a -wal file beside it; close the program that has it open"
        );
    }
    let database = open(&source.bytes)?;
    let parts = layers(&database, settings.purpose).map_err(unreadable)?;
    let name = settings.choose("layer", &parts, notices)?;
    let views =
        "SELECT count(*) FROM sqlite_master WHERE type = 'view' AND name = ? COLLATE NOCASE";
    if database.query_row(views, [name], |row| row.get(0)).map_err(unreadable)? {
        fail!("the layer {} is a view, which is not run; export it as a table", quoted(name));
    }
    let geometry = geometry_column(&database, name).map_err(unreadable)?;
    let mut fields = fields(&database, name).map_err(unreadable)?;
    fields.retain(|(field, _)| geometry.as_ref().is_none_or(|g| !g.0.eq_ignore_ascii_case(field)));
    for (field, _) in fields.extract_if(.., |(_, kind)| kind.starts_with("BLOB")) {
        notices.binary_column(quoted(field));
    }

    let mut table = Table::default();
    for (field, _) in &fields {
        table.add_column(Column::named(field))?;
    }
    let selected = fields.iter().map(|field| &field.0).chain(geometry.iter().map(|g| &g.0));
    let selected: Vec<String> = selected.map(|field| identifier(field)).collect();
    let query = format!("SELECT {} FROM {} NOT INDEXED", selected.join(", "), identifier(name));
    let mut query = database.prepare(&query).map_err(unreadable)?;
    let mut rows = query.query([]).map_err(unreadable)?;
    let mut shapes = Shapes::default();
    while let Some(row) = rows.next().map_err(unreadable)? {
        let number = table.rows + 1;
        let in_row = |error: Error| Error::new(format!("feature {number}: {}", error.cause()));
        for (column, (_, kind)) in fields.iter().enumerate() {
            table
                .set(column, cell(row.get_ref(column).map_err(unreadable)?, kind).map_err(in_row)?);
        }
        if let Ok(ValueRef::Blob(blob)) = row.get_ref(fields.len()) {
            without_header(blob).and_then(|bytes| wkb::add(&mut shapes, bytes)).map_err(in_row)?;
        }
        shapes.end_unit();
        table.end_row()?;
        crate::limits::check_row(settings.watch, number)?;
        // A damaged table can name its pages many times over.
        if number > source.bytes.len() {
            fail!("the layer announces more rows than the file can hold");
        }
    }
    let Some((_, system)) = geometry else { return Ok(Layer { table, ..Layer::default() }) };
    shapes.crs = crs(&database, system).map_err(unreadable)?;
    Ok(Layer { table, shapes: Some(shapes), ..Layer::default() })
}

fn open(bytes: &[u8]) -> Result<Connection> {
    // A database in memory cannot have a write-ahead log, which these bytes of the header ask for.
    const LOG_FLAGS: std::ops::Range<usize> = 18..20;
    if bytes.len() > MOST_BYTES {
        fail!("the GeoPackage is larger than the limit of 2 GiB; save the layer by itself");
    }
    let Some(rest) = bytes.get(LOG_FLAGS.end..) else { fail!("the GeoPackage has no header") };
    let patched = bytes[..LOG_FLAGS.start].chain(&[1, 1][..]).chain(rest);
    let connect = || {
        let mut database = Connection::open_in_memory()?;
        database.deserialize_read_exact(MAIN_DB, patched, bytes.len(), true)?;
        // A view is a program, and may never end.
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false)?;
        // So is a generated column, but no true value is longer than the file.
        database.set_limit(Limit::SQLITE_LIMIT_LENGTH, bytes.len() as i32)?;
        Ok(database)
    };
    connect().map_err(unreadable)
}

fn unreadable(cause: rusqlite::Error) -> Error {
    Error::new(format_args!("the GeoPackage cannot be read: {cause}"))
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn layers(database: &Connection, purpose: Purpose) -> rusqlite::Result<Vec<Part>> {
    // QGIS keeps its styles in a table of the file.
    let mut query = database.prepare(
        "SELECT table_name, data_type = 'features' FROM gpkg_contents
         WHERE data_type IN ('features', 'attributes', 'aspatial') AND table_name != 'layer_styles'",
    )?;
    let parts = query.query_map([], |row| {
        let is_map: bool = row.get(1)?;
        Ok(Part { name: row.get(0)?, rank: usize::from(is_map != (purpose == Purpose::Input)) })
    })?;
    parts.collect()
}

/// The name of the column, and the number of its coordinate system within the file.
fn geometry_column(database: &Connection, layer: &str) -> rusqlite::Result<Option<(String, i64)>> {
    if !database.table_exists(None, "gpkg_geometry_columns")? {
        return Ok(None);
    }
    let query = "SELECT column_name, srs_id FROM gpkg_geometry_columns
                 WHERE table_name = ? COLLATE NOCASE";
    database.query_row(query, [layer], |row| Ok((row.get(0)?, row.get(1)?))).optional()
}

/// Each column's name and declared type.
fn fields(database: &Connection, layer: &str) -> rusqlite::Result<Vec<(String, String)>> {
    // The shorter `table_info` lacks generated columns.
    let mut query = database
        .prepare("SELECT name, upper(type) FROM pragma_table_xinfo(?) WHERE hidden != 1")?;
    query.query_map([layer], |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
}

fn crs(database: &Connection, system: i64) -> rusqlite::Result<Option<Crs>> {
    let query = "SELECT organization || ':' || organization_coordsys_id, definition
                 FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    let found = database.query_row(query, [system], |row| Ok((row.get(0)?, row.get(1)?)));
    let Some((name, definition)): Option<(String, String)> = found.optional()? else {
        return Ok(None);
    };
    let code = Crs::parse(&name).and_then(|crs| crs.code);
    let text = Some(definition).filter(|text| text.contains('[') && !text.contains("[\"Undefined"));
    Ok((code.is_some() || text.is_some()).then_some(Crs { code, text }))
}

fn cell<'a>(value: ValueRef<'a>, kind: &str) -> Result<Cell<'a>> {
    Ok(match value {
        ValueRef::Null => Cell::Missing,
        ValueRef::Integer(0) if kind == "BOOLEAN" => Cell::Json("false"),
        ValueRef::Integer(1) if kind == "BOOLEAN" => Cell::Json("true"),
        ValueRef::Integer(number) => Cell::Int(number),
        ValueRef::Real(number) => Cell::Float(number),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
            Cell::Text(str::from_utf8(bytes).map_err(|_| Error::new("its text is not UTF-8"))?)
        }
    })
}

/// Before the WKB come `GP`, a version, flags, the system, and a bounding box that the flags size.
fn without_header(blob: &[u8]) -> Result<&[u8]> {
    const BOX_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
    let rest = match blob {
        [b'G', b'P', _, flags, _, _, _, _, rest @ ..] => {
            BOX_BYTES.get(usize::from(flags >> 1 & 0b111)).and_then(|&length| rest.get(length..))
        }
        _ => None,
    };
    rest.ok_or_else(|| Error::new("the geometry has no GeoPackage header"))
}

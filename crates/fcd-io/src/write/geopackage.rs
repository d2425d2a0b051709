//! GeoPackage 1.2 out: one layer of features, built in memory.

mod blob;
mod fields;

use std::io::{self, Write};
use std::path::Path;

use rusqlite::types::Value as Sql;
use rusqlite::{Connection, MAIN_DB, OpenFlags, params, params_from_iter};
use serde::Serialize;

use self::fields::Columns;
use super::districts::Fields;
use super::geojson::{Feature, Geometry};
use crate::Plot;
use fcd_geo::Surface;
use fcd_geo::{Bounds, Crs, is_lon_lat};

const WGS_84: i32 = 4326;
/// The standard's number for plain coordinates in no known system.
const UNDEFINED: i32 = -1;
/// For a system that has a definition and no code. GDAL numbers those from here too.
const CUSTOM: i32 = 100_000;

/// The tables that every GeoPackage has.
const SCHEMA: &str = "
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10200;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);";
/// The time of the last change is fixed, so that runs repeat exactly.
const CONTENTS: &str = "INSERT INTO gpkg_contents
    VALUES (?1, 'features', ?1, '', '1970-01-01T00:00:00.000Z', ?2, ?3, ?4, ?5, ?6)";

/// `layer` must be a plain name. The coordinate system is the plot's.
pub(super) fn write(
    mut out: impl Write,
    layer: &str,
    plot: &Plot<'_>,
    features: impl Iterator<Item = Feature<impl Serialize>>,
) -> io::Result<()> {
    let mut columns = Columns::default();
    let mut geometries = Vec::new();
    for feature in features {
        columns.add_row(Fields::of(&feature.properties)?);
        geometries.push(feature.geometry);
    }
    let mut database = build(layer, plot, &columns, &geometries).map_err(io::Error::other)?;
    out.write_all(&database.serialize(MAIN_DB).map_err(io::Error::other)?)
}

/// Whether the file, which starts with `head`, has one layer of ours that nobody has edited since.
pub(super) fn is_own(path: &Path, head: &[u8]) -> bool {
    const UNTOUCHED: &str = "SELECT count(*) = 1 AND table_name IN ('plan', 'districts')
        AND last_change = '1970-01-01T00:00:00.000Z'
        AND NOT EXISTS (SELECT 1 FROM sqlite_master WHERE type != 'index' AND name NOT IN
            (table_name, 'gpkg_spatial_ref_sys', 'gpkg_contents', 'gpkg_geometry_columns', 'sqlite_sequence'))
        FROM gpkg_contents";
    // We never write ahead to a log, and even reading such a database would leave files beside it.
    let has_no_log = head.get(18) == Some(&1);
    let query = || {
        let database = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        database.query_row(UNTOUCHED, [], |row| row.get(0))
    };
    has_no_log && query().unwrap_or(false)
}

fn build(
    layer: &str,
    plot: &Plot<'_>,
    columns: &Columns,
    geometries: &[Option<Geometry>],
) -> rusqlite::Result<Connection> {
    let mut database = Connection::open_in_memory()?;
    database.execute_batch(SCHEMA)?;
    let work = database.transaction()?;
    let bounds = Bounds::of(geometries.iter().flatten().flat_map(blob::points));
    add_system(&work, &Crs::with_code("EPSG", WGS_84 as u32))?;
    let system = match plot.crs() {
        Some(crs) => add_system(&work, crs)?,
        None if in_degrees(plot, &bounds) => WGS_84,
        None => UNDEFINED,
    };
    let corners =
        [bounds.low, bounds.high].map(|corner| corner.map(|at| at.is_finite().then_some(at)));
    let [[west, south], [east, north]] = corners;
    work.execute(CONTENTS, params![layer, west, south, east, north, system])?;
    let kind = if plot.polygons.is_some() { "MULTIPOLYGON" } else { "POINT" };
    let geometry_column = "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 0, 0)";
    work.execute(geometry_column, params![layer, kind, system])?;

    let declared = columns.declarations(&["fid", "geom"]);
    let own = format!("fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}");
    work.execute(&format!("CREATE TABLE \"{layer}\" ({own}, {})", declared.join(", ")), [])?;
    let places = ", ?".repeat(declared.len());
    let mut insert = work.prepare(&format!("INSERT INTO \"{layer}\" VALUES (NULL, ?{places})"))?;
    for (row, geometry) in geometries.iter().enumerate() {
        let blob = geometry.as_ref().map_or(Sql::Null, |it| Sql::Blob(blob::encode(it, system)));
        insert.execute(params_from_iter([blob].into_iter().chain(columns.row(row))))?;
    }
    drop(insert);
    work.commit()?;
    Ok(database)
}

fn in_degrees(plot: &Plot<'_>, bounds: &Bounds) -> bool {
    match plot.dataset.and_then(|dataset| dataset.survey()) {
        Some(survey) => matches!(survey.surface, Surface::Degrees),
        None => is_lon_lat(bounds),
    }
}

/// Returns the system's number in the file.
fn add_system(database: &Connection, crs: &Crs) -> rusqlite::Result<i32> {
    let definition = crs.definition();
    let definition = definition.as_deref();
    let code =
        crs.code.as_ref().and_then(|(by, code)| Some((by.as_str(), i32::try_from(*code).ok()?)));
    let (authority, number) = match (code, definition) {
        (Some(code), _) => code,
        (None, Some(_)) => ("NONE", CUSTOM),
        (None, None) => return Ok(UNDEFINED),
    };
    let name = definition.and_then(|wkt| wkt.split('"').nth(1)).unwrap_or(authority);
    database.execute(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
        params![name, number, authority, definition.unwrap_or("undefined")],
    )?;
    Ok(number)
}

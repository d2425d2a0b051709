//! The kinds of file that hold or show a plan, by their names.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use fcd_core::Instance;
use rustc_hash::FxHashSet;

use crate::{Dataset, Encoding, Judged, Notes, Plot, Record};
use fcd_read::extension;

/// What a file is to hold, and in which format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the format of its name")]
pub enum FileKind {
    Result,
    Instance,
    /// A town, or the source of a reduction.
    Generated,
    Csv,
    JsonLines,
    GeoJson,
    GeoPackage,
    DistrictsGeoJson,
    DistrictsGeoPackage,
    Svg,
    Html,
}

impl FileKind {
    /// For a plan or a result.
    pub fn of_output(path: &Path) -> Result<FileKind, &'static str> {
        match extension(path).as_str() {
            "csv" => Ok(FileKind::Csv),
            "geojson" => Ok(FileKind::GeoJson),
            "gpkg" => Ok(FileKind::GeoPackage),
            _ if Encoding::of(path).is_some() => Ok(FileKind::Result),
            _ => Err("the name must end in .csv, .geojson, .gpkg, .json or .msgpack"),
        }
    }

    /// For a sample's plans, its measures or its result.
    pub fn of_sample(path: &Path) -> Result<FileKind, &'static str> {
        match extension(path).as_str() {
            "jsonl" => Ok(FileKind::JsonLines),
            "csv" => Ok(FileKind::Csv),
            _ if Encoding::of(path).is_some() => Ok(FileKind::Result),
            _ => Err("the name must end in .jsonl, .csv, .json or .msgpack"),
        }
    }

    /// For one polygon per district.
    pub fn of_districts(path: &Path) -> Result<FileKind, &'static str> {
        match extension(path).as_str() {
            "geojson" => Ok(FileKind::DistrictsGeoJson),
            "gpkg" => Ok(FileKind::DistrictsGeoPackage),
            _ => Err("the name must end in .geojson or .gpkg"),
        }
    }

    /// For a picture.
    pub fn of_plot(path: &Path) -> Result<FileKind, &'static str> {
        match extension(path).as_str() {
            "svg" => Ok(FileKind::Svg),
            "html" | "htm" => Ok(FileKind::Html),
            _ => Err("the name must end in .svg or .html"),
        }
    }
}

/// Fails if the input lacks what such a file is made of.
pub fn check_can_write(dataset: &Dataset, kind: FileKind) -> Result<(), &'static str> {
    let graph = dataset.graph();
    match kind {
        FileKind::GeoJson | FileKind::GeoPackage
            if (0..graph.vertex_count()).all(|v| graph.position(v).is_none()) =>
        {
            Err("the input has no polygons or coordinates to put in it")
        }
        FileKind::GeoJson | FileKind::GeoPackage
            if dataset.table_for(graph).is_some_and(|it| it.require_text().is_err()) =>
        {
            Err(
                "it would copy the input's columns, but some text there did not decode or is an unsaved formula; give ⟦encoding⟧, or write .csv",
            )
        }
        FileKind::DistrictsGeoJson | FileKind::DistrictsGeoPackage if !dataset.has_polygons() => {
            Err("the input has no polygons to make districts of")
        }
        FileKind::GeoPackage | FileKind::DistrictsGeoPackage => check_geopackage(dataset, kind),
        _ => Ok(()),
    }
}

fn check_geopackage(dataset: &Dataset, kind: FileKind) -> Result<(), &'static str> {
    /// SQLite's limit, less the columns that come before the colours.
    const MOST_COLUMNS: usize = 2000 - 5;
    const DISTRICT_MEASURES: usize = 16;
    let graph = dataset.graph();
    let mut names: FxHashSet<&str> = graph.color_names().collect();
    let count = if kind == FileKind::GeoPackage {
        names.extend(dataset.columns().filter(|&name| name != "id"));
        names.len()
    } else {
        names.len() + DISTRICT_MEASURES
    };
    if count > MOST_COLUMNS {
        return Err(
            "a GeoPackage holds at most 2,000 columns, and this would have more; write .geojson or .csv",
        );
    }
    if let Some(crs) = dataset.shapes().and_then(|shapes| shapes.crs.as_ref())
        && let (Some((authority, code)), None) = (&crs.code, crs.definition())
    {
        dataset.note(format!(
                "the GeoPackage names {authority}:{code}, whose definition is not known; assign that system in your GIS"
            ));
    }
    Ok(())
}

/// Writes a plan in any kind of file but a result. A picture shows the bound in the `record` of
/// the run that found the plan.
pub fn write_plan(
    dataset: &Dataset,
    kind: FileKind,
    instance: &Instance,
    judged: &Judged,
    record: Option<&Record>,
    notes: Notes,
    out: &mut dyn Write,
) -> io::Result<()> {
    let plot = Plot::of(instance, Cow::Borrowed(judged))
        .ok_or_else(|| io::Error::other("the plan does not have one entry for each unit"))?;
    let mut plot = plot.with_dataset(dataset).with_notes(notes);
    if let Some(record) = record {
        plot = plot.with_record(record);
    }
    match kind {
        FileKind::Svg => out.write_all(plot.svg().as_bytes()),
        FileKind::Html => out.write_all(plot.html().as_bytes()),
        FileKind::GeoJson => plot.write_geojson(out),
        FileKind::GeoPackage => plot.write_geopackage(out),
        FileKind::DistrictsGeoJson => plot.write_districts_geojson(out),
        FileKind::DistrictsGeoPackage => plot.write_districts_geopackage(out),
        FileKind::Csv => judged.plan.write_csv(instance.graph(), out),
        FileKind::Result | FileKind::Instance | FileKind::Generated | FileKind::JsonLines => {
            Err(io::Error::other("this kind of file holds no plan"))
        }
    }
}

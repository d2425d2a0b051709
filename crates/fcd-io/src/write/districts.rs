//! One polygon for each district, with its measures.

use std::io::{self, Write};

use fcd_core::District;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::geojson::{Feature, Geometry, listed_counts, write_collection};
use super::geopackage;
use crate::Plot;
use crate::report::district_columns;
use fcd_geo::Figure;

/// Properties in their order, which `serde_json`'s own map does not keep.
#[derive(Default)]
pub(super) struct Fields(pub(super) Vec<(String, Value)>);

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Plot<'_> {
    /// Writes the union of each district's polygons as GeoJSON, with its size, counts, margin and
    /// shape scores. Fails unless the plot has a [dataset](Self::with_dataset) with polygons.
    pub fn write_districts_geojson(&self, out: impl Write) -> io::Result<()> {
        let crs = self.polygons.and_then(|shapes| shapes.crs.as_ref()?.geojson_name());
        write_collection(out, crs.as_deref(), self.district_features()?.into_iter())
    }

    /// Writes the same as a GeoPackage, whose one layer is `districts`.
    pub fn write_districts_geopackage(&self, out: impl Write) -> io::Result<()> {
        geopackage::write(out, "districts", self, self.district_features()?.into_iter())
    }

    fn district_features(&self) -> io::Result<Vec<Feature<Fields>>> {
        let no_polygons = || io::Error::other("the input has no polygons to make districts of");
        let dataset = self.dataset.ok_or_else(no_polygons)?;
        let in_metres = !dataset.survey().ok_or_else(no_polygons)?.surface.is_flat();
        let shapes = self.shapes.as_ref().ok_or_else(no_polygons)?;
        let labels = self.typed_labels();
        let records = self.measures(self.instance).districts.unwrap_or_default();
        let columns = district_columns(self.instance, &self.plan, &self.report, &records);
        let mut features = Vec::new();
        // Units without a district are in none of the polygons.
        for (index, district) in self.plan.named_districts(&self.report).iter().enumerate() {
            let figure = &shapes.figures[district.label()];
            let mut fields = vec![("district", json!(labels[district.label()]))];
            for column in &columns {
                fields.extend(column.key.as_deref().map(|key| (key, column.values[index].clone())));
            }
            fields.extend(extent(figure, in_metres));
            let polygons = figure.polygons.clone();
            let geometry = (!polygons.is_empty()).then_some(Geometry::MultiPolygon(polygons));
            features.push(Feature { properties: self.with_counts(fields, district), geometry });
        }
        Ok(features)
    }

    /// Adds a field for each colour. A GIS ignores letter case, so a name that is taken gets a prefix.
    fn with_counts(&self, fields: Vec<(&str, Value)>, district: &District) -> Fields {
        let graph = self.instance.graph();
        let counts =
            listed_counts(graph, district.counts().to_vec()).into_iter().map(|(color, count)| {
                let name = graph.color_name(color);
                let taken = fields.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
                (format!("{}{name}", if taken { "count_" } else { "" }), json!(count))
            });
        let own = fields.iter().map(|(name, value)| (name.to_string(), value.clone()));
        Fields(own.chain(counts).collect())
    }
}

fn extent(figure: &Figure, in_metres: bool) -> [(&'static str, Value); 2] {
    if in_metres {
        [("area_km2", json!(figure.area / 1e6)), ("perimeter_km", json!(figure.perimeter / 1e3))]
    } else {
        [("area", json!(figure.area)), ("perimeter", json!(figure.perimeter))]
    }
}

//! One polygon for each district, with its measures.

use std::io::{self, Write};

use fcd_core::District;
use serde_json::{Value, json};

use super::geojson::{Feature, Geometry, listed_counts, write_collection};
use super::geopackage::{self, Fields};
use crate::measure::Figure;
use crate::plot::facts::{deviation, has_counts};
use crate::{Dataset, Plot};

impl Dataset {
    /// Whether there are polygons to dissolve into districts.
    #[doc(hidden)]
    pub fn can_dissolve(&self) -> bool {
        self.polygons_for(self.graph()).is_some()
    }
}

impl Plot<'_> {
    /// Writes the union of each district's polygons as GeoJSON, with its size, counts, margin and
    /// shape scores. Fails unless the plot has a [dataset](Self::with_dataset) with polygons.
    pub fn write_districts_geojson(&self, out: impl Write) -> io::Result<()> {
        let crs = self.shapes.and_then(|shapes| shapes.crs.as_ref()?.geojson_name());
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
        let mut shapes = dataset.measure(self.plan.districts()).ok_or_else(no_polygons)?;
        let labels = self.typed_labels();
        let mut features = Vec::new();
        // Units without a district are in none of the polygons.
        for district in self.report.districts().iter().filter(|each| each.label() < labels.len()) {
            let (figure, score) =
                (&mut shapes.figures[district.label()], shapes.scores[district.label()]);
            let mut fields = vec![("district", json!(labels[district.label()]))];
            fields.extend(self.totals(district));
            fields.extend([
                ("polsby_popper", json!(score.polsby_popper)),
                ("reock", json!(score.reock)),
            ]);
            fields.extend(extent(figure, in_metres));
            let polygons = std::mem::take(&mut figure.polygons);
            let geometry = (!polygons.is_empty()).then_some(Geometry::MultiPolygon(polygons));
            features.push(Feature { properties: self.with_counts(fields, district), geometry });
        }
        Ok(features)
    }

    fn totals(&self, district: &District) -> Vec<(&'static str, Value)> {
        let (graph, criteria) = (self.instance.graph(), self.instance.rules().criteria());
        let mut totals = vec![
            ("units", json!(district.vertex_count())),
            ("size", json!(district.size())),
            ("deviation_percent", json!(deviation(self.instance, district))),
        ];
        if has_counts(graph) {
            // A district without counts has no margin, which is not the same as a tie.
            let voted = Some(district).filter(|district| district.total_count() > 0);
            let share = voted.map(District::margin_percent);
            totals.extend([
                ("margin", json!(voted.map(District::margin))),
                ("margin_percent", json!(share)),
                ("leader", json!(district.leader().map(|color| graph.color_name(color)))),
                ("close", json!(share.map(|share| share <= criteria.close_within))),
            ]);
        }
        totals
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

//! GeoJSON out: a feature for each unit, a line each.

use std::collections::BTreeMap;
use std::io::{self, Write};

use fcd_core::{Graph, Id};
use rustc_hash::FxHashSet;
use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use crate::Plot;
use fcd_geo::{Crs, Point, Shapes, signed_area};
use fcd_read::{Cell, Column};
use fcd_read::{cell_of, same_id};

/// With more colours than this, a feature lists only those that it has.
const MOST_COLUMNS: usize = 64;

#[derive(serde::Serialize)]
#[serde(tag = "type", content = "coordinates")]
pub(super) enum Geometry {
    Point(Point),
    Polygon(Vec<Vec<Point>>),
    MultiPolygon(Vec<Vec<Vec<Point>>>),
}

#[derive(serde::Serialize)]
#[serde(tag = "type")]
pub(super) struct Feature<P> {
    pub(super) properties: P,
    pub(super) geometry: Option<Geometry>,
}

/// A unit's id, district, size and counts, and then the input's own columns.
struct Properties<'a> {
    graph: &'a Graph,
    v: usize,
    size_name: &'a str,
    district: Option<Option<Id<'a>>>,
    carried: &'a [(String, &'a Column)],
}

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Properties { graph, v, size_name, district, carried } = *self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("id", &graph.id(v))?;
        if let Some(district) = &district {
            map.serialize_entry("district", district)?;
        }
        map.serialize_entry(size_name, &graph.size(v))?;
        for (color, count) in listed_counts(graph, graph.counts(v).collect()) {
            let name = graph.color_name(color);
            let taken =
                ["id", "district", size_name].iter().any(|own| own.eq_ignore_ascii_case(name));
            map.serialize_entry(
                &format_args!("{}{name}", if taken { "count_" } else { "" }),
                &count,
            )?;
        }
        for (name, column) in carried {
            match column.typed(v) {
                Cell::Missing => map.serialize_entry(name, &())?,
                Cell::Int(value) => map.serialize_entry(name, &value)?,
                Cell::Float(value) => map.serialize_entry(name, &value)?,
                Cell::Text(text) => map.serialize_entry(name, text)?,
                Cell::Json(text) => {
                    let raw: &RawValue = serde_json::from_str(text).map_err(S::Error::custom)?;
                    map.serialize_entry(name, raw)?;
                }
            }
        }
        map.end()
    }
}

#[derive(serde::Serialize)]
#[serde(untagged)]
enum RowProperties<'a> {
    Kept(Properties<'a>),
    /// All else about a unit that was left out may be private.
    Excluded {
        id: Id<'a>,
        district: (),
        /// The id again, in the input's column of ids.
        #[serde(flatten)]
        keys: BTreeMap<&'a str, Id<'a>>,
    },
}

/// Adds the colours that count 0, unless the graph has too many.
pub(super) fn listed_counts(graph: &Graph, mut counts: Vec<(usize, u64)>) -> Vec<(usize, u64)> {
    if graph.color_count() <= MOST_COLUMNS {
        counts.extend((0..graph.color_count()).map(|color| (color, 0)));
        counts.sort_by_key(|&(color, _)| color);
        counts.dedup_by_key(|&mut (color, _)| color);
    }
    counts
}

impl Plot<'_> {
    /// Writes what [`write_geojson`](Self::write_geojson) does as a GeoPackage, whose one layer is
    /// `plan`.
    pub fn write_geopackage(&self, out: impl Write) -> io::Result<()> {
        super::geopackage::write(out, "plan", self, self.unit_features(&self.carried_columns()))
    }

    /// Writes each unit's polygon, or else its point, with its id, district, size and counts and
    /// the dataset's columns. Coordinates stay as they were, and `crs` names any system but WGS 84.
    pub fn write_geojson(&self, out: impl Write) -> io::Result<()> {
        let crs = self.crs().and_then(Crs::geojson_name);
        write_collection(out, crs.as_deref(), self.unit_features(&self.carried_columns()))
    }

    /// The input's shapes, even if they are only points.
    fn any_shapes(&self) -> Option<&Shapes> {
        self.dataset?.shapes().filter(|shapes| !shapes.is_empty())
    }

    pub(super) fn crs(&self) -> Option<&Crs> {
        self.any_shapes()?.crs.as_ref()
    }

    /// The districts' names, as numbers if they all are.
    pub(super) fn typed_labels(&self) -> Vec<Id<'_>> {
        let labels = self.plan.labels();
        let numbers =
            labels.iter().map(|label| label.parse().ok().filter(|n: &i64| n.to_string() == *label));
        match numbers.collect::<Option<Vec<i64>>>() {
            Some(numbers) => numbers.into_iter().map(Id::Number).collect(),
            None => labels.iter().map(|label| Id::Text(label)).collect(),
        }
    }

    pub(super) fn unit_features<'a>(
        &'a self,
        carried: &'a [(String, &'a Column)],
    ) -> impl Iterator<Item = Feature<impl Serialize>> {
        let graph = self.instance.graph();
        let labels = self.typed_labels();
        let kept = move |v: usize| Feature {
            properties: RowProperties::Kept(Properties {
                graph,
                v,
                size_name: "size",
                district: Some(labels.get(self.plan.districts()[v]).copied()),
                carried,
            }),
            geometry: match (self.polygons, self.any_shapes()) {
                (Some(polygons), _) => polygon(polygons, v),
                // Columns such as `lon` and `lat` need not be in the map's coordinate system.
                (None, Some(dots)) => dots.center(v).map(Geometry::Point),
                (None, None) => graph.position(v).map(Geometry::Point),
            },
        };
        let all = self.dataset.map_or(graph, |dataset| dataset.all_rows().graph());
        let holds_ids = |(_, column): &&(String, &Column)| {
            (0..graph.vertex_count()).all(|v| column.get(v).to_string() == graph.id(v).to_string())
        };
        let keys: Vec<&str> = carried.iter().filter(holds_ids).map(|it| it.0.as_str()).collect();
        (0..all.vertex_count()).map(move |row| {
            match self.dataset.map_or(Some(row), |dataset| dataset.vertex_of(row)) {
                Some(v) => kept(v),
                None => Feature {
                    properties: RowProperties::Excluded {
                        id: all.id(row),
                        district: (),
                        keys: keys.iter().map(|&key| (key, all.id(row))).collect(),
                    },
                    geometry: None,
                },
            }
        })
    }

    /// The input's columns but for those that repeat ours. A GIS ignores letter case, so one whose
    /// name is taken gets a prefix.
    pub(super) fn carried_columns(&self) -> Vec<(String, &Column)> {
        let graph = self.instance.graph();
        let repeats_ours = |column: &Column| {
            let color = graph.color_names().position(|name| name == column.name);
            (0..graph.vertex_count()).all(|v| {
                let ours = match (color, column.name.to_lowercase().as_str()) {
                    (Some(color), _) => {
                        graph.counts(v).find(|count| count.0 == color).map_or(0, |count| count.1)
                    }
                    (None, "size") => graph.size(v),
                    (None, "id") => return same_id(column.get(v), cell_of(graph.id(v))),
                    _ => return false,
                };
                same_id(column.get(v), Cell::Int(ours as i64))
            })
        };
        let ours = ["id", "district", "size"].into_iter().chain(graph.color_names());
        let mut taken: FxHashSet<String> = ours.map(str::to_lowercase).collect();
        // A spread column repeats a larger area's counts in each of its units.
        let columns =
            self.table.into_iter().flat_map(|table| &table.columns).filter(|it| !it.is_spread());
        let named = columns.filter(|column| !repeats_ours(column)).filter_map(|column| {
            let mut names = [column.name.clone(), format!("input_{}", column.name)].into_iter();
            Some((names.find(|name| taken.insert(name.to_lowercase()))?, column))
        });
        named.collect()
    }
}

/// Writes a graph as a GeoJSON map whose columns are `id`, `population` and one for each colour.
/// `outline` gives the corners of a vertex's polygon, as longitude and latitude.
pub fn write_map<'a>(
    graph: &Graph,
    outline: impl Fn(usize) -> &'a [[f64; 2]],
    out: impl Write,
) -> io::Result<()> {
    let features = (0..graph.vertex_count()).map(|v| {
        let mut shapes = Shapes::default();
        shapes.add_ring(outline(v), false);
        shapes.end_unit();
        let properties =
            Properties { graph, v, size_name: "population", district: None, carried: &[] };
        Feature { properties, geometry: polygon(&shapes, 0) }
    });
    write_collection(out, None, features)
}

/// Outer rings run anticlockwise and holes clockwise, as RFC 7946 asks.
fn polygon(shapes: &Shapes, unit: usize) -> Option<Geometry> {
    let mut parts: Vec<Vec<Vec<Point>>> = Vec::new();
    for (ring, is_hole) in shapes.rings(unit).filter(|(ring, _)| ring.len() >= 4) {
        let mut ring = ring.to_vec();
        if (signed_area(&ring) > 0.0) == is_hole {
            ring.reverse();
        }
        match parts.last_mut().filter(|_| is_hole) {
            Some(part) => part.push(ring),
            None => parts.push(vec![ring]),
        }
    }
    if parts.len() > 1 {
        Some(Geometry::MultiPolygon(parts))
    } else {
        parts.pop().map(Geometry::Polygon)
    }
}

pub(super) fn write_collection(
    mut out: impl Write,
    crs: Option<&str>,
    features: impl Iterator<Item = Feature<impl Serialize>>,
) -> io::Result<()> {
    out.write_all(b"{\"type\":\"FeatureCollection\",")?;
    if let Some(name) = crs {
        write!(
            out,
            "\"crs\":{{\"type\":\"name\",\"properties\":{}}},",
            serde_json::json!({"name": name})
        )?;
    }
    out.write_all(b"\"features\":[")?;
    for (index, feature) in features.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut out, &feature)?;
    }
    out.write_all(b"\n]}\n")
}

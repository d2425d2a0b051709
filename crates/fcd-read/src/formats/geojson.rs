//! GeoJSON and Esri JSON, which differ in little but their keys.
//!
//! They are streamed into flat arrays: a tree of JSON values would take ten times the memory.

use std::fmt;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::json::{Entries, Object, Objects, Properties, Seed, next_cell, skip, visit};
use super::layer::Layer;
use crate::error::{Result, fail};
use crate::table::{Cell, Column};
use fcd_geo::Watch;
use fcd_geo::{Crs, Point, Shapes};

pub(crate) fn parse(text: &str, watch: &Watch) -> Result<Layer> {
    let mut collection = Collection { features: None, crs: None, is_partial: false, watch };
    visit(text, Object(&mut collection))?;
    let Some(Features { properties, ids, geometry, .. }) = collection.features else {
        fail!("the GeoJSON must be a FeatureCollection, with one feature for each unit");
    };
    if collection.is_partial {
        fail!(
            "the server sent only some of the features (exceededTransferLimit); download the rest, and save all as one file"
        );
    }
    let mut shapes = geometry.shapes;
    shapes.crs = collection.crs;
    Layer::of_features(properties.0, ids, Some(shapes))
}

struct Collection<'a> {
    features: Option<Features<'a>>,
    crs: Option<Crs>,
    is_partial: bool,
    watch: &'a Watch,
}

impl<'de> Entries<'de> for Collection<'_> {
    const WHAT: &'static str = "the FeatureCollection";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        const PARTIAL: &str = "exceededTransferLimit";
        match key {
            "features" => {
                let features = self.features.get_or_insert_with(|| Features::new(self.watch));
                map.next_value_seed(Seed(Objects(features)))?;
            }
            "crs" => self.crs = crs_member(&map.next_value()?),
            "spatialReference" => self.crs = spatial_reference(&map.next_value()?),
            PARTIAL => self.is_partial |= map.next_value::<Value>()? == true,
            "properties" => self.is_partial |= map.next_value::<Value>()?[PARTIAL] == true,
            "transform" => {
                if map.next_value::<Value>()?.get("originPosition").is_some() {
                    let cause = "the coordinates are quantized; ask the server for plain ones";
                    return Err(Error::custom(cause));
                }
            }
            _ => skip(map)?,
        }
        Ok(())
    }
}

/// The system that a `crs` member names.
pub(super) fn crs_member(crs: &Value) -> Option<Crs> {
    let code =
        || Some(Crs::with_code("EPSG", crs["properties"]["code"].as_u64()?.try_into().ok()?));
    crs["properties"]["name"].as_str().and_then(Crs::parse).or_else(code)
}

fn spatial_reference(reference: &Value) -> Option<Crs> {
    // Smaller numbers are EPSG's.
    const FIRST_OF_ESRI: u32 = 32_768;
    let number = reference["latestWkid"].as_u64().or(reference["wkid"].as_u64());
    match number.and_then(|number| u32::try_from(number).ok()) {
        Some(number @ ..FIRST_OF_ESRI) => Some(Crs::with_code("EPSG", number)),
        Some(number) => Some(Crs::with_code("ESRI", number)),
        None => reference["wkt"].as_str().and_then(Crs::parse),
    }
}

struct Features<'a> {
    properties: Properties,
    ids: Column,
    geometry: Geometry,
    watch: &'a Watch,
}

impl Features<'_> {
    fn new(watch: &Watch) -> Features<'_> {
        let (properties, ids, geometry) = Default::default();
        Features { properties, ids, geometry, watch }
    }
}

impl<'de> Entries<'de> for Features<'_> {
    const WHAT: &'static str = "each feature";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "id" => next_cell(map, |cell| self.ids.set(self.properties.0.rows, cell)),
            "properties" | "attributes" => map.next_value_seed(Seed(Object(&mut self.properties))),
            "geometry" => map.next_value_seed(Seed(Object(&mut self.geometry))),
            _ => skip(map),
        }
    }

    fn end(&mut self) -> Result<()> {
        self.geometry.shapes.end_unit();
        self.properties.0.end_row()?;
        crate::limits::check_row(self.watch, self.properties.0.rows)
    }
}

/// How the rings of a geometry tell holes from outlines.
#[derive(Clone, Copy, Default)]
enum Rings {
    /// They are lines, and enclose nothing.
    #[default]
    None,
    FirstIsOuter,
    ClockwiseIsOuter,
}

/// The type may follow the coordinates, so they wait here until the geometry ends.
#[derive(Default)]
struct Geometry {
    shapes: Shapes,
    kind: Rings,
    /// Esri's `x` and `y`.
    dot: [Option<f64>; 2],
    points: Vec<Point>,
    /// Where each ring ends in `points`, and whether it is a hole.
    rings: Vec<(usize, bool)>,
}

impl<'de> Entries<'de> for Geometry {
    const WHAT: &'static str = "\"geometry\"";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "type" => next_cell(map, |kind| {
                if matches!(kind, Cell::Text(kind) if kind.ends_with("Polygon")) {
                    self.kind = Rings::FirstIsOuter;
                }
            }),
            "coordinates" | "paths" | "points" => map.next_value_seed(Seed(&mut *self)).map(drop),
            "rings" => {
                self.kind = Rings::ClockwiseIsOuter;
                map.next_value_seed(Seed(&mut *self)).map(drop)
            }
            "x" | "y" => {
                self.dot[usize::from(key == "y")] = map.next_value::<Value>()?.as_f64();
                Ok(())
            }
            "curveRings" => Err(Error::custom("curved outlines are not read; densify them first")),
            "geometries" => map.next_value_seed(Seed(Objects(self))),
            _ => skip(map),
        }
    }

    fn end(&mut self) -> Result<()> {
        let mut start = 0;
        let rings = self.rings.iter().map(|&(end, is_hole)| {
            (&self.points[std::mem::replace(&mut start, end)..end], is_hole)
        });
        match std::mem::take(&mut self.kind) {
            Rings::FirstIsOuter => rings.for_each(|(ring, hole)| self.shapes.add_ring(ring, hole)),
            Rings::ClockwiseIsOuter => self.shapes.add_directed_rings(rings.map(|(ring, _)| ring)),
            Rings::None => self.shapes.add_dot_among(&self.points),
        }
        if let [Some(x), Some(y)] = std::mem::take(&mut self.dot) {
            self.shapes.add_dot([x, y]);
        }
        self.points.clear();
        self.rings.clear();
        Ok(())
    }
}

/// What a value within `coordinates` turned out to be.
#[derive(Clone, Copy)]
enum Nest {
    Number(f64),
    Position,
    Ring,
    Other,
}

impl<'de> Visitor<'de> for &mut Geometry {
    type Value = Nest;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("lists of numbers for \"coordinates\"")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Nest, E> {
        Ok(Nest::Number(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Nest, E> {
        Ok(Nest::Number(value as f64))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Nest, E> {
        Ok(Nest::Number(value as f64))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Nest, E> {
        Ok(Nest::Number(text.trim().parse().unwrap_or(f64::NAN)))
    }

    fn visit_unit<E: Error>(self) -> Result<Nest, E> {
        Ok(Nest::Number(f64::NAN))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Nest, A::Error> {
        let mut nest = Nest::Other;
        let mut position = [f64::NAN; 2];
        let mut index = 0;
        while let Some(item) = list.next_element_seed(Seed(&mut *self))? {
            match item {
                Nest::Number(value) if index < 2 && !matches!(nest, Nest::Ring) => {
                    position[index] = value;
                    nest = Nest::Position;
                }
                Nest::Position => nest = Nest::Ring,
                Nest::Ring => self.rings.push((self.points.len(), index > 0)),
                _ => {}
            }
            index += 1;
        }
        if matches!(nest, Nest::Position) {
            self.points.push(position);
        }
        Ok(nest)
    }
}

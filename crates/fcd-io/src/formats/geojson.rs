//! GeoJSON, streamed into flat arrays: a tree of JSON values would take ten times the memory.

use std::fmt;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};

use super::json::{Entries, Object, Objects, Seed, next_cell, read_cell, skip, visit};
use crate::error::{Result, fail};
use crate::formats::layer::Layer;
use crate::geometry::{Crs, Point, Shapes};
use crate::table::{Column, Table};

pub(crate) fn parse(text: &str) -> Result<Layer> {
    let mut collection = Collection::default();
    visit(text, Object(&mut collection))?;
    let Some(Features { properties: Properties(mut table), mut ids, geometry }) =
        collection.features
    else {
        fail!("the GeoJSON must be a FeatureCollection, with one feature for each unit");
    };
    if ids.values().len() > 0 {
        // Programs number the features as they please, so a property `id` comes first.
        ids.name = if table.find_any(&["id"]).is_some() { "feature_id" } else { "id" }.into();
        table.add_column(ids)?;
    }
    let mut shapes = geometry.shapes;
    shapes.crs = collection.crs.and_then(|name| Crs::parse(&name));
    Ok(Layer { table, shapes: Some(shapes), ..Layer::default() })
}

#[derive(Default)]
struct Collection {
    features: Option<Features>,
    crs: Option<String>,
}

impl<'de> Entries<'de> for Collection {
    const WHAT: &'static str = "the FeatureCollection";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "features" => map.next_value_seed(Seed(Objects(self.features.get_or_insert_default()))),
            "crs" => {
                let crs: serde_json::Value = map.next_value()?;
                self.crs = crs["properties"]["name"].as_str().map(String::from);
                Ok(())
            }
            _ => skip(map),
        }
    }
}

#[derive(Default)]
struct Features {
    properties: Properties,
    ids: Column,
    geometry: Geometry,
}

impl<'de> Entries<'de> for Features {
    const WHAT: &'static str = "each feature";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "id" => next_cell(map, |cell| self.ids.set(self.properties.0.rows, cell)),
            "properties" => map.next_value_seed(Seed(Object(&mut self.properties))),
            "geometry" => map.next_value_seed(Seed(Object(&mut self.geometry))),
            _ => skip(map),
        }
    }

    fn end(&mut self) -> Result<()> {
        self.geometry.shapes.end_unit();
        self.properties.0.end_row()
    }
}

#[derive(Default)]
struct Properties(Table);

impl<'de> Entries<'de> for Properties {
    const WHAT: &'static str = "\"properties\"";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        read_cell(&mut self.0, key, map)
    }
}

/// The type may follow the coordinates, so they wait here until the geometry ends.
#[derive(Default)]
struct Geometry {
    shapes: Shapes,
    is_area: bool,
    points: Vec<Point>,
    /// Where each ring ends in `points`, and whether it is a hole.
    rings: Vec<(usize, bool)>,
}

impl<'de> Entries<'de> for Geometry {
    const WHAT: &'static str = "\"geometry\"";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        match key {
            "type" => next_cell(map, |kind| self.is_area = kind.to_string().ends_with("Polygon")),
            "coordinates" => map.next_value_seed(Seed(&mut *self)).map(drop),
            "geometries" => map.next_value_seed(Seed(Objects(self))),
            _ => skip(map),
        }
    }

    fn end(&mut self) -> Result<()> {
        let mut start = 0;
        for &(end, is_hole) in self.rings.iter().filter(|_| self.is_area) {
            self.shapes.add_ring(&self.points[start..end], is_hole);
            start = end;
        }
        if let [only] = self.points[..] {
            self.shapes.add_dot(only);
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
        let (mut nest, mut position, mut index) = (Nest::Other, [f64::NAN; 2], 0);
        while let Some(item) = list.next_element_seed(Seed(&mut *self))? {
            match item {
                Nest::Number(value) if index < 2 && !matches!(nest, Nest::Ring) => {
                    (position[index], nest) = (value, Nest::Position);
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

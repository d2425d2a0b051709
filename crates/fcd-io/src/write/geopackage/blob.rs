//! A geometry as GeoPackage stores it: a header, and then well-known binary.

use crate::write::geojson::Geometry;
use fcd_geo::Polygon;
use fcd_geo::{Bounds, Point};

/// The magic letters, version 1, and flags for little-endian numbers and a box in x and y.
const HEADER: [u8; 4] = [b'G', b'P', 0, 0b011];
const LITTLE_ENDIAN: u8 = 1;
const POINT: u32 = 1;
const POLYGON: u32 = 3;
const MULTI_POLYGON: u32 = 6;

fn polygons(geometry: &Geometry) -> &[Polygon] {
    match geometry {
        Geometry::Point(_) => &[],
        Geometry::Polygon(rings) => std::slice::from_ref(rings),
        Geometry::MultiPolygon(polygons) => polygons,
    }
}

pub(super) fn points(geometry: &Geometry) -> impl Iterator<Item = &Point> {
    let alone = if let Geometry::Point(point) = geometry { Some(point) } else { None };
    polygons(geometry).iter().flatten().flatten().chain(alone)
}

/// A layer has one type of geometry, so a polygon becomes a multipolygon of one part.
pub(super) fn encode(geometry: &Geometry, system: i32) -> Vec<u8> {
    let mut blob = Blob(HEADER.into());
    blob.0.extend(system.to_le_bytes());
    let Bounds { low, high } = Bounds::of(points(geometry));
    blob.numbers(&[low[0], high[0], low[1], high[1]]);
    if let Geometry::Point(point) = geometry {
        blob.open(POINT);
        blob.numbers(point);
        return blob.0;
    }
    blob.open(MULTI_POLYGON);
    blob.count(polygons(geometry).len());
    for rings in polygons(geometry) {
        blob.open(POLYGON);
        blob.count(rings.len());
        for ring in rings {
            blob.count(ring.len());
            blob.numbers(ring.as_flattened());
        }
    }
    blob.0
}

struct Blob(Vec<u8>);

impl Blob {
    fn open(&mut self, kind: u32) {
        self.0.push(LITTLE_ENDIAN);
        self.0.extend(kind.to_le_bytes());
    }

    fn count(&mut self, count: usize) {
        self.0.extend((count as u32).to_le_bytes());
    }

    fn numbers(&mut self, numbers: &[f64]) {
        self.0.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }
}

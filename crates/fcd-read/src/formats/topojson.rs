//! TopoJSON: polygons whose rings are lists of shared arcs.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::faults::from_json;
use super::geojson::crs_member;
use super::json::{AsCell, Object, Properties, visit};
use super::layer::Layer;
use super::settings::{Part, Settings};
use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::{Cell, Column};
use crate::words::quoted;
use fcd_geo::{Point, Shapes};

/// An arc is the border of two units. Naming one over and over would let a small file fill memory.
const MOST_USES_OF_AN_ARC: u8 = 16;

#[derive(Deserialize)]
struct Topology<'a> {
    #[serde(borrow)]
    objects: BTreeMap<String, Geometry<'a>>,
    #[serde(default)]
    arcs: Vec<Vec<Position>>,
    transform: Option<Transform>,
    #[serde(default)]
    crs: Value,
}

#[derive(Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Position(Point);

impl TryFrom<Vec<f64>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> Result<Position, Self::Error> {
        numbers.first_chunk().map(|&point| Position(point)).ok_or("a position needs two numbers")
    }
}

#[derive(Clone, Copy, Deserialize)]
struct Transform {
    scale: Point,
    translate: Point,
}

#[derive(Deserialize)]
struct Geometry<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    properties: Option<&'a RawValue>,
    arcs: Option<&'a RawValue>,
    coordinates: Option<&'a RawValue>,
    #[serde(default)]
    geometries: Vec<Geometry<'a>>,
}

impl Geometry<'_> {
    fn has_polygons(&self) -> bool {
        matches!(self.kind.as_deref(), Some("Polygon" | "MultiPolygon"))
            || self.geometries.iter().any(Geometry::has_polygons)
    }
}

pub(crate) fn parse(text: &str, settings: Settings<'_>, notices: &mut Notes) -> Result<Layer> {
    let topology: Topology<'_> = serde_json::from_str(text).map_err(from_json)?;
    let part = |(name, object): (&String, &Geometry<'_>)| Part {
        name: name.clone(),
        rank: usize::from(!object.has_polygons()),
    };
    let parts: Vec<Part> = topology.objects.iter().map(part).collect();
    let name = settings.choose("layer", &parts, notices)?;
    let object = &topology.objects[name];
    if object.kind.as_deref() != Some("GeometryCollection") {
        fail!(
            "the layer {} must be a GeometryCollection, with a member for each unit",
            quoted(name)
        );
    }
    let mut arcs = Arcs::new(topology.arcs, topology.transform);
    let mut properties = Properties::default();
    let mut ids = Column::default();
    let mut shapes = Shapes::default();
    for (row, unit) in object.geometries.iter().enumerate() {
        let mut add = || {
            if let Some(id) = unit.id {
                visit(id.get(), AsCell(|cell: Cell<'_>| ids.set(row, cell)))?;
            }
            if let Some(own) = unit.properties {
                visit(own.get(), Object(&mut properties))?;
            }
            arcs.add(unit, &mut shapes)
        };
        add().map_err(|error| Error::new(format!("geometry {}: {}", row + 1, error.cause())))?;
        shapes.end_unit();
        properties.0.end_row()?;
        crate::limits::check_row(settings.watch, row)?;
    }
    shapes.crs = crs_member(&topology.crs);
    Layer::of_features(properties.0, ids, Some(shapes))
}

struct Arcs {
    lines: Vec<Vec<Point>>,
    uses: Vec<u8>,
    transform: Option<Transform>,
}

fn placed(point: Point, transform: Option<Transform>) -> Point {
    let Some(Transform { scale, translate }) = transform else { return point };
    [0, 1].map(|axis| point[axis] * scale[axis] + translate[axis])
}

fn parsed<'a, T: Deserialize<'a>>(value: Option<&'a RawValue>) -> Result<T> {
    serde_json::from_str(value.map_or("[]", RawValue::get)).map_err(from_json)
}

impl Arcs {
    /// With a transform, each position is a step from the one before.
    fn new(arcs: Vec<Vec<Position>>, transform: Option<Transform>) -> Arcs {
        let line = |arc: Vec<Position>| {
            let mut last = [0.0; 2];
            let next = |Position([x, y])| {
                last = if transform.is_some() { [last[0] + x, last[1] + y] } else { [x, y] };
                placed(last, transform)
            };
            arc.into_iter().map(next).collect()
        };
        Arcs { uses: vec![0; arcs.len()], lines: arcs.into_iter().map(line).collect(), transform }
    }

    fn add(&mut self, geometry: &Geometry<'_>, shapes: &mut Shapes) -> Result<()> {
        let mut polygons: Vec<Vec<Vec<i64>>> = Vec::new();
        let mut dots: Vec<Position> = Vec::new();
        let mut lines: Vec<Vec<i64>> = Vec::new();
        match geometry.kind.as_deref() {
            Some("Polygon") => polygons.push(parsed(geometry.arcs)?),
            Some("MultiPolygon") => polygons = parsed(geometry.arcs)?,
            Some("LineString") => lines.push(parsed(geometry.arcs)?),
            Some("MultiLineString") => lines = parsed(geometry.arcs)?,
            Some("Point") => dots.push(parsed(geometry.coordinates)?),
            Some("MultiPoint") => dots = parsed(geometry.coordinates)?,
            Some("GeometryCollection") | None => {}
            Some(other) => fail!("{} is no type of geometry", quoted(other)),
        }
        for (index, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
            shapes.add_ring(&self.joined(ring)?, index > 0);
        }
        for line in &lines {
            shapes.add_dot_among(&self.joined(line)?);
        }
        for dot in &dots {
            shapes.add_dot(placed(dot.0, self.transform));
        }
        geometry.geometries.iter().try_for_each(|member| self.add(member, shapes))
    }

    /// The one's complement of an arc's number means that arc backwards.
    fn joined(&mut self, numbers: &[i64]) -> Result<Vec<Point>> {
        let mut points = Vec::new();
        for &number in numbers {
            let arc = number.max(!number) as usize;
            let Some(line) = self.lines.get(arc) else { fail!("there is no arc {arc}") };
            self.uses[arc] += 1;
            if self.uses[arc] > MOST_USES_OF_AN_ARC {
                fail!("arc {arc} is used more often than the limit of {MOST_USES_OF_AN_ARC} times");
            }
            if number < 0 { points.extend(line.iter().rev()) } else { points.extend(line) }
        }
        Ok(points)
    }
}

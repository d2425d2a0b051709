//! ESRI shapefiles.

use shapefile::record::ReadableShape;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape};

use super::archive::Source;
use super::dbf;
use super::layer::Layer;
use super::settings::Settings;
use crate::error::{Error, Result, fail};
use fcd_geo::{Crs, Point, Shapes};

pub(crate) const MAGIC: [u8; 4] = [0, 0, 0x27, 0x0A];
const HEADER: usize = 100;

pub(crate) fn parse(source: &Source<'_>, settings: Settings<'_>) -> Result<Layer> {
    let sibling = |extension| source.sibling(extension, settings.watch);
    let records = records(&source.bytes, sibling("shx")?.as_deref())?;
    let Some(attributes) = sibling("dbf")? else {
        fail!("the .dbf file of the same name, which holds the columns, is missing");
    };
    let (table, kept) = dbf::parse(&attributes, source, settings)?;
    if kept.len() != records.len() {
        fail!("there are {} shapes, but the .dbf file has {} records", records.len(), kept.len());
    }
    let mut shapes = Shapes::default();
    for (number, record) in records.into_iter().enumerate().filter(|&(number, _)| kept[number]) {
        add(&mut shapes, record)
            .map_err(|cause| Error::new(format!("shape {}: {cause}", number + 1)))?;
        shapes.end_unit();
        settings.watch.step("shapes read", number)?;
    }
    shapes.crs = sibling("prj")?.and_then(|prj| Crs::parse(&String::from_utf8_lossy(&prj)));
    Ok(Layer { table, shapes: Some(shapes), ..Layer::default() })
}

/// A length or an offset in bytes, stored as a big-endian count of 16-bit words.
fn length_at(bytes: &[u8], at: usize) -> Option<usize> {
    (u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize).checked_mul(2)
}

/// The content of each record. Edited files can have gaps, which only the index knows of.
fn records<'a>(shp: &'a [u8], index: Option<&[u8]>) -> Result<Vec<&'a [u8]>> {
    let announced = length_at(shp, 24).filter(|_| shp.starts_with(&MAGIC) && shp.len() >= HEADER);
    let Some(announced) = announced else { fail!("the .shp file has no header") };
    if announced > shp.len() {
        fail!("the header announces {announced} bytes, but the file holds {}", shp.len());
    }
    let mut offsets =
        index.and_then(|index| index.get(HEADER..)).map(|index| index.chunks_exact(8));
    let mut records = Vec::new();
    let mut next = HEADER;
    let mut total = 0;
    loop {
        let at = match &mut offsets {
            Some(offsets) => offsets.next().and_then(|entry| length_at(entry, 0)),
            None => Some(next).filter(|&next| next < announced),
        };
        let Some(at) = at else { return Ok(records) };
        let content =
            length_at(shp, at.saturating_add(4)).and_then(|n| shp.get(at + 8..)?.get(..n));
        // An index that lists one record many times would multiply the work.
        let Some(content) = content.filter(|content| total + content.len() <= shp.len()) else {
            fail!("shape {} announces more than the file holds", records.len() + 1);
        };
        next = at + 8 + content.len();
        total += content.len();
        records.push(content);
    }
}

fn add(shapes: &mut Shapes, record: &[u8]) -> Result<()> {
    check_counts(record)?;
    let length = i32::try_from(record.len()).map_err(Error::new)?;
    match Shape::read_from(&mut std::io::Cursor::new(record), length).map_err(Error::new)? {
        Shape::Polygon(polygon) => add_rings(shapes, polygon.rings()),
        Shape::PolygonM(polygon) => add_rings(shapes, polygon.rings()),
        Shape::PolygonZ(polygon) => add_rings(shapes, polygon.rings()),
        Shape::Point(point) => shapes.add_dot([point.x, point.y]),
        Shape::PointM(point) => shapes.add_dot([point.x, point.y]),
        Shape::PointZ(point) => shapes.add_dot([point.x, point.y]),
        Shape::Polyline(line) => shapes.add_dot_among(&flat(&line.parts().concat())),
        Shape::PolylineM(line) => shapes.add_dot_among(&flat(&line.parts().concat())),
        Shape::PolylineZ(line) => shapes.add_dot_among(&flat(&line.parts().concat())),
        Shape::Multipoint(dots) => shapes.add_dot_among(&flat(dots.points())),
        Shape::MultipointM(dots) => shapes.add_dot_among(&flat(dots.points())),
        Shape::MultipointZ(dots) => shapes.add_dot_among(&flat(dots.points())),
        _ => {}
    }
    Ok(())
}

/// Checks the kind, and the counts before any memory is set aside for them.
fn check_counts(record: &[u8]) -> Result<()> {
    let number = |at: usize| Some(u64::from(u32::from_le_bytes(*record.get(at..)?.first_chunk()?)));
    match number(0) {
        Some(0 | 1 | 11 | 21) => return Ok(()),
        Some(8 | 18 | 28) if number(36).is_some_and(|n| 40 + 16 * n <= record.len() as u64) => {
            return Ok(());
        }
        Some(8 | 18 | 28) => fail!("it announces more points than it holds"),
        Some(3 | 13 | 23 | 5 | 15 | 25) => {}
        _ => fail!("it is neither a polygon, a line nor a point"),
    }
    let fitting =
        |&(parts, points): &(u64, u64)| 44 + 4 * parts + 16 * points <= record.len() as u64;
    let Some((parts, points)) = number(36).zip(number(40)).filter(fitting) else {
        fail!("it announces more points than it holds");
    };
    if !(0..parts as usize).map(|part| number(44 + 4 * part)).chain([Some(points)]).is_sorted() {
        fail!("its rings are out of order");
    }
    Ok(())
}

fn add_rings<P: HasXY>(shapes: &mut Shapes, rings: &[PolygonRing<P>]) {
    let rings: Vec<Vec<Point>> = rings.iter().map(|ring| flat(ring.points())).collect();
    shapes.add_directed_rings(rings.iter().map(Vec::as_slice));
}

fn flat<P: HasXY>(points: &[P]) -> Vec<Point> {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

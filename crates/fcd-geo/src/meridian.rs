//! The 180th meridian, where maps in degrees are cut in two.

use std::ops::Range;

use crate::index::{tree, within};
use crate::plane::segments;
use crate::{Adjacency, Bounds, Edge, Point, Shapes};

/// Programs stop a little short of the meridian, at 179.999999 or the like. This is about a metre.
const TOLERANCE: f64 = 1e-5;

fn is_on_meridian([x, _]: Point, side: f64) -> bool {
    (x - side * 180.0).abs() <= TOLERANCE
}

/// The pairs of units that meet at the meridian from its two sides.
pub(crate) fn across(shapes: &Shapes, rule: Adjacency) -> Vec<Edge> {
    let Bounds { low, high } = shapes.bounds();
    let is_projected = shapes.crs.as_ref().is_some_and(|crs| crs.is_geographic() == Some(false));
    let spans_globe = is_on_meridian(low, -1.0) && is_on_meridian(high, 1.0);
    if !spans_globe || is_projected || low[1] < -90.0 - TOLERANCE || high[1] > 90.0 + TOLERANCE {
        return Vec::new();
    }
    let east = stretches(shapes, 1.0);
    let west = stretches(shapes, -1.0);
    let west_tree = tree(west.iter().map(|&(_, bounds)| bounds).enumerate());
    let mut edges = Vec::new();
    for (unit, ours) in east {
        for (other, theirs) in within(&west_tree, ours).map(|found| west[found]) {
            let shared = ours.high[1].min(theirs.high[1]) - ours.low[1].max(theirs.low[1]);
            if unit != other && (shared > 0.0 || rule == Adjacency::Queen) {
                edges.push((unit as u32, other as u32));
            }
        }
    }
    edges
}

/// The latitudes at which each unit's boundary lies on the meridian, from this side.
fn stretches(shapes: &Shapes, side: f64) -> Vec<(usize, Bounds)> {
    let mut found = Vec::new();
    for unit in 0..shapes.unit_ends.len() {
        for segment in shapes.rings(unit).flat_map(|(ring, _)| segments(ring)) {
            let ends = segment.into_iter().filter(|&end| is_on_meridian(end, side));
            let ends: Vec<Point> = ends.map(|[_, latitude]| [0.0, latitude]).collect();
            if !ends.is_empty() {
                found.push((unit, Bounds::of(&ends)));
            }
        }
    }
    found
}

/// A side that leaps from 179 to -179 would be taken to go round the world. Where polygons were not cut
/// at the meridian, western longitudes are counted on from 180.
pub(crate) fn mend_uncut(shapes: &mut Shapes, notices: &mut Vec<String>) {
    const NEARER_THAN_GREENWICH: f64 = 90.0;
    let leaps = |[a, b]: [Point; 2]| {
        let is_whole_way = [a, b].iter().all(|end| is_on_meridian([end[0].abs(), 0.0], 1.0));
        (a[0] - b[0]).abs() > 180.0 && !is_whole_way
    };
    let is_far_out = shapes.points.iter().all(|point| point[0].abs() > NEARER_THAN_GREENWICH);
    let has_leap =
        |(span, _): &(Range<usize>, bool)| segments(&shapes.points[span.clone()]).any(leaps);
    if !shapes.rings.iter().any(has_leap) || !shapes.in_degrees() {
        return;
    }
    if is_far_out {
        unwrap(shapes.points.iter_mut().chain(shapes.dots.iter_mut().map(|(_, dot)| dot)));
        notices.push(
            "polygons cross the 180th meridian, so western longitudes are counted on from 180"
                .into(),
        );
    } else {
        notices.push("a polygon has a side of over 180 degrees, which is taken to go the long way; cut it at the 180th meridian".into());
    }
}

/// Counts western longitudes on from 180 if the points then lie closer together, as Alaska's do.
pub(crate) fn unwrap<'a>(points: impl Iterator<Item = &'a mut Point>) {
    let mut points: Vec<&mut Point> = points.collect();
    let span = |shift: f64| {
        let shifted =
            points.iter().map(|point| point[0] + if point[0] < 0.0 { shift } else { 0.0 });
        shifted.clone().fold(f64::MIN, f64::max) - shifted.fold(f64::MAX, f64::min)
    };
    if span(0.0) > 180.0 && span(360.0) < span(0.0) {
        for point in points.iter_mut().filter(|point| point[0] < 0.0) {
            point[0] += 360.0;
        }
    }
}

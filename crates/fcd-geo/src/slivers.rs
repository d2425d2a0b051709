//! Thin gaps inside a district, where a map's polygons were meant to meet and do not.

use crate::dissolve::Polygon;
use crate::plane::{Segment, distance_squared, segments};
use crate::{Point, encloses, signed_area};

/// A gap narrower than this share of its district's width is a flaw of the map: 5 m in 50 km.
const WIDTH: f64 = 1e-4;
/// A step of this share of that width leaves a side, and crosses no gap.
const JUST_OFF: f64 = 1e-3;
/// Probes are spaced so that this many would go round the district.
const PROBES: f64 = 128.0;
/// Gaps at more of them than this change the second decimal of Polsby-Popper.
const HARMLESS: usize = 1;

/// Whether a step off the `shore`, the sides that have no unit to their right, often leaves the
/// district's polygons and lands in them again.
pub(crate) fn has_slivers(polygons: &[Polygon], shore: &[Segment]) -> bool {
    let rings = || polygons.iter().flatten();
    let length = |[a, b]: Segment| distance_squared(a, b).sqrt();
    let inside = |point: Point| rings().filter(|ring| encloses(ring, point)).count() % 2 == 1;
    let width = WIDTH * rings().map(|ring| signed_area(ring)).sum::<f64>().abs().sqrt();
    let perimeter: f64 = rings().flat_map(|ring| segments(ring)).map(length).sum();
    let shore_length: f64 = shore.iter().copied().map(length).sum();
    // Overlaps can make the shore the longer of the two.
    let spacing = perimeter.max(shore_length) / PROBES;
    let mut gaps = 0;
    let mut along = spacing / 2.0;
    for &[a, b] in shore {
        let length = length([a, b]);
        let [dx, dy] = [0, 1].map(|axis| (b[axis] - a[axis]) / length);
        while along < length {
            let off = |by: f64| [a[0] + along * dx + by * dy, a[1] + along * dy - by * dx];
            gaps += usize::from(inside(off(width)) && !inside(off(JUST_OFF * width)));
            along += spacing;
        }
        along -= length;
    }
    gaps > HARMLESS
}

//! Thin gaps inside a district, where a map's polygons were meant to meet and do not.

use super::dissolve::Polygon;
use super::plane::{distance_squared, segments};
use super::{encloses, signed_area};

/// A gap narrower than this share of its district's width is a flaw of the map: 5 m in 50 km.
const WIDTH: f64 = 1e-4;
/// The boundary is probed at so many evenly spaced places.
const PROBES: usize = 128;
/// Gaps at more of them than this change the second decimal of Polsby-Popper.
const HARMLESS: usize = 1;

/// Whether a step off the boundary often lands in the same district.
pub(crate) fn has_slivers(polygons: &[Polygon]) -> bool {
    let rings = || polygons.iter().flatten();
    let sides = || rings().flat_map(|ring| segments(ring));
    let length = |[a, b]: [[f64; 2]; 2]| distance_squared(a, b).sqrt();
    let width = WIDTH * rings().map(|ring| signed_area(ring)).sum::<f64>().abs().sqrt();
    let spacing = sides().map(length).sum::<f64>() / PROBES as f64;
    let (mut probes, mut walked) = (Vec::new(), 0.0);
    for [a, b] in sides() {
        let (start, length) = (walked, length([a, b]));
        walked += length;
        let [dx, dy] = [0, 1].map(|axis| (b[axis] - a[axis]) / length);
        let next = |probes: &Vec<_>| (probes.len() as f64 + 0.5) * spacing;
        while probes.len() < PROBES && next(&probes) < walked {
            let along = next(&probes) - start;
            // The outside is to the right.
            probes.push([a[0] + along * dx + width * dy, a[1] + along * dy - width * dx]);
        }
    }
    let inside = |&probe: &_| rings().filter(|ring| encloses(ring, probe)).count() % 2 == 1;
    probes.into_iter().filter(inside).count() > HARMLESS
}

//! Polygons in flat arrays, and the graph that they make.

mod adjacency;
mod circle;
pub(crate) mod covered;
mod crs;
pub(crate) mod dissolve;
mod islands;
pub(crate) mod mesh;
mod plane;
pub(crate) mod slivers;
pub(crate) mod surface;

use std::ops::Range;

pub use adjacency::Adjacency;
pub(crate) use adjacency::neighbors;
pub(crate) use crs::Crs;
pub(crate) use islands::bridges;
pub(crate) use plane::{Bounds, Point, encloses, is_lon_lat, is_usable, signed_area};

/// Two units, by their rows.
pub(crate) type Edge = (u32, u32);

/// What is wrong with a unit's polygon, or worth knowing about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flaw {
    Empty,
    NotFinite,
    Flat,
    Open,
    CrossesItself,
    Multipart,
}

impl Flaw {
    pub(crate) fn words(self) -> &'static str {
        match self {
            Flaw::Empty => "no polygon, and so no neighbours",
            Flaw::NotFinite => "an invalid polygon (a coordinate is no usable number; left out)",
            Flaw::Flat => "an invalid polygon (a ring has no area)",
            Flaw::Open => "an invalid polygon (a ring is open; closed)",
            Flaw::CrossesItself => "an invalid polygon (its boundary crosses itself)",
            Flaw::Multipart => "a multi-part polygon (its parts count as one connected unit)",
        }
    }
}

/// The shape of each unit: closed rings, each outer one followed by its holes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shapes {
    points: Vec<Point>,
    rings: Vec<(Range<usize>, bool)>,
    unit_ends: Vec<usize>,
    /// The units that are points.
    dots: Vec<(usize, Point)>,
    pub(crate) flaws: Vec<(Flaw, usize)>,
    /// The coordinate system, if the file names one.
    pub(crate) crs: Option<Crs>,
}

impl Shapes {
    /// Adds a ring to the unit that [`end_unit`](Self::end_unit) will finish.
    pub(crate) fn add_ring(&mut self, ring: &[Point], is_hole: bool) {
        let (unit, start) = (self.unit_ends.len(), self.points.len());
        for &point in ring {
            if !plane::is_usable(point) {
                self.flaws.push((Flaw::NotFinite, unit));
            } else if self.points[start..].last() != Some(&point) {
                self.points.push(point);
            }
        }
        let Some(&first) = self.points.get(start) else { return };
        if self.points.last() != Some(&first) {
            self.flaws.push((Flaw::Open, unit));
            self.points.push(first);
        }
        if plane::is_flat(&self.points[start..]) {
            self.flaws.push((Flaw::Flat, unit));
        }
        let has_outer = self.rings.len() > self.first_ring(unit);
        self.rings.push((start..self.points.len(), is_hole && has_outer));
    }

    pub(crate) fn add_dot(&mut self, point: Point) {
        if plane::is_usable(point) {
            self.dots.push((self.unit_ends.len(), point));
        }
    }

    pub(crate) fn end_unit(&mut self) {
        let unit = self.unit_ends.len();
        self.unit_ends.push(self.rings.len());
        match self.rings(unit).filter(|&(_, is_hole)| !is_hole).count() {
            0 => self.flaws.push((Flaw::Empty, unit)),
            1 => {}
            _ => self.flaws.push((Flaw::Multipart, unit)),
        }
    }

    pub(crate) fn has_polygons(&self) -> bool {
        !self.rings.is_empty()
    }

    /// Whether the coordinates are longitude and latitude: as the file says, or else as they look.
    pub(crate) fn in_degrees(&self) -> bool {
        let stated = self.crs.as_ref().and_then(Crs::is_geographic);
        stated.unwrap_or_else(|| is_lon_lat(&self.bounds()))
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().chain(self.dots.iter().map(|(_, dot)| dot)))
    }

    fn first_ring(&self, unit: usize) -> usize {
        unit.checked_sub(1).map_or(0, |before| self.unit_ends[before])
    }

    /// A unit's rings, each with whether it is a hole.
    pub(crate) fn rings(&self, unit: usize) -> impl Iterator<Item = (&[Point], bool)> + Clone {
        let rings = &self.rings[self.first_ring(unit)..self.unit_ends[unit]];
        rings.iter().map(|(span, is_hole)| (&self.points[span.clone()], *is_hole))
    }

    /// The centroid of a unit's largest part, or its point.
    pub(crate) fn center(&self, unit: usize) -> Option<Point> {
        let rings = self.rings(unit).map(|(ring, _)| (signed_area(ring).abs(), ring));
        let largest = rings.max_by(|a, b| a.0.total_cmp(&b.0));
        largest.map(|(_, ring)| plane::centroid(ring)).or_else(|| {
            let dot = self.dots.binary_search_by_key(&unit, |&(unit, _)| unit).ok()?;
            Some(self.dots[dot].1)
        })
    }
}

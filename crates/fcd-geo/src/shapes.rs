//! Polygons in flat arrays.

use std::cell::LazyCell;
use std::ops::Range;

use crate::{
    Bounds, Crs, Point, encloses, index, is_lon_lat, is_usable, meridian, plane, signed_area,
};

/// What is wrong with a unit's polygon, or worth knowing about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flaw {
    /// It has no ring.
    Empty,
    /// A coordinate is no usable number.
    NotFinite,
    /// A ring has no area.
    Flat,
    /// A ring does not end where it began.
    Open,
    /// Its boundary crosses itself.
    CrossesItself,
    /// It is in several parts.
    Multipart,
}

impl Flaw {
    /// To follow "a unit with".
    pub fn words(self) -> &'static str {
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
pub struct Shapes {
    pub(crate) points: Vec<Point>,
    pub(crate) rings: Vec<(Range<usize>, bool)>,
    pub(crate) unit_ends: Vec<usize>,
    /// The units that are points.
    pub(crate) dots: Vec<(usize, Point)>,
    /// Each with its unit.
    pub flaws: Vec<(Flaw, usize)>,
    /// The coordinate system, if the file names one.
    pub crs: Option<Crs>,
}

impl Shapes {
    /// Adds a ring to the unit that [`end_unit`](Self::end_unit) will finish.
    pub fn add_ring(&mut self, ring: &[Point], is_hole: bool) {
        let unit = self.unit_ends.len();
        let start = self.points.len();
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

    /// Adds rings that tell holes by their direction alone, as Esri's formats do: outer rings run
    /// clockwise. Each hole is matched to the ring around it.
    pub fn add_directed_rings<'a>(&mut self, rings: impl Iterator<Item = &'a [Point]>) {
        let (holes, outers): (Vec<_>, Vec<_>) = rings.partition(|ring| signed_area(ring) > 0.0);
        let bounds: Vec<Bounds> = outers.iter().map(|&ring| Bounds::of(ring)).collect();
        let is_usable = |(_, it): &(usize, Bounds)| is_usable(it.low) && is_usable(it.high);
        let tree =
            LazyCell::new(|| index::tree(bounds.iter().copied().enumerate().filter(is_usable)));
        let mut parts: Vec<_> = outers.into_iter().map(|ring| vec![ring]).collect();
        for hole in holes {
            // A hole may touch its outer ring at one point, so two are tried.
            let tried = &hole[..2];
            let around = index::within(&tree, Bounds::of(tried))
                .filter(|&part| tried.iter().any(|&point| encloses(parts[part][0], point)));
            match around.min_by(|&a, &b| bounds[a].extent()[0].total_cmp(&bounds[b].extent()[0])) {
                Some(part) => parts[part].push(hole),
                None => parts.push(vec![hole]),
            }
        }
        for (index, ring) in parts.iter().flat_map(|part| part.iter().enumerate()) {
            self.add_ring(ring, index > 0);
        }
    }

    /// A unit keeps its first dot.
    pub fn add_dot(&mut self, point: Point) {
        let unit = self.unit_ends.len();
        if plane::is_usable(point) && self.dots.last().is_none_or(|dot| dot.0 != unit) {
            self.dots.push((unit, point));
        }
    }

    /// Lets one point stand for a line or for many points.
    pub fn add_dot_among(&mut self, points: &[Point]) {
        if let Some(&middle) = points.get(points.len() / 2) {
            self.add_dot(middle);
        }
    }

    /// The shapes of these units, which must be in ascending order.
    pub fn select(&self, units: &[usize]) -> Shapes {
        let mut selected = Shapes { crs: self.crs.clone(), ..Shapes::default() };
        for &unit in units {
            for (ring, is_hole) in self.rings(unit) {
                let start = selected.points.len();
                selected.points.extend(ring);
                selected.rings.push((start..selected.points.len(), is_hole));
            }
            selected.unit_ends.push(selected.rings.len());
        }
        let place = |unit| units.binary_search(&unit).ok();
        selected.dots.extend(self.dots.iter().filter_map(|&(unit, dot)| Some((place(unit)?, dot))));
        selected
            .flaws
            .extend(self.flaws.iter().filter_map(|&(flaw, unit)| Some((flaw, place(unit)?))));
        selected
    }

    /// Adds the units of another map after these.
    pub fn append(&mut self, other: &Shapes) {
        let [points, rings, units] = [self.points.len(), self.rings.len(), self.unit_ends.len()];
        let moved = |(span, is_hole): &(Range<usize>, bool)| {
            (points + span.start..points + span.end, *is_hole)
        };
        self.points.extend(&other.points);
        self.rings.extend(other.rings.iter().map(moved));
        self.unit_ends.extend(other.unit_ends.iter().map(|end| rings + end));
        self.dots.extend(other.dots.iter().map(|&(unit, dot)| (units + unit, dot)));
        self.flaws.extend(other.flaws.iter().map(|&(flaw, unit)| (flaw, units + unit)));
    }

    /// Whether equal coordinates mean about the same place in both.
    pub fn shares_system_with(&self, other: &Shapes) -> bool {
        let is_plain_degrees = |map: &Shapes| {
            let is_usual =
                |crs: &Crs| crs.degrees_per_unit().is_none() && crs.is_as_wgs_84() == Some(true);
            map.in_degrees() && map.crs.as_ref().is_none_or(is_usual)
        };
        self.crs == other.crs || (is_plain_degrees(self) && is_plain_degrees(other))
    }

    /// Fails if its points cannot be set beside those of a file in another coordinate system.
    pub fn require_datum(&self) -> crate::error::Result<()> {
        if self
            .crs
            .as_ref()
            .is_some_and(|crs| crs.is_as_wgs_84().is_none() || crs.degrees_per_unit().is_some())
        {
            crate::error::fail!(
                "a map's datum is not WGS 84, and the shift is not known; save both files in one coordinate system"
            );
        }
        Ok(())
    }

    /// Checks and mends what only the whole map shows.
    pub fn prepare(&mut self, notices: &mut Vec<String>) -> crate::error::Result<()> {
        self.crs.iter().try_for_each(Crs::check_depth)?;
        meridian::mend_uncut(self, notices);
        Ok(())
    }

    /// Finishes the unit that rings and points have been added to.
    pub fn end_unit(&mut self) {
        let unit = self.unit_ends.len();
        self.unit_ends.push(self.rings.len());
        match self.rings(unit).filter(|&(_, is_hole)| !is_hole).count() {
            0 => self.flaws.push((Flaw::Empty, unit)),
            1 => {}
            _ => self.flaws.push((Flaw::Multipart, unit)),
        }
    }

    /// Whether no unit has a polygon or a point.
    pub fn is_empty(&self) -> bool {
        self.rings.is_empty() && self.dots.is_empty()
    }

    /// Whether some unit has a polygon.
    pub fn has_polygons(&self) -> bool {
        !self.rings.is_empty()
    }

    /// Whether the coordinates are longitude and latitude: as the file says, or else as they look.
    pub fn in_degrees(&self) -> bool {
        let stated = self.crs.as_ref().and_then(Crs::is_geographic);
        stated.unwrap_or_else(|| is_lon_lat(&self.bounds()))
    }

    /// The box around all polygons and points.
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().chain(self.dots.iter().map(|(_, dot)| dot)))
    }

    fn first_ring(&self, unit: usize) -> usize {
        unit.checked_sub(1).map_or(0, |before| self.unit_ends[before])
    }

    /// A unit's rings, each with whether it is a hole.
    pub fn rings(&self, unit: usize) -> impl Iterator<Item = (&[Point], bool)> + Clone {
        let rings = &self.rings[self.first_ring(unit)..self.unit_ends[unit]];
        rings.iter().map(|(span, is_hole)| (&self.points[span.clone()], *is_hole))
    }

    pub(crate) fn holds(&self, unit: usize, point: Point) -> bool {
        self.rings(unit).filter(|(ring, _)| encloses(ring, point)).count() % 2 == 1
    }

    /// The middle of the longest stretch within the unit, on the level line through its centre.
    pub fn inner_point(&self, unit: usize) -> Option<Point> {
        let [_, y] = self.center(unit)?;
        let sides = self.rings(unit).flat_map(|(ring, _)| plane::segments(ring));
        let crossing = sides.filter(|[a, b]| (a[1] > y) != (b[1] > y));
        let mut xs: Vec<f64> =
            crossing.map(|[a, b]| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])).collect();
        xs.sort_by(f64::total_cmp);
        let longest = xs.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
        Some([longest[0].midpoint(longest[1]), y])
    }

    /// The centroid of a unit's largest part, or its point.
    pub fn center(&self, unit: usize) -> Option<Point> {
        let rings = self.rings(unit).map(|(ring, _)| (signed_area(ring).abs(), ring));
        let largest = rings.max_by(|a, b| a.0.total_cmp(&b.0));
        largest.map(|(_, ring)| plane::centroid(ring)).or_else(|| {
            let dot = self.dots.binary_search_by_key(&unit, |&(unit, _)| unit).ok()?;
            Some(self.dots[dot].1)
        })
    }
}

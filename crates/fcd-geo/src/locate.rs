//! Which polygons of one map hold a point of another.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use rayon::prelude::*;

use crate::error::{Result, fail};
use crate::index::{Tree, tree, within};
use crate::surface::Surface;
use crate::{Bounds, Point, Shapes, signed_area};

/// A piece that is less than this share of both its polygons comes from borders that were drawn twice.
const SLIVER: f64 = 0.01;

/// Finds the polygons that hold a point, which may be in another coordinate system.
pub struct Locator {
    /// In the points' coordinates, or both in degrees.
    polygons: Shapes,
    boxes: Tree,
    /// Takes a point to the polygons' coordinates.
    of_points: Surface,
}

impl Locator {
    /// For points of the map `other`. Without one, they are taken to be in the polygons' coordinates.
    pub fn new(polygons: &Shapes, other: Option<&Shapes>) -> Result<Locator> {
        let Some(other) = other.filter(|other| !other.shares_system_with(polygons)) else {
            return Ok(Locator::on(polygons, &Surface::Flat));
        };
        let on_earth = |map: &Shapes| {
            Surface::new(map.crs.as_ref(), &map.points).ok().filter(|it| !it.is_flat())
        };
        let Some((own, others)) = on_earth(polygons).zip(on_earth(other)) else {
            fail!(
                "its coordinate system is not the input's, and one of them is not known; save both in one"
            );
        };
        polygons.require_datum().and(other.require_datum())?;
        Ok(Locator { of_points: others, ..Locator::on(polygons, &own) })
    }

    /// For points that are [placed](Surface::place) on the polygons' own `surface`.
    pub fn on(polygons: &Shapes, surface: &Surface) -> Locator {
        let mut polygons = polygons.clone();
        for point in &mut polygons.points {
            *point = surface.place(*point);
        }
        let drawn = (0..polygons.unit_ends.len()).filter(|&it| polygons.rings(it).next().is_some());
        let bounds = |unit| (unit, Bounds::of(polygons.rings(unit).flat_map(|(ring, _)| ring)));
        Locator { boxes: tree(drawn.map(bounds)), polygons, of_points: Surface::Flat }
    }

    /// The units that hold it.
    pub fn holders(&self, point: Point) -> Vec<usize> {
        // A point on a border that runs north would else be in both polygons, or in neither.
        let [x, y] = self.of_points.place(point);
        let point = [x + 1e-12 * x.abs().max(1.0), y];
        let near = within(&self.boxes, Bounds::of(&[point]));
        near.filter(|&polygon| self.polygons.holds(polygon, point)).collect()
    }

    /// The [holders](Self::holders) of each point, on all threads.
    pub fn all_holders(&self, points: &[Option<Point>]) -> Vec<Vec<usize>> {
        points.par_iter().map(|point| point.map_or(Vec::new(), |it| self.holders(it))).collect()
    }

    /// For each polygon, the units of the points' map that it meets, each with the share of its area that
    /// lies within. A polygon that is mostly off that map has none.
    pub fn pieces(&self, map: &Shapes, units: usize) -> Vec<Vec<(usize, f64)>> {
        let contours = |shapes: &Shapes, unit: usize, surface: &Surface| -> Vec<Vec<Point>> {
            shapes
                .rings(unit)
                .map(|(ring, _)| ring.iter().map(|&it| surface.place(it)).collect())
                .collect()
        };
        let shared_area = |a: &Vec<Vec<Point>>, b: &Vec<Vec<Point>>| {
            let shapes = a.overlay(b, OverlayRule::Intersect, FillRule::EvenOdd);
            shapes
                .iter()
                .flatten()
                .map(|ring| signed_area(&[ring, &ring[..1]].concat()))
                .sum::<f64>()
                .abs()
        };
        let polygons: Vec<_> = (0..self.polygons.unit_ends.len())
            .map(|it| contours(&self.polygons, it, &Surface::Flat))
            .collect();
        let areas: Vec<f64> = polygons.par_iter().map(|it| shared_area(it, it)).collect();
        let of_unit = |unit: usize| {
            let own = contours(map, unit, &self.of_points);
            let area = shared_area(&own, &own);
            let near = within(&self.boxes, Bounds::of(own.iter().flatten())).filter(|_| area > 0.0);
            let pieces = near.map(|polygon| (polygon, shared_area(&own, &polygons[polygon])));
            let pieces =
                pieces.filter(|&(polygon, shared)| shared > SLIVER * area.min(areas[polygon]));
            pieces.map(|(polygon, shared)| (polygon, shared, shared / area)).collect::<Vec<_>>()
        };
        let by_unit: Vec<_> = (0..units).into_par_iter().map(of_unit).collect();
        let mut pieces = vec![Vec::new(); polygons.len()];
        let mut covered = vec![0.0; polygons.len()];
        for (unit, found) in by_unit.into_iter().enumerate() {
            for (polygon, shared, share) in found {
                pieces[polygon].push((unit, share));
                covered[polygon] += shared;
            }
        }
        for polygon in (0..polygons.len()).filter(|&it| 2.0 * covered[it] < areas[it]) {
            pieces[polygon].clear();
        }
        pieces
    }
}

//! Which polygons of one map hold a point of another.

use crate::error::{Result, fail};
use crate::index::{Tree, tree, within};
use crate::surface::Surface;
use crate::{Bounds, Point, Shapes};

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
        let point = self.of_points.place(point);
        let near = within(&self.boxes, Bounds::of(&[point]));
        near.filter(|&polygon| self.polygons.holds(polygon, point)).collect()
    }
}

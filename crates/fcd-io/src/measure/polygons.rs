//! Areas and lengths from polygons.

use fcd_core::Outlines;
use rayon::prelude::*;

use crate::geometry::covered::covered_sides;
use crate::geometry::dissolve::{Polygon, dissolve};
use crate::geometry::mesh::{Mesh, OUTSIDE, Side};
use crate::geometry::slivers::has_slivers;
use crate::geometry::surface::{Extent, Surface};
use crate::geometry::{Point, Shapes};
use crate::words::plural;

/// A map's boundaries, and the surface on which they are measured.
#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub(crate) mesh: Mesh,
    pub(crate) surface: Surface,
    pub(super) caveats: Vec<String>,
    units: usize,
}

/// A district as one shape.
#[derive(Debug)]
pub(crate) struct Figure {
    /// In the map's own coordinates.
    pub(crate) polygons: Vec<Polygon>,
    pub(crate) area: f64,
    /// Around holes and islands too.
    pub(crate) perimeter: f64,
    pub(super) reock: Option<f64>,
    pub(super) has_slivers: bool,
}

impl Survey {
    pub(super) fn new(shapes: &Shapes, units: usize, snap: f64) -> Survey {
        let mesh = Mesh::new(shapes, units, snap);
        let mut caveats = Vec::new();
        let surface = Surface::new(shapes.crs.as_ref(), &mesh.points).unwrap_or_else(|why| {
            caveats.push(format!("shapes are scored as if the map were flat, since {why}"));
            Surface::Flat
        });
        let bare = (0..units).filter(|&unit| shapes.rings(unit).next().is_none()).count();
        if bare > 0 {
            caveats
                .push(format!("shape scores leave out {} with no polygon", plural(bare, "unit")));
        }
        Survey { mesh, surface, caveats, units }
    }

    pub(super) fn outlines(&self, shapes: &Shapes) -> Outlines {
        let mesh = &self.mesh;
        let surface = &self.surface;
        let places: Vec<Point> =
            mesh.points.par_iter().map(|&point| surface.place(point)).collect();
        let extent = |side: &Side| surface.extent([side.from, side.to].map(|p| places[p as usize]));
        let extents: Vec<Extent> = mesh.sides.par_iter().map(extent).collect();

        let mut areas = vec![0.0; self.units];
        let mut perimeters = vec![0.0; self.units];
        let mut shared = Vec::new();
        for (side, extent) in mesh.sides.iter().zip(&extents) {
            let (left, right) = (side.left as usize, side.right as usize);
            areas[left] += extent.area;
            perimeters[left] += extent.length;
            if side.right != OUTSIDE {
                areas[right] -= extent.area;
                perimeters[right] += extent.length;
                shared.push((left, right, extent.length));
            }
        }
        // A shared boundary leaves a district's perimeter twice, and a covered one only once.
        for piece in covered_sides(mesh, shapes, self.units) {
            let length = piece.share * extents[piece.side].length;
            shared.push((mesh.sides[piece.side].left as usize, piece.by, length / 2.0));
        }
        Outlines::new(
            areas.into_iter().map(|terms| surface.area(terms)).collect(),
            perimeters,
            shared,
        )
    }

    pub(super) fn figures(&self, districts: &[usize]) -> Vec<Figure> {
        let count = districts.iter().max().map_or(0, |last| last + 1);
        let unions = dissolve(&self.mesh, districts, count);
        let mut shores = vec![Vec::new(); count];
        for side in self.mesh.sides.iter().filter(|side| side.right == OUTSIDE) {
            shores[districts[side.left as usize]].push(self.mesh.ends(side));
        }
        let each = unions.into_par_iter().zip(shores);
        each.map(|(polygons, shore)| self.figure(polygons, &shore)).collect()
    }

    fn figure(&self, polygons: Vec<Polygon>, shore: &[[Point; 2]]) -> Figure {
        let mut area = 0.0;
        let mut perimeter = 0.0;
        let mut corners = Vec::new();
        for (index, ring) in polygons.iter().flat_map(|polygon| polygon.iter().enumerate()) {
            let ring: Vec<Point> = ring.iter().map(|&point| self.surface.place(point)).collect();
            let extent = self.ring_extent(&ring);
            perimeter += extent.length;
            if index == 0 {
                area += extent.area;
                corners.extend(ring);
            } else {
                area -= extent.area;
            }
        }
        let circle = self.surface.circle_area(&corners).filter(|&circle| circle > 0.0);
        let reock = circle.map(|circle| area / circle);
        let has_slivers = has_slivers(&polygons, shore);
        Figure { polygons, area, perimeter, reock, has_slivers }
    }

    fn ring_extent(&self, ring: &[Point]) -> Extent {
        let sides = ring.windows(2).map(|side| self.surface.extent([side[0], side[1]]));
        let (length, area) =
            sides.fold((0.0, 0.0), |sum, side| (sum.0 + side.length, sum.1 + side.area));
        Extent { length, area: self.surface.area(area) }
    }
}

//! Areas and lengths from polygons.

use fcd_core::Outlines;
use rayon::prelude::*;

use crate::covered::covered_sides;
use crate::dissolve::{Polygon, dissolve};
use crate::mesh::{Mesh, OUTSIDE, Side};
use crate::slivers::has_slivers;
use crate::surface::{Extent, Surface};
use crate::{Point, Shapes};
use fcd_core::words::plural;

/// A map's boundaries, and the surface on which they are measured.
#[derive(Clone, Debug)]
pub struct Boundaries {
    /// The boundaries.
    pub mesh: Mesh,
    /// Where areas and lengths are measured.
    pub surface: Surface,
    /// What a reader must know before trusting a score.
    pub caveats: Vec<String>,
    units: usize,
}

/// A district as one shape.
#[derive(Clone, Debug)]
pub struct Figure {
    /// In the map's own coordinates.
    pub polygons: Vec<Polygon>,
    /// In square metres, or on a flat map in its own units.
    pub area: f64,
    /// Around holes and islands too.
    pub perimeter: f64,
    pub(crate) reock: Option<f64>,
    /// Whether thin gaps between its units lengthen its perimeter.
    pub has_slivers: bool,
}

/// How compact a district is. Both scores are 1 for a disc, and near 0 for a long thin shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShapeScore {
    /// Its area, against that of a circle with the same perimeter.
    pub polsby_popper: f64,
    /// Its area, against that of the smallest circle around it. This needs polygons.
    pub reock: Option<f64>,
}

impl ShapeScore {
    /// Where only areas and lengths are known.
    pub fn of_lengths(polsby_popper: f64) -> ShapeScore {
        ShapeScore { polsby_popper, reock: None }
    }
}

impl Figure {
    /// How compact it is.
    pub fn score(&self) -> ShapeScore {
        ShapeScore { polsby_popper: Outlines::score(self.area, self.perimeter), reock: self.reock }
    }
}

impl Boundaries {
    /// Of so many units. Gaps up to `snap` wide are closed.
    pub fn new(shapes: &Shapes, units: usize, snap: f64) -> Boundaries {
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
        Boundaries { mesh, surface, caveats, units }
    }

    /// Each unit's area and perimeter, and the lengths of the borders between them.
    pub fn outlines(&self, shapes: &Shapes) -> Outlines {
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

    /// The union of each district, given the district of each unit.
    pub fn figures(&self, districts: &[usize]) -> Vec<Figure> {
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

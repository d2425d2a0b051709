//! The union of the polygons of each group of units.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::solver::Solver;
use i_overlay::float::overlay::OverlayOptions;
use i_overlay::float::simplify::SimplifyShape;
use rayon::prelude::*;

use crate::Point;
use crate::mesh::{Mesh, OUTSIDE, closed_walks};

/// Closed rings: the outer one, anticlockwise, and then its holes, clockwise.
pub type Polygon = Vec<Vec<Point>>;

/// Valid polygons for each of the groups. Shared sides cancel first, so the overlay, which resolves
/// overlaps and nests the holes, sees only a group's boundary.
pub(crate) fn dissolve(mesh: &Mesh, group_of: &[usize], groups: usize) -> Vec<Vec<Polygon>> {
    let mut boundaries = vec![Vec::new(); groups];
    for side in mesh.between(group_of) {
        boundaries[side.left as usize].push([side.from, side.to]);
        if side.right != OUTSIDE {
            boundaries[side.right as usize].push([side.to, side.from]);
        }
    }
    boundaries.par_iter().map(|steps| enclosed(mesh, steps)).collect()
}

fn enclosed(mesh: &Mesh, steps: &[[u32; 2]]) -> Vec<Polygon> {
    if steps.is_empty() {
        return Vec::new();
    }
    let corner = |step: usize| mesh.points[steps[step][0] as usize];
    let walks = closed_walks(steps).into_iter();
    let rings: Vec<Vec<Point>> = walks.map(|walk| walk.into_iter().map(corner).collect()).collect();
    let mut options = OverlayOptions::<f64, i64>::ogc();
    // Neighbours must keep the same corners, and a parallel is no straight line on the Earth.
    options.preserve_input_collinear = true;
    options.preserve_output_collinear = true;
    let mut polygons =
        rings.simplify_shape_custom_as(FillRule::NonZero, options, Solver::default());
    for ring in polygons.iter_mut().flatten() {
        ring.extend(ring.first().copied());
    }
    polygons
}

//! Polygons that cover others, as a repeated row or a row of totals does. Their people count twice.

use rayon::prelude::*;

use crate::index::{Index, within};
use crate::plane::{is_near, segments};
use crate::{Bounds, Edge, Point};

/// Of a polygon's corners, about this many are tried.
const CORNERS: usize = 32;

/// Two polygons whose people may count twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overlap {
    /// The later unit has the polygon of the earlier one.
    Repeats {
        /// The repetition.
        later: usize,
        /// The original.
        earlier: usize,
    },
    /// One polygon holds another.
    Covers {
        /// The larger.
        outer: usize,
        /// The one within it.
        inner: usize,
    },
}

/// The overlaps among neighbours, in order.
pub(crate) fn among(index: &Index<'_>, edges: &[Edge]) -> Vec<Overlap> {
    let overlap = |&(u, v): &Edge| {
        let earlier = u.min(v) as usize;
        let later = u.max(v) as usize;
        match (covers(index, earlier, later), covers(index, later, earlier)) {
            (true, true) => Some(Overlap::Repeats { later, earlier }),
            (true, false) => Some(Overlap::Covers { outer: earlier, inner: later }),
            (false, true) => Some(Overlap::Covers { outer: later, inner: earlier }),
            (false, false) => None,
        }
    };
    let mut found: Vec<Overlap> = edges.par_iter().filter_map(overlap).collect();
    found.sort_unstable();
    found.dedup();
    found
}

fn covers(index: &Index<'_>, outer: usize, inner: usize) -> bool {
    if !index.unit_bounds[outer].grown(index.reach).contains(&index.unit_bounds[inner]) {
        return false;
    }
    // A unit that fills a hole has all its corners on the other's boundary, but no inner point.
    if !index.shapes.inner_point(inner).is_some_and(|point| index.holds(outer, point)) {
        return false;
    }
    let on_boundary = |point: Point| {
        let runs = within(&index.run_tree, Bounds::of(&[point])).map(|run| &index.runs[run]);
        let mut sides = runs.filter(|run| run.unit == outer).flat_map(|run| segments(run.line));
        sides.any(|side| is_near(point, side, index.reach))
    };
    let corners = index.shapes.rings(inner).flat_map(|(ring, _)| ring);
    let step = corners.clone().count() / CORNERS + 1;
    corners.step_by(step).all(|&corner| on_boundary(corner) || index.holds(outer, corner))
}

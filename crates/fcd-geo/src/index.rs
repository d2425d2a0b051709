//! Boundaries cut into short runs, in an R-tree that finds the runs near any place.

use std::ops::Range;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::Shapes;
use crate::plane::{Bounds, Point, is_near, ray_hits, segments};

const SEGMENTS_PER_RUN: usize = 16;
/// Points closer than this share of the largest coordinate coincide. It absorbs the rounding of a
/// corner that was computed to lie on a neighbour's side, and is far below any surveyed gap.
const ROUNDING: f64 = 1e-11;

pub(crate) struct Run<'a> {
    pub(crate) unit: usize,
    pub(crate) line: &'a [Point],
    pub(crate) bounds: Bounds,
}

pub(crate) type Tree = RTree<GeomWithData<Rectangle<Point>, usize>>;

pub(crate) fn tree(boxes: impl Iterator<Item = (usize, Bounds)>) -> Tree {
    let leaf =
        |(data, Bounds { low, high })| GeomWithData::new(Rectangle::from_corners(low, high), data);
    RTree::bulk_load(boxes.map(leaf).collect())
}

pub(crate) fn within(tree: &Tree, bounds: Bounds) -> impl Iterator<Item = usize> {
    let envelope = AABB::from_corners(bounds.low, bounds.high);
    tree.locate_in_envelope_intersecting(envelope).map(|leaf| leaf.data)
}

pub(crate) struct Index<'a> {
    pub(crate) shapes: &'a Shapes,
    /// Points closer than this coincide.
    pub(crate) reach: f64,
    pub(crate) runs: Vec<Run<'a>>,
    pub(crate) runs_of_unit: Vec<Range<usize>>,
    pub(crate) unit_bounds: Vec<Bounds>,
    pub(crate) run_tree: Tree,
    pub(crate) unit_tree: Tree,
}

impl<'a> Index<'a> {
    pub(crate) fn new(shapes: &'a Shapes) -> Index<'a> {
        // A stray far-off point must not blur the rest of the map, so the scale is a typical one.
        let step = shapes.points.len() / 1000 + 1;
        let mut sizes: Vec<f64> =
            shapes.points.iter().step_by(step).map(|[x, y]| x.abs().max(y.abs())).collect();
        sizes.sort_by(f64::total_cmp);
        let reach = ROUNDING * sizes.get(sizes.len() * 3 / 4).unwrap_or(&0.0);

        let mut runs = Vec::new();
        let mut runs_of_unit = Vec::new();
        let mut unit_bounds = Vec::new();
        for unit in 0..shapes.unit_ends.len() {
            let first = runs.len();
            for (ring, _) in shapes.rings(unit) {
                for start in (0..ring.len() - 1).step_by(SEGMENTS_PER_RUN) {
                    let line = &ring[start..ring.len().min(start + SEGMENTS_PER_RUN + 1)];
                    runs.push(Run { unit, line, bounds: Bounds::of(line).grown(reach) });
                }
            }
            unit_bounds.push(Bounds::of(shapes.rings(unit).flat_map(|(ring, _)| ring)));
            runs_of_unit.push(first..runs.len());
        }
        let has_runs = |&(unit, _): &(usize, Bounds)| !runs_of_unit[unit].is_empty();
        let (run_tree, unit_tree) = rayon::join(
            || tree(runs.iter().map(|run| run.bounds).enumerate()),
            || tree(unit_bounds.iter().copied().enumerate().filter(has_runs)),
        );
        Index { shapes, reach, runs, runs_of_unit, unit_bounds, run_tree, unit_tree }
    }

    /// Whether a point is inside a unit and clear of its boundary.
    pub(crate) fn holds(&self, unit: usize, point: Point) -> bool {
        const FEW_RUNS: usize = 512;
        let ray = Bounds { low: point, high: [f64::MAX, point[1]] };
        let mut inside = false;
        let mut clear = |run: usize| {
            let run = &self.runs[run];
            let relevant = run.unit == unit && run.bounds.meets(&ray);
            !relevant
                || segments(run.line).all(|side| {
                    inside ^= ray_hits(point, side);
                    !is_near(point, side, self.reach)
                })
        };
        let mut own = self.runs_of_unit[unit].clone();
        let is_clear = if own.len() <= FEW_RUNS {
            own.all(&mut clear)
        } else {
            within(&self.run_tree, ray).all(clear)
        };
        is_clear && inside
    }
}

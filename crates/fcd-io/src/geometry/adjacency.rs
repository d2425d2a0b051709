//! Which polygons are neighbours.
//!
//! Boundaries are cut into short runs, and an R-tree pairs up the runs that are close. The time is
//! near linear in the number of points, even where one polygon borders thousands.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Edge;
use super::plane::{Segment, cross, distance_squared, is_near, ray_hits, segments};
use super::{Bounds, Flaw, Point, Shapes};

const SEGMENTS_PER_RUN: usize = 16;
/// Points closer than this share of the largest coordinate coincide. It absorbs the rounding of a
/// corner that was computed to lie on a neighbour's side, and is far below any surveyed gap.
const ROUNDING: f64 = 1e-11;

/// When two polygons are neighbours. Polygons that overlap always are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Adjacency {
    /// They share a stretch of boundary.
    #[default]
    Rook,
    /// They share at least a point.
    Queen,
}

/// The edges between units. Boundaries within `snap` of each other touch. Also notes the polygons
/// that cross themselves.
pub(crate) fn neighbors(shapes: &mut Shapes, rule: Adjacency, snap: f64) -> Vec<Edge> {
    let survey_all = |snap| -> Vec<_> {
        let index = Index::new(shapes, snap);
        (0..shapes.unit_ends.len()).into_par_iter().map(|unit| index.survey(unit, rule)).collect()
    };
    let mut found = survey_all(0.0);
    // Snapping takes a short shared side for a point, so it adds to the exact answer.
    if snap > 0.0 {
        found.iter_mut().zip(survey_all(snap)).for_each(|(exact, loose)| exact.0.extend(loose.0));
    }
    let mut edges = Vec::new();
    for (unit, (others, crosses_itself)) in found.into_iter().enumerate() {
        edges.extend(others.into_iter().map(|other| (unit as u32, other as u32)));
        if crosses_itself {
            shapes.flaws.push((Flaw::CrossesItself, unit));
        }
    }
    edges
}

struct Run<'a> {
    unit: usize,
    line: &'a [Point],
    bounds: Bounds,
}

type Tree = RTree<GeomWithData<Rectangle<Point>, usize>>;

fn tree(boxes: impl Iterator<Item = (usize, Bounds)>) -> Tree {
    let leaf =
        |(data, Bounds { low, high })| GeomWithData::new(Rectangle::from_corners(low, high), data);
    RTree::bulk_load(boxes.map(leaf).collect())
}

fn within(tree: &Tree, bounds: Bounds) -> impl Iterator<Item = usize> {
    let envelope = AABB::from_corners(bounds.low, bounds.high);
    tree.locate_in_envelope_intersecting(envelope).map(|leaf| leaf.data)
}

/// How far two units are known to touch.
enum Contact {
    /// At points only, where these pairs of our and their segments meet.
    Points(Vec<[Segment; 2]>),
    Neighbors,
}

struct Index<'a> {
    shapes: &'a Shapes,
    reach: f64,
    runs: Vec<Run<'a>>,
    runs_of_unit: Vec<Range<usize>>,
    run_tree: Tree,
    unit_tree: Tree,
}

impl<'a> Index<'a> {
    fn new(shapes: &'a Shapes, snap: f64) -> Index<'a> {
        // A stray far-off point must not blur the rest of the map, so the scale is a typical one.
        let step = shapes.points.len() / 1000 + 1;
        let mut sizes: Vec<f64> =
            shapes.points.iter().step_by(step).map(|[x, y]| x.abs().max(y.abs())).collect();
        sizes.sort_by(f64::total_cmp);
        let reach = snap.max(ROUNDING * sizes.get(sizes.len() * 3 / 4).unwrap_or(&0.0));

        let (mut runs, mut runs_of_unit, mut unit_bounds) = (Vec::new(), Vec::new(), Vec::new());
        for unit in 0..shapes.unit_ends.len() {
            let first = runs.len();
            for (ring, _) in shapes.rings(unit) {
                for start in (0..ring.len() - 1).step_by(SEGMENTS_PER_RUN) {
                    let line = &ring[start..ring.len().min(start + SEGMENTS_PER_RUN + 1)];
                    runs.push(Run { unit, line, bounds: Bounds::of(line).grown(reach) });
                }
            }
            if runs.len() > first {
                unit_bounds.push((unit, Bounds::of(shapes.rings(unit).flat_map(|(ring, _)| ring))));
            }
            runs_of_unit.push(first..runs.len());
        }
        let (run_tree, unit_tree) = rayon::join(
            || tree(runs.iter().map(|run| run.bounds).enumerate()),
            || tree(unit_bounds.into_iter()),
        );
        Index { shapes, reach, runs, runs_of_unit, run_tree, unit_tree }
    }

    /// The later units that touch this one, any that it lies in, and whether it crosses itself.
    fn survey(&self, unit: usize, rule: Adjacency) -> (Vec<usize>, bool) {
        let mut contacts = BTreeMap::new();
        let mut crosses_itself = false;
        for number in self.runs_of_unit[unit].clone() {
            let ours = &self.runs[number];
            for theirs in within(&self.run_tree, ours.bounds).filter(|&other| other >= number) {
                let theirs = &self.runs[theirs];
                if theirs.unit == unit {
                    crosses_itself |= self
                        .close_pairs(ours, theirs)
                        .any(|[a, b]| cross(a, b) && self.meeting_points(a, b).next().is_none());
                } else {
                    let contact =
                        contacts.entry(theirs.unit).or_insert(Contact::Points(Vec::new()));
                    self.compare(ours, theirs, rule, contact);
                }
            }
        }
        contacts.retain(|&other, contact| match contact {
            Contact::Neighbors => true,
            // Boundaries can pass through each other at shared corners.
            Contact::Points(pairs) => pairs.iter().any(|&[ours, theirs]| {
                self.holds(other, middle(ours)) || self.holds(unit, middle(theirs))
            }),
        });
        let mut found: Vec<usize> = contacts.into_keys().collect();
        for (ring, _) in self.shapes.rings(unit).filter(|&(_, is_hole)| !is_hole) {
            let around = within(&self.unit_tree, Bounds::of(&ring[..1]));
            found.extend(around.filter(|&other| other != unit && self.holds(other, ring[0])));
        }
        (found, crosses_itself)
    }

    fn close_pairs(&self, ours: &Run<'_>, theirs: &Run<'_>) -> impl Iterator<Item = [Segment; 2]> {
        let boxed = segments(ours.line).map(|a| (a, Bounds::of(&a).grown(self.reach)));
        boxed.filter(|(_, bounds)| bounds.meets(&theirs.bounds)).flat_map(|(a, bounds)| {
            segments(theirs.line).filter(move |b| bounds.meets(&Bounds::of(b))).map(move |b| [a, b])
        })
    }

    /// The ends of either segment that lie on the other.
    fn meeting_points(&self, a: Segment, b: Segment) -> impl Iterator<Item = Point> + Clone {
        let ends = [(a[0], b), (a[1], b), (b[0], a), (b[1], a)].into_iter();
        ends.filter(|&(end, other)| is_near(end, other, self.reach)).map(|(end, _)| end)
    }

    fn compare(&self, ours: &Run<'_>, theirs: &Run<'_>, rule: Adjacency, contact: &mut Contact) {
        let Contact::Points(pairs) = contact else { return };
        let shortest_side = (3.0 * self.reach).powi(2);
        for [a, b] in self.close_pairs(ours, theirs) {
            let mut points = self.meeting_points(a, b);
            let are_neighbors = match points.next() {
                None => cross(a, b),
                Some(first) => {
                    pairs.push([a, b]);
                    rule == Adjacency::Queen
                        || points.any(|p| distance_squared(first, p) > shortest_side)
                }
            };
            if are_neighbors {
                *contact = Contact::Neighbors;
                return;
            }
        }
    }

    /// Whether a point is inside a unit and clear of its boundary.
    fn holds(&self, unit: usize, point: Point) -> bool {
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

fn middle([a, b]: Segment) -> Point {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

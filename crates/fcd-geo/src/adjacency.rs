//! Which polygons are neighbours.
//!
//! Boundaries are cut into short runs, and an R-tree pairs up the runs that are close. The time is
//! near linear in the number of points, even where one polygon borders thousands.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::error::Result;
use crate::index::{Index, Run, within};
use crate::overlaps::{self, Overlap};
use crate::plane::{Segment, cross, distance_squared, is_near, segments};
use crate::watch::Watch;
use crate::{Bounds, Edge, Point, Shapes, meridian, snap};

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

/// What comparing the polygons found.
#[derive(Default)]
pub struct Survey {
    /// Each pair of neighbours.
    pub edges: Vec<Edge>,
    /// The units whose boundary crosses itself.
    pub self_crossing: Vec<usize>,
    /// Units that repeat or cover others.
    pub overlaps: Vec<Overlap>,
    /// Where most polygons touch no other: a snap distance that helps, and the components it leaves.
    pub better_snap: Option<(f64, usize)>,
}

/// Finds the edges between units. Boundaries within `snap` of each other touch.
pub fn survey(shapes: &Shapes, rule: Adjacency, snap: f64, watch: &Watch) -> Result<Survey> {
    snap::check(shapes, snap)?;
    let index = Index::new(shapes);
    let units = shapes.unit_ends.len();
    let done = AtomicUsize::new(0);
    let compare = |unit| {
        watch.check()?;
        watch.step("polygons compared", done.fetch_add(1, Relaxed))?;
        Ok(index.survey(unit, rule))
    };
    let found: Result<Vec<_>> = (0..units).into_par_iter().map(compare).collect();
    let mut survey = Survey::default();
    for (unit, (others, crosses_itself)) in found?.into_iter().enumerate() {
        survey.edges.extend(others.into_iter().map(|other| (unit as u32, other as u32)));
        survey.self_crossing.extend(crosses_itself.then_some(unit));
    }
    survey.overlaps = overlaps::among(&index, &survey.edges);
    survey.edges.extend(meridian::across(shapes, rule));
    if snap > 0.0 {
        survey.edges.extend(snap::across_gaps(&index, rule, snap, watch)?);
    }
    survey.better_snap = snap::suggest(&index, rule, &survey.edges, watch);
    watch.check()?;
    Ok(survey)
}

/// How far two units are known to touch.
enum Contact {
    /// At points only, where these pairs of our and their segments meet.
    Points(Vec<[Segment; 2]>),
    Neighbors,
}

impl Index<'_> {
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
        let shortest_side = (snap::SIDE_PER_GAP * self.reach).powi(2);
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
}

fn middle([a, b]: Segment) -> Point {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

//! The sides of all polygons, each once, with the units to its left and right.
//!
//! The outline of any set of units is then a filter over the sides. Most sides are paired by their
//! ends alone, so only the rest, mainly the edge of the map, need a spatial search.

use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use crate::plane::{distance_squared, is_near, segments};
use crate::{Bounds, Point, Shapes, signed_area};

/// In place of a unit, to the right of a side that no other polygon has.
pub const OUTSIDE: u32 = u32::MAX;
/// Boundaries closer than this share of their coordinates are one. Files often round degrees to
/// six decimals, which moves a corner about this far off its neighbour's side: 20 cm.
const ROUNDING: f64 = 2e-8;
/// But rounding never explains a gap of more than this share of a typical side.
const WIDEST_GAP: f64 = 0.05;
/// Enough sides to tell what is typical.
const SAMPLES: usize = 1000;

/// A straight piece of boundary between two of the mesh's points.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    /// Its first point.
    pub from: u32,
    /// Its last point.
    pub to: u32,
    /// The unit to its left.
    pub left: u32,
    /// The unit to its right, or [`OUTSIDE`].
    pub right: u32,
}

impl Side {
    pub(crate) fn reversed(self) -> Side {
        Side { from: self.to, to: self.from, left: self.right, right: self.left }
    }
}

/// A map's boundaries, with each stretch once.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// The ends of all sides.
    pub points: Vec<Point>,
    pub(crate) sides: Vec<Side>,
}

impl Mesh {
    /// Boundaries within `snap` of each other are joined, as are those that differ by rounding.
    pub(crate) fn new(shapes: &Shapes, units: usize, snap: f64) -> Mesh {
        let mut mesh = Mesh { points: Vec::new(), sides: Vec::new() };
        let mut numbers = FxHashMap::default();
        let mut corners = Vec::new();
        for unit in 0..units {
            for (ring, is_hole) in shapes.rings(unit) {
                corners.clear();
                for &point in ring {
                    // Adding 0 makes -0 the same as 0.
                    let key = point.map(|coordinate| (coordinate + 0.0).to_bits());
                    corners.push(*numbers.entry(key).or_insert_with(|| {
                        mesh.points.push(point);
                        mesh.points.len() as u32 - 1
                    }));
                }
                if (signed_area(ring) > 0.0) == is_hole {
                    corners.reverse();
                }
                let side = |ends: &[u32]| Side {
                    from: ends[0],
                    to: ends[1],
                    left: unit as u32,
                    right: OUTSIDE,
                };
                mesh.sides.extend(corners.windows(2).map(side));
            }
        }
        let (shared, single) = pair_up(std::mem::take(&mut mesh.sides));
        mesh.sides = shared;
        mesh.stitch(single, snap.max(rounding(shapes, units)));
        mesh
    }

    pub(crate) fn ends(&self, side: &Side) -> [Point; 2] {
        [side.from, side.to].map(|point| self.points[point as usize])
    }

    /// The sides between groups of units, with groups in place of units and the lower on the left.
    pub fn between(&self, group_of: &[usize]) -> Vec<Side> {
        let group = |unit: u32| group_of.get(unit as usize).map_or(OUTSIDE, |&group| group as u32);
        let sides = self.sides.iter().map(|&side| Side {
            left: group(side.left),
            right: group(side.right),
            ..side
        });
        let borders = sides.filter(|side| side.left != side.right);
        borders.map(|side| if side.left < side.right { side } else { side.reversed() }).collect()
    }

    /// Adds the unpaired sides, after giving those that run along each other the same corners.
    /// A unit is never joined to itself, which would smooth its coast.
    fn stitch(&mut self, mut single: Vec<Side>, reach: f64) {
        let mut corners: Vec<[u32; 2]> = single.iter().map(|side| [side.from, side.left]).collect();
        corners.sort_unstable();
        let leaves = corners.iter().map(|&it| GeomWithData::new(self.points[it[0] as usize], it));
        let tree = RTree::bulk_load(leaves.collect());

        let mut merged: Vec<u32> = (0..self.points.len() as u32).collect();
        for &[corner, unit] in &corners {
            if merged[corner as usize] == corner {
                let near = tree.locate_within_distance(self.points[corner as usize], reach * reach);
                for [other, owner] in near.map(|leaf| leaf.data) {
                    if other > corner && owner != unit {
                        merged[other as usize] = merged[other as usize].min(corner);
                    }
                }
            }
        }
        for side in self.sides.iter_mut().chain(&mut single) {
            side.from = merged[side.from as usize];
            side.to = merged[side.to as usize];
        }

        let split = |side: &Side| {
            let ends = self.ends(side);
            let Bounds { low, high } = Bounds::of(&ends).grown(reach);
            let near = tree.locate_in_envelope(AABB::from_corners(low, high));
            let mut stops: Vec<(f64, u32)> = near
                .filter(|leaf| leaf.data[1] != side.left && is_near(*leaf.geom(), ends, reach))
                .map(|leaf| (distance_squared(ends[0], *leaf.geom()), leaf.data[0]))
                .filter(|&(_, corner)| merged[corner as usize] == corner)
                .filter(|&(_, corner)| corner != side.from && corner != side.to)
                .collect();
            stops.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let (side, mut from) = (*side, side.from);
            let stops = stops.into_iter().map(|(_, corner)| corner).chain([side.to]);
            stops.map(move |to| Side { from: std::mem::replace(&mut from, to), to, ..side })
        };
        let (shared, single) = pair_up(single.par_iter().flat_map_iter(split).collect());
        self.sides.extend(shared.into_iter().chain(single));
        self.sides.retain(|side| side.from != side.to && side.left != side.right);
    }
}

/// Joins each side with one that runs the other way. Returns the joined sides and the rest.
fn pair_up(mut sides: Vec<Side>) -> (Vec<Side>, Vec<Side>) {
    let ends = |side: &Side| (side.from.min(side.to), side.from.max(side.to));
    sides.par_sort_unstable_by_key(|side| (ends(side), side.from, side.left));
    let mut shared = Vec::new();
    let mut single = Vec::new();
    for alike in sides.chunk_by(|a, b| ends(a) == ends(b)) {
        let (forth, back) = alike.split_at(alike.partition_point(|side| side.from < side.to));
        let pairs = forth.len().min(back.len());
        shared
            .extend(forth.iter().zip(back).map(|(&side, twin)| Side { right: twin.left, ..side }));
        single.extend(forth[pairs..].iter().chain(&back[pairs..]));
    }
    (shared, single)
}

/// The widest gap that rounding explains. Medians keep a stray far-off point from widening it.
fn rounding(shapes: &Shapes, units: usize) -> f64 {
    let rings = (0..units).step_by(units / SAMPLES + 1).flat_map(|unit| shapes.rings(unit));
    let sides: Vec<_> = rings.filter_map(|(ring, _)| segments(ring).next()).collect();
    let median = |measure: fn(&[Point; 2]) -> f64| {
        let mut values: Vec<f64> = sides.iter().map(measure).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    };
    let coordinate = median(|&[[x, y], _]| x.abs().max(y.abs()));
    let length = median(|&[a, b]| distance_squared(a, b).sqrt());
    (ROUNDING * coordinate).min(WIDEST_GAP * length)
}

/// Chains steps, each from one point to another, into closed walks of their positions. As many
/// steps must leave each point as reach it, as on the boundary of any set of units.
pub fn closed_walks(steps: &[[u32; 2]]) -> Vec<Vec<usize>> {
    let mut leaving: FxHashMap<u32, usize> = FxHashMap::default();
    // For each step, another that leaves the same point.
    let sibling: Vec<Option<usize>> =
        steps.iter().enumerate().map(|(index, step)| leaving.insert(step[0], index)).collect();
    let mut take = |point: u32| {
        let step = leaving.remove(&point)?;
        leaving.extend(sibling[step].map(|next| (point, next)));
        Some(step)
    };
    let mut walks = Vec::new();
    for &[start, _] in steps {
        let mut walk = Vec::new();
        let mut at = start;
        while let Some(step) = take(at) {
            walk.push(step);
            at = steps[step][1];
        }
        if !walk.is_empty() {
            walks.push(walk);
        }
    }
    walks
}

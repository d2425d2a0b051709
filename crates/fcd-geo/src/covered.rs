//! The stretches of boundary that lie inside another unit, in maps whose polygons overlap.

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::mesh::{Mesh, OUTSIDE};
use crate::plane::{Segment, cross};
use crate::{Bounds, Point, Shapes, signed_area};

/// Part of a side that another unit covers.
pub(crate) struct Covered {
    pub(crate) side: usize,
    pub(crate) by: usize,
    /// Of the side's length.
    pub(crate) share: f64,
}

type Boxes<T> = RTree<GeomWithData<Rectangle<Point>, T>>;

/// Cuts each unpaired side where others cross it, and looks up the middle of each piece.
pub(crate) fn covered_sides(mesh: &Mesh, shapes: &Shapes, units: usize) -> Vec<Covered> {
    let single: Vec<usize> =
        (0..mesh.sides.len()).filter(|&side| mesh.sides[side].right == OUTSIDE).collect();
    let lines = single.iter().map(|&side| mesh.ends(&mesh.sides[side]));
    let lines = boxes(lines.map(|line| (Bounds::of(&line), line)));
    let drawn = (0..units).filter(|&unit| shapes.rings(unit).next().is_some());
    let polygons =
        boxes(drawn.map(|unit| (Bounds::of(shapes.rings(unit).flat_map(|ring| ring.0)), unit)));
    let pieces = |&side: &usize| {
        let owner = mesh.sides[side].left as usize;
        let line = mesh.ends(&mesh.sides[side]);
        let crossing = meeting(&lines, &line).filter(|&other| cross(line, other));
        let mut cuts: Vec<f64> = crossing.map(|other| crossing_at(line, other)).collect();
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);
        let covered = cuts.windows(2).filter_map(|piece| {
            let along = piece[0].midpoint(piece[1]);
            let middle = [0, 1].map(|axis| line[0][axis] + along * (line[1][axis] - line[0][axis]));
            let others = meeting(&polygons, &[middle]).filter(|&unit| unit != owner);
            let by = others.filter(|&unit| shapes.holds(unit, middle)).min()?;
            Some(Covered { side, by, share: piece[1] - piece[0] })
        });
        covered.collect::<Vec<_>>()
    };
    single.par_iter().flat_map_iter(pieces).collect()
}

fn boxes<T>(items: impl Iterator<Item = (Bounds, T)>) -> Boxes<T> {
    let leaves =
        items.map(|(b, item)| GeomWithData::new(Rectangle::from_corners(b.low, b.high), item));
    RTree::bulk_load(leaves.collect())
}

fn meeting<'a, T: Copy>(
    tree: &'a Boxes<T>,
    points: &[Point],
) -> impl Iterator<Item = T> + use<'a, T> {
    tree.locate_in_envelope_intersecting(AABB::from_points(points)).map(|leaf| leaf.data)
}

/// How far along the first segment, from 0 to 1, the second crosses it.
fn crossing_at([a, b]: Segment, [c, d]: Segment) -> f64 {
    let [before, after] = [a, b].map(|end| signed_area(&[c, d, end]).abs());
    before / (before + after)
}

//! What a map is drawn with. A tile is a unit or, on a large map, several that are drawn alike.
//!
//! The boundary between two tiles is one arc, which is simplified once, so no gaps open.

use rayon::prelude::*;

use super::path::simplify;
use super::scene::{STEPS, Scene, Spot};
use fcd_geo::{Mesh, closed_walks};

/// Up to this many units are each drawn. A browser takes about a second over them.
const MOST_UNITS: usize = 20_000;
/// More are halved by position this often, into 8,192 blocks.
const HALVINGS: u32 = 13;
/// The spots that the arcs of a map may keep. Each takes about 12 bytes, as it is written twice.
const MOST_SPOTS: usize = 40_000;
const MOST_SPOTS_FOR_ZOOM: usize = 100_000;
/// No line is moved further than this, in pixels, however large the file becomes.
const COARSEST: f64 = 0.7;

/// How much of a map is kept.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// Units or blocks of them, with lines fine enough to zoom in on.
    Page,
    /// Units, if they are few enough to see.
    Picture,
    /// Only the areas that are drawn alike.
    Areas,
}

pub(super) struct Tiles<'a> {
    pub(super) scene: &'a Scene<'a>,
    /// The units of each tile. If each has one, tiles are in the order of the units. Zones have no tiles.
    pub(super) members: Vec<Vec<usize>>,
    arcs: Vec<Arc>,
}

struct Arc {
    /// Points of the mesh.
    ends: [u32; 2],
    /// The tiles to its left and right. One that does not exist is the outside.
    sides: [u32; 2],
    line: Vec<Spot>,
}

impl<'a> Tiles<'a> {
    /// Units with different keys never share a tile.
    pub(super) fn new<K: Ord>(
        scene: &'a Scene<'a>,
        detail: Detail,
        key: impl Fn(usize) -> K,
    ) -> Tiles<'a> {
        let mut units: Vec<usize> = (0..scene.centers.len()).collect();
        let mut members = Vec::new();
        if scene.grid.is_some() {
            return Tiles { scene, members, arcs: Vec::new() };
        }
        if scene.has_circles() || (detail != Detail::Areas && units.len() <= MOST_UNITS) {
            members.extend(units.into_iter().map(|unit| vec![unit]));
        } else {
            let halvings = if detail == Detail::Page { HALVINGS } else { 0 };
            for block in blocks(scene, &mut units, halvings) {
                block.sort_by_key(|&unit| key(unit));
                members.extend(block.chunk_by(|&a, &b| key(a) == key(b)).map(<[usize]>::to_vec));
            }
        }
        let mut arcs = Vec::new();
        if let Some((mesh, spots)) = &scene.polygons {
            let mut tile_of = vec![0; scene.centers.len()];
            for (tile, units) in members.iter().enumerate() {
                for &unit in units {
                    tile_of[unit] = tile;
                }
            }
            arcs = trace_arcs(mesh, spots, &tile_of);
            thin(&mut arcs, if detail == Detail::Page { MOST_SPOTS_FOR_ZOOM } else { MOST_SPOTS });
        }
        Tiles { scene, members, arcs }
    }

    pub(super) fn are_units(&self) -> bool {
        self.members.len() == self.scene.centers.len()
    }

    /// The shape of each of `count` groups of tiles: closed rings, or else the units' dots.
    pub(super) fn shapes(
        &self,
        count: usize,
        group_of: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Vec<Vec<Spot>>> {
        if self.scene.polygons.is_none() {
            let mut dots = vec![Vec::new(); count];
            for (tile, units) in self.members.iter().enumerate() {
                let centers =
                    units.iter().filter_map(|&unit| Some(vec![self.scene.centers[unit]?]));
                if let Some(group) = group_of(tile) {
                    dots[group].extend(centers);
                }
            }
            return dots;
        }
        let mut boundaries = vec![Vec::new(); count];
        for arc in &self.arcs {
            let [left, right] = self.groups_beside(arc, &group_of);
            for (group, backwards) in [(left, false), (right, true)] {
                if let Some(group) = group.filter(|_| left != right) {
                    boundaries[group].push((arc, backwards));
                }
            }
        }
        boundaries.par_iter().map(|boundary| rings(boundary)).collect()
    }

    /// The lines between regions, which no tile may straddle. Dots have none.
    pub(super) fn region_lines(&self) -> Vec<Vec<Spot>> {
        let region_of = |tile: usize| Some(self.scene.graph.region(self.members[tile][0]));
        let divides = |arc: &&Arc| matches!(self.groups_beside(arc, region_of), [Some(left), Some(right)] if left != right);
        self.arcs.iter().filter(divides).map(|arc| arc.line.clone()).collect()
    }

    fn groups_beside<G>(&self, arc: &Arc, group_of: impl Fn(usize) -> Option<G>) -> [Option<G>; 2] {
        let exists = |&tile: &usize| tile < self.members.len();
        arc.sides.map(|tile| Some(tile as usize).filter(exists).and_then(&group_of))
    }
}

/// Equal numbers of nearby units, so that a city keeps as much detail as it has units.
fn blocks<'u>(scene: &Scene<'_>, units: &'u mut [usize], halvings: u32) -> Vec<&'u mut [usize]> {
    if halvings == 0 || units.len() < 2 {
        return vec![units];
    }
    let along = |axis: usize, unit: usize| scene.centers[unit].map_or(0, |center| center[axis]);
    let spread = |axis: usize| {
        let places = units.iter().map(|&unit| along(axis, unit));
        places.clone().max().unwrap_or(0) - places.min().unwrap_or(0)
    };
    let axis = usize::from(spread(1) > spread(0));
    let middle = units.len() / 2;
    units.select_nth_unstable_by_key(middle, |&unit| (along(axis, unit), unit));
    let (low, high) = units.split_at_mut(middle);
    [low, high].into_iter().flat_map(|half| blocks(scene, half, halvings - 1)).collect()
}

/// Joins the sides between tiles, at each point where only two of them meet.
fn trace_arcs(mesh: &Mesh, spots: &[Spot], tile_of: &[usize]) -> Vec<Arc> {
    let sides = mesh.between(tile_of);
    let mut degrees = vec![0_u32; spots.len()];
    let mut leaving = vec![0; spots.len()];
    for (index, side) in sides.iter().enumerate() {
        degrees[side.from as usize] += 1;
        degrees[side.to as usize] += 1;
        leaving[side.from as usize] = index;
    }
    let is_junction = |point: u32| degrees[point as usize] != 2;
    let from_junctions = (0..sides.len()).filter(|&index| is_junction(sides[index].from));
    let mut arcs = Vec::new();
    let mut done = vec![false; sides.len()];
    // What is left after the junctions are closed loops.
    for start in from_junctions.chain(0..sides.len()) {
        let first = sides[start];
        let mut index = start;
        let mut line = Vec::new();
        let mut end = first.from;
        while !std::mem::replace(&mut done[index], true) {
            line.push(spots[end as usize]);
            end = sides[index].to;
            if !is_junction(end) {
                index = leaving[end as usize];
            }
        }
        if !line.is_empty() {
            line.push(spots[end as usize]);
            arcs.push(Arc { ends: [first.from, end], sides: [first.left, first.right], line });
        }
    }
    arcs
}

/// Simplifies ever more, until the arcs have at most so many spots.
fn thin(arcs: &mut [Arc], most: usize) {
    let mut tolerance = 1.0;
    loop {
        arcs.par_iter_mut().for_each(|arc| simplify(&mut arc.line, tolerance));
        tolerance *= 1.5;
        let spots: usize = arcs.iter().map(|arc| arc.line.len() - 1).sum();
        if spots <= most || tolerance > COARSEST * STEPS {
            return;
        }
    }
}

fn rings(boundary: &[(&Arc, bool)]) -> Vec<Vec<Spot>> {
    let step = |&(arc, backwards): &(&Arc, bool)| {
        if backwards { [arc.ends[1], arc.ends[0]] } else { arc.ends }
    };
    let ring = |walk: Vec<usize>| {
        let mut ring: Vec<Spot> = Vec::new();
        for (arc, backwards) in walk.into_iter().map(|index| boundary[index]) {
            if backwards { ring.extend(arc.line.iter().rev()) } else { ring.extend(&arc.line) }
        }
        ring.dedup();
        ring
    };
    let walks = closed_walks(&boundary.iter().map(step).collect::<Vec<_>>());
    walks.into_iter().map(ring).filter(|ring| ring.len() > 1).collect()
}

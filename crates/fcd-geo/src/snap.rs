//! Neighbours across gaps.
//!
//! Whether two segments face each other depends on their own gap, and the snap distance only caps
//! that gap. So a wider distance never loses an edge.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fcd_core::Graph;
use rayon::prelude::*;

use crate::error::{Result, fail};
use crate::index::{Index, Run, within};
use crate::plane::{Segment, distance_squared, distance_squared_to, segments};
use crate::watch::Watch;
use crate::{Adjacency, Bounds, Edge, Shapes};

/// Two boundaries share a side if they run together for this many times their gap. Corners that
/// merely come close do not.
pub(crate) const SIDE_PER_GAP: f64 = 3.0;
/// A run of boundary lies near some ten others, and a unit has some six neighbours. A distance that
/// gives far more is a mistake, and would take time and memory by the square of the map's size.
const MOST_PAIRS_PER_RUN: usize = 100;
const MOST_EDGES_PER_UNIT: usize = 50;
/// Small maps are quick at any distance, so the limits count every map as this much larger.
const ALLOWANCE: usize = 10_000;

/// Refuses a distance that was meant in other units.
pub(crate) fn check(shapes: &Shapes, snap: f64) -> Result<()> {
    if snap == 0.0 {
        return Ok(());
    }
    let [width, height] = shapes.bounds().extent();
    if snap > width.max(height) {
        let across = width.max(height);
        fail!(
            "⟦snap {snap}⟧ is {}, and wider than the map, which is {across:.3} across",
            units(shapes)
        );
    }
    Ok(())
}

fn units(shapes: &Shapes) -> &'static str {
    if shapes.in_degrees() {
        "in degrees (0.00001 is about a metre)"
    } else {
        "in the map's own units"
    }
}

/// The pairs of units that would be neighbours but for a gap of at most `snap`.
pub(crate) fn across_gaps(
    index: &Index<'_>,
    rule: Adjacency,
    snap: f64,
    watch: &Watch,
) -> Result<Vec<Edge>> {
    let unit_count = index.runs_of_unit.len();
    let most_pairs = MOST_PAIRS_PER_RUN * (index.runs.len() + ALLOWANCE);
    let most_edges = MOST_EDGES_PER_UNIT * (unit_count + ALLOWANCE);
    let [pairs, edges, done] = [0; 3].map(AtomicUsize::new);
    let of_unit = |unit: usize| {
        let mut found = BTreeSet::new();
        for ours in &index.runs[index.runs_of_unit[unit].clone()] {
            let mut compared = 0;
            let before = found.len();
            for theirs in within(&index.run_tree, ours.bounds.grown(reach(ours, rule, snap))) {
                let theirs = &index.runs[theirs];
                compared += 1;
                if theirs.unit > unit
                    && !found.contains(&theirs.unit)
                    && touch(index, ours, theirs, rule, snap)
                {
                    found.insert(theirs.unit);
                }
            }
            let added = found.len() - before;
            if pairs.fetch_add(compared, Relaxed) + compared > most_pairs
                || edges.fetch_add(added, Relaxed) + added > most_edges
            {
                fail!(
                    "⟦snap {snap}⟧ is {}, and reaches across many polygons; give the width of the gaps between them",
                    units(index.shapes)
                );
            }
            watch.check()?;
        }
        watch.step("polygons snapped", done.fetch_add(1, Relaxed))?;
        Ok(found.into_iter().map(|other| (unit as u32, other as u32)).collect())
    };
    let found: Result<Vec<Vec<Edge>>> = (0..unit_count).into_par_iter().map(of_unit).collect();
    Ok(found?.concat())
}

/// No segment shares a side across a gap that is wider than it is long.
fn reach(run: &Run<'_>, rule: Adjacency, snap: f64) -> f64 {
    let longest = segments(run.line).map(|[a, b]| distance_squared(a, b)).fold(0.0, f64::max);
    if rule == Adjacency::Rook { snap.min(longest.sqrt()) } else { snap }
}

fn touch(index: &Index<'_>, ours: &Run<'_>, theirs: &Run<'_>, rule: Adjacency, snap: f64) -> bool {
    segments(ours.line).any(|a| {
        let near = Bounds::of(&a).grown(snap);
        let is_facing = |b| near.meets(&Bounds::of(&b)) && face(a, b, rule, snap, index.reach);
        near.meets(&theirs.bounds) && segments(theirs.line).any(is_facing)
    })
}

fn face(a: Segment, b: Segment, rule: Adjacency, snap: f64, rounding: f64) -> bool {
    // Each end, with the square of its gap to the other segment.
    let ends = [(a[0], b), (a[1], b), (b[0], a), (b[1], a)]
        .map(|(end, other)| (end, distance_squared_to(end, other)));
    let close = || ends.iter().filter(|(_, gap)| *gap <= snap * snap);
    close().any(|&(p, gap)| {
        rule == Adjacency::Queen
            || close().any(|&(q, other_gap)| {
                distance_squared(p, q)
                    > SIDE_PER_GAP.powi(2) * gap.max(other_gap).max(rounding.powi(2))
            })
    })
}

/// If most polygons touch no other: the least round distance that joins all that any distance up
/// to a polygon's usual width joins, and the number of components that it leaves.
pub(crate) fn suggest(
    index: &Index<'_>,
    rule: Adjacency,
    edges: &[Edge],
    watch: &Watch,
) -> Option<(f64, usize)> {
    /// Gaps are sought down to this many powers of ten below a polygon's width.
    const DECADES: i32 = 7;
    let units = index.runs_of_unit.len();
    let mut touches = vec![false; units];
    for end in edges.iter().flat_map(|&(u, v)| [u, v]) {
        touches[end as usize] = true;
    }
    if 2 * touches.iter().filter(|&&touches| touches).count() >= units {
        return None;
    }
    let mut widths: Vec<f64> =
        index.unit_bounds.iter().map(|bounds| bounds.extent()[0].min(bounds.extent()[1])).collect();
    widths.sort_by(f64::total_cmp);
    let width = Some(widths[units / 2]).filter(|&width| width > 0.0)?;
    let top = width.log10().floor() as i32;
    let round =
        (top - DECADES..=top).flat_map(|power| [1, 2, 5].map(|digit| format!("{digit}e{power}")));
    let mut ladder: Vec<f64> =
        round.filter_map(|text| text.parse().ok()).filter(|&snap| snap < width).collect();
    let left = |snap| {
        let added = across_gaps(index, rule, snap, watch).ok()?;
        components(units, edges.iter().chain(&added))
    };
    let fewest = loop {
        match left(*ladder.last()?) {
            Some(fewest) => break fewest,
            None => ladder.pop(),
        };
    };
    let least = ladder.partition_point(|&snap| left(snap) != Some(fewest));
    Some((*ladder.get(least)?, fewest)).filter(|_| Some(fewest) < components(units, edges.iter()))
}

fn components<'a>(units: usize, edges: impl Iterator<Item = &'a Edge>) -> Option<usize> {
    let mut builder = Graph::builder();
    for _ in 0..units {
        _ = builder.add_vertex(None, Some(1));
    }
    for &(u, v) in edges {
        builder.add_edge(u as usize, v as usize);
    }
    Some(builder.build().ok()?.components().0)
}

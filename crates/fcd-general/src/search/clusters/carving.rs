//! Cuts a cluster of m districts into those, with about m − 1 splits.
//!
//! The spanning tree joins up each region before it leaves it, so a cut splits one region at most.
//! It does the same for a second kind of region.
//! Where sizes are tight, few trees have an edge that fits. The part of the tree in one region is
//! then drawn again and again, which is cheap, with the rest of the tree hanging on it.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::seq::IndexedRandom;

use super::Cluster;
use super::regions::Regions;
use super::spanning::{Sizes, Subgraph, Tree};
use crate::search::account::Rng;
use crate::search::model::{Level, NONE, Problem};
use crate::search::settings::clusters::TREES_IN_A_REGION;

/// Each unit's district, or `None` if that takes more than so many steps.
pub(super) fn carve(
    problem: &Problem,
    regions: &Regions,
    sizes: Sizes,
    mut clusters: Vec<Cluster>,
    steps: u64,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u32>>, Stop> {
    let level = &problem.level;
    let tier = |v: usize, w: usize| {
        let leaves_group = regions.group_of[v] != regions.group_of[w];
        2 * (usize::from(leaves_group) + crosses(level, 0, v, w)) + crosses(level, 1, v, w)
    };
    let end = meter.used() + steps;
    let mut district_of = vec![NONE; level.len()];
    let mut district = 0;
    while let Some(cluster) = clusters.pop() {
        if cluster.districts == 1 {
            for v in cluster.members {
                district_of[v] = district;
            }
            district += 1;
            continue;
        }
        let mut subgraph = Subgraph::new(level, &cluster.members, tier);
        let parts = loop {
            if meter.used() >= end {
                return Ok(None);
            }
            meter.tick(subgraph.steps())?;
            let tree = subgraph.draw_tree(rng);
            let cuts = tree.cuts(&subgraph.sizes, cluster.districts, sizes);
            if !cuts.is_empty() {
                break cluster.divided(&cuts, &tree.sides(&cuts));
            }
            if let Some(parts) = cut_in_a_region(level, &cluster, &tree, sizes, rng, meter)? {
                break parts;
            }
        };
        clusters.extend(parts);
    }
    Ok(Some(district_of))
}

/// 1 if `v` and `w` differ in their region of this kind, and else 0.
fn crosses(level: &Level, kind: usize, v: usize, w: usize) -> usize {
    usize::from(level.tags[v].regions[kind] != level.tags[w].regions[kind])
}

/// Draws the tree anew in a region where its subtrees outgrow one district, until an edge there fits.
fn cut_in_a_region(
    level: &Level,
    cluster: &Cluster,
    tree: &Tree,
    sizes: Sizes,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Cluster>>, Stop> {
    let members = &cluster.members;
    let mut below: Vec<i64> = members.iter().map(|&v| level.size(v)).collect();
    let mut crossings = Vec::new();
    for &(v, parent) in &tree.edges {
        if (below[parent]..below[parent] + below[v]).contains(&(sizes.min - 1)) {
            crossings.push(parent);
        }
        below[parent] += below[v];
    }
    let Some(&center) = crossings.choose(rng) else { return Ok(None) };
    let (piece, anchors) = piece_around(level, members, tree, center);

    let mut subgraph = Subgraph::new(level, &piece, |v, w| crosses(level, 1, v, w));
    subgraph.sizes.fill(0);
    for (&v, &anchor) in members.iter().zip(&anchors) {
        subgraph.sizes[anchor] += level.size(v);
    }
    for _ in 0..TREES_IN_A_REGION.min(members.len() / piece.len()) {
        meter.tick(subgraph.steps())?;
        let inner = subgraph.draw_tree(rng);
        let cuts = inner.cuts(&subgraph.sizes, cluster.districts, sizes);
        if !cuts.is_empty() {
            let inner_sides = inner.sides(&cuts);
            let sides: Vec<usize> = anchors.iter().map(|&anchor| inner_sides[anchor]).collect();
            return Ok(Some(cluster.divided(&cuts, &sides)));
        }
    }
    Ok(None)
}

/// The units that the tree joins to `center` within its region, and for each member the place among
/// those of the one that it hangs on.
fn piece_around(
    level: &Level,
    members: &[usize],
    tree: &Tree,
    center: usize,
) -> (Vec<usize>, Vec<usize>) {
    let region = |place: usize| level.tags[members[place]].regions[0];
    let mut top = center;
    for &(v, parent) in &tree.edges {
        if v == top && region(parent) == region(center) {
            top = parent;
        }
    }
    // Whatever is not below the top hangs on it.
    let mut piece = vec![members[top]];
    let mut anchors = vec![0; members.len()];
    for &(v, parent) in tree.edges.iter().rev().filter(|&&(v, _)| v != top) {
        anchors[v] = anchors[parent];
        if piece[anchors[parent]] == members[parent] && region(v) == region(center) {
            anchors[v] = piece.len();
            piece.push(members[v]);
        }
    }
    (piece, anchors)
}

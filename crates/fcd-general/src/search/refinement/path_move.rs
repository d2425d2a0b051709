//! Frees a district that is walled off from what it needs. No run of single moves would cross the
//! barren ground in between, so it is given a thin path along other districts' borders in one go.
//!
//! A path takes one best-first search along the borders: O(m + n log n) time at worst.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;

use super::metropolis::Walk;
use crate::search::account::Rng;
use crate::search::energy::Term;
use crate::search::model::{Departure, NONE};
use crate::search::settings::annealing::{
    DISTRICTS_PER_PATH, HOP, LEAST_LUCK, NEARBY, NEIGHBORS_RATED, PATH_LENGTH, PATH_REACH,
};

/// Extends the districts under most strain, give or take chance, to where they have most to gain.
pub(super) fn path_moves<E: Term>(walk: &mut Walk<'_, E>, rng: &mut Rng) {
    let level = walk.partition.level;
    let k = walk.partition.k();
    let mut edges = vec![Vec::new(); k];
    for v in (0..level.len()).filter(|&v| walk.partition.foreign[v] > 0) {
        edges[walk.partition.district(v)].push(v);
    }
    walk.partition.steps += 4 * level.len() as u64;
    let mut strains: Vec<(f64, usize)> = (0..k)
        .map(|district| (walk.penalty_of(district) * rng.random::<f64>(), district))
        .collect();
    strains.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut came_from = vec![NONE; level.len()];
    for &(_, district) in &strains[..k.div_ceil(DISTRICTS_PER_PATH)] {
        let path = best_path(walk, district, &edges[district], &mut came_from, rng);
        let is_whole = path.iter().rev().all(|&v| walk.try_shift(v, district, PATH_REACH));
        if let Some(&end) = path.first().filter(|_| is_whole) {
            walk.anchored[end] = true;
        }
    }
}

/// From its far end back to the district. `came_from` is all [`NONE`] before and after.
fn best_path<E: Term>(
    walk: &mut Walk<'_, E>,
    district: usize,
    edge: &[usize],
    came_from: &mut [u32],
    rng: &mut Rng,
) -> Vec<usize> {
    let level = walk.partition.level;
    let longest = PATH_LENGTH.draw(rng) * walk.partition.totals(district).size() as f64;
    let own = edge.iter().filter(|&&v| walk.partition.district(v) == district);
    let mut queue: BinaryHeap<_> = own.map(|&v| Reverse((0, v))).collect();
    let resting = walk.penalty_of(district);
    let mut seen = Vec::new();
    let mut best = (0.0, None);
    let hop = (HOP * level.size_step) as i64 + 1;
    while let Some(Reverse((length, v))) = queue.pop() {
        for w in level.neighbors(v) {
            let owner = walk.partition.district(w);
            let length = length + level.size(w) + hop;
            if owner == district
                || came_from[w] != NONE
                || walk.partition.foreign[w] == 0
                || length as f64 > longest
            {
                continue;
            }
            came_from[w] = v as u32;
            seen.push(w);
            if !walk.energy.tolerates(&walk.partition, w, district)
                || walk.partition.departure(w, NEARBY) != Departure::Harmless
            {
                continue;
            }
            queue.push(Reverse((length, w)));
            let before = resting + walk.penalty_of(owner);
            let gain_at = |u: usize| {
                before
                    - walk.energy.district_penalty(&walk.partition, district, level.weights(u), 1)
                    - walk.energy.district_penalty(&walk.partition, owner, level.weights(u), -1)
            };
            let around: f64 = level.neighbors(w).take(NEIGHBORS_RATED).map(gain_at).sum();
            // Ground nearby is within reach of single moves, so a longer path is worth more.
            let rating = (gain_at(w) + around) * length as f64 * rng.random_range(LEAST_LUCK..1.0);
            if rating > best.0 {
                best = (rating, Some(w));
            }
        }
    }
    walk.partition.steps += (seen.len() * (80 + 30 * level.width())) as u64;
    let back = |&v: &usize| Some(came_from[v] as usize).filter(|&before| came_from[before] != NONE);
    let path = std::iter::successors(best.1, back).collect();
    for &v in &seen {
        came_from[v] = NONE;
    }
    path
}

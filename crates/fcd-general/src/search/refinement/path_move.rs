//! Frees a district that is walled off from what it needs. No run of single moves would cross the
//! barren ground in between, so it is given a thin path along other districts' borders in one go.

use rand::RngExt;

use super::metropolis::Walk;
use crate::search::energy::Term;
use crate::search::model::{Departure, NEARBY, NONE};
use crate::search::worker::Rng;

/// The end of a path is rated by itself and up to this many of its neighbours.
const NEIGHBORS_RATED: usize = 6;
/// Ratings are multiplied by a random number from this to 1, so that a failed path is not repeated.
const LEAST_LUCK: f64 = 0.5;
/// A path changes the districts beside it, so its later vertices need a wider look.
const REACH: usize = 8 * NEARBY;

/// Extends the district under most strain, give or take chance, to where it has most to gain.
pub(super) fn path_move<E: Term>(walk: &mut Walk<'_, E>, rng: &mut Rng) {
    let Walk { partition, energy, .. } = walk;
    let level = partition.level;
    let charge = |district| energy.district_penalty(partition, district, level.weights(0), 0);
    let resting: Vec<f64> = (0..partition.k()).map(charge).collect();
    let strain = resting.iter().map(|penalty| penalty * rng.random::<f64>()).enumerate();
    let Some((district, _)) = strain.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };

    let mut came_from = vec![NONE; level.len()];
    let on_edge = |&v: &usize| partition.foreign[v] > 0 && partition.district(v) == district;
    let mut queue: Vec<usize> = (0..level.len()).filter(on_edge).collect();
    let (mut head, mut best) = (0, (0.0, None));
    while let Some(&v) = queue.get(head) {
        head += 1;
        for w in level.neighbors(v) {
            let owner = partition.district(w);
            if owner == district || came_from[w] != NONE || partition.foreign[w] == 0 {
                continue;
            }
            came_from[w] = v as u32;
            if !energy.tolerates(partition, w, district)
                || partition.departure(w, NEARBY) != Departure::Harmless
            {
                continue;
            }
            queue.push(w);
            let gain_at = |u: usize| {
                resting[district] + resting[owner]
                    - energy.district_penalty(partition, district, level.weights(u), 1)
                    - energy.district_penalty(partition, owner, level.weights(u), -1)
            };
            let around: f64 = level.neighbors(w).take(NEIGHBORS_RATED).map(gain_at).sum();
            let rating = (gain_at(w) + around) * rng.random_range(LEAST_LUCK..1.0);
            if rating > best.0 {
                best = (rating, Some(w));
            }
        }
    }
    partition.steps += (2 * level.len() + queue.len() * (60 + 30 * level.width())) as u64;
    let back = |&v: &usize| Some(came_from[v] as usize).filter(|&before| came_from[before] != NONE);
    let path: Vec<usize> = std::iter::successors(best.1, back).collect();
    for &v in path.iter().rev() {
        if !walk.try_shift(v, district, REACH) {
            break;
        }
    }
}

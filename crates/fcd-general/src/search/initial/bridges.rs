//! For the least change: lets a district that is too small reach one that is too large.
//!
//! People who are passed on through a third district are moved twice, so a thin path along its border
//! can be much cheaper. A walk seldom finds one, since it gains nothing until it arrives.
//!
//! One best-first search along the borders for each bridge: O(m + n log n) time at worst.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::search::account::Rng;
use crate::search::model::{Departure, NONE, Partition, Problem};
use crate::search::settings::annealing::PATH_REACH;
use crate::search::settings::initial::{MOST_BRIDGES, NOISE};

/// Adds a few bridges, or none, to a plan of connected districts. Also returns the steps taken.
pub(crate) fn with_bridges(problem: &Problem, plan: Vec<u32>, rng: &mut Rng) -> (Vec<u32>, u64) {
    let mut partition = Partition::new(&problem.level, plan, problem.k);
    let size = |district: usize| partition.totals(district).size();
    let lacking: Vec<i64> = (0..problem.k).map(|it| problem.sizes[it].0 - size(it)).collect();
    let spare: Vec<i64> = (0..problem.k).map(|it| size(it) - problem.sizes[it].1).collect();
    let districts: Vec<usize> = (0..problem.k).collect();
    for _ in 0..rng.random_range(0..=MOST_BRIDGES) {
        let mut choose = |amounts: &[i64]| {
            districts.choose_weighted(rng, |&it| amounts[it].max(0) as f64).ok().copied()
        };
        let Some((taker, giver)) = choose(&lacking).zip(choose(&spare)) else { break };
        let longest = lacking[taker].min(spare[giver]);
        for v in cheapest_path(problem, &mut partition, [taker, giver], longest, rng) {
            if partition.departure(v, PATH_REACH) != Departure::Harmless {
                break;
            }
            partition.shift(v, taker);
        }
    }
    (partition.district_of, partition.steps)
}

/// From beside the `taker` to a vertex of the `giver`. Empty if none has a size of at most `longest`.
fn cheapest_path(
    problem: &Problem,
    partition: &mut Partition<'_>,
    [taker, giver]: [usize; 2],
    longest: i64,
    rng: &mut Rng,
) -> Vec<usize> {
    let level = partition.level;
    let mut came_from = vec![NONE; level.len()];
    let own = (0..level.len()).filter(|&v| partition.district(v) == taker);
    let mut queue: BinaryHeap<_> = own.map(|v| Reverse((0, 0, v))).collect();
    while let Some(Reverse((cost, size, v))) = queue.pop() {
        if partition.district(v) == giver {
            let back = |&v: &usize| Some(came_from[v] as usize).filter(|&u| came_from[u] != NONE);
            let mut path: Vec<usize> = std::iter::successors(Some(v), back).collect();
            path.reverse();
            return path;
        }
        partition.steps += 100;
        for w in level.neighbors(v) {
            let size = size + level.size(w);
            let is_open = came_from[w] == NONE && partition.district(w) != taker && size <= longest;
            if is_open
                && partition.foreign[w] > 0
                && problem.allows(level, w, taker)
                && partition.departure(w, PATH_REACH) == Departure::Harmless
            {
                came_from[w] = v as u32;
                let step = (level.size(w) + 1) as f64 * rng.random_range(1.0..NOISE);
                queue.push(Reverse((cost + step as i64, size, w)));
            }
        }
    }
    Vec::new()
}

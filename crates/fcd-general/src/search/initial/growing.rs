//! Grows districts from seeds until they cover the graph.
//!
//! Breadth-first region growing, in O(m + n log k) time once the seeds are chosen.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use fcd_core::Stop;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::disjoint_paths::disjoint_paths;
use crate::search::account::{Account, Rng};
use crate::search::model::{Level, NONE, Problem};

/// How many districts each component gets, as far as possible so that `margin` stays in reach.
pub(crate) fn share_out(problem: &Problem, margin: u64, rng: &mut Rng) -> Vec<usize> {
    let Problem { parts, k, .. } = problem;
    let limits = Some(problem.limits.with_max_margin(margin))
        .filter(|&aimed| parts.can_share(*k, aimed))
        .unwrap_or(problem.limits);
    let ranges: Vec<_> = parts.parts.iter().map(|part| part.district_range(limits)).collect();
    let mut shares: Vec<usize> = ranges.iter().map(|range| *range.start()).collect();
    // Components with many vertices per district tend to win the next one.
    let mut claim = |index: usize, share: usize| {
        let room = parts.parts[index].vertices as f64 / share as f64;
        (share < *ranges[index].end()).then(|| ((room * rng.random::<f64>()).to_bits(), index))
    };
    let mut claims: BinaryHeap<_> = (0..shares.len()).filter_map(|i| claim(i, shares[i])).collect();
    for _ in shares.iter().sum()..*k {
        let Some((_, index)) = claims.pop() else { break };
        shares[index] += 1;
        claims.extend(claim(index, shares[index]));
    }
    shares
}

/// A plan for a level with these components. Districts start as disjoint paths if `path_steps` pays
/// for finding them, and otherwise, or where there is no room for one, as single vertices.
pub(crate) fn fresh(
    problem: &Problem,
    level: &Level,
    components: &[Vec<usize>],
    shares: &[usize],
    path_steps: u64,
    account: &mut Account<'_>,
) -> Result<Vec<u32>, Stop> {
    /// Beside one for each path: two to find the ends of the map, and one to grow.
    const TRAVERSALS: u64 = 3;
    let k = problem.k as u64;
    let steps_per_traversal = 4 * (level.len() + level.arc_count()) as u64;
    let affordable = steps_per_traversal.saturating_mul(k) <= path_steps;
    account.spend(steps_per_traversal * (TRAVERSALS + if affordable { k } else { 0 }))?;
    let mut plan = vec![NONE; level.len()];
    let mut districts: Vec<u32> = (0..k as u32).collect();
    districts.shuffle(&mut account.rng);
    let mut districts = districts.into_iter();
    for (members, &share) in components.iter().zip(shares) {
        let mut paths = if affordable && share > 1 {
            disjoint_paths(level, members, share, &mut account.rng)
        } else {
            Vec::new()
        };
        if paths.iter().map(|path| path.len() - 1).sum::<usize>() + share > members.len() {
            paths.clear();
        }
        for (path, district) in paths.iter().zip(&mut districts) {
            for &v in path {
                plan[v] = district;
            }
        }
        let free: Vec<usize> = members.iter().copied().filter(|&v| plan[v] == NONE).collect();
        let points = free.sample(&mut account.rng, share - paths.len());
        for (&v, district) in points.zip(&mut districts) {
            plan[v] = district;
        }
    }
    grow(problem, level, &mut plan, |_, _| true);
    Ok(plan)
}

/// Gives away the vertices of no district. The one that is least full always takes the next one near
/// it that it `may_take`.
pub(super) fn grow(
    problem: &Problem,
    level: &Level,
    district_of: &mut [u32],
    may_take: impl Fn(usize, usize) -> bool,
) {
    let mut sizes = vec![0_i64; problem.k];
    let mut queues = vec![VecDeque::new(); problem.k];
    for v in (0..level.len()).filter(|&v| district_of[v] != NONE) {
        sizes[district_of[v] as usize] += level.size(v);
        queues[district_of[v] as usize].extend(level.neighbors(v));
    }
    // The bits of floats that are not negative are in the floats' order.
    let entry = |district: usize, size: i64| {
        let (min, max) = problem.sizes[district];
        Reverse(((size as f64 / (min + max + 1) as f64).to_bits(), district))
    };
    let mut emptiest: BinaryHeap<_> = (0..problem.k).map(|each| entry(each, sizes[each])).collect();
    while let Some(Reverse((_, district))) = emptiest.pop() {
        let queue = &mut queues[district];
        let is_free = |&v: &usize| district_of[v] == NONE && may_take(district, v);
        let Some(v) = std::iter::from_fn(|| queue.pop_front()).find(is_free) else { continue };
        district_of[v] = district as u32;
        sizes[district] += level.size(v);
        queue.extend(level.neighbors(v));
        emptiest.push(entry(district, sizes[district]));
    }
}

//! Starting plans: connected and of roughly even size, with no regard for margins.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use fcd_core::Stop;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Rng;
use super::crew::Run;
use super::hierarchy::Hierarchy;
use super::level::Level;
use super::map::Map;
use super::spines::spines;

const FREE: u32 = u32::MAX;

/// How many districts each component gets, as far as possible so that `aim` stays in reach.
pub(super) fn share_out(map: &Map, aim: u64, rng: &mut Rng) -> Vec<usize> {
    let Map { parts, k, .. } = map;
    let limits = Some(map.limits.with_max_margin(aim))
        .filter(|&aimed| parts.can_share(*k, aimed))
        .unwrap_or(map.limits);
    let ranges: Vec<_> = parts.parts.iter().map(|part| part.district_range(limits)).collect();
    let mut shares: Vec<usize> = ranges.iter().map(|range| *range.start()).collect();
    let mut claim = |index: usize, share: usize| {
        let room = parts.parts[index].vertices as f64 / share as f64;
        (share < *ranges[index].end()).then(|| ((room * rng.random_range(0.0..1e6)) as u64, index))
    };
    let mut claims: BinaryHeap<_> = (0..shares.len()).filter_map(|i| claim(i, shares[i])).collect();
    for _ in shares.iter().sum()..*k {
        let Some((_, index)) = claims.pop() else { break };
        shares[index] += 1;
        claims.extend(claim(index, shares[index]));
    }
    shares
}

/// A plan for the coarsest level. Districts start as spines if `spine_steps` pays for finding them, and
/// otherwise, or where there is no room for one, as single vertices.
pub(super) fn fresh(
    hierarchy: &Hierarchy<'_>,
    shares: &[usize],
    spine_steps: u64,
    run: &mut Run<'_>,
) -> Result<Vec<u32>, Stop> {
    let (level, k) = (hierarchy.level(hierarchy.depth()), shares.iter().sum());
    let steps_per_spine = 4 * (level.len() + level.arc_count()) as u64;
    let affordable = steps_per_spine.saturating_mul(k as u64) <= spine_steps;
    run.spend(steps_per_spine * if affordable { 3 + k as u64 } else { 3 })?;
    let mut plan = vec![FREE; level.len()];
    let mut districts = 0..;
    for (members, &share) in hierarchy.components.iter().zip(shares) {
        let mut starts = if affordable && share > 1 {
            spines(level, members, share, &mut run.rng)
        } else {
            Vec::new()
        };
        if starts.iter().map(|spine| spine.len() - 1).sum::<usize>() + share > members.len() {
            starts.clear();
        }
        for (spine, district) in starts.iter().zip(&mut districts) {
            spine.iter().for_each(|&v| plan[v] = district);
        }
        let free: Vec<usize> = members.iter().copied().filter(|&v| plan[v] == FREE).collect();
        let points = free.sample(&mut run.rng, share - starts.len());
        points.zip(&mut districts).for_each(|(&v, district)| plan[v] = district);
    }
    grow(level, &mut plan, k);
    Ok(plan)
}

/// Makes the districts of anybody's plan connected: each keeps its largest piece, and the rest is given
/// away. `None` unless there are k districts, with one at least in each component.
pub(super) fn mended(map: &Map, assignment: &[usize]) -> Option<Vec<u32>> {
    let level = Some(&map.level).filter(|level| level.len() == assignment.len())?;
    let mut largest: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let mut seen = vec![false; level.len()];
    for start in 0..level.len() {
        let piece = level.reach(start, &mut seen, |v| assignment[v] == assignment[start]);
        let kept = largest.entry(assignment[start]).or_default();
        if piece.len() > kept.len() {
            *kept = piece;
        }
    }
    let mut plan = vec![FREE; level.len()];
    largest
        .values()
        .zip(0..)
        .for_each(|(piece, district)| piece.iter().for_each(|&v| plan[v] = district));
    grow(level, &mut plan, largest.len());
    (largest.len() == map.k && !plan.contains(&FREE)).then_some(plan)
}

/// Gives away the `FREE` vertices, the smallest district always taking the next one near it.
fn grow(level: &Level, district_of: &mut [u32], k: usize) {
    let mut sizes = vec![0_i64; k];
    let mut queues = vec![VecDeque::new(); k];
    for v in (0..level.len()).filter(|&v| district_of[v] != FREE) {
        sizes[district_of[v] as usize] += level.row(v)[0];
        queues[district_of[v] as usize].extend(level.arcs(v).iter().map(|arc| arc.to));
    }
    let mut smallest: BinaryHeap<_> =
        (0..k).map(|district| Reverse((sizes[district], district))).collect();
    while let Some(Reverse((size, district))) = smallest.pop() {
        let queue = &mut queues[district];
        let Some(v) =
            std::iter::from_fn(|| queue.pop_front()).find(|&v| district_of[v as usize] == FREE)
        else {
            continue;
        };
        district_of[v as usize] = district as u32;
        queue.extend(level.arcs(v as usize).iter().map(|arc| arc.to));
        smallest.push(Reverse((size + level.row(v as usize)[0], district)));
    }
}

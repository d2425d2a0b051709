//! Merges two neighbouring districts and divides them anew (DeFord, Duchin and Solomon, 2021).
//!
//! Under a limit on splits, single moves cannot change which regions a district is in: each opens a
//! split long before another closes. This does both at once, for a few passes over the two districts.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::metropolis::Walk;
use crate::search::account::Rng;
use crate::search::bisection::{Bisection, Wanted};
use crate::search::energy::Term;
use crate::search::model::{Partition, Problem, WeightTable, Weights};
use crate::search::settings::recombination::{SLACK, TREES};

/// Tries one pair of districts, and returns them if they changed.
pub(super) fn recombine<'a, E: Term>(
    walk: &mut Walk<'a, E>,
    problem: &Problem,
    bisection: &mut Bisection<'a>,
    temperature: f64,
    rng: &mut Rng,
) -> Option<[usize; 2]> {
    let (first, pair) = cut_edge(&mut walk.partition, rng)?;
    let allowance = -temperature * rng.random::<f64>().ln();
    let found = propose(walk, problem, bisection, (first, pair), allowance, rng);
    walk.partition.steps += std::mem::take(&mut bisection.steps);
    if !found {
        return None;
    }
    let before = penalty(walk, pair);
    let mut moved = Vec::new();
    for (v, is_in_first) in bisection.sides() {
        let from = walk.partition.district(v);
        let to = if is_in_first { pair[0] } else { pair[1] };
        if from != to {
            walk.shift(v, to);
            moved.push((v, from));
        }
    }
    if penalty(walk, pair) < before + allowance {
        return Some(pair);
    }
    for (v, from) in moved {
        walk.shift(v, from);
    }
    None
}

/// One end of a random cut edge, and the districts on both sides.
fn cut_edge(partition: &mut Partition<'_>, rng: &mut Rng) -> Option<(usize, [usize; 2])> {
    let level = partition.level;
    for _ in 0..level.len() {
        partition.steps += 10;
        let v = rng.random_range(0..level.len());
        let Some(arc) = level.arcs(v).choose(rng) else { continue };
        let pair = [partition.district(v), partition.district(arc.to as usize)];
        if pair[0] != pair[1] {
            return Some((v, pair));
        }
    }
    None
}

/// Whether the `bisection` now holds a division that, by totals and splits, costs less than
/// `allowance` more than today's. Its part is for the first of the pair.
fn propose<'a, E: Term>(
    walk: &Walk<'a, E>,
    problem: &Problem,
    bisection: &mut Bisection<'a>,
    (first, pair): (usize, [usize; 2]),
    allowance: f64,
    rng: &mut Rng,
) -> bool {
    let Walk { partition, energy, .. } = walk;
    let level = partition.level;
    bisection.load(first, |v| pair.contains(&partition.district(v)), |_, _| 0);
    let is_shared = |piece: &&[usize]| {
        piece.iter().any(|&v| partition.district(v) != partition.district(piece[0]))
    };
    let shared = bisection.pieces().filter(is_shared).count();

    let total = bisection.totals().size();
    let [own, other] = pair.map(|district| problem.sizes[district]);
    let (low, high) = (own.0.max(total - other.1), own.1.min(total - other.0));
    let slack = (SLACK * level.size_step) as i64;
    let split = energy.split_penalty();
    let mut gain: WeightTable = level.sums(1);
    let mut rate = |part: Weights<'_>, splits: bool| {
        gain.clear();
        gain.add(0, part, 1);
        gain.add(0, partition.totals(pair[0]), -1);
        energy.district_penalty(partition, pair[0], gain.get(0), 1)
            + energy.district_penalty(partition, pair[1], gain.get(0), -1)
            + if splits { split } else { 0.0 }
    };
    let to_beat = rate(partition.totals(pair[0]), false) + split * shared as f64 + allowance;
    let sizes = low.min(high) - slack..=low.max(high) + slack;
    bisection.seek(&mut Wanted { sizes, rate, to_beat }, TREES, rng)
}

fn penalty<E: Term>(walk: &Walk<'_, E>, pair: [usize; 2]) -> f64 {
    walk.penalty_of(pair[0]) + walk.penalty_of(pair[1]) + walk.energy.plan_penalty(&walk.partition)
}

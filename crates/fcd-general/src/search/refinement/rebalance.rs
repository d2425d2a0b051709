//! Makes a nearly valid plan valid. Districts are settled and frozen one at a time, from the leaves of
//! a spanning tree inwards, so that each passes its error on and the last two cancel theirs.

use fcd_core::Stop;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::borders::Borders;
use super::metropolis::Walk;
use super::requirement::{Pool, Requirement};
use super::subset_sum::Request;
use super::tracker::Tracker;
use crate::search::account::{Account, Rng};
use crate::search::config::Aim;
use crate::search::energy::Term;
use crate::search::model::Problem;
use crate::search::settings::rebalancing::{
    FEWEST_SUBSETS, MOST_DOUBLINGS, PATIENCE, SWEEPS_BETWEEN_ATTEMPTS, THAW_ALL,
};

/// Spends up to about `steps`. True if the walk ends with every district within the aim.
pub(crate) fn rebalance<E: Term>(
    walk: &mut Walk<'_, E>,
    problem: &Problem,
    aim: &Aim,
    temperature: f64,
    steps: u64,
    tracker: &mut Tracker<'_>,
    account: &mut Account<'_>,
) -> Result<bool, Stop> {
    let end = account.used().saturating_add(steps);
    let requirements = Requirement::all(problem, &walk.partition, &aim.targets);
    let mut failures = 0;
    let mut fewest_left = usize::MAX;
    let mut met = false;
    while account.used() < end && !tracker.is_done() {
        let subsets = FEWEST_SUBSETS << failures.min(MOST_DOUBLINGS);
        let left = settle_what_can_be(walk, problem, aim, &requirements, subsets, account)?;
        tracker.review(&mut walk.partition, &walk.energy);
        met = (requirements.iter().zip(walk.partition.all_totals()))
            .all(|(requirement, totals)| requirement.is_met_by(totals));
        if met {
            break;
        }
        failures = if left < fewest_left { 0 } else { failures + 1 };
        fewest_left = left;
        if failures > PATIENCE {
            thaw(walk, &mut account.rng);
            failures = 0;
            fewest_left = usize::MAX;
        }
        for _ in 0..SWEEPS_BETWEEN_ATTEMPTS {
            walk.sweep(temperature, &mut account.rng, Some(tracker));
        }
        walk.charge(account)?;
    }
    walk.frozen.fill(false);
    Ok(met)
}

/// Sets free one settled district beside those that are stuck or, now and then, all of them.
fn thaw<E: Term>(walk: &mut Walk<'_, E>, rng: &mut Rng) {
    let Walk { partition, frozen, .. } = walk;
    let free = (0..partition.level.len())
        .filter(|&v| partition.foreign[v] > 0 && !frozen[partition.district(v)]);
    let beside = free.flat_map(|v| partition.level.neighbors(v)).map(|w| partition.district(w));
    let beside: Vec<usize> = beside.filter(|&district| frozen[district]).collect();
    partition.steps += 4 * partition.level.len() as u64;
    match beside.choose(rng).filter(|_| !rng.random_bool(THAW_ALL)) {
        Some(&district) => frozen[district] = false,
        None => frozen.fill(false),
    }
}

/// One pass over the tree. Returns how many districts are still unsettled.
fn settle_what_can_be<E: Term>(
    walk: &mut Walk<'_, E>,
    problem: &Problem,
    aim: &Aim,
    requirements: &[Requirement],
    subsets: usize,
    account: &mut Account<'_>,
) -> Result<usize, Stop> {
    let borders = Borders::new(&mut walk.partition, &walk.frozen);
    let mut pooled = problem.level.sums(1);
    let mut scratch = problem.level.sums(1);
    // A district stays free while one that hangs on it is unsettled.
    let mut needed = vec![false; problem.k];
    for tree in borders.spanning_trees(&walk.frozen, &mut account.rng) {
        pooled.clear();
        for &(district, _) in &tree {
            pooled.add(0, walk.partition.totals(district), 1);
        }
        let mut pool = Pool::new(tree.iter().map(|&(district, _)| &requirements[district]));
        for &(district, partner) in tree[1..].iter().rev() {
            let requirement = &requirements[district];
            let others = pool.without(requirement);
            let request = Request {
                problem,
                district,
                partner,
                requirement,
                others,
                pooled: pooled.get(0),
                subsets,
            };
            let settled = !needed[district]
                && (request.is_met_by(walk.partition.totals(district), &mut scratch) || {
                    let boundary = borders.vertices(district);
                    let rng = &mut account.rng;
                    aim.concerns_placements() && request.fulfil_cheaply(walk, &boundary, rng)
                        || request.fulfil(walk, &boundary, rng)
                });
            walk.charge(account)?;
            if settled {
                walk.frozen[district] = true;
                pool = others;
                pooled.add(0, walk.partition.totals(district), -1);
            } else {
                needed[partner] = true;
            }
        }
    }
    Ok(walk.frozen.iter().filter(|&&frozen| !frozen).count())
}

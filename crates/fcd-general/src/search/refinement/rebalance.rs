//! Makes a nearly valid plan valid. Districts are settled and frozen one at a time, from the leaves of
//! a spanning tree inwards, so that each passes its error on and the last two cancel theirs.

use fcd_core::Stop;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::metropolis::Walk;
use super::requirement::{Pool, Requirement};
use super::subset_sum::Request;
use super::tracker::Tracker;
use crate::search::account::{Account, Rng};
use crate::search::config::Aim;
use crate::search::energy::Term;
use crate::search::model::{Partition, Problem};
use crate::search::settings::rebalancing::{
    BORDER_NOISE, FEWEST_SUBSETS, MOST_DOUBLINGS, PATIENCE, SWEEPS_BETWEEN_ATTEMPTS, THAW_ALL,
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
        let left = settle_what_can_be(walk, problem, &requirements, subsets, account)?;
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
                && (request.is_met_by(walk.partition.totals(district), &mut scratch)
                    || request.fulfil(walk, &borders.vertices(district), &mut account.rng));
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

/// Sorted (district, neighbouring district, vertex of the first that touches the second).
struct Borders(Vec<(u32, u32, u32)>);

impl Borders {
    fn new(partition: &mut Partition<'_>, frozen: &[bool]) -> Borders {
        let level = partition.level;
        let district_of = &partition.district_of;
        let mut entries = Vec::new();
        for v in (0..level.len())
            .filter(|&v| partition.foreign[v] > 0 && !frozen[district_of[v] as usize])
        {
            let others = level.arcs(v).iter().map(|arc| district_of[arc.to as usize]);
            let free = others.filter(|&other| other != district_of[v] && !frozen[other as usize]);
            entries.extend(free.map(|other| (district_of[v], other, v as u32)));
        }
        partition.steps += (2 * level.len() + 60 * entries.len()) as u64;
        entries.sort_unstable();
        entries.dedup();
        Borders(entries)
    }

    fn of(&self, district: usize) -> &[(u32, u32, u32)] {
        let start = |district: usize| self.0.partition_point(|entry| (entry.0 as usize) < district);
        &self.0[start(district)..start(district + 1)]
    }

    /// Both sides of a district's boundary, each vertex once.
    fn vertices(&self, district: usize) -> Vec<usize> {
        let own = self.of(district);
        let facing =
            own.chunk_by(|a, b| a.1 == b.1).flat_map(|border| self.of(border[0].1 as usize));
        let across = facing.filter(|entry| entry.1 as usize == district);
        let mut vertices: Vec<usize> =
            own.iter().chain(across).map(|entry| entry.2 as usize).collect();
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// For each cluster of free districts: (district, parent), parents first. Long borders are
    /// preferred, as they offer the most trades.
    fn spanning_trees(&self, frozen: &[bool], rng: &mut Rng) -> Vec<Vec<(usize, usize)>> {
        let mut roots: Vec<usize> = (0..frozen.len()).collect();
        roots.shuffle(rng);
        // The root's trade is the hardest, as it has to suit both sides, so it gets a long border.
        roots.sort_by_cached_key(|&district| {
            let borders = self.of(district).chunk_by(|a, b| a.1 == b.1).map(<[_]>::len);
            std::cmp::Reverse(borders.max().unwrap_or(0) * rng.random_range(BORDER_NOISE))
        });
        let mut reached = frozen.to_vec();
        let mut trees = Vec::new();
        for root in roots {
            let mut tree = Vec::new();
            let mut offers = std::collections::BinaryHeap::from([(0, root, root)]);
            while let Some((_, district, parent)) = offers.pop() {
                if std::mem::replace(&mut reached[district], true) {
                    continue;
                }
                tree.push((district, parent));
                for border in self.of(district).chunk_by(|a, b| a.1 == b.1) {
                    offers.push((
                        border.len() * rng.random_range(BORDER_NOISE),
                        border[0].1 as usize,
                        district,
                    ));
                }
            }
            trees.extend((!tree.is_empty()).then_some(tree));
        }
        trees
    }
}

//! Makes a nearly valid plan valid. Districts are settled and frozen one at a time, from the leaves of
//! a spanning tree inwards, so that each passes its error on and the last two cancel theirs.

use fcd_core::Stop;
use fcd_core::toolkit::Limits;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::crew::Run;
use super::exchange::Request;
use super::level::add_row;
use super::partition::Partition;
use super::walk::Walk;

/// Failed attempts in a row before every district is set free again.
const PATIENCE: usize = 24;
const SWEEPS_BETWEEN_ATTEMPTS: usize = 3;

/// Spends up to about `steps`. True if the walk ends on a plan within `limits`.
pub(super) fn play(
    walk: &mut Walk<'_>,
    run: &mut Run<'_>,
    limits: Limits,
    temperature: f64,
    steps: u64,
) -> Result<bool, Stop> {
    let end = run.used().saturating_add(steps);
    let (mut failures, mut fewest_left) = (0, usize::MAX);
    while run.used() < end && !run.record.is_final() {
        let left = settle_what_can_be(walk, run, limits, 64 << failures.min(5))?;
        run.record.review(&mut walk.partition);
        if (0..walk.frozen.len()).all(|district| walk.partition.is_valid(district, limits)) {
            walk.frozen.fill(false);
            return Ok(true);
        }
        failures = if left < fewest_left { 0 } else { failures + 1 };
        fewest_left = left;
        if failures > PATIENCE {
            walk.frozen.fill(false);
            (failures, fewest_left) = (0, usize::MAX);
        }
        for _ in 0..SWEEPS_BETWEEN_ATTEMPTS {
            walk.sweep(temperature, &mut run.rng, Some(&mut run.record));
        }
        run.charge(&mut walk.partition)?;
    }
    walk.frozen.fill(false);
    Ok(false)
}

/// One pass over the tree. Returns how many districts are still unsettled.
fn settle_what_can_be(
    walk: &mut Walk<'_>,
    run: &mut Run<'_>,
    limits: Limits,
    subsets: usize,
) -> Result<usize, Stop> {
    let Walk { partition, frozen, .. } = walk;
    let borders = Borders::new(partition, frozen);
    for tree in borders.spanning_trees(frozen, run) {
        let mut pool = vec![0; partition.level.width];
        tree.iter().for_each(|&(district, _)| add_row(&mut pool, partition.totals(district), 1));
        let mut unsettled = tree.len();
        // A district stays free while one that hangs on it is unsettled.
        let mut needed = rustc_hash::FxHashSet::default();
        for &(district, partner) in tree[1..].iter().rev() {
            let request = Request { district, partner, limits, pool: &pool, unsettled, subsets };
            let settled = !needed.contains(&district)
                && (request.is_met_by(partition.totals(district))
                    || request.fulfil(
                        partition,
                        &borders.vertices(district, partner),
                        &mut run.rng,
                    ));
            run.charge(partition)?;
            if settled {
                frozen[district] = true;
                unsettled -= 1;
                add_row(&mut pool, partition.totals(district), -1);
            } else {
                needed.insert(partner);
            }
        }
    }
    Ok(frozen.iter().filter(|&&frozen| !frozen).count())
}

/// Sorted (district, neighbouring district, vertex of the first that touches the second).
struct Borders(Vec<(u32, u32, u32)>);

impl Borders {
    fn new(partition: &mut Partition<'_>, frozen: &[bool]) -> Borders {
        let (level, district_of) = (partition.level, &partition.district_of);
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

    fn vertices(&self, a: usize, b: usize) -> Vec<usize> {
        let side = |own: usize, other: usize| {
            self.of(own).iter().filter(move |entry| entry.1 as usize == other)
        };
        side(a, b).chain(side(b, a)).map(|entry| entry.2 as usize).collect()
    }

    /// For each cluster of free districts: (district, parent), parents first. Long borders are
    /// preferred, as they offer the most trades.
    fn spanning_trees(&self, frozen: &[bool], run: &mut Run<'_>) -> Vec<Vec<(usize, usize)>> {
        let mut roots: Vec<usize> = (0..frozen.len()).collect();
        roots.shuffle(&mut run.rng);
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
                        border.len() * run.rng.random_range(8..16),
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

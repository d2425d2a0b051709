//! Improves a plan of many districts by drawing a few neighbouring ones anew, again and again.
//!
//! A fresh start on the whole map nearly always goes wrong somewhere. On a region it is cheap enough to
//! repeat, and what is good elsewhere stays.

use fcd_core::toolkit::Meter;
use fcd_core::{Stop, margin_of_victory};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::anneal::Ramp;
use super::episode::Brief;
use super::level::add_row;
use super::map::Map;
use super::partition::Partition;
use super::record::{Found, Objective};
use super::strategy::{aim_below, least_effort};
use super::{Rng, crew};

const DISTRICTS: Ramp = Ramp(3.0, 14.0);
/// Of this many random regions, the one with most to gain is taken.
const CANDIDATES: usize = 4;
/// The share of the gap to a region's bound that its episode tries to close.
const GAIN: Ramp = Ramp(0.1, 1.0);
/// How often an episode starts from the districts as they are.
const FROM_CURRENT: f64 = 0.3;

/// Spends about `effort` steps per thread on `plan`, unless it gets within the margin `enough` sooner.
/// The plan returned is no worse, and outlives a stop.
pub(super) fn improve(
    map: &Map,
    plan: &Found,
    enough: u64,
    effort: u64,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (Found, Result<(), Stop>) {
    let mut partition = Partition::new(&map.level, plan.district_of.clone(), map.k);
    let end = meter.used().saturating_add(effort.saturating_mul(meter.budget().threads() as u64));
    let mut ending = Ok(());
    while ending.is_ok() && meter.used() < end && partition.worst_margin() > enough {
        ending = redraw_some(map, &mut partition, rng, meter);
    }
    (Found::from_partition(&partition), ending)
}

/// Tries one region on each thread, and keeps each result whose worst margin is no higher than before.
fn redraw_some(
    map: &Map,
    partition: &mut Partition<'_>,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    meter.tick(6 * (map.level.len() + map.level.arc_count()) as u64)?;
    // Regions of one size keep the threads equally busy.
    let count = (DISTRICTS.at(rng.random()) as usize).min(map.k - 1);
    let neighbors = neighbors(partition);
    let regions: Vec<Region> = (0..meter.budget().threads())
        .map(|_| Region::new(map, partition, choose(partition, &neighbors, count, rng)))
        .filter(|region| region.districts.len() > 1 && region.margin > region.bound)
        .collect();
    let jobs: Vec<_> = regions.iter().map(|region| (&region.map, region.brief(rng))).collect();
    let (found, ending) = crew::play_apart(&jobs, rng, meter);

    let mut results: Vec<(&Region, Found)> = (regions.iter().zip(found))
        .filter_map(|(region, found)| Some((region, found.filter(|f| f.margin <= region.margin)?)))
        .collect();
    // Regions may overlap, and then a gain goes before a mere change.
    results.sort_by_key(|(region, found)| found.margin == region.margin);
    let mut redrawn = vec![false; map.k];
    for (region, found) in results {
        if region.districts.iter().all(|&district| !redrawn[district]) {
            region.districts.iter().for_each(|&district| redrawn[district] = true);
            region.apply(&found, partition);
        }
    }
    ending
}

/// For each district, the district across each of its cut edges.
fn neighbors(partition: &Partition<'_>) -> Vec<Vec<usize>> {
    let Partition { level, district_of, .. } = partition;
    let mut neighbors = vec![Vec::new(); partition.k()];
    for v in (0..level.len()).filter(|&v| partition.foreign[v] > 0) {
        let own = district_of[v] as usize;
        let others = level.arcs(v).iter().map(|arc| district_of[arc.to as usize] as usize);
        neighbors[own].extend(others.filter(|&other| other != own));
    }
    neighbors
}

/// Up to `count` districts that hang together. Half the time the worst one is among them; the other
/// times make room around it.
fn choose(
    partition: &Partition<'_>,
    neighbors: &[Vec<usize>],
    count: usize,
    rng: &mut Rng,
) -> Vec<usize> {
    let worst = (0..partition.k()).max_by_key(|&district| partition.margin(district));
    let first =
        worst.filter(|_| rng.random()).unwrap_or_else(|| rng.random_range(0..partition.k()));
    let grow = |_| {
        let mut districts = vec![first];
        for _ in 0..50 * count {
            // Going on from the newest district makes chains, which reach other ground.
            let newest = districts.len() - 1;
            let from = districts[if rng.random() { newest } else { rng.random_range(0..=newest) }];
            let next = neighbors[from].choose(rng).filter(|next| !districts.contains(next));
            districts.extend(next);
            if districts.len() >= count {
                break;
            }
        }
        districts
    };
    let to_gain = |districts: &Vec<usize>| {
        let mut totals = vec![0; partition.level.width];
        districts.iter().for_each(|&district| add_row(&mut totals, partition.totals(district), 1));
        let pooled = margin_of_victory(totals[1..].iter().map(|&count| count as u64));
        worst_margin(partition, districts).saturating_sub(pooled / districts.len() as u64)
    };
    (0..CANDIDATES).map(grow).max_by_key(to_gain).unwrap_or_default()
}

fn worst_margin(partition: &Partition<'_>, districts: &[usize]) -> u64 {
    districts.iter().map(|&district| partition.margin(district)).max().unwrap_or(0)
}

/// Some districts as a map of their own.
struct Region {
    districts: Vec<usize>,
    /// Its vertices on the whole map, and each one's place in `districts`.
    members: Vec<usize>,
    current: Vec<u32>,
    map: Map,
    /// The worst margin now, and the least that the totals allow.
    margin: u64,
    bound: u64,
}

impl Region {
    fn new(whole: &Map, partition: &Partition<'_>, districts: Vec<usize>) -> Region {
        let mut place_of = vec![None; whole.k];
        districts.iter().zip(0..).for_each(|(&district, place)| place_of[district] = Some(place));
        let placed = |(v, &district): (usize, &u32)| Some((v, place_of[district as usize]?));
        let (members, current): (Vec<usize>, Vec<u32>) =
            partition.district_of.iter().enumerate().filter_map(placed).unzip();
        let map = whole.region(&members, districts.len());
        let bound = map.parts.parts[0].excess.div_ceil(districts.len() as u64);
        let margin = worst_margin(partition, &districts);
        Region { districts, members, current, map, margin, bound }
    }

    fn brief(&self, rng: &mut Rng) -> Brief<'_> {
        Brief {
            objective: Objective::Margin,
            aim: aim_below(self.margin, self.bound, GAIN, rng),
            bound: self.bound,
            enough: self.bound,
            to_beat: Some(self.margin),
            start: rng.random_bool(FROM_CURRENT).then_some(&self.current),
            effort: least_effort(&self.map.level) as u64 / 2,
        }
    }

    fn apply(&self, found: &Found, partition: &mut Partition<'_>) {
        for (&v, &place) in self.members.iter().zip(&found.district_of) {
            let district = self.districts[place as usize] as u32;
            if partition.district_of[v] != district {
                partition.shift(v, district);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fcd_core::{Budget, Instance, Plan, Rules};
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn redrawing_lowers_the_margin_of_a_valid_plan_and_repeats() {
        for (seed, threads) in [(0, 1), (1, 2), (2, 3)] {
            let graph = fcd_generate::town(400, seed).unwrap().graph().clone();
            let even = graph.total_size() / 12;
            let rules = Rules::new(12).with_min_size(even * 8 / 10).with_max_size(even * 12 / 10);
            let instance = Instance::new(graph, rules).unwrap();
            let budget = Budget::default().with_threads(threads).with_step_limit(30_000_000);
            let any = crate::search(&instance.with_max_margin(u64::MAX), &budget);
            let start = Found::from_plan(any.plan().unwrap());

            let map = Map::new(&instance, &mut Meter::new(&budget)).unwrap();
            let redraw = || {
                let (rng, meter) = (&mut Rng::seed_from_u64(seed), &mut Meter::new(&budget));
                improve(&map, &start, 0, u64::MAX, rng, meter).0
            };
            let found = redraw();
            let plan = Plan::new(&instance, found.assignment()).unwrap();
            assert_eq!((plan.margin(), plan.cut_edges() as i64), (found.margin, found.cut));
            assert!(found.margin < start.margin, "seed {seed}");
            assert_eq!(found.district_of, redraw().district_of);
        }
    }
}

//! Cuts a cluster of m districts into those by repeated bisection, with about m − 1 splits.
//!
//! Where moves count, the trees join up each district of the start plan first, and one district is cut
//! off at a time. Each cut then falls near a border of that plan, and passes the error in size on.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;

use super::regions::Regions;
use super::{Cluster, Sizes};
use crate::search::account::Rng;
use crate::search::bisection::{Bisection, Wanted};
use crate::search::model::{Measure, NONE, Problem, Solution, UNLIMITED, Weights};
use crate::search::settings::clusters::{CARVING_TREES, CARVING_TRIES, CARVINGS};

/// Connected vertices that have the number of the first of the districts that they are to make.
struct Remainder {
    any_vertex: usize,
    districts: usize,
}

/// The best of a few carvings. An early cut may leave no way on, and one near a region in several
/// pieces may split that too.
pub(super) fn best_plan(
    problem: &Problem,
    regions: &Regions,
    sizes: Sizes,
    clusters: &[Cluster],
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u32>>, Stop> {
    let enough = (problem.k - clusters.len()) as u64;
    let mut best = (UNLIMITED, None);
    for _ in 0..CARVINGS {
        let Some(plan) = carve(problem, regions, sizes, clusters, rng, meter)? else { continue };
        let fitting = Solution::if_sizes_fit(problem, &plan);
        let splits = fitting.map_or(UNLIMITED, |plan| plan.costs[Measure::Splits]);
        if splits <= best.0 {
            best = (splits, Some(plan));
        }
        if splits <= enough {
            break;
        }
    }
    Ok(best.1)
}

/// Each unit's district. Sizes are off where no cut that fits was found. `None` if some part has fewer
/// units than districts.
fn carve(
    problem: &Problem,
    regions: &Regions,
    sizes: Sizes,
    clusters: &[Cluster],
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u32>>, Stop> {
    let level = &problem.level;
    let reluctance = |v: usize, w: usize| {
        let leaves_home = problem.counts_moves && level.tags[v].home != level.tags[w].home;
        if leaves_home { 2 } else { u32::from(regions.group_of[v] != regions.group_of[w]) }
    };
    meter.tick(200 + 20 * level.len() as u64)?;
    let mut district_of = vec![NONE; level.len()];
    let mut remainders = Vec::new();
    let mut next = 0;
    for Cluster { members, districts } in clusters {
        for &v in members.iter().flat_map(|&group| &regions.units[group]) {
            district_of[v] = next;
        }
        next += *districts as u32;
        remainders
            .push(Remainder { any_vertex: regions.units[members[0]][0], districts: *districts });
    }
    let mut bisection = Bisection::new(level);
    while let Some(Remainder { any_vertex, districts }) = remainders.pop() {
        if districts == 1 {
            continue;
        }
        let first = district_of[any_vertex];
        bisection.load(any_vertex, |v| district_of[v] == first, reluctance);
        if bisection.len() < districts {
            return Ok(None);
        }
        let largest_share = if problem.counts_moves { 1 } else { districts / 2 };
        let share = bisect(&mut bisection, sizes, districts, largest_share, rng, meter)?;
        for (v, _) in bisection.sides().filter(|&(_, is_in_part)| !is_in_part) {
            district_of[v] = first + share as u32;
        }
        for (side, districts) in [(true, share), (false, districts - share)] {
            let member = bisection.sides().find(|&(_, is_in_part)| is_in_part == side);
            remainders.extend(member.map(|(any_vertex, _)| Remainder { any_vertex, districts }));
        }
    }
    Ok(Some(district_of))
}

/// Finds a part, and returns its share of the `districts`. If none fits for long, any size will do.
fn bisect(
    bisection: &mut Bisection<'_>,
    sizes: Sizes,
    districts: usize,
    largest_share: usize,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<usize, Stop> {
    let total = bisection.totals().size();
    let mut tries = 0;
    loop {
        tries += 1;
        let share = rng.random_range(1..=largest_share);
        let fitting = sizes.of_part(share, total, districts);
        let is_hopeless = tries > CARVING_TRIES || fitting.is_empty();
        // An even share leaves both sides most room. A cut between regions beats any other that fits.
        let even = total as f64 * share as f64 / districts as f64;
        let split = if is_hopeless { 0.0 } else { total as f64 };
        let rate = |part: Weights<'_>, splits: bool| {
            (part.size() as f64 - even).abs() + if splits { split } else { 0.0 }
        };
        let wanted = if is_hopeless { 0..=total } else { fitting };
        let mut wanted = Wanted { sizes: wanted, rate, to_beat: f64::INFINITY };
        let found = bisection.seek(&mut wanted, CARVING_TREES, rng);
        meter.tick(std::mem::take(&mut bisection.steps))?;
        if found {
            return Ok(share);
        }
    }
}

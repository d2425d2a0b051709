//! Large-neighbourhood search: improves a plan of many districts by drawing a few neighbouring ones
//! anew, again and again.
//!
//! A fresh start on the whole map nearly always goes wrong somewhere. On a few districts it is cheap
//! enough to repeat, and what is good elsewhere stays.
//!
//! A batch of neighbourhoods costs their cycles, and a few passes over the whole map for each.

mod neighborhood;
mod selection;

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use self::neighborhood::Neighborhood;
use self::selection::{choose, neighbors};
use super::account::Rng;
use super::config::{Aim, Config, Ramp};
use super::model::{Partition, Problem, Solution};
use super::multistart;
use super::settings::lns::{MOST_PER_THREAD, SPARSENESS};
use super::strategy::mix;

/// Spends about the config's effort per thread on `plan`, unless that finishes the job sooner. The
/// plan returned is no worse, and outlives a stop.
pub(crate) fn improve(
    problem: &Problem,
    mut plan: Solution,
    config: &Config<'_>,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (Solution, Result<(), Stop>) {
    let steps = config.effort.saturating_mul(meter.budget().threads() as u64);
    let end = meter.used().saturating_add(steps);
    let aim = &config.aim;
    let mut ending = Ok(());
    while ending.is_ok()
        && meter.used() < end
        && plan.rank(&aim.limits(), aim.goal) > (0.0, config.enough)
    {
        ending = redraw_some(problem, &mut plan, aim, rng, meter);
    }
    (plan, ending)
}

/// Tries a few neighbourhoods on each thread, and keeps each result that is no worse.
fn redraw_some(
    problem: &Problem,
    plan: &mut Solution,
    aim: &Aim,
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    meter.tick(12 * (problem.level.len() + problem.level.arc_count()) as u64)?;
    let partition = Partition::new(&problem.level, plan.district_of.clone(), problem.k);
    // Neighbourhoods of one size keep the threads equally busy.
    let mix = mix(problem, aim.goal);
    let sizes = Ramp(mix.districts.0, mix.districts.1.min(problem.k as f64));
    let count = (sizes.draw(rng) as usize).min(problem.k - 1);
    let neighbors = neighbors(&partition);
    let threads = meter.budget().threads();
    let per_thread = (problem.k / (SPARSENESS * count.max(1) * threads)).clamp(1, MOST_PER_THREAD);
    let sought = problem.quotas.test_of(aim.goal);
    // The worst districts are few, so neighbourhoods may race each other for them.
    let are_disjoint = per_thread > 1 || sought.is_some() && count * threads <= problem.k;
    let mut taken = vec![false; problem.k];
    let neighborhoods: Vec<Neighborhood> = (0..threads * per_thread)
        .map(|_| {
            let districts = choose(&partition, &neighbors, &taken, count, aim.goal, sought, rng);
            for &district in &districts {
                taken[district] = are_disjoint;
            }
            districts
        })
        .filter(|districts| districts.len() > 1)
        .map(|districts| Neighborhood::new(problem, plan, districts, aim))
        .filter(Neighborhood::can_gain)
        .collect();
    let jobs: Vec<_> = neighborhoods.iter().map(|each| (&each.problem, each.config(rng))).collect();
    let (found, ending) = multistart::run_apart(&jobs, rng, meter);

    let mut results: Vec<(&Neighborhood, Solution)> = (neighborhoods.iter().zip(found))
        .filter_map(|(each, found)| Some((each, found?)))
        .filter(|(each, found)| each.is_no_worse(found))
        .collect();
    // Neighbourhoods may overlap, and then a gain goes before a mere change.
    results.sort_by_key(|(each, found)| each.rank(found) == each.current_rank());
    let mut redrawn = vec![false; problem.k];
    for (each, found) in results {
        if each.districts.iter().any(|&district| redrawn[district]) {
            continue;
        }
        // Two neighbourhoods may both have used up what a limit had to spare.
        let changed = Solution::new(problem, each.applied(&found, plan));
        if changed.rank(&aim.limits(), aim.goal) <= plan.rank(&aim.limits(), aim.goal) {
            for &district in &each.districts {
                redrawn[district] = true;
            }
            *plan = changed;
        }
    }
    ending
}

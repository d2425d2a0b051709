//! Large-neighbourhood search: improves a plan of many districts by drawing a few neighbouring ones
//! anew, again and again.
//!
//! A fresh start on the whole map nearly always goes wrong somewhere. On a few districts it is cheap
//! enough to repeat, and what is good elsewhere stays.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::config::{Aim, Config, Ramp};
use super::model::{Costs, Measure, Partition, Problem, Solution, UNLIMITED, Weights};
use super::multistart;
use super::strategy::{least_effort, target_below};
use super::worker::Rng;

const DISTRICTS: Ramp = Ramp(3.0, 14.0);
/// For a worst-case goal: of this many random neighbourhoods, the one with most to gain is taken.
const CANDIDATES: usize = 4;
/// Random steps to a neighbouring district, per district wanted, before fewer have to do.
const TRIES_PER_DISTRICT: usize = 50;
/// The share of the gap to a neighbourhood's bound that its cycle tries to close.
const GAIN: Ramp = Ramp(0.1, 1.0);
/// How often a cycle starts from the districts as they are.
const FROM_CURRENT: f64 = 0.3;
/// A cycle's effort, against the least for a whole problem of that size.
const EFFORT: f64 = 0.5;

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
    let (end, aim) = (meter.used().saturating_add(steps), &config.aim);
    let mut ending = Ok(());
    while ending.is_ok()
        && meter.used() < end
        && plan.rank(&aim.limits(), aim.goal) > (0.0, config.enough)
    {
        ending = redraw_some(problem, &mut plan, aim, rng, meter);
    }
    (plan, ending)
}

/// Tries one neighbourhood on each thread, and keeps each result that is no worse.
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
    let count = (Ramp(DISTRICTS.0, DISTRICTS.1.min(problem.k as f64)).draw(rng) as usize)
        .min(problem.k - 1);
    let neighbors = neighbors(&partition);
    let neighborhoods: Vec<Neighborhood> = (0..meter.budget().threads())
        .map(|_| choose(&partition, &neighbors, count, aim.goal, rng))
        .filter(|districts| districts.len() > 1)
        .map(|districts| Neighborhood::new(problem, plan, districts, aim))
        .filter(|each| each.rank(&each.current) > (0.0, each.aim.floors[aim.goal]))
        .collect();
    let jobs: Vec<_> = neighborhoods.iter().map(|each| (&each.problem, each.config(rng))).collect();
    let (found, ending) = multistart::run_apart(&jobs, rng, meter);

    let mut results: Vec<(&Neighborhood, Solution)> = (neighborhoods.iter().zip(found))
        .filter_map(|(each, found)| Some((each, found?)))
        .filter(|(each, found)| each.rank(found) <= each.rank(&each.current))
        .collect();
    // Neighbourhoods may overlap, and then a gain goes before a mere change.
    results.sort_by_key(|(each, found)| each.rank(found) == each.rank(&each.current));
    let mut redrawn = vec![false; problem.k];
    for (each, found) in results {
        if each.districts.iter().any(|&district| redrawn[district]) {
            continue;
        }
        // Two neighbourhoods may both have used up what a limit had to spare.
        let changed = Solution::new(problem, each.applied(&found, plan));
        if changed.rank(&aim.limits(), aim.goal) <= plan.rank(&aim.limits(), aim.goal) {
            each.districts.iter().for_each(|&district| redrawn[district] = true);
            *plan = changed;
        }
    }
    ending
}

/// For each district, the district across each of its cut edges.
fn neighbors(partition: &Partition<'_>) -> Vec<Vec<usize>> {
    let mut neighbors = vec![Vec::new(); partition.k()];
    for v in (0..partition.level.len()).filter(|&v| partition.foreign[v] > 0) {
        let others = partition.level.neighbors(v).map(|w| partition.district(w));
        neighbors[partition.district(v)]
            .extend(others.filter(|&other| other != partition.district(v)));
    }
    neighbors
}

/// What a worst-case goal charges a district, and the least that `districts` with these totals
/// together can be charged. 0 for other goals.
fn worst_case_cost(goal: Measure, totals: Weights<'_>, districts: usize) -> u64 {
    match goal {
        Measure::Margin => totals.margin() / districts as u64,
        Measure::Share => totals.share().hundredths(),
        _ => 0,
    }
}

/// Up to `count` districts that hang together. For a worst-case goal, half the time the worst one is
/// among them; the other times make room around it.
fn choose(
    partition: &Partition<'_>,
    neighbors: &[Vec<usize>],
    count: usize,
    goal: Measure,
    rng: &mut Rng,
) -> Vec<usize> {
    let cost = |district: usize| worst_case_cost(goal, partition.totals(district), 1);
    let worst = (0..partition.k()).max_by_key(|&district| cost(district));
    let worst = worst.filter(|_| goal.is_worst_case() && rng.random_bool(0.5));
    let first = worst.unwrap_or_else(|| rng.random_range(0..partition.k()));
    let grow = |_| {
        let mut districts = vec![first];
        for _ in 0..TRIES_PER_DISTRICT * count {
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
        let mut pooled = partition.level.sums(1);
        districts.iter().for_each(|&district| pooled.add(0, partition.totals(district), 1));
        let worst = districts.iter().map(|&district| cost(district)).max().unwrap_or(0);
        worst.saturating_sub(worst_case_cost(goal, pooled.get(0), districts.len()))
    };
    (0..CANDIDATES).map(grow).max_by_key(to_gain).unwrap_or_default()
}

/// Some districts as a problem of their own, with what the rest of the plan leaves of each limit.
struct Neighborhood {
    districts: Vec<usize>,
    /// Its vertices in the whole problem.
    members: Vec<usize>,
    problem: Problem,
    current: Solution,
    aim: Aim,
}

impl Neighborhood {
    fn new(whole: &Problem, plan: &Solution, districts: Vec<usize>, aim: &Aim) -> Neighborhood {
        let mut place_of = vec![None; whole.k];
        districts.iter().zip(0..).for_each(|(&district, place)| place_of[district] = Some(place));
        let placed = |(v, &district): (usize, &u32)| Some((v, place_of[district as usize]?));
        let (members, places): (Vec<usize>, Vec<u32>) =
            plan.district_of.iter().enumerate().filter_map(placed).unzip();
        let mut problem = whole.subproblem(&members, &districts);
        let inside = Solution::new(&problem, places);
        for (index, rule) in problem.majorities.iter_mut().enumerate() {
            let outside = plan.majorities[index] - inside.majorities[index];
            rule.districts = rule.districts.saturating_sub(outside);
        }
        let mut targets = aim.limits();
        for measure in Measure::ALL {
            if !measure.is_worst_case() && targets[measure] != UNLIMITED {
                let outside = plan.costs[measure].saturating_sub(inside.costs[measure]);
                targets[measure] = targets[measure].saturating_sub(outside);
            }
        }
        let excess = problem.parts.parts[0].excess;
        let share = fcd_core::Percent::of(excess, problem.totals().votes() as u64).hundredths();
        let floors = Costs::ZERO.with(Measure::Margin, excess.div_ceil(districts.len() as u64));
        let aim = Aim { goal: aim.goal, targets, floors: floors.with(Measure::Share, share) };
        let current = Solution::new(&problem, inside.district_of);
        Neighborhood { districts, members, problem, current, aim }
    }

    fn rank(&self, solution: &Solution) -> (f64, u64) {
        solution.rank(&self.aim.limits(), self.aim.goal)
    }

    fn config(&self, rng: &mut Rng) -> Config<'_> {
        let ((violation, cost), floor) = (self.rank(&self.current), self.aim.floors[self.aim.goal]);
        let target = match self.aim.goal {
            _ if violation > 0.0 => cost,
            Measure::Margin | Measure::Share => {
                target_below(cost, floor, Ramp(GAIN.0, GAIN.1), rng)
            }
            // A plan that is just as good, but another, is a step too.
            _ => cost.saturating_sub(u64::from(rng.random_bool(0.5))),
        };
        Config {
            aim: self.aim.at(target),
            enough: floor,
            to_beat: (violation == 0.0).then_some(cost),
            start: rng.random_bool(FROM_CURRENT).then_some(&self.current.district_of),
            effort: (EFFORT * least_effort(&self.problem.level)) as u64,
        }
    }

    /// The whole plan with `found` in place of these districts.
    fn applied(&self, found: &Solution, plan: &Solution) -> Vec<u32> {
        let mut district_of = plan.district_of.clone();
        for (&v, &place) in self.members.iter().zip(&found.district_of) {
            district_of[v] = self.districts[place as usize] as u32;
        }
        district_of
    }
}

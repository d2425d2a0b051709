//! Makes a plan tidier at no loss by the objective: first free of water, and then in splits and shape.

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Budget, Instance, Plan, Reason, Stop, Water, check};
use fcd_general::Search;

use crate::improve::without_objective;
use crate::options::Options;
use crate::solve::{OBJECTIVE_SHARE, solve};

/// Brief tidying takes so many steps on each thread for each vertex and edge, but no fewer and no
/// more than these. That is about two seconds on a state.
const STEPS_PER_ITEM: u64 = 150_000;
const STEPS: (u64, u64) = (20_000_000, 1_200_000_000);
/// Roughly, on one thread. It only says how much time to leave.
const STEPS_PER_SECOND: f64 = 6e8;
/// On a huge map it takes at least so many for each, which is a few cycles of the search.
const FEWEST_STEPS_PER_ITEM: u64 = 5_000;
/// The share of the steps that goes to the graph without water. It has lost the lengths of the
/// borders on water, so the rest polishes the true shapes.
const SHARE_ON_LAND: f64 = 0.6;
/// Under a short time limit, the objective keeps this share.
const LEAST_SHARE_OF_OBJECTIVE: f64 = 0.8;

/// How long a plan is tidied once the objective is settled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tidying {
    /// Not at all.
    #[default]
    None,
    /// For a fixed number of steps, so that the run repeats.
    Brief,
    /// For all the time that is left, or until gains dry up.
    Full,
}

impl Tidying {
    /// The share of the time after which work on the objective stops, if there is a plan by then.
    pub(crate) fn share_of_objective(self, instance: &Instance, budget: &Budget) -> f64 {
        match (self, budget.time_left()) {
            (Tidying::Full, _) => OBJECTIVE_SHARE,
            (Tidying::Brief, Some(left)) => {
                let seconds = brief_steps(instance) as f64 / STEPS_PER_SECOND;
                (1.0 - seconds / left.as_secs_f64()).max(LEAST_SHARE_OF_OBJECTIVE)
            }
            _ => 1.0,
        }
    }
}

/// For one thread.
fn brief_steps(instance: &Instance) -> u64 {
    let items = (instance.graph().vertex_count() + instance.graph().edge_count()) as u64;
    (STEPS_PER_ITEM * items).clamp(STEPS.0, STEPS.1).max(FEWEST_STEPS_PER_ITEM * items)
}

pub(crate) fn tidy(
    incumbent: &mut Incumbent<'_>,
    options: &Options,
    budget: &Budget,
) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let brief = brief_steps(instance) * budget.threads() as u64;
    let steps = if options.tidying == Tidying::Brief { brief } else { u64::MAX };
    let meter = &mut Meter::new(budget);
    let ending = meter.limited(steps, |meter| {
        let Some((water, plan)) = options.water.as_deref().zip(incumbent.best().cloned()) else {
            return compact(incumbent, options, &|_| true, meter);
        };
        let crossings = |plan: &[usize]| water.crossed_by(instance.graph(), plan).len();
        let known = crossings(plan.assignment());
        let admits = |plan: &[usize]| crossings(plan) <= known && check(instance, plan).is_valid();
        let on_land = without_shortcuts(instance, &plan, water, options);
        let quiet = budget.clone().without_progress();
        let first = any_plan(&on_land, &plan, &quiet.clone().with_step_limit(brief / 2))?;
        let Some(first) = first.filter(|found| admits(found.assignment())) else {
            return compact(incumbent, options, &admits, meter);
        };
        let mut ashore = Incumbent::new(&on_land, &quiet, incumbent.algorithm());
        ashore.exchange(first.assignment().to_vec())?;
        ashore.prove(incumbent.bound().clone(), incumbent.algorithm())?;
        let ending = meter.limited((steps as f64 * SHARE_ON_LAND) as u64, |meter| {
            compact(&mut ashore, options, &admits, meter)
        });
        let found = ashore.best().unwrap_or(&first).assignment();
        let left = crossings(found);
        incumbent.exchange(found.to_vec())?;
        match ending {
            Ok(()) | Err(Stop::Steps) => {
                compact(incumbent, options, &|plan| crossings(plan) <= left, meter)
            }
            Err(stop) => Err(stop),
        }
    });
    ending.or_else(|stop| {
        if stop == Stop::Steps && options.tidying == Tidying::Brief { Ok(()) } else { Err(stop) }
    })
}

fn compact(
    incumbent: &mut Incumbent<'_>,
    options: &Options,
    admits: &dyn Fn(&[usize]) -> bool,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let mut search =
        Search::with_outlines(incumbent.instance(), options.outlines.as_deref(), meter)?;
    search.compact_among(admits, incumbent, meter)
}

/// The instance whose plans are as good as `plan`, and cross water only to islands.
fn without_shortcuts(
    instance: &Instance,
    plan: &Plan,
    water: &Water,
    options: &Options,
) -> Instance {
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let is_cut = |u: usize, v: usize| plan.assignment()[u] != plan.assignment()[v];
    // Where rules hold units in place, water has to stay with its district.
    let stays = criteria.needs_labels() || criteria.within.is_some();
    let rank = |u, v| (stays && is_cut(u, v), graph.region(u) != graph.region(v));
    let land = water.without_shortcuts(graph, options.outlines.as_deref(), rank);
    let cut_on_land = land.edges().filter(|&(u, v)| is_cut(u, v)).count();
    let mut criteria = criteria.clone();
    criteria.max_cut_edges =
        criteria.max_cut_edges.map(|most| most - (plan.cut_edges() - cut_on_land));
    let mut rules = instance.rules().clone().with_criteria(criteria);
    if let Some(objective) = rules.objective() {
        rules = rules
            .with_objective(Some(objective))
            .with_cost_limit(objective, Some(plan.cost(objective)));
    }
    Instance::new(land, rules).expect("only edges and limits have changed")
}

/// A plan that keeps the rules, sought from a `start` that may not.
fn any_plan(instance: &Instance, start: &Plan, budget: &Budget) -> Result<Option<Plan>, Stop> {
    let options = Options::default().with_start(start.assignment().to_vec());
    let Ok(outcome) = solve(&without_objective(instance), &options, budget) else {
        return Ok(None);
    };
    match outcome.reason() {
        Some(Reason::GaveUp(fault @ Stop::Fault(_))) => Err(fault.clone()),
        _ => Ok(outcome.into_plan()),
    }
}

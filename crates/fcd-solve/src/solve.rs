//! Runs the chosen algorithm.

use std::time::{Duration, Instant};

use fcd_core::toolkit::{Incumbent, Meter, Split};
use fcd_core::{Budget, Instance, Objective, Outcome, Reason, Status, Stop, exhaustive};
use fcd_general::{
    Search, apply_cluster_bound, apply_joint_bound, apply_quick_proofs, apply_share_bound,
};

use crate::auto;
use crate::options::{Error, Options};
use crate::start::{Start, prepare_search};
use crate::table::{AUTO, EXHAUSTIVE, SEARCH};
use crate::tidy::{Tidying, tidy};

/// The share of the time after which a run that is to be compact stops working on the objective.
pub(crate) const OBJECTIVE_SHARE: f64 = 0.6;

/// A certificate is sought for about a fifth of a second, which may come after the time limit.
const STEPS_FOR_A_CERTIFICATE: u64 = 200_000_000;
const GRACE: Duration = Duration::from_millis(200);

/// Finds the best plan by the [objective](fcd_core::Rules::objective) or, without one, any plan that
/// keeps the rules.
///
/// Where no proof is within reach this runs until the budget ends, so give the budget a limit.
pub fn solve(instance: &Instance, options: &Options, budget: &Budget) -> Result<Outcome, Error> {
    let mut incumbent = Incumbent::new(instance, budget, options.algorithm.unwrap_or(AUTO));
    // Without a plan there is nothing to tidy, so finding any one gets all the time.
    let share = instance
        .rules()
        .objective()
        .map_or(1.0, |_| options.tidying.share_of_objective(instance, budget));
    let mut ending = settle(&mut incumbent, options, budget, share)?;
    if options.tidying != Tidying::None && incumbent.best().is_some() {
        let tidied = tidy(&mut incumbent, options, budget);
        incumbent.note(&tidied);
        ending = ending.and(tidied);
    } else if incumbent.measure() == Objective::Moved && incumbent.best().is_some() {
        let meter = &mut Meter::new(budget);
        let fewer = Search::new(instance, meter)
            .and_then(|mut search| search.move_fewer_units(&mut incumbent, meter));
        incumbent.note(&fewer);
    }
    Ok(incumbent.finish(ending.err()))
}

/// Works on the objective for a share of the time, or for all of it while there is no plan. The inner
/// error says why the incumbent is not settled.
pub(crate) fn settle(
    incumbent: &mut Incumbent<'_>,
    options: &Options,
    budget: &Budget,
    share: f64,
) -> Result<Result<(), Stop>, Error> {
    if let Some(left) = budget.time_left().filter(|_| share < 1.0) {
        let shorter = budget.clone().with_deadline(Instant::now() + left.mul_f64(share));
        let ending = dispatch(incumbent, options, &shorter)?;
        if ending != Err(Stop::Time) || incumbent.best().is_some() {
            return Ok(ending);
        }
    }
    dispatch(incumbent, options, budget)
}

fn dispatch(
    incumbent: &mut Incumbent<'_>,
    options: &Options,
    budget: &Budget,
) -> Result<Result<(), Stop>, Error> {
    let instance = incumbent.instance();
    let name = options.algorithm.unwrap_or(AUTO);
    options.check_outlines(instance)?;
    let table = options.table.entries();
    let named = table.iter().rfind(|entry| entry.algorithm.name() == name);
    let named = named.map(|entry| (entry.algorithm, Split::new(instance)));
    if let Some((algorithm, split)) = &named {
        split.estimate(*algorithm).map_err(|why| Error::Unfit { algorithm: name, why })?;
    }
    let start = Start::of(instance, options)?;
    let meter = &mut Meter::new(budget);
    let mut run = || {
        if let Some(start) = start.as_ref().filter(|start| start.is_valid) {
            incumbent.offer(start.assignment.clone(), "start")?;
        }
        if name == EXHAUSTIVE {
            return adopt(incumbent, &exhaustive(instance, budget));
        }
        apply_quick_proofs(incumbent)?;
        let start = start.as_ref().map(|start| &start.assignment[..]);
        match &named {
            _ if incumbent.is_settled() => Ok(()),
            Some((algorithm, split)) => incumbent.tighten(&mut split.solver(*algorithm), meter),
            None if name == SEARCH => {
                let mut search = prepare_search(instance, start, meter)?;
                while !incumbent.is_settled() {
                    search.round(incumbent, meter)?;
                }
                Ok(())
            }
            None => auto::run(incumbent, &table, start, meter),
        }
    };
    let ending = run();
    incumbent.note(&ending);
    if options.certify && incumbent.lacks_certificate() {
        seek_certificate(incumbent);
    }
    Ok(ending)
}

/// A search may have got there before a bound that says as much.
fn seek_certificate(incumbent: &mut Incumbent<'_>) {
    let budget = incumbent.budget().clone().without_progress().with_grace(GRACE).with_threads(1);
    let budget = budget.with_step_limit(STEPS_FOR_A_CERTIFICATE);
    let mut other = Incumbent::new(incumbent.instance(), &budget, incumbent.algorithm());
    // What is proved before the steps run out still counts.
    _ = apply_quick_proofs(&mut other)
        .and_then(|()| apply_share_bound(&mut other))
        .and_then(|()| apply_joint_bound(&mut other, &mut Meter::new(&budget)))
        .and_then(|()| apply_cluster_bound(&mut other, &mut Meter::new(&budget)));
    incumbent.prefer_certified(other);
}

/// Takes over what an exact method has found on the same instance.
fn adopt(incumbent: &mut Incumbent<'_>, outcome: &Outcome) -> Result<(), Stop> {
    let by = outcome.algorithm();
    if let Some(plan) = outcome.plan() {
        incumbent.offer(plan.assignment().to_vec(), by)?;
    }
    if let Some((objective, bound)) = outcome.objective().zip(outcome.bound()) {
        incumbent.raise(incumbent.instance().rules().cost(objective, bound), by)?;
    }
    match outcome.reason() {
        Some(Reason::GaveUp(stop)) => Err(stop.clone()),
        Some(reason) if outcome.status() == Status::Infeasible => {
            incumbent.refute(reason.clone(), by)
        }
        _ => Ok(()),
    }
}

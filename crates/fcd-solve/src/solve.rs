//! Runs the chosen algorithm.

use std::time::Instant;

use fcd_core::toolkit::{Incumbent, Meter, Split};
use fcd_core::{Budget, Instance, Outcome, Reason, Status, Stop, Violation, check, exhaustive};
use fcd_general::{Search, apply_quick_proofs};

use crate::table::{AUTO, EXHAUSTIVE, SEARCH, table};
use crate::{Error, Options, auto};

/// The share of the time after which a run that is to be compact stops working on the margin.
const MARGIN_SHARE: f64 = 0.6;

/// Finds a plan within the instance's margin or, if it gives none, with the smallest margin.
///
/// Where no proof is within reach this runs until the budget ends, so give the budget a limit.
pub fn solve(instance: &Instance, options: &Options, budget: &Budget) -> Result<Outcome, Error> {
    let mut incumbent = Incumbent::new(instance, budget, options.algorithm.unwrap_or(AUTO));
    // Without a plan there is nothing to make compact, so a given margin gets all the time.
    let share =
        if options.compact && instance.rules().max_margin().is_none() { MARGIN_SHARE } else { 1.0 };
    let mut ending = settle(&mut incumbent, options, budget, share)?;
    if options.compact && incumbent.best().is_some() {
        let meter = &mut Meter::new(budget);
        let shaped = Search::new(instance, meter)
            .and_then(|mut search| search.compact(&mut incumbent, meter));
        ending = ending.and(shaped);
    }
    Ok(incumbent.finish(ending.err()))
}

/// Works on the margin for a share of the time, or for all of it while there is no plan. The inner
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
    let (instance, start) = (incumbent.instance(), options.start.as_deref());
    let name = options.algorithm.unwrap_or(AUTO);
    let table = table(options.decomposition.as_ref());
    let named = table
        .iter()
        .find(|entry| entry.algorithm.name() == name)
        .map(|entry| (&*entry.algorithm, Split::new(instance)));
    if let Some((algorithm, split)) = &named {
        split.estimate(*algorithm).map_err(|why| Error::Unfit { algorithm: name, why })?;
    }
    let valid_start = start.map(|start| vet(instance, start)).transpose()?.flatten();
    let meter = &mut Meter::new(budget);
    let run = || {
        valid_start.map_or(Ok(()), |start| incumbent.offer(start.to_vec(), "start"))?;
        if name == EXHAUSTIVE {
            return adopt(incumbent, &exhaustive(instance, budget));
        }
        apply_quick_proofs(incumbent)?;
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
    Ok({ run }())
}

/// The start again if it is a valid plan, `None` if it needs repair, and an error if it is no plan.
fn vet<'a>(instance: &Instance, start: &'a [usize]) -> Result<Option<&'a [usize]>, Error> {
    let report = check(instance, start);
    match report.violations().first() {
        None => Ok(Some(start)),
        Some(Violation::WrongLength { .. } | Violation::WrongDistrictCount { .. }) => {
            Err(Error::BadStart(report))
        }
        Some(_) => Ok(None),
    }
}

fn adopt(incumbent: &mut Incumbent<'_>, outcome: &Outcome) -> Result<(), Stop> {
    let by = outcome.algorithm();
    if let Some(plan) = outcome.plan() {
        incumbent.offer(plan.assignment().to_vec(), by)?;
    }
    incumbent.raise(outcome.lower_bound().unwrap_or(0), by)?;
    match outcome.reason() {
        Some(Reason::GaveUp(stop)) => Err(stop.clone()),
        Some(reason) if outcome.status() == Status::Infeasible => {
            incumbent.refute(reason.clone(), by)
        }
        _ => Ok(()),
    }
}

pub(crate) fn prepare_search(
    instance: &Instance,
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
) -> Result<Search, Stop> {
    let mut search = Search::new(instance, meter)?;
    start.inspect(|start| search.start_from(start));
    Ok(search)
}

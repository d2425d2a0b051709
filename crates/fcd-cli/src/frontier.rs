//! The trade-off between margin and cut edges.

use fcd_core::toolkit::{Meter, Standing};
use fcd_core::{Budget, Instance, Outcome, Plan, Stop};
use fcd_general::Search;

use crate::solve::settle;
use crate::table::AUTO;
use crate::{Error, Options};

/// The share of the time that the smallest margin may take.
const MARGIN_SHARE: f64 = 0.35;

/// Plans of which none beats another in both margin and cut edges.
#[derive(Clone, Debug)]
pub struct Frontier {
    outcome: Outcome,
    plans: Vec<Plan>,
}

impl Frontier {
    /// The search for the smallest margin: its bound, or why there is no plan.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The plans, by ascending margin and descending cut edges. They are the best found, not
    /// proved best in cut edges.
    pub fn plans(&self) -> &[Plan] {
        &self.plans
    }
}

/// Finds the frontier, up to the instance's margin if it gives one.
pub fn frontier(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Frontier, Error> {
    let open = instance.with_max_margin(None);
    let mut standing = Standing::new(&open, budget, options.algorithm.unwrap_or(AUTO));
    let mut ending = settle(&mut standing, options, budget, MARGIN_SHARE)?;
    let limit = instance.rules().max_margin().unwrap_or(u64::MAX);
    if standing.best().is_some_and(|best| best.margin() > limit) {
        // Nothing within the limit so far, so that plain question comes first.
        let mut within = Standing::new(instance, budget, AUTO);
        ending = match within.raise(standing.lower_bound(), standing.algorithm()) {
            Ok(()) => settle(&mut within, options, budget, 1.0)?,
            fault => fault,
        };
        let Some(plan) = within.best() else {
            return Ok(Frontier { outcome: within.finish(ending.err()), plans: Vec::new() });
        };
        ending =
            standing.offer(plan.assignment().to_vec(), within.algorithm()).and(Err(Stop::Time));
    }
    let meter = &mut Meter::new(budget);
    let plans = match standing.best().map(|_| Search::new(&open, meter)) {
        Some(Ok(mut search)) => search.frontier(&mut standing, limit, meter),
        _ => standing.best().cloned().into_iter().collect(),
    };
    Ok(Frontier { outcome: standing.finish(ending.err()), plans })
}

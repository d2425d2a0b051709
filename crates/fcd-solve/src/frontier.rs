//! The trade-off between margin and cut edges.

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Budget, Instance, Outcome, Plan};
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
    lower_bound: Option<u64>,
    plans: Vec<Plan>,
}

impl Frontier {
    /// The verdict as [`solve`](crate::solve) would give it, with the first plan.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// No plan has a smaller margin. Unlike the outcome's bound, it is there under a given margin too.
    pub fn lower_bound(&self) -> Option<u64> {
        self.lower_bound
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
    let name = options.algorithm.unwrap_or(AUTO);
    let open = instance.with_max_margin(None);
    let mut lowest = Incumbent::new(&open, budget, name);
    let mut within = None;
    if instance.rules().max_margin().is_some() {
        // Whether any plan keeps the margin is the easier question, and may end the job.
        let mut given = Incumbent::new(instance, budget, name);
        let ending = settle(&mut given, options, budget, 1.0)?;
        let adopted = given.best().map(|plan| lowest.offer(plan.assignment().to_vec(), name));
        if adopted.is_none_or(|adopted| adopted.is_err()) {
            let outcome = given.finish(ending.err());
            return Ok(Frontier { outcome, lower_bound: None, plans: Vec::new() });
        }
        within = Some(given);
    }
    let ending = settle(&mut lowest, options, budget, MARGIN_SHARE)?;
    let (meter, limit) =
        (&mut Meter::new(budget), instance.rules().max_margin().unwrap_or(u64::MAX));
    let plans = match lowest.best().map(|_| Search::new(&open, meter)) {
        Some(Ok(mut search)) => search.frontier(&mut lowest, limit, meter),
        _ => lowest.best().cloned().into_iter().collect(),
    };
    let lowest = lowest.finish(ending.err());
    let lower_bound = lowest.lower_bound();
    let outcome = within.map_or(lowest, |mut given| {
        let offered = plans.first().map(|plan| given.offer(plan.assignment().to_vec(), name));
        given.finish(offered.and_then(Result::err))
    });
    Ok(Frontier { outcome, lower_bound, plans })
}

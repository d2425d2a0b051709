//! The trade-off between margin and cut edges.

use fcd_core::{Budget, Instance, Outcome, Plan};

use crate::{Error, Options, solve};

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
    let outcome = solve(instance, options, budget)?;
    Ok(Frontier { plans: outcome.plan().cloned().into_iter().collect(), outcome })
}

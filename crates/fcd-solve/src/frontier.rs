//! The trade-off between the objective and what it takes: splits and shape, or people moved.

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Budget, Instance, Objective, Outcome, Plan, Reason, Stop};
use fcd_general::Search;

use crate::options::{Error, Options};
use crate::solve::settle;
use crate::table::AUTO;

/// The share of the time that the best value may take.
const OBJECTIVE_SHARE: f64 = 0.35;

/// Plans of which none beats another in both the objective and its price.
///
/// The price is the splits and then the cut edges, or the Polsby-Popper score if the options ask for
/// that. If the criteria have a start plan and name an objective other than the size moved, it is the
/// size moved.
#[derive(Clone, Debug)]
pub struct Frontier {
    outcome: Outcome,
    objective: Objective,
    bound: Option<u64>,
    plans: Vec<Plan>,
}

impl Frontier {
    /// The verdict as [`solve`](crate::solve) would give it, with the first plan.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// No plan has a smaller margin. Unlike the outcome's bound, it is there under a given margin too.
    pub fn lower_bound(&self) -> Option<u64> {
        self.bound.filter(|_| self.objective == Objective::Margin)
    }

    /// What the plans are ordered by: the objective, or else the kind of margin that is limited.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// No plan has a better value.
    pub fn bound(&self) -> Option<u64> {
        self.bound
    }

    /// The plans, from the best value and the highest price on. Their prices are the lowest found, and
    /// not proved.
    pub fn plans(&self) -> &[Plan] {
        &self.plans
    }
}

/// Finds the frontier, as far as the rules' limit on the objective's measure if they give one.
pub fn frontier(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Result<Frontier, Error> {
    let (name, rules) = (options.algorithm.unwrap_or(AUTO), instance.rules());
    let objective = rules.ranking();
    let mut open_rules = rules.clone().with_cost_limit(objective, None);
    if open_rules.objective() != Some(objective) {
        open_rules = open_rules.with_objective(Some(objective));
    }
    let open = instance.with_rules(open_rules).expect("only a limit has changed");
    let mut lowest = Incumbent::new(&open, budget, name);
    let mut within = None;
    if rules.cost_limit(objective).is_some() {
        // Whether any plan keeps the limit is the easier question, and may end the job.
        let mut given = Incumbent::new(instance, budget, name);
        let share = if rules.objective().is_some() { OBJECTIVE_SHARE } else { 1.0 };
        let ending = settle(&mut given, options, budget, share)?;
        let adopted = given.best().map(|plan| lowest.offer(plan.assignment().to_vec(), name));
        if adopted.as_ref().is_none_or(Result::is_err) {
            let outcome = given.finish(adopted.unwrap_or(ending).err());
            return Ok(Frontier { outcome, objective, bound: None, plans: Vec::new() });
        }
        within = Some(given);
    }
    let ending = settle(&mut lowest, options, budget, OBJECTIVE_SHARE)?;
    let (meter, loosest) =
        (&mut Meter::new(budget), rules.cost_limit(objective).unwrap_or(u64::MAX));
    let search =
        lowest.best().map(|_| Search::with_outlines(&open, options.outlines.as_deref(), meter));
    let plans = match search {
        Some(Ok(mut search)) => {
            search.frontier(&mut lowest, loosest, prices_by_moves(instance), meter)
        }
        _ => lowest.best().cloned().into_iter().collect(),
    };
    let proved = lowest.bound().clone();
    let lowest = lowest.finish(ending.err());
    let bound = lowest.bound();
    let outcome = within.map_or(lowest.clone(), |mut given| {
        let ending = match (lowest.reason(), plans.first()) {
            (Some(Reason::GaveUp(fault @ Stop::Fault(_))), _) => Err(fault.clone()),
            (_, first) => first
                .map_or(Ok(()), |plan| given.exchange(plan.assignment().to_vec()))
                .and_then(|()| given.prove(proved, lowest.algorithm())),
        };
        let gave_up = lowest.reason().and_then(|reason| match reason {
            Reason::GaveUp(stop) => Some(stop.clone()),
            _ => None,
        });
        given.finish(ending.err().or(gave_up))
    });
    Ok(Frontier { outcome, objective, bound, plans })
}

/// Whether a frontier trades the objective against the size moved, and not against splits and shape.
#[doc(hidden)]
pub fn prices_by_moves(instance: &Instance) -> bool {
    let criteria = instance.rules().criteria();
    !criteria.start.is_empty()
        && criteria.objective.is_some_and(|sought| sought != Objective::Moved)
}

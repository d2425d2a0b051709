//! The trade-off between the objective and what it takes: splits and shape, or people moved.

use fcd_certify::Certificate;
use fcd_core::toolkit::{Floor, Incumbent, Meter};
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
    /// Of that bound.
    certificate: Option<Certificate>,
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

    /// For the bound or, without one, for the outcome.
    pub fn certificate(&self) -> Option<&Certificate> {
        if self.bound.is_some() {
            self.certificate.as_ref()
        } else {
            self.outcome.certificate().filter(|_| self.outcome.bound().is_none())
        }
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
    let name = options.algorithm.unwrap_or(AUTO);
    let objective = instance.rules().ranking();
    let limit = instance.rules().cost_limit(objective);
    let open = seeking_without_limit(instance, objective);
    let mut lowest = Incumbent::new(&open, budget, name);
    let mut limited = None;
    if limit.is_some() {
        // Whether any plan keeps the limit is the easier question, and may end the job.
        let mut given = Incumbent::new(instance, budget, name);
        let share = if instance.rules().objective().is_some() { OBJECTIVE_SHARE } else { 1.0 };
        let ending = settle(&mut given, options, budget, share)?;
        let without_plans = |outcome| Frontier {
            outcome,
            objective,
            bound: None,
            certificate: None,
            plans: Vec::new(),
        };
        let Some(plan) = given.best() else { return Ok(without_plans(given.finish(ending.err()))) };
        let offered = lowest.offer(plan.assignment().to_vec(), name);
        if let Err(stop) =
            offered.and_then(|()| lowest.prove_floor(given.floor(), given.algorithm()))
        {
            return Ok(without_plans(given.finish(Some(stop))));
        }
        limited = Some(given);
    }

    let ending = settle(&mut lowest, options, budget, OBJECTIVE_SHARE)?;
    let plans = trade_off(&mut lowest, limit, prices_by_moves(instance), options, budget);
    let proved = lowest.floor();
    let open_outcome = lowest.finish(ending.err());
    let bound = open_outcome.bound();
    let certificate = open_outcome.certificate().cloned();
    let outcome = match limited {
        Some(given) => outcome_under_limit(given, &open_outcome, plans.first(), proved),
        None => open_outcome,
    };
    Ok(Frontier { outcome, objective, bound, certificate, plans })
}

fn seeking_without_limit(instance: &Instance, objective: Objective) -> Instance {
    let mut rules = instance.rules().clone().with_cost_limit(objective, None);
    if rules.objective() != Some(objective) {
        rules = rules.with_objective(Some(objective));
    }
    instance.with_rules(rules).expect("only a limit has changed")
}

/// The plans from the incumbent's best up to the `limit`. Where the search cannot start, that plan alone.
fn trade_off(
    lowest: &mut Incumbent<'_>,
    limit: Option<u64>,
    by_moves: bool,
    options: &Options,
    budget: &Budget,
) -> Vec<Plan> {
    let Some(best) = lowest.best() else { return Vec::new() };
    let meter = &mut Meter::new(budget);
    match Search::with_outlines(lowest.instance(), options.outlines.as_deref(), meter) {
        Ok(mut search) => search.frontier(lowest, limit.unwrap_or(u64::MAX), by_moves, meter),
        Err(_) => vec![best.clone()],
    }
}

/// Carries what was found and proved without the limit over to the instance as it was `given`.
fn outcome_under_limit(
    mut given: Incumbent<'_>,
    open: &Outcome,
    first: Option<&Plan>,
    proved: Floor,
) -> Outcome {
    let gave_up = match open.reason() {
        Some(Reason::GaveUp(stop)) => Some(stop.clone()),
        _ => None,
    };
    if matches!(gave_up, Some(Stop::Fault(_))) {
        return given.finish(gave_up);
    }
    let exchanged = first.map_or(Ok(()), |plan| given.exchange(plan.assignment().to_vec()));
    let carried = exchanged.and_then(|()| given.prove_floor(proved, open.algorithm()));
    given.finish(carried.err().or(gave_up))
}

/// Whether a frontier trades the objective against the size moved, and not against splits and shape.
pub fn prices_by_moves(instance: &Instance) -> bool {
    let criteria = instance.rules().criteria();
    !criteria.start.is_empty()
        && criteria.objective.is_some_and(|sought| sought != Objective::Moved)
}

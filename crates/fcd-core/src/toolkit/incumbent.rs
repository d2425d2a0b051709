//! The best plan and the best bound of a run.

mod labels;

use fcd_certify::{Argument, Certificate};

use super::{Floor, Refutation};
use crate::{Budget, Distance, Instance, Objective, Outcome, Plan, Progress, Reason, Status, Stop};

/// A proved floor on the [cost](crate::Rules::cost) of every plan by one measure.
///
/// It has to hold for all plans that keep the rules other than the limit on that same measure, since
/// it may be quoted against that limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    /// What is measured.
    pub measure: Objective,
    /// No plan costs less.
    pub cost: u64,
    /// Why, in a sentence with its numbers that starts in lower case and has no full stop.
    pub proof: String,
}

impl Bound {
    /// The bound that needs no work.
    pub fn trivial(measure: Objective) -> Bound {
        Bound { measure, cost: 0, proof: String::new() }
    }
}

/// What is known about an instance so far. Several methods can tighten one incumbent in turn.
///
/// It is the only maker of an [`Outcome`], and every plan passes the checker here. A fault stays on
/// record, whatever the caller does with the error: it withdraws all proofs and shows in the outcome.
#[derive(Debug)]
pub struct Incumbent<'a> {
    instance: &'a Instance,
    budget: &'a Budget,
    best: Option<Plan>,
    /// On the objective or, if any plan will do, on the kind of margin that is limited.
    bound: Bound,
    /// Of that bound.
    certificate: Option<Certificate>,
    refutation: Option<Refutation>,
    fault: Option<String>,
    algorithm: &'static str,
    /// How far from its end of the gap the next probe goes.
    pub(crate) stride: u64,
}

impl<'a> Incumbent<'a> {
    /// Nothing is known yet. `algorithm` is credited until another makes progress.
    pub fn new(instance: &'a Instance, budget: &'a Budget, algorithm: &'static str) -> Self {
        let bound = Bound::trivial(instance.rules().ranking());
        let best = None;
        let refutation = None;
        let fault = None;
        let certificate = Some(Argument::Totals.into());
        Incumbent {
            instance,
            budget,
            best,
            bound,
            certificate,
            refutation,
            fault,
            algorithm,
            stride: 0,
        }
    }

    /// The instance.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The limits of the run.
    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The best plan so far.
    pub fn best(&self) -> Option<&Plan> {
        self.best.as_ref()
    }

    /// The measure by which plans are ranked: the objective, or else the kind of margin that is limited.
    pub fn measure(&self) -> Objective {
        self.bound.measure
    }

    /// The cost of the best plan.
    pub fn best_cost(&self) -> Option<u64> {
        self.best.as_ref().map(|best| best.cost(self.measure()))
    }

    /// The best bound.
    pub fn bound(&self) -> &Bound {
        &self.bound
    }

    /// The best bound so far, with its certificate.
    pub fn floor(&self) -> Floor {
        Floor { bound: self.bound.clone(), certificate: self.certificate.clone() }
    }

    /// No plan has a smaller cost.
    pub fn lower_bound(&self) -> u64 {
        self.bound.cost
    }

    /// The name of the last algorithm that made progress.
    pub fn algorithm(&self) -> &'static str {
        self.algorithm
    }

    /// Whether the instance's question is answered.
    pub fn is_settled(&self) -> bool {
        let seeks = self.instance.rules().objective().is_some();
        let suffices = |cost: u64| !seeks || cost <= self.bound.cost;
        self.refutation.is_some() || self.best_cost().is_some_and(suffices)
    }

    /// Checks a plan, and keeps it if it costs less, or the same with fewer cut edges. Where the least
    /// change is sought, fewer vertices moved come before those.
    pub fn offer(&mut self, assignment: Vec<usize>, by: &'static str) -> Result<(), Stop> {
        let plan = self.checked(assignment, by)?;
        let measure = self.measure();
        let rank = |plan: &Plan| {
            let moved = (measure == Objective::Moved).then(|| plan.report().moved_vertices());
            (plan.cost(measure), moved, plan.cut_edges())
        };
        if self.best.as_ref().is_none_or(|best| rank(&plan) < rank(best)) {
            self.best = Some(plan);
            self.algorithm = by;
        }
        self.publish(by)
    }

    /// Checks a plan that the caller prefers for its shape, and keeps it unless it is worse by the
    /// objective. The credit stays where it is.
    pub fn exchange(&mut self, assignment: Vec<usize>) -> Result<(), Stop> {
        let plan = self.checked(assignment, self.algorithm)?;
        let rank = |plan: &Plan| self.instance.rules().objective().map(|sought| plan.cost(sought));
        if self.best.as_ref().is_none_or(|best| rank(&plan) <= rank(best)) {
            self.best = Some(plan);
        }
        self.publish(self.algorithm)
    }

    /// The plan, if the checker accepts it. If not, that is a fault of the method `by`.
    pub fn checked(&mut self, mut assignment: Vec<usize>, by: &str) -> Result<Plan, Stop> {
        labels::match_up(self.instance, &mut assignment);
        Plan::new(self.instance, assignment).map_err(|report| {
            self.fail(format!("{by} made an invalid plan: {}", report.violations()[0]))
        })
    }

    /// Records that the exact method `by` has ruled out every plan that costs less than `cost`.
    pub fn raise(&mut self, cost: u64, by: &'static str) -> Result<(), Stop> {
        let measure = self.measure();
        let rules = self.instance.rules();
        let value = match measure {
            // A proof has every digit.
            Objective::Distance => {
                let unit = rules.criteria().distance_unit();
                format!("mean distance {}{unit}", Distance::from_millionths(cost))
            }
            _ => measure.describe(rules.cost(measure, cost)),
        };
        let proof = format!("the exact method `{by}` ruled out every plan that would beat {value}");
        self.prove(Bound { measure, cost, proof }, by)
    }

    /// Records a bound. One on another measure matters only if it passes the rules' limit there.
    pub fn prove(&mut self, bound: Bound, by: &'static str) -> Result<(), Stop> {
        self.prove_floor(Floor { bound, certificate: None }, by)
    }

    /// Takes in a bound with its certificate. One beyond a limit of the rules refutes the instance.
    pub fn prove_floor(&mut self, floor: Floor, by: &'static str) -> Result<(), Stop> {
        let Floor { bound, certificate } = floor;
        let rules = self.instance.rules();
        let measure = bound.measure;
        if let Some(limit) = rules.cost_limit(measure).filter(|&limit| bound.cost > limit) {
            let mut words = None;
            let reason = match measure {
                Objective::Margin => {
                    let reason = Reason::BoundAboveLimit { bound: bound.cost, max_margin: limit };
                    words = Some(format!("{reason}: {}", bound.proof));
                    reason
                }
                _ => Reason::OutOfReach {
                    measure,
                    bound: rules.cost(measure, bound.cost),
                    limit: rules.cost(measure, limit),
                    proof: bound.proof,
                },
            };
            let refutation = Refutation { reason, words, certificate };
            return if self.refutation.is_some() {
                Ok(())
            } else {
                self.refute_with(refutation, by)
            };
        }
        if measure != self.measure() || bound.cost <= self.bound.cost {
            return Ok(());
        }
        (self.bound, self.certificate) = (bound, certificate);
        self.algorithm = by;
        self.publish(by)
    }

    /// Records a proof that there is no plan.
    pub fn refute(&mut self, reason: Reason, by: &'static str) -> Result<(), Stop> {
        self.refute_with(Refutation { reason, words: None, certificate: None }, by)
    }

    /// Takes in a proof that there is no plan, with its certificate.
    pub fn refute_with(&mut self, refutation: Refutation, by: &'static str) -> Result<(), Stop> {
        self.refutation = Some(refutation);
        self.algorithm = by;
        self.publish(by)
    }

    /// Whether what it has proved rests on a search.
    pub fn lacks_certificate(&self) -> bool {
        self.refutation.as_ref().map_or(&self.certificate, |it| &it.certificate).is_none()
    }

    /// Takes over the proof of another incumbent of the instance, if that is certified and says as much.
    pub fn prefer_certified(&mut self, other: Incumbent<'_>) {
        match (&self.refutation, &other.refutation) {
            _ if other.lacks_certificate() => {}
            (Some(_), Some(_)) => self.refutation = other.refutation,
            (None, None) if other.bound.cost == self.bound.cost => {
                (self.bound, self.certificate) = (other.bound, other.certificate);
            }
            _ => {}
        }
    }

    /// Puts on record what ended a method, if that was a fault.
    pub fn note(&mut self, ending: &Result<(), Stop>) {
        if let Err(Stop::Fault(fault)) = ending {
            self.fail(fault.clone());
        }
    }

    pub(crate) fn fail(&mut self, fault: String) -> Stop {
        self.bound = Bound::trivial(self.measure());
        self.certificate = Some(Argument::Totals.into());
        self.refutation = None;
        Stop::Fault(self.fault.get_or_insert(fault).clone())
    }

    fn publish(&mut self, by: &'static str) -> Result<(), Stop> {
        if self.best_cost().is_some_and(|cost| cost < self.bound.cost || self.refutation.is_some())
        {
            return Err(self.fail(format!("after {by}, a valid plan contradicts a proof")));
        }
        let measure = self.measure();
        let best = self.best.as_ref();
        self.budget.report(|| Progress {
            assignment: best.map(|plan| plan.assignment().to_vec()),
            best_margin: best.map(Plan::margin),
            cut_edges: best.map(Plan::cut_edges),
            lower_bound: if measure == Objective::Margin { self.bound.cost } else { 0 },
            measure,
            value: best.map(|best| best.report().value(measure)),
            bound: self.instance.rules().cost(measure, self.bound.cost),
        });
        Ok(())
    }

    /// The outcome. `stop` explains a run that is not settled.
    pub fn finish(mut self, stop: Option<Stop>) -> Outcome {
        self.note(&stop.clone().map_or(Ok(()), Err));
        let fault = self.fault.clone().map(|fault| self.fail(fault));
        let rules = self.instance.rules();
        let settled = self.is_settled() && fault.is_none();
        let objective = rules.objective();
        let status = match &self.best {
            Some(_) if settled && objective.is_some() => Status::Optimal,
            Some(_) => Status::Feasible,
            None if settled => Status::Infeasible,
            None => Status::Unknown,
        };
        let gave_up = (!settled).then(|| Reason::GaveUp(fault.or(stop).unwrap_or(Stop::Steps)));
        let bounded = objective.filter(|_| status != Status::Infeasible);
        let Bound { cost, proof, .. } = self.bound;
        let (reason, words, certificate) = match self.refutation {
            Some(Refutation { reason, words, certificate }) => (Some(reason), words, certificate),
            None => (gave_up, None, bounded.and(self.certificate)),
        };
        Outcome {
            status,
            plan: self.best,
            objective,
            bound: bounded.map(|objective| rules.cost(objective, cost)),
            proof: bounded.map(|objective| if cost > 0 { proof } else { truism(objective) }),
            reason,
            words,
            certificate: certificate.map(Box::new),
            algorithm: self.algorithm,
        }
    }
}

/// Why no cost is below 0.
fn truism(objective: Objective) -> String {
    String::from(match objective {
        Objective::Margin | Objective::Share => "no margin is below 0",
        Objective::Close => "no more districts can be close than there are",
        Objective::Moved => "no plan moves less than nothing",
        Objective::Splits => "no plan has fewer splits than none",
        Objective::Distance => "no distance is below 0",
        Objective::Proportional => "no plan is off by less than nothing",
        Objective::Communities => "no more communities can be kept than there are",
    })
}

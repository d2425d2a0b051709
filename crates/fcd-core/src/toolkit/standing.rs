//! The best plan and the best bound of a run, and margin minimisation over a decision procedure.

use crate::toolkit::{Limits, Meter, UnionSolver};
use crate::{Algorithm, Budget, Instance, Outcome, Plan, Progress, Reason, Status, Stop};

/// What is known about an instance so far. Several methods can tighten one standing in turn.
///
/// It is the only maker of an [`Outcome`]: every plan passes the checker here, and a bound that
/// contradicts a plan is withdrawn and reported as a [`Stop::Fault`].
#[derive(Debug)]
pub struct Standing<'a> {
    instance: &'a Instance,
    budget: &'a Budget,
    best: Option<Plan>,
    lower_bound: u64,
    refutation: Option<Reason>,
    algorithm: &'static str,
    /// How far above the lower bound the next probe goes.
    stride: u64,
}

impl<'a> Standing<'a> {
    /// Nothing is known yet. `algorithm` is credited until another makes progress.
    pub fn new(instance: &'a Instance, budget: &'a Budget, algorithm: &'static str) -> Self {
        let (best, refutation) = (None, None);
        Standing { instance, budget, best, lower_bound: 0, refutation, algorithm, stride: 0 }
    }

    /// The instance.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The best plan so far.
    pub fn best(&self) -> Option<&Plan> {
        self.best.as_ref()
    }

    /// No plan has a smaller margin.
    pub fn lower_bound(&self) -> u64 {
        self.lower_bound
    }

    /// The name of the last algorithm that made progress.
    pub fn algorithm(&self) -> &'static str {
        self.algorithm
    }

    /// Whether the instance's question is answered.
    pub fn is_settled(&self) -> bool {
        let enough = self.instance.rules().max_margin().unwrap_or(self.lower_bound);
        self.refutation.is_some() || self.best.as_ref().is_some_and(|best| best.margin() <= enough)
    }

    /// Checks a plan, and keeps it if it has a smaller margin, or the same with fewer cut edges.
    pub fn offer(&mut self, assignment: Vec<usize>, by: &'static str) -> Result<(), Stop> {
        let plan = self.checked(assignment, by)?;
        let rank = |plan: &Plan| (plan.margin(), plan.cut_edges());
        if self.best.as_ref().is_none_or(|best| rank(&plan) < rank(best)) {
            (self.best, self.algorithm) = (Some(plan), by);
        }
        self.publish(by)
    }

    /// Like [`offer`](Self::offer), but the credit stays where it is, and within a given margin only
    /// cut edges count.
    pub fn exchange(&mut self, assignment: Vec<usize>) -> Result<(), Stop> {
        let plan = self.checked(assignment, self.algorithm)?;
        let given = self.instance.rules().max_margin().is_some();
        let rank = |plan: &Plan| (if given { 0 } else { plan.margin() }, plan.cut_edges());
        if self.best.as_ref().is_none_or(|best| rank(&plan) < rank(best)) {
            self.best = Some(plan);
        }
        self.publish(self.algorithm)
    }

    fn checked(&self, assignment: Vec<usize>, by: &str) -> Result<Plan, Stop> {
        Plan::new(self.instance, assignment).map_err(|report| {
            Stop::Fault(format!("{by} made an invalid plan: {}", report.violations()[0]))
        })
    }

    /// Records a proof that no plan has a margin below `bound`.
    pub fn raise(&mut self, bound: u64, by: &'static str) -> Result<(), Stop> {
        if bound <= self.lower_bound {
            return Ok(());
        }
        (self.lower_bound, self.algorithm) = (bound, by);
        if let Some(max_margin) = self.instance.rules().max_margin().filter(|&limit| bound > limit)
        {
            self.refutation.get_or_insert(Reason::BoundAboveLimit { bound, max_margin });
        }
        self.publish(by)
    }

    /// Records a proof that there is no plan.
    pub fn refute(&mut self, reason: Reason, by: &'static str) -> Result<(), Stop> {
        (self.refutation, self.algorithm) = (Some(reason), by);
        self.publish(by)
    }

    fn publish(&mut self, by: &'static str) -> Result<(), Stop> {
        let best_margin = self.best.as_ref().map(Plan::margin);
        if best_margin.is_some_and(|margin| margin < self.lower_bound || self.refutation.is_some())
        {
            (self.lower_bound, self.refutation) = (0, None);
            return Err(Stop::Fault(format!("after {by}, a valid plan contradicts a proof")));
        }
        let cut_edges = self.best.as_ref().map(Plan::cut_edges);
        self.budget.report(Progress { best_margin, cut_edges, lower_bound: self.lower_bound });
        Ok(())
    }

    /// Asks `solver` about margins until the run is settled. After an error, what was learnt is
    /// kept, and a later call goes on from there.
    pub fn tighten<A: Algorithm + ?Sized>(
        &mut self,
        solver: &mut UnionSolver<'_, A>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let loosest = Limits::new(self.instance, u64::MAX).max_margin;
        let given = self.instance.rules().max_margin();
        while !self.is_settled() {
            let margin = match given {
                Some(given) => given,
                None => self.next_probe(loosest, solver.prefers_descent(meter)?),
            };
            let by = solver.name();
            match solver.decide(margin, meter)? {
                Some(assignment) => {
                    self.offer(assignment, by)?;
                    if self.best.as_ref().is_some_and(|best| best.margin() > margin) {
                        return Err(Stop::Fault(format!("{by} missed the margin {margin}")));
                    }
                }
                None if given.is_some() || margin >= loosest => {
                    self.refute(Reason::Exhausted { k: self.instance.rules().k() }, by)?;
                }
                None => {
                    self.raise(margin + 1, by)?;
                    self.stride = self.stride.saturating_mul(2).max(1);
                }
            }
        }
        Ok(())
    }

    /// Tight margins make small tables, so probes gallop up from the bound before they bisect.
    fn next_probe(&self, loosest: u64, descend: bool) -> u64 {
        let galloped = self.lower_bound.saturating_add(self.stride);
        match self.best.as_ref().map(Plan::margin) {
            Some(best) if descend => best - 1,
            None if descend => loosest,
            Some(best) => galloped.min(self.lower_bound.midpoint(best - 1)),
            None => galloped.min(loosest),
        }
    }

    /// The outcome. `stop` explains a run that is not settled.
    pub fn finish(self, stop: Option<Stop>) -> Outcome {
        let minimising = self.instance.rules().max_margin().is_none();
        let settled = self.is_settled();
        let status = match &self.best {
            Some(_) if settled && minimising => Status::Optimal,
            Some(_) => Status::Feasible,
            None if settled => Status::Infeasible,
            None => Status::Unknown,
        };
        let gave_up = (!settled).then(|| Reason::GaveUp(stop.unwrap_or(Stop::Steps)));
        Outcome {
            status,
            plan: self.best,
            lower_bound: (minimising && status != Status::Infeasible).then_some(self.lower_bound),
            reason: self.refutation.or(gave_up),
            algorithm: self.algorithm,
        }
    }
}

//! What an algorithm returns.

use std::fmt;

use fcd_certify::Certificate;

use crate::{Objective, Plan, Reason};

/// The verdict. `Optimal` and `Infeasible` are proofs, never guesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// A plan, and none is better. Only when there is an [objective](crate::Rules::objective).
    Optimal,
    /// A plan: one that was not asked to be best, or is not proved so.
    Feasible,
    /// There is no plan.
    Infeasible,
    /// No plan was found, and none was ruled out.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Infeasible => "infeasible",
            Status::Unknown => "unknown",
        })
    }
}

/// The result of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) plan: Option<Plan>,
    pub(crate) objective: Option<Objective>,
    pub(crate) bound: Option<u64>,
    pub(crate) proof: Option<String>,
    pub(crate) reason: Option<Reason>,
    pub(crate) words: Option<String>,
    pub(crate) certificate: Option<Box<Certificate>>,
    pub(crate) algorithm: &'static str,
}

impl Outcome {
    /// The verdict.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The plan, when the status is `Optimal` or `Feasible`.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// Takes the plan.
    pub fn into_plan(self) -> Option<Plan> {
        self.plan
    }

    /// When minimising the margin, and unless infeasible: no plan has a smaller margin.
    pub fn lower_bound(&self) -> Option<u64> {
        self.bound.filter(|_| self.objective == Some(Objective::Margin))
    }

    /// What the run sought, unless any plan would do.
    pub fn objective(&self) -> Option<Objective> {
        self.objective
    }

    /// The plan's value by the objective.
    pub fn value(&self) -> Option<u64> {
        Some(self.plan.as_ref()?.report().value(self.objective?))
    }

    /// With an objective, and unless infeasible: no plan has a better value.
    pub fn bound(&self) -> Option<u64> {
        self.bound
    }

    /// One sentence on why the bound holds.
    pub fn proof(&self) -> Option<&str> {
        self.proof.as_deref()
    }

    /// Why the status is `Infeasible` or `Unknown`, or why a plan is not proved best.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// The [reason](Self::reason) in words, with its whole argument.
    pub fn explanation(&self) -> Option<String> {
        self.words.clone().or_else(|| self.reason.as_ref().map(Reason::to_string))
    }

    /// For the bound or for `Infeasible`, unless that rests on an exhaustive search.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_deref()
    }

    /// The name of the algorithm that decided it.
    pub fn algorithm(&self) -> &'static str {
        self.algorithm
    }
}

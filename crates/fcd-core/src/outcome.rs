//! What an algorithm returns.

use std::fmt;

use crate::{Plan, Stop};

/// The verdict. `Optimal` and `Infeasible` are proofs, never guesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// A plan, and none has a smaller margin. Only when no margin was given.
    Optimal,
    /// A plan: within the given margin, or else not proved best.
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

/// Why there is no plan, or why a run ended without a proof. Vertices are named by their ids.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes its fields")]
pub enum Reason {
    /// Each district needs a vertex.
    #[error("each district needs a vertex, but k is {k} and the graph has {vertices}")]
    TooFewVertices { k: usize, vertices: usize },
    /// No district spans two components.
    #[error(
        "the graph falls into {components} separate components, each of which needs a district of its own, but k is {k}"
    )]
    TooManyComponents { k: usize, components: usize },
    /// The size limits contradict each other.
    #[error(
        "no whole size is at least {min_size} and at most {max_size}; widen the limits or the tolerance"
    )]
    EmptySizeRange { min_size: u64, max_size: u64 },
    /// One vertex overfills any district.
    #[error("vertex {id} alone has size {size}, above the maximum of {max_size}")]
    VertexTooLarge { id: String, size: u64, max_size: u64 },
    /// The districts cannot hold the graph.
    #[error("{} of size at most {max_size} cannot hold the total size of {total}", districts(*.k))]
    TotalTooLarge { k: usize, total: u64, max_size: u64 },
    /// The graph cannot fill the districts.
    #[error("the total size of {total} cannot fill {} of size at least {min_size}", districts(*.k))]
    TotalTooSmall { k: usize, total: u64, min_size: u64 },
    /// A component cannot be cut to size.
    #[error(
        "the component of vertex {id} has size {size}, which fits no whole number of districts of size {min_size} to {max_size}"
    )]
    ComponentMisfit { id: String, size: u64, min_size: u64, max_size: u64 },
    /// The components' numbers of districts cannot add up to k.
    #[error(
        "the sizes of the components call for {fewest} to {most} districts in all, but k is {k}"
    )]
    ComponentsMissK { k: usize, fewest: usize, most: usize },
    /// A vertex is the only way to too many small parts of the graph.
    #[error(
        "the district of vertex {id} must also take the parts that hang on it and are too small to stand alone, which makes size {size}, above the maximum of {max_size}"
    )]
    BottleneckTooLarge { id: String, size: u64, max_size: u64 },
    /// A lower bound is above the margin allowed.
    #[error("every plan has a margin of at least {bound}, above the limit of {max_margin}")]
    BoundAboveLimit { bound: u64, max_margin: u64 },
    /// An exact method went through every possibility.
    #[error("every connected plan of {} breaks a limit on size or margin", districts(*.k))]
    Exhausted { k: usize },
    /// The run gave up.
    #[error("{0}")]
    GaveUp(Stop),
}

fn districts(count: usize) -> String {
    format!("{count} district{}", if count == 1 { "" } else { "s" })
}

/// The result of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) plan: Option<Plan>,
    pub(crate) lower_bound: Option<u64>,
    pub(crate) reason: Option<Reason>,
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

    /// When minimising, and unless infeasible: no plan has a smaller margin.
    pub fn lower_bound(&self) -> Option<u64> {
        self.lower_bound
    }

    /// Why the status is `Infeasible` or `Unknown`, or why a plan is not proved best.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// The name of the algorithm that decided it.
    pub fn algorithm(&self) -> &'static str {
        self.algorithm
    }
}

//! The shape that every reduction has.

use fcd_core::{Budget, Instance, Stop};

use crate::Error;

/// How a gadget holds its leaves. At margin 0 no leaf can stand alone, so both forms have the same
/// plans. The vertices of the contracted form are the first vertices of the unit form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// As in the paper: every vertex has one colour and size 1.
    Unit,
    /// Each added leaf is folded into the counts and the size of its neighbour.
    Contracted,
}

/// An instance of a source problem, which has a solution exactly when its gadget has a plan.
///
/// Only this crate implements it, so that it can gain methods.
pub trait Reduction: sealed::Sealed {
    /// A solution of the source.
    type Solution;

    /// Solves the source by plain search, with no use of the gadget. `None` is a proof that there is
    /// no solution.
    fn solve(&self, budget: &Budget) -> Result<Option<Self::Solution>, Stop>;

    /// Whether this solves the source.
    fn is_solved_by(&self, solution: &Self::Solution) -> bool;

    /// The number of vertices in the gadget, without building its leaves.
    fn vertex_count(&self, form: Form) -> Result<u64, Error>;

    /// The gadget, unless it would have more than [`MAX_VERTICES`](crate::MAX_VERTICES).
    fn gadget(&self, form: Form) -> Result<Instance, Error>;

    /// The plan that a solution stands for, as the district of each vertex.
    fn encode(&self, solution: &Self::Solution, form: Form) -> Result<Vec<usize>, Error>;

    /// The solution that a valid plan for either form stands for.
    fn decode(&self, assignment: &[usize]) -> Result<Self::Solution, Error>;
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for crate::BalancedPartition {}
    impl Sealed for crate::GridTiling {}
    impl Sealed for crate::NaeFormula {}
}

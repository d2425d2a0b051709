//! What it takes to implement an [`Algorithm`](crate::Algorithm). Solving an instance needs none of it.

mod component;
mod flow;
mod fold;
mod incumbent;
mod matching;
mod meter;
mod pendants;
mod proofs;
mod union_find;

pub use component::{Component, Decider, Limits};
pub use meter::Meter;
// For the other fcd crates, which pin this crate's version. They may change in any release.
#[doc(hidden)]
pub use {
    crate::algorithm::union::{Split, UnionSolver, decide_by_components},
    flow::{Capacity, Network},
    fold::Folded,
    incumbent::{Bound, Incumbent, Incumbent as Standing},
    matching::match_greedily,
    pendants::Pendants,
    proofs::{Floor, Refutation, after_steps},
    union_find::{leader, unite},
};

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

pub use self::component::{Component, Decider, Limits};
pub use self::flow::{Capacity, Network};
pub use self::fold::Folded;
pub use self::incumbent::{Bound, Incumbent};
pub use self::matching::match_greedily;
pub use self::meter::Meter;
pub use self::pendants::Pendants;
pub use self::proofs::{Floor, Refutation, after_steps};
pub use self::union_find::{leader, unite};
pub use crate::algorithm::union::{Split, UnionSolver, decide_by_components};

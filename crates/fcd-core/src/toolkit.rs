//! Parts for those who write or combine algorithms. Solving an instance needs none of them.

mod component;
mod fold;
mod meter;
mod pendants;
mod standing;
mod union;

pub use component::{Component, Decider, Limits};
pub use fold::Folded;
pub use meter::Meter;
pub use pendants::Pendants;
pub use standing::Standing;
pub use union::{Split, UnionSolver};

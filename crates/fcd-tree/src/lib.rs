#![doc = include_str!("../README.md")]

mod count;
mod decomposition;
mod feedback;
mod rows;
mod scale;
mod tree;
mod treewidth;

pub use count::{PlanCount, count};
pub use decomposition::{Decomposition, DecompositionError};
pub use fcd_core::{self, Algorithm, Budget, Graph, Instance, Outcome, Rules, Status};
pub use feedback::FeedbackEdges;
pub use tree::Tree;
pub use treewidth::Treewidth;

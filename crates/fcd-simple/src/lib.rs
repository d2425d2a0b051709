#![doc = include_str!("../README.md")]

mod bits;
mod caterpillar;
mod cycle;
mod line;
mod max_leaf;
mod path;
mod star;
mod table;

pub use caterpillar::Caterpillar;
pub use cycle::Cycle;
pub use fcd_core::{self, Algorithm, Budget, Graph, Instance, Outcome, Rules, Status};
pub use max_leaf::MaxLeaf;
pub use path::Path;
pub use star::Star;

#![doc = include_str!("../README.md")]

mod auto;
mod frontier;
mod inspect;
mod lane;
mod options;
#[cfg(test)]
mod oracle_table;
mod parameters;
mod solve;
mod table;

pub use fcd_core::{self, Budget, Graph, Instance, Outcome, Rules, Status};
pub use fcd_tree::Decomposition;
pub use frontier::{Frontier, frontier};
pub use inspect::{Fit, Inspection, Parameter, Precision, inspect};
pub use options::{Error, Options};
pub use solve::solve;
pub use table::{algorithm_names, ilp_engine};

#![doc = include_str!("../README.md")]

mod auto;
mod frontier;
mod improve;
mod inspect;
mod options;
#[cfg(test)]
mod oracle_table;
mod range;
mod solve;
mod start;
mod starts;
mod table;
mod tidy;

pub use fcd_core::{
    self, Algorithm, Budget, Criteria, Graph, Instance, Objective, Outcome, Rules, Status,
};
pub use fcd_tree::Decomposition;
pub use frontier::{Frontier, frontier};
pub use inspect::{Fit, Inspection, Parameter, Precision, inspect};
pub use options::{Error, Options};
pub use solve::solve;
pub use table::{algorithm_names, ilp_engine};
pub use tidy::Tidying;
pub use {
    fcd_general::{as_read, bytes_to_confirm},
    frontier::prices_by_moves,
    improve::{Improvement, Inherit, improve},
    range::{End, Range, range},
    starts::starts,
};

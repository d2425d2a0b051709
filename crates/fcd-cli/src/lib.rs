#![doc = include_str!("../README.md")]

mod frontier;
mod inspect;
mod options;
mod solve;
mod table;

pub use frontier::{Frontier, frontier};
pub use inspect::{Fit, Inspection, Parameter, Precision, inspect};
pub use options::{Error, Options};
pub use solve::solve;
pub use table::{algorithm_names, ilp_engine};

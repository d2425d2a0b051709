#![doc = include_str!("../README.md")]

mod algorithm;
mod budget;
mod builder;
mod checker;
mod district_counts;
mod draft;
mod graph;
mod instance;
mod interop;
mod oracle;
mod outcome;
mod serde_format;
pub mod toolkit;

pub use algorithm::{Algorithm, Unfit};
pub use budget::{Budget, Progress, Stop};
pub use builder::{GraphBuilder, ModelError};
pub use checker::{District, Plan, Report, Violation, check};
pub use district_counts::DistrictCounts;
pub use draft::Draft;
pub use graph::{Graph, Id};
pub use instance::{Instance, Rules, margin_of_victory};
pub use oracle::{exhaustive, for_each_plan};
pub use outcome::{Outcome, Reason, Status};
pub use petgraph;

#![doc = include_str!("../README.md")]

mod algorithm;
mod budget;
mod checker;
mod criteria;
mod distance;
mod district_counts;
mod draft;
mod graph;
mod instance;
mod interop;
mod objective;
mod oracle;
mod outcome;
mod outlines;
mod percent;
mod reason;
mod region_rules;
mod rules;
mod serde_format;
mod sites;
pub mod toolkit;
mod water;
mod wins;
#[doc(hidden)]
pub mod words;

pub use algorithm::{Algorithm, Unfit};
pub use budget::{Budget, Progress, Stop};
pub use checker::{District, Plan, Report, Violation, check};
pub use criteria::{Criteria, Feature, Majority, NamedDistrict};
pub use distance::Distance;
pub use district_counts::DistrictCounts;
pub use draft::Draft;
pub use graph::{Graph, GraphBuilder, Id, ModelError};
pub use instance::Instance;
pub use objective::Objective;
pub use oracle::{exhaustive, for_each_plan};
pub use outcome::{Outcome, Status};
pub use outlines::Outlines;
pub use percent::{ParsePercentError, Percent};
pub use petgraph;
pub use reason::Reason;
pub use region_rules::RegionKind;
pub use rules::{Rules, margin_of_victory};
pub use sites::Site;
pub use water::Water;
pub use wins::Wins;
#[doc(hidden)]
pub use {graph::Regions, region_rules::Division, serde_format::StatedRules, sites::Sites};

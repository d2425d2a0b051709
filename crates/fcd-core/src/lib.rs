#![doc = include_str!("../README.md")]

mod algorithm;
mod budget;
mod checker;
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
mod rules;
mod serde_format;
pub mod toolkit;
mod water;
pub mod words;

pub use algorithm::{Algorithm, Unfit};
pub use budget::{Budget, Progress, Stop};
pub use checker::{DistanceChange, District, Plan, Report, Violation, check};
pub use distance::Distance;
pub use district_counts::DistrictCounts;
pub use draft::Draft;
pub use graph::{Graph, GraphBuilder, Id, ModelError, Regions};
pub use instance::Instance;
pub use objective::Objective;
pub use oracle::{exhaustive, for_each_plan};
pub use outcome::{Outcome, Status};
pub use outlines::Outlines;
pub use percent::{ParsePercentError, Percent};
pub use petgraph;
pub use reason::Reason;
pub use rules::{
    Choice, ColumnLimit, Contest, Criteria, Division, Election, ElectionRule, Feature, Form, Joint,
    LimitEnd, Majority, NamedDistrict, Proportion, Quota, Quotas, RegionKind, Rule, Rules, Seats,
    Site, Sites, Sums, Test, Travel, VertexSet, Wins, margin_of_victory, nearest_seats,
    rounded_seats,
};
pub use serde_format::{FORMAT, StatedRules};
pub use water::Water;

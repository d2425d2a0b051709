#![doc = include_str!("../README.md")]

mod bounds;
mod branch;
mod knapsack;
mod parts;
mod search;
mod transportation;
mod wins;

pub use bounds::{lower_bound, refusal};
pub use branch::Branch;
pub use fcd_core::{self, Algorithm, Budget, Graph, Instance, Outcome, Rules, Status};
pub use search::search;
// For `fcd-solve`, which pins this crate's version. They may change in any release.
#[doc(hidden)]
pub use {
    bounds::{
        PieceBound, SeparatorBound, apply_cluster_bound, apply_distance_bound, apply_joint_bound,
        apply_quick_proofs, apply_share_bound, as_read, bytes_to_confirm,
    },
    branch::apply_district_bound,
    search::Search,
};

#![doc = include_str!("../README.md")]

mod bounds;
mod branch;
mod knapsack;
mod parts;
mod search;
mod transportation;

pub use bounds::{
    PieceBound, Prover, SeparatorBound, Turn, apply_cluster_bound, apply_distance_bound,
    apply_joint_bound, apply_quick_proofs, apply_share_bound, as_read, bytes_to_confirm,
    lower_bound, provers, refusal,
};
pub use branch::{Branch, apply_district_bound};
pub use fcd_core::{self, Algorithm, Budget, Graph, Instance, Outcome, Rules, Status};
pub use search::{Search, search};

/// Whether the search and branch and bound can solve under this feature.
fn is_known(feature: fcd_core::Feature) -> bool {
    use fcd_core::Feature::*;
    matches!(feature, Share | Close | CutEdges | Quotas | Sites | Moved | Allowed)
        || matches!(
            feature,
            DistrictSizes | Splits | RegionLimits | Within | Together | Communities
        )
}

#![doc = include_str!("../README.md")]

mod bounds;
mod branch;
mod contenders;
mod knapsack;
mod parts;
mod peninsulas;
mod refusal;
mod search;

pub use bounds::lower_bound;
pub use branch::Branch;
pub use fcd_core::{self, Algorithm, Budget, Graph, Instance, Outcome, Rules, Status};
pub use refusal::refusal;
pub use search::search;
// For `fcd-cli`, which pins this crate's version. They may change in any release.
#[doc(hidden)]
pub use {branch::apply_district_bound, search::Search};

use fcd_core::Stop;
use fcd_core::toolkit::Standing;

/// Gives a standing what [`refusal`] and [`lower_bound`] know.
#[doc(hidden)]
pub fn apply_quick_proofs(standing: &mut Standing<'_>) -> Result<(), Stop> {
    const NAME: &str = "bounds";
    match refusal(standing.instance()) {
        Some(reason) => standing.refute(reason, NAME),
        None => standing.raise(lower_bound(standing.instance()), NAME),
    }
}

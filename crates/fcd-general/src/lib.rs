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

use fcd_core::toolkit::{Bound, Incumbent};
use fcd_core::{Objective, Stop};

/// Gives an incumbent what [`refusal`] and [`lower_bound`] know.
#[doc(hidden)]
pub fn apply_quick_proofs(incumbent: &mut Incumbent<'_>) -> Result<(), Stop> {
    const NAME: &str = "bounds";
    match refusal(&incumbent.instance().relaxed()) {
        Some(reason) => incumbent.refute(reason, NAME),
        None => {
            let cost = lower_bound(&incumbent.instance().relaxed());
            let proof = format!("the totals force a margin of at least {cost}");
            incumbent.prove(Bound { measure: Objective::Margin, cost, proof }, NAME)
        }
    }
}

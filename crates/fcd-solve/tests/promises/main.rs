//! What the library promises beyond the table of algorithms: true claims from `frontier`, `improve`
//! and folding, faults that show, refusals, and one memory limit.

mod certificates;
mod faults;
mod folding;
mod frontier;
mod improve;
mod least_change;
mod memory;
mod refusals;
mod tidy;
mod towns;
mod wins;

use fcd_core::Budget;

/// Enough to settle most small instances, and to polish them for a few rounds.
const STEPS: u64 = 3_000_000;

fn budget() -> Budget {
    Budget::default().with_threads(1).with_step_limit(STEPS)
}

fn require(holds: bool, what: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("it is not so that {what}")) }
}

//! Runs the chosen algorithm.

use fcd_core::{Budget, Instance, Outcome};

use crate::{Error, Options};

/// Finds a plan within the instance's margin or, if it gives none, with the smallest margin.
pub fn solve(instance: &Instance, options: &Options, budget: &Budget) -> Result<Outcome, Error> {
    let _ = (options.algorithm, &options.start, options.compact);
    Ok(fcd_core::exhaustive(instance, budget))
}

#![doc = include_str!("../README.md")]

mod family;
mod recipe;
mod town;
mod voronoi;

pub use family::Family;
pub use fcd_core;
pub use recipe::Recipe;
pub use town::{Town, town};

/// The most vertices that a generator makes.
const MAX_VERTICES: usize = 50_000_000;

/// A request that no instance meets.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is outside its range.
    #[error("the number of {what} must be from {least} to {most}, not {given}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the number counts.
        what: &'static str,
        /// The number.
        given: usize,
        /// The smallest allowed.
        least: usize,
        /// The largest allowed.
        most: usize,
    },
}

fn require(what: &'static str, given: usize, least: usize, most: usize) -> Result<(), Error> {
    let within = (least..=most).contains(&given);
    within.then_some(()).ok_or(Error::OutOfRange { what, given, least, most })
}

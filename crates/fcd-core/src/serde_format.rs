//! The instance format, as serde implementations that stream into and out of the flat graph.

mod places;
mod read;
mod rules;
mod scalars;
mod write;

pub use self::rules::StatedRules;

/// The version of the files that are written. Those from 1 up to it are read.
pub const FORMAT: u32 = 4;

//! The instance format, as serde implementations that stream into and out of the flat graph.

mod read;
mod scalars;
mod write;

/// The newest version of the format.
const FORMAT: u64 = 1;

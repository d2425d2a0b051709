//! The instance format, as serde implementations that stream into and out of the flat graph.

mod places;
mod read;
mod rules;
mod scalars;
mod write;

pub use self::rules::StatedRules;
use crate::{Criteria, Graph};

/// The newest version of the format.
const NEWEST: u32 = 2;

/// The oldest version that can hold these: 2 brought criteria, regions and attributes.
pub(crate) fn version(graph: &Graph, criteria: &Criteria) -> u32 {
    let paper_only =
        *criteria == Criteria::NONE && graph.region_count() == 0 && graph.attributes.is_empty();
    if paper_only { 1 } else { NEWEST }
}

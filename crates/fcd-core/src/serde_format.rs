//! The instance format, as serde implementations that stream into and out of the flat graph.

mod places;
mod read;
mod rules;
mod scalars;
mod write;

pub use self::rules::StatedRules;
use crate::{Criteria, Graph};

/// The newest version of the format.
const NEWEST: u32 = 3;

/// The oldest version that can hold these. Regions and attributes came with 2.
pub(crate) fn version(graph: &Graph, criteria: &Criteria) -> u32 {
    let is_plain = graph.region_count() == 0 && graph.attributes.is_empty();
    criteria.format().max(if is_plain { 1 } else { 2 })
}

impl Criteria {
    /// The oldest version of the formats that can hold them: 2 brought criteria, and 3 wins and
    /// the objective of splits.
    #[doc(hidden)]
    pub fn format(&self) -> u32 {
        match self.wins[..] {
            _ if *self == Criteria::NONE => 1,
            [] if self.objective != Some(crate::Objective::Splits) => 2,
            _ => 3,
        }
    }
}

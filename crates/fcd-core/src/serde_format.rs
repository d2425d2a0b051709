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

/// The oldest version that can hold these. Regions and attributes came with 2, and other kinds of
/// region with 3.
pub(crate) fn version(graph: &Graph, criteria: &Criteria) -> u32 {
    let is_plain = graph.region_count() == 0 && graph.attributes.is_empty();
    let of_graph = if !graph.other_regions.is_empty() {
        3
    } else if is_plain {
        1
    } else {
        2
    };
    criteria.format().max(of_graph)
}

impl Criteria {
    /// The oldest version of the formats that can hold them. 2 brought criteria, and 3 wins, sites and
    /// all about regions but the limit on splits.
    #[doc(hidden)]
    pub fn format(&self) -> u32 {
        let needs_third = !self.wins.is_empty()
            || self.objective == Some(crate::Objective::Splits)
            || self.max_splits_each.is_some()
            || !self.region_kinds.is_empty()
            || self.within.is_some()
            || self.needs_distances()
            || self.sites().any(|site| site.is_some());
        if needs_third {
            3
        } else if *self == Criteria::NONE {
            1
        } else {
            2
        }
    }
}

//! Plans and results, as values and as files.

pub(crate) mod district;
mod election;
mod frontier;
pub(crate) mod in_order;
pub(crate) mod partisan;
mod range;
pub(crate) mod record;
mod values;
pub(crate) mod verdict;

pub use district::DistrictRecord;
pub use election::ElectionRecord;
pub use frontier::FrontierRecord;
pub use range::{ColorRange, ElectionRanges, RangeRecord};
pub use record::{Record, explain};
pub use values::{ByName, ObjectiveValue, Score};
pub use verdict::{Breach, Verdict};

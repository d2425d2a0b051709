//! Plans and results, as values and as files.

pub(crate) mod district;
mod frontier;
pub(crate) mod in_order;
pub(crate) mod partisan;
mod range;
pub(crate) mod record;
mod values;
pub(crate) mod verdict;

pub use district::DistrictRecord;
pub use frontier::FrontierRecord;
pub use range::{ColorRange, RangeRecord};
pub use record::{Record, explain};
pub use values::{ByColor, ObjectiveValue, Score};
pub use verdict::{Breach, Verdict};

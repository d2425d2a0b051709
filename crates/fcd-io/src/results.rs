//! Plans and results, as values and as files.

mod assignment;
mod batch;
mod csv_rows;
pub(crate) mod district;
mod frontier;
pub(crate) mod in_order;
pub(crate) mod partisan;
mod range;
pub(crate) mod record;
mod values;
pub(crate) mod verdict;

pub use assignment::Assignment;
pub use batch::{ResultFormat, Results};
pub use district::DistrictRecord;
pub use frontier::FrontierRecord;
pub use range::{ColorRange, RangeRecord};
pub use record::{Record, explain};
pub use values::{ByColor, ObjectiveValue, Score};
pub use verdict::{Breach, Verdict};

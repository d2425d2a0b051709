//! Plans and results, as values and as files.

mod assignment;
mod batch;
mod csv_rows;
pub(crate) mod district;
mod frontier;
mod measures;
pub(crate) mod record;
pub(crate) mod tabulate;
mod verdict;

pub use assignment::Assignment;
pub use batch::{ResultFormat, Results};
pub use district::DistrictRecord;
pub use frontier::FrontierRecord;
pub use measures::{ObjectiveValue, Score, StatedRules};
pub use record::Record;
pub use verdict::{Breach, Verdict};

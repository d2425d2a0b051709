//! Plans and results, as values and as files.

mod assignment;
mod batch;
pub(crate) mod record;
pub(crate) mod tabulate;

pub use assignment::Assignment;
pub use batch::{ResultFormat, Results};
pub use record::{DistrictRecord, Record};

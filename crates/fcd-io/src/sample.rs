//! A sample of plans: its measures, its result, and the files that grow while it is drawn.

mod distribution;
mod measures;
mod record;
mod stream;
mod words;

pub use distribution::{Distribution, Histogram};
pub(crate) use measures::SHARE;
pub use measures::{SampleMeasure, SampleMeasures};
pub use record::{MeasureRecord, SampleRecord};
pub use stream::Stream;
pub use words::{sample_meaning, sample_table, sample_verdict, start_in_sample};

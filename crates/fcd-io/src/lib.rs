#![doc = include_str!("../README.md")]

mod assemble;
mod assignment;
mod columns;
mod dataset;
mod error;
mod formats;
mod geometry;
mod ids;
mod join;
mod layer;
mod limits;
mod links;
mod numbers;
mod output;
mod reader;
mod record;
mod table;
mod tabulate;
mod text;
mod tolerance;
mod words;

pub use assignment::Assignment;
pub use dataset::Dataset;
pub use error::Error;
pub use geometry::Adjacency;
pub use numbers::DecimalMark;
pub use output::{Encoding, write_atomically};
pub use reader::Reader;
pub use record::{DistrictRecord, Record};
pub use tabulate::district_table;
pub use text::read_text;
pub use tolerance::Tolerance;
pub use words::{grouped, plural, printable, sample};

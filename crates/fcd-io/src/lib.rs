#![doc = include_str!("../README.md")]

mod assemble;
mod assignment;
mod batch;
mod columns;
mod dataset;
mod error;
mod formats;
mod geometry;
mod gis;
mod ids;
mod join;
mod labels;
mod layer;
mod limits;
mod links;
mod numbers;
mod output;
mod plot;
mod reader;
mod record;
mod table;
mod tabulate;
mod text;
mod tolerance;
mod words;

pub use assignment::Assignment;
pub use batch::{Entries, Entry, ResultFormat, Results};
pub use dataset::Dataset;
pub use error::Error;
pub use geometry::Adjacency;
pub use numbers::DecimalMark;
pub use output::{Encoding, write_atomically};
pub use plot::{FrontierPlot, Plot};
pub use reader::Reader;
pub use record::{DistrictRecord, Record};
pub use tolerance::Tolerance;

// Shared with the `fcd-cli` binary, which pins this crate's version. They may change in any release.
#[doc(hidden)]
pub use {
    gis::write_map,
    tabulate::{district_table, frontier_table},
    text::read_text,
    words::{grouped, plural, printable, sample},
};

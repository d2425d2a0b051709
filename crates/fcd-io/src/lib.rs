#![doc = include_str!("../README.md")]

mod describe;
mod error;
mod formats;
mod geometry;
mod limits;
mod measure;
mod plot;
mod quantities;
mod read;
mod results;
mod rules;
mod table;
mod text;
mod tolerance;
mod watch;
mod words;
mod write;

pub use error::Error;
pub use formats::encoding::Encoding;
pub use geometry::Adjacency;
pub use measure::ShapeScore;
pub use plot::{FrontierPlot, Plot, Tradeoff};
pub use read::{Dataset, Entries, Entry, Reader};
pub use results::{
    Assignment, DistrictRecord, ObjectiveValue, Record, ResultFormat, Results, Score,
};
pub use table::numbers::DecimalMark;
pub use tolerance::Tolerance;
pub use write::write_atomically;

// Shared with `fcd-cli` and `pyfcd`, which pin this crate's version. They may change in any release.
#[doc(hidden)]
pub use {
    quantities::{parse_memory_limit, parse_time_limit},
    read::{Frame, Pair, TextTable, Value},
    results::tabulate::{comparison_table, district_table, frontier_table},
    results::{Breach, FrontierRecord, StatedRules, Verdict},
    rules::{Job, Limit, MajorityRule, MarginLimit, MovedLimit, RuleOptions, parse_whole},
    text::read_text,
    words::{grouped, plural, printable, sample},
    write::{FileKind, write_labelled_map, write_map},
};

#![doc = include_str!("../README.md")]
#![cfg_attr(
    not(all(feature = "geopackage", feature = "xlsx")),
    allow(dead_code, reason = "some helpers serve only those formats")
)]

mod describe;
mod error;
mod formats;
mod geometry;
mod limits;
mod measure;
mod plot;
mod read;
pub mod report;
mod results;
pub mod sample;
mod spelling;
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
    Assignment, ByColor, DistrictRecord, ObjectiveValue, Record, ResultFormat, Results, Score,
};
pub use table::numbers::DecimalMark;
pub use tolerance::Tolerance;
pub use write::write_atomically;

pub use {
    error::{file_label, file_name},
    plot::{Color, Notes, RangePlot, SamplePlot},
    read::{Frame, Pair, Value},
    results::{Breach, ColorRange, FrontierRecord, RangeRecord, Verdict, explain},
    spelling::{as_flag, spell_options},
    text::read_text,
    write::{FileKind, write_labelled_map, write_map},
};

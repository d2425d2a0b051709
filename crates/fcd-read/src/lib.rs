#![doc = include_str!("../README.md")]
#![cfg_attr(
    not(all(feature = "geopackage", feature = "xlsx")),
    allow(dead_code, reason = "some helpers serve only those formats")
)]

mod assignment;
mod error;
mod formats;
mod limits;
mod notes;
mod read;
mod spelling;
mod table;
mod text;
mod words;

pub use assignment::Assignment;
pub use error::{Error, file_label, file_name};
pub use fcd_geo::{Adjacency, ShapeScore, Watch};
pub use formats::delimited::{guard, unguard};
pub use formats::encoding::Encoding;
pub use formats::faults::from_json;
pub use formats::instance::unpack;
pub use formats::stream::{next_line, next_value};
pub use notes::{Loss, Notes};
pub use read::measure::Measured;
pub use read::places::has_places;
pub use read::{Colors, Contents, Dataset, Entries, Entry, Frame, Pair, Reader, Value};
pub use spelling::{as_flag, spell_options, with_flags};
pub use table::ids::{cell_of, same_id};
pub use table::labels::{Spellings, lists_labels};
pub use table::numbers::DecimalMark;
pub use table::{Cell, Column, Table};
pub use text::{extension, read_text};

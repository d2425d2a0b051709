#![doc = include_str!("../README.md")]

mod answer;
pub mod batch;
mod error;
mod files;
mod front;
mod input;
mod jobs;
mod map;
mod names;
mod plans;
mod request;
mod rules;
mod spelling;

pub use answer::{Answer, Outcome};
pub use error::{Error, ErrorKind};
pub use fcd_io::report::MEASURES;
pub use fcd_io::{
    Assignment, Frame, Record, Value, Watch, file_label, read_text, write_labelled_map,
};
pub use files::{Output, check_destination, check_replacement, is_same_file};
pub use front::Front;
pub use map::{Map, open, open_frame, open_with};
pub use plans::Plan;
pub use request::{Group, Request, Setting, Spec, ValueKind};
pub use spelling::Spelling;

/// The version that results name.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

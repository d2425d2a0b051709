#![doc = include_str!("../README.md")]

mod answer;
pub mod batch;
mod error;
mod files;
mod front;
mod jobs;
mod plans;
mod request;
mod rules;
mod session;
mod spelling;

pub use answer::Answer;
pub use error::Error;
pub use fcd_io::{Assignment, Record};
pub use plans::Plan;
pub use request::Request;
pub use session::{Session, open};
pub use {
    answer::Outcome,
    error::ErrorKind,
    fcd_io::{Frame, Value, file_label, read_text, report::MEASURES, write_labelled_map},
    files::{Output, check_destination, check_replacement, is_same_file},
    front::Front,
    request::{Group, Kind, Spec},
    session::{open_frame, open_with},
    spelling::Spelling,
};

/// The version that results name.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

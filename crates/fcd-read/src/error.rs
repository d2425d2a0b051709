//! The one error type: a file, a place in it and a cause.

use std::path::Path;
use std::{fmt, io};

use crate::spelling::with_flags;
use crate::words::{UNDECODED, printable};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file cannot be read or written. It prints as the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    cause: String,
    /// With their options still to be spelt, and with those as flags.
    notices: Box<[Vec<String>; 2]>,
}

/// Returns an [`Error`] with a formatted cause.
#[macro_export]
macro_rules! fail {
    ($($cause:tt)*) => { return Err($crate::Error::new(format!($($cause)*))) };
}
pub(crate) use crate::fail;

impl Error {
    /// With no file or place yet.
    pub fn new(cause: impl fmt::Display) -> Error {
        Error {
            file: None,
            line: None,
            column: None,
            cause: cause.to_string(),
            notices: Box::default(),
        }
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, path: &Path) -> Error {
        self.file.get_or_insert_with(|| file_label(path));
        self
    }

    /// Names the line, from 1.
    #[must_use]
    pub fn on_line(self, line: usize) -> Error {
        Error { line: Some(line), ..self }
    }

    pub(crate) fn at(self, line: Option<usize>, column: Option<usize>) -> Error {
        Error { line, column, ..self }
    }

    pub(crate) fn after(self, notices: Vec<String>) -> Error {
        let spelt = notices.iter().map(|notice| with_flags(notice)).collect();
        Error { notices: Box::new([notices, spelt]), ..self }
    }

    /// Without the file and the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What was noted before the fault, which may explain it.
    pub fn notices(&self) -> &[String] {
        &self.notices[1]
    }

    /// The notices, with their options still to be spelt.
    pub fn unspelt_notices(&self) -> &[String] {
        &self.notices[0]
    }

    /// The file, the place and the cause, with its options still to be spelt.
    pub fn unspelt(&self) -> String {
        let place = [
            self.file.clone(),
            self.line.map(|line| format!("line {line}")),
            self.column.map(|column| format!("column {column}")),
        ];
        let place: Vec<String> = place.into_iter().flatten().collect();
        let colon = if place.is_empty() { "" } else { ": " };
        let cause = self.cause.replace(UNDECODED, "\u{FFFD}");
        printable(&format!("{}{colon}{cause}", place.join(", "))).into_owned()
    }

    /// The error with its file named as a result names one.
    #[must_use]
    pub fn without_folders(&self) -> Error {
        Error { file: self.file.as_ref().map(|file| file_name(file.as_ref())), ..self.clone() }
    }

    /// Whether it says which file is at fault. An error in the rules may not.
    pub fn names_file(&self) -> bool {
        self.file.is_some()
    }

    /// The line at fault, from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// A path as errors name it.
pub fn file_label(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// A path as pages and results name it. Its folders would tell of the user and the machine.
pub fn file_name(path: &Path) -> String {
    file_label(path.file_name().map_or(path, Path::new))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&with_flags(&self.unspelt()))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        let text = error.to_string();
        Error::new(text.split(" (os error").next().unwrap_or(&text))
    }
}

impl From<fcd_geo::Error> for Error {
    fn from(error: fcd_geo::Error) -> Error {
        Error::new(error)
    }
}

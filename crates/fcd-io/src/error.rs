//! The one error type: a file, a place in it and a cause.

use std::path::Path;
use std::{fmt, io};

use crate::printable;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file cannot be read or written. It prints as the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    cause: String,
    notices: Vec<String>,
}

/// Returns an [`Error`] with a formatted cause.
macro_rules! fail {
    ($($cause:tt)*) => { return Err($crate::Error::new(format!($($cause)*))) };
}
pub(crate) use fail;

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Error {
        Error {
            file: None,
            line: None,
            column: None,
            cause: cause.to_string(),
            notices: Vec::new(),
        }
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, path: &Path) -> Error {
        self.file.get_or_insert_with(|| file_label(path));
        self
    }

    pub(crate) fn on_line(self, line: usize) -> Error {
        Error { line: Some(line), ..self }
    }

    pub(crate) fn after(self, notices: Vec<String>) -> Error {
        Error { notices, ..self }
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// What was repaired or guessed before the fault, which may explain it.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// The line at fault, from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// A path as messages name it.
pub(crate) fn file_label(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = [
            self.file.clone(),
            self.line.map(|line| format!("line {line}")),
            self.column.map(|column| format!("column {column}")),
        ];
        let place: Vec<String> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "{}: ", printable(&place.join(", ")))?;
        }
        f.write_str(&printable(&self.cause))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        let text = error.to_string();
        Error::new(text.split(" (os error").next().unwrap_or(&text))
    }
}

pub(crate) fn from_json(error: serde_json::Error) -> Error {
    let (line, column) = (error.line(), error.column());
    let text = error.to_string();
    let cause = text.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&text);
    let cause = if error.is_eof() {
        "the JSON stops before it is complete".into()
    } else if cause == "recursion limit exceeded" {
        crate::limits::too_deep().cause
    } else if error.is_syntax() {
        format!("not valid JSON: {cause}")
    } else {
        cause.into()
    };
    let known = |place| Some(place).filter(|&place| place > 0);
    Error { line: known(line), column: known(column), ..Error::new(cause) }
}

pub(crate) fn from_message_pack(error: rmp_serde::decode::Error) -> Error {
    use rmp_serde::decode::Error::{
        DepthLimitExceeded, InvalidDataRead, InvalidMarkerRead, Syntax,
    };
    match error {
        Syntax(cause) => Error::new(cause),
        DepthLimitExceeded => crate::limits::too_deep(),
        InvalidDataRead(_) | InvalidMarkerRead(_) => {
            Error::new("the MessagePack data stops short of what its headers announce")
        }
        other => Error::new(format_args!("not valid MessagePack: {other}")),
    }
}

//! Why geometry cannot be worked on.

use std::fmt;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The cause, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

macro_rules! fail {
    ($($cause:tt)*) => { return Err($crate::Error::new(format_args!($($cause)*))) };
}
pub(crate) use fail;

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Error {
        Error(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

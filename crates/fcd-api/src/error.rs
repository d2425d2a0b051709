//! The one error type.

use std::fmt;

use crate::Spelling;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job cannot be done. It prints as the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    cause: fcd_io::Error,
}

/// What is at fault, for a front end that tells errors apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// A file, a plan or an option's value.
    Input,
    /// An option's name, or the type of its value.
    Usage,
    /// There is no plan to put in a file.
    NoPlan,
    /// The disk.
    Write,
}

/// Returns an error with a formatted cause.
macro_rules! fail {
    ($($cause:tt)*) => { return Err(fcd_io::Error::new(format!($($cause)*)).into()) };
}
pub(crate) use fail;

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Error {
        fcd_io::Error::new(cause).into()
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Error {
        Error { kind, ..self }
    }

    pub(crate) fn cause(&self) -> &fcd_io::Error {
        &self.cause
    }

    /// What went wrong, for a front end that tells errors apart.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message, and the warnings that came before it and may explain it.
    pub fn spelt(&self, spelling: Spelling) -> (String, Vec<String>) {
        let notices = self.cause.unspelt_notices().iter().map(|notice| spelling.message(notice));
        (spelling.message(&self.cause.unspelt()), notices.collect())
    }
}

impl From<fcd_io::Error> for Error {
    fn from(cause: fcd_io::Error) -> Error {
        Error { kind: ErrorKind::Input, cause }
    }
}

impl From<fcd_solve::Error> for Error {
    fn from(cause: fcd_solve::Error) -> Error {
        Error::new(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}

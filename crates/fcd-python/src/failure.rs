//! Why a call did not succeed, on its way to becoming an exception.

use std::error::Error;

use pyo3::PyErr;
use pyo3::exceptions::{PyException, PyOSError};

pyo3::create_exception!(
    pyfcd._native,
    Refusal,
    PyException,
    "Bad input: the message, which names flags, and the notices that came before it."
);

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

pub(crate) enum Failure {
    Input { message: String, notices: Vec<String> },
    Write(String),
}

impl Failure {
    pub(crate) fn input(message: impl ToString) -> Failure {
        Failure::Input { message: message.to_string(), notices: Vec::new() }
    }
}

impl<E: Error + 'static> From<E> for Failure {
    fn from(error: E) -> Failure {
        let of_reading = (&error as &dyn Error).downcast_ref::<fcd_io::Error>();
        let notices = of_reading.map_or(Vec::new(), |error| error.notices().to_vec());
        Failure::Input { message: error.to_string(), notices }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> PyErr {
        match failure {
            Failure::Input { message, notices } => Refusal::new_err((message, notices)),
            Failure::Write(message) => PyOSError::new_err(message),
        }
    }
}

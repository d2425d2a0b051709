//! An error of `fcd-api`, on its way to becoming an exception.

use fcd_api::{Error, ErrorKind, Spelling};
use pyo3::PyErr;
use pyo3::exceptions::{PyException, PyOSError, PyTypeError};

pyo3::create_exception!(
    pyfcd._native,
    Refusal,
    PyException,
    "Bad input: the message, and the warnings that came before it."
);

pub(crate) fn exception(error: Error) -> PyErr {
    let (message, warnings) = error.spelt(Spelling::Keywords);
    match error.kind() {
        ErrorKind::Usage => PyTypeError::new_err(message),
        ErrorKind::Write => PyOSError::new_err(message),
        ErrorKind::Input | ErrorKind::NoPlan => Refusal::new_err((message, warnings)),
    }
}

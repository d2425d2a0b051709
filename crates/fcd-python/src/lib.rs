//! `pyfcd._native`, on which the Python package in `python/pyfcd` is built.

#![cfg(feature = "extension")]

mod failure;
mod jobs;
mod outputs;
mod session;
mod settings;
mod units;
mod worker;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Refusal", module.py().get_type::<failure::Refusal>())?;
    module.add_class::<session::Session>()
}

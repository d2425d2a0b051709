//! `pyfcd._native`, on which the Python package in `python/pyfcd` is built. It spells the options of
//! `fcd-api` as keywords, and keeps Python responsive while a job runs.

#![cfg(feature = "extension")]

mod answer;
mod draws;
mod failure;
mod front;
mod runner;
mod session;
mod units;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", fcd_api::VERSION)?;
    module.add("KEYWORDS", fcd_api::Spec::all().map(|spec| spec.name).collect::<Vec<_>>())?;
    module.add("MEASURES", fcd_api::MEASURES.iter().map(|it| it.key).collect::<Vec<_>>())?;
    module.add("Refusal", module.py().get_type::<failure::Refusal>())?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<draws::Draws>()?;
    module.add_class::<session::Session>()
}

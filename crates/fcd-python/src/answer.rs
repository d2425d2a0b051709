//! The result of a job, behind the classes that users see.

use std::path::PathBuf;

use fcd_api::Output;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::{Refusal, exception};
use crate::runner::Runner;

#[pyclass(frozen, module = "pyfcd._native")]
pub(crate) struct Answer {
    pub(crate) answer: fcd_api::Answer,
    pub(crate) threads: Option<usize>,
}

#[pymethods]
impl Answer {
    /// What the command line prints with `--json`.
    fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.answer)
            .map_err(|error| PyRuntimeError::new_err(error.to_string()))
    }

    /// The district of each vertex that has one, if the answer is about one plan.
    fn labels(&self) -> Option<Vec<Option<String>>> {
        let plan = self.answer.plan()?;
        Some(
            plan.districts().iter().map(|&district| plan.labels().get(district).cloned()).collect(),
        )
    }

    fn summary(&self) -> String {
        self.answer.summary()
    }

    fn parts(&self) -> Vec<Answer> {
        let part = |answer| Answer { answer, threads: self.threads };
        self.answer.parts().into_iter().map(part).collect()
    }

    fn save(&self, py: Python<'_>, path: PathBuf, districts: bool, force: bool) -> PyResult<()> {
        let output = if districts { Output::districts(&path) } else { Output::any(&path) };
        let refusal =
            |why| Refusal::new_err((format!("{}: {why}", path.display()), Vec::<String>::new()));
        let output = output.map_err(refusal)?;
        Runner::new(self.threads).run(py, || self.answer.write(&output, force))
    }

    fn svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        Runner::new(self.threads).run(py, || Ok(self.answer.svg()))
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        self.answer.to_bytes().map_err(exception)
    }
}

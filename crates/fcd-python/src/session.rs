//! The one class that Python sees: an input, and the instance of the job that ran on it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::channel;
use std::sync::{Mutex, MutexGuard, PoisonError};

use fcd_core::{Id, Instance, Progress};
use fcd_io::{Assignment, Dataset};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyString;

use crate::failure::{Failure, Result};
use crate::jobs::{self, Request};
use crate::outputs::Subject;
use crate::settings::Settings;
use crate::units::{self, PlanSource};
use crate::worker::Worker;

/// The district of each vertex, if it has one.
type Labels = Vec<Option<String>>;
/// A result's class, its JSON and, of a verdict, the plan.
type Stored = (String, String, Option<Labels>);

#[pyclass(frozen, module = "pyfcd._native")]
pub(crate) struct Session {
    settings: Settings,
    state: Mutex<State>,
}

struct State {
    dataset: Dataset,
    instance: Option<Instance>,
}

#[pymethods]
impl Session {
    /// Reads a path, or units in memory.
    #[new]
    fn new(
        py: Python<'_>,
        source: &Bound<'_, PyAny>,
        keywords: BTreeMap<String, Vec<String>>,
    ) -> PyResult<Session> {
        let settings = Settings::parse(keywords)?;
        let worker = Worker::new(settings.threads);
        let reader = settings.reader.clone().with_cancel_flag(worker.cancel.clone());
        let dataset = if source.is_instance_of::<PyString>() {
            let path: PathBuf = source.extract()?;
            worker.run(py, || Ok(reader.read(path)?))?
        } else {
            let name: String = source.getattr("name")?.extract()?;
            let frame = units::frame(source)?;
            worker.run(py, || Ok(reader.read_frame(&name, frame)?))?
        };
        Ok(Session { settings, state: Mutex::new(State { dataset, instance: None }) })
    }

    /// The id of each row, with those that are excluded.
    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let state = self.state(py);
        let graph = state.dataset.all_rows().graph();
        let id = |row| match graph.id(row) {
            Id::Number(number) => number.into_bound_py_any(py),
            other => other.to_string().into_bound_py_any(py),
        };
        (0..graph.vertex_count()).map(id).collect()
    }

    /// The row of each vertex.
    fn kept_rows(&self, py: Python<'_>) -> Vec<usize> {
        let dataset = &self.state(py).dataset;
        let rows = 0..dataset.all_rows().graph().vertex_count();
        rows.filter(|&row| dataset.vertex_of(row).is_some()).collect()
    }

    fn columns(&self, py: Python<'_>) -> Vec<String> {
        self.state(py).dataset.columns().map(String::from).collect()
    }

    fn take_notices(&self, py: Python<'_>) -> Vec<String> {
        self.state(py).dataset.take_notices()
    }

    /// Returns the result's JSON, the plan if one was judged, and whether Ctrl-C ended the run.
    fn run(
        &self,
        py: Python<'_>,
        job: &str,
        plan: &Bound<'_, PyAny>,
        start: &Bound<'_, PyAny>,
        report: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<(String, Option<Labels>, bool)> {
        let (plan, start) = (PlanSource::new("plan", plan)?, PlanSource::new("start", start)?);
        let (settings, worker) = (&self.settings, Worker::new(self.settings.threads));
        let (sender, updates) = channel();
        let budget = settings
            .budget()
            .with_cancel_flag(worker.cancel.clone())
            .with_progress(move |progress| _ = sender.send(progress));
        let tick = || match report.zip(updates.try_iter().last()) {
            Some((report, Progress { measure, value, bound, cut_edges, .. })) => {
                report.call1((measure.to_string(), value, bound, cut_edges)).map(drop)
            }
            None => Ok(()),
        };
        let State { dataset, instance } = &mut *self.state(py);
        let work = || {
            let (plan, start) = (plan.read(dataset)?, start.read(dataset)?);
            jobs::run(job, Request { dataset, settings, budget, plan, start })
        };
        let (answer, interrupt) = match worker.watch(py, work, tick)? {
            (Err(_), Some(interrupt)) => return Err(interrupt),
            (answer, interrupt) => (answer?, interrupt),
        };
        *instance = Some(answer.instance);
        Ok((answer.json, answer.checked.as_ref().map(labels), interrupt.is_some()))
    }

    fn save(&self, py: Python<'_>, result: Stored, path: PathBuf, districts: bool) -> PyResult<()> {
        self.output(py, result, |subject, dataset, instance| {
            subject.save(dataset, instance, &path, districts)
        })
    }

    fn svg(&self, py: Python<'_>, result: Stored) -> PyResult<Option<String>> {
        self.output(py, result, Subject::svg)
    }

    /// The graph and the rules as they were read, by which to tell that a file has changed.
    fn dump_input(&self, py: Python<'_>) -> Result<Vec<u8>> {
        Ok(rmp_serde::to_vec_named(self.state(py).dataset.draft())?)
    }

    fn dump_instance(&self, py: Python<'_>) -> Result<Vec<u8>> {
        Ok(rmp_serde::to_vec_named(&self.state(py).instance)?)
    }

    fn load_instance(&self, py: Python<'_>, bytes: &[u8]) -> Result<()> {
        self.state(py).instance = rmp_serde::from_slice(bytes)?;
        Ok(())
    }
}

impl Session {
    fn state(&self, py: Python<'_>) -> MutexGuard<'_, State> {
        self.state.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }

    fn output<T: Send>(
        &self,
        py: Python<'_>,
        (class, json, checked): Stored,
        make: impl FnOnce(&Subject, &Dataset, &Instance) -> Result<T> + Send,
    ) -> PyResult<T> {
        let State { dataset, instance } = &*self.state(py);
        let instance = instance.as_ref().ok_or_else(|| Failure::input("no job has run"))?;
        Worker::new(self.settings.threads)
            .run(py, || make(&Subject::parse(instance, &class, &json, checked)?, dataset, instance))
    }
}

fn labels(plan: &Assignment) -> Labels {
    plan.districts().iter().map(|&district| plan.labels().get(district).cloned()).collect()
}

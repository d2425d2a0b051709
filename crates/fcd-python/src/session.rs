//! An input that has been read, and the jobs on it.

use std::path::PathBuf;
use std::sync::Arc;

use fcd_api::{Output, Plan, Request};
use fcd_core::{Id, Progress};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::answer::Answer;
use crate::draws::Draws;
use crate::failure::{Refusal, exception};
use crate::front::{Mailbox, lock};
use crate::runner::Runner;
use crate::units;

#[pyclass(frozen, module = "pyfcd._native")]
pub(crate) struct Session {
    map: fcd_api::Map,
    mailbox: Arc<Mailbox>,
    threads: Option<usize>,
}

#[pymethods]
impl Session {
    /// Reads a path, units in memory or, with neither, the input that `config` names. `keywords` is
    /// JSON, in which paths start at `folder`.
    #[new]
    fn new(
        py: Python<'_>,
        source: &Bound<'_, PyAny>,
        keywords: &str,
        folder: PathBuf,
    ) -> PyResult<Session> {
        let keywords: serde_json::Map<_, _> = serde_json::from_str(keywords)
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        let mut request = Request::default();
        for (name, value) in keywords {
            request = request.with(&name, value).map_err(exception)?;
        }
        let mut request = request.within(&folder).with_config().map_err(exception)?;
        let is_path = source.is_instance_of::<PyString>();
        if is_path {
            request.set_input(source.extract()?);
        }
        let threads = request.threads().map_err(exception)?;
        let runner = Runner::new(threads);
        let mailbox =
            Arc::new(Mailbox { cancel: runner.cancel.clone().into(), ..Mailbox::default() });
        let front = mailbox.clone();
        let map = if is_path || source.is_none() {
            runner.run(py, || fcd_api::open_with(&request, front))?
        } else {
            let name: String = source.getattr("name")?.extract()?;
            let frame = units::frame(source)?;
            runner.run(py, || fcd_api::open_frame(&request, front, &name, frame))?
        };
        Ok(Session { map, mailbox, threads })
    }

    /// The id of each row, with those that are excluded.
    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let id = |id| match id {
            Id::Number(number) => number.into_bound_py_any(py),
            other => other.to_string().into_bound_py_any(py),
        };
        self.map.row_ids().map(id).collect()
    }

    /// The row of each vertex.
    fn kept_rows(&self) -> Vec<usize> {
        self.map.kept_rows()
    }

    fn columns(&self) -> Vec<String> {
        self.map.dataset().columns().map(String::from).collect()
    }

    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.mailbox.warnings))
    }

    /// Returns the answer, and whether Ctrl-C ended the run.
    fn run(
        &self,
        py: Python<'_>,
        job: &str,
        plans: Vec<Bound<'_, PyAny>>,
        start: Option<&Bound<'_, PyAny>>,
        report: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<(Answer, bool)> {
        let plans: Vec<Plan> = plans.iter().map(units::plan).collect::<PyResult<_>>()?;
        let work: fn(&fcd_api::Map, Vec<Plan>) -> _ = match job {
            "solve" => |map, _| map.solve(),
            "improve" => |map, mut plans| map.improve(plans.pop()),
            "check" => |map, plans| map.check(plans),
            "frontier" => |map, _| map.frontier(),
            "range" => |map, _| map.range(),
            "inspect" => |map, _| map.inspect(),
            "count" => |map, _| map.count(),
            _ => return Err(PyValueError::new_err(format!("there is no job {job}"))),
        };
        self.watch(py, start, report, |map| work(map, plans))
    }

    /// Also returns the plans. If they go to `outputs`, only their measures are kept.
    fn sample(
        &self,
        py: Python<'_>,
        outputs: Vec<PathBuf>,
        start: Option<&Bound<'_, PyAny>>,
        report: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<(Answer, bool, Draws)> {
        let stream = |path: &PathBuf| {
            let refusal = || format!("{}: `output` must end in .jsonl or .csv", path.display());
            Output::sample(path)
                .ok()
                .filter(Output::is_stream)
                .ok_or_else(|| Refusal::new_err((refusal(), Vec::<String>::new())))
        };
        let streams: Vec<Output> = outputs.iter().map(stream).collect::<PyResult<_>>()?;
        let mut draws = Draws::default();
        let (answer, interrupted) = self.watch(py, start, report, |map| {
            map.sample_into(&streams, &mut |plan, chain, measures| {
                draws.push(streams.is_empty().then_some(plan), chain, measures);
            })
        })?;
        Ok((answer, interrupted, draws))
    }

    /// The graph and the rules as they were read, by which to tell that a file has changed.
    fn dump_input(&self) -> PyResult<Vec<u8>> {
        let bytes = rmp_serde::to_vec_named(self.map.dataset().draft());
        bytes.map_err(|error| PyRuntimeError::new_err(error.to_string()))
    }

    fn restore(&self, bytes: &[u8]) -> PyResult<Answer> {
        let answer = self.map.restore(bytes).map_err(exception)?;
        Ok(Answer { answer, threads: self.threads })
    }
}

impl Session {
    fn watch(
        &self,
        py: Python<'_>,
        start: Option<&Bound<'_, PyAny>>,
        report: Option<&Bound<'_, PyAny>>,
        work: impl FnOnce(&fcd_api::Map) -> Result<fcd_api::Answer, fcd_api::Error> + Send,
    ) -> PyResult<(Answer, bool)> {
        let map = &match start {
            Some(start) => self.map.clone().with_start(units::plan(start)?),
            None => self.map.clone(),
        };
        let runner = Runner::new(self.threads);
        *lock(&self.mailbox.cancel) = runner.cancel.clone();
        let tick = || {
            let drawn = lock(&self.mailbox.drawn).take();
            if let Some((report, (drawn, wanted))) = report.zip(drawn) {
                report.call1(("sample", drawn, wanted, None::<usize>))?;
            }
            let latest = lock(&self.mailbox.progress).take();
            match report.zip(latest) {
                Some((report, Progress { measure, value, bound, cut_edges, .. })) => {
                    report.call1((measure.to_string(), value, bound, cut_edges)).map(drop)
                }
                None => Ok(()),
            }
        };
        match runner.watch(py, || work(map), tick)? {
            (Err(_), Some(interrupt)) => Err(interrupt),
            (answer, interrupt) => {
                let answer = Answer { answer: answer.map_err(exception)?, threads: self.threads };
                Ok((answer, interrupt.is_some()))
            }
        }
    }
}

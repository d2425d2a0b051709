//! Runs work without the GIL, while the calling thread attends to Ctrl-C and to progress.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;

use crate::failure::exception;

const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as the command line's main thread has.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Runner {
    /// `None` for all cores.
    threads: Option<usize>,
    pub(crate) cancel: Arc<AtomicBool>,
}

impl Runner {
    pub(crate) fn new(threads: Option<usize>) -> Runner {
        Runner { threads, cancel: Arc::default() }
    }

    /// For work of which nothing is worth keeping after Ctrl-C.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, fcd_api::Error> + Send,
    ) -> PyResult<T> {
        match self.watch(py, work, || Ok(()))? {
            (_, Some(interrupt)) => Err(interrupt),
            (result, None) => result.map_err(exception),
        }
    }

    /// Calls `tick` now and then, and at the end. Any exception from it or from a signal handler
    /// cancels the work. A `KeyboardInterrupt` is then returned with the result, and others raised.
    pub(crate) fn watch<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> T + Send,
        mut tick: impl FnMut() -> PyResult<()>,
    ) -> PyResult<(T, Option<PyErr>)> {
        // Rayon's global pool would not survive the fork by which `multiprocessing` starts.
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0))
            .stack_size(STACK_BYTES)
            .build()
            .map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
        let (sender, mut receiver) = channel();
        let mut raised = None;
        let ended = pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(work))));
            loop {
                let receiver = &mut receiver;
                let received = py.detach(move || receiver.recv_timeout(POLL_INTERVAL));
                if raised.is_none() {
                    raised = py.check_signals().and_then(|()| tick()).err();
                    self.cancel.store(raised.is_some(), Ordering::Relaxed);
                }
                if !matches!(received, Err(RecvTimeoutError::Timeout)) {
                    break received;
                }
            }
        });
        match (ended, raised) {
            (_, Some(error)) if !error.is_instance_of::<PyKeyboardInterrupt>(py) => Err(error),
            (Ok(Ok(result)), interrupt) => Ok((result, interrupt)),
            _ => Err(PyRuntimeError::new_err("internal fault in pyfcd; please report it")),
        }
    }
}

//! Python as the front end of a job.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fcd_api::Watch;
use fcd_api::{Front, Spelling};
use fcd_core::{Budget, Progress};

/// What the work leaves for the calling thread, which alone may call Python.
#[derive(Default)]
pub(crate) struct Mailbox {
    pub(crate) cancel: Mutex<Arc<AtomicBool>>,
    pub(crate) warnings: Mutex<Vec<String>>,
    pub(crate) progress: Arc<Mutex<Option<Progress>>>,
    /// The plans that a sample has, and those that it wants.
    pub(crate) drawn: Mutex<Option<(u64, u64)>>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Front for Mailbox {
    fn spelling(&self) -> Spelling {
        Spelling::Keywords
    }

    fn warn(&self, warning: &str) {
        lock(&self.warnings).push(warning.into());
    }

    fn reading(&self, watch: &mut Watch) {
        watch.cancel = Some(lock(&self.cancel).clone());
    }

    fn sampling(&self, drawn: u64, wanted: u64, _: u64) {
        *lock(&self.drawn) = Some((drawn, wanted));
    }

    fn solving(&self, budget: Budget) -> Budget {
        let latest = self.progress.clone();
        budget
            .with_cancel_flag(lock(&self.cancel).clone())
            .with_progress(move |progress| *lock(&latest) = Some(progress))
    }
}

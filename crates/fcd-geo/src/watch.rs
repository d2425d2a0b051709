//! Lets the caller follow long work, and stop it.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Result, fail};

/// Often enough to stop within a moment, and seldom enough to cost nothing.
const STEPS_PER_REPORT: usize = 256;

type Callback = Box<dyn Fn(&str, usize) + Send + Sync>;

/// A way to cancel, and a listener to progress. The default has neither.
#[derive(Clone, Default)]
pub struct Watch {
    /// Work fails soon after this is set.
    pub cancel: Option<Arc<AtomicBool>>,
    progress: Option<Arc<AssertUnwindSafe<Callback>>>,
}

impl Watch {
    /// Calls back, from any thread, with words for what is being counted and with the count so far.
    pub fn listen(&mut self, callback: impl Fn(&str, usize) + Send + Sync + 'static) {
        self.progress = Some(Arc::new(AssertUnwindSafe(Box::new(callback))));
    }

    /// Fails if the caller has cancelled.
    pub fn check(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            fail!("reading was interrupted");
        }
        Ok(())
    }

    /// Says that `count` of `what` are done, such as 512 "rows read".
    pub fn report(&self, what: &str, count: usize) -> Result<()> {
        if let Some(progress) = &self.progress {
            (progress.0)(what, count);
        }
        self.check()
    }

    /// For every turn of a loop.
    pub fn step(&self, what: &str, count: usize) -> Result<()> {
        if count.is_multiple_of(STEPS_PER_REPORT) { self.report(what, count) } else { Ok(()) }
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").field("cancel", &self.cancel).finish_non_exhaustive()
    }
}

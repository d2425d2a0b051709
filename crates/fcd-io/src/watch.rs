//! Lets the caller follow a long read, and stop it.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Result, fail};
use crate::limits::out_of_memory;

/// Often enough to stop within a moment, and seldom enough to cost nothing.
const STEPS_PER_REPORT: usize = 256;

const ROWS_PER_PROBE: usize = 1 << 16;
/// In bytes: what doubling the lists of a narrow table or of edges takes.
const ROOM_PER_ROW: usize = 128;

type Callback = Box<dyn Fn(&str, usize) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Watch {
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) progress: Option<Arc<AssertUnwindSafe<Callback>>>,
}

impl Watch {
    /// Fails if the caller has cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            fail!("reading was interrupted");
        }
        Ok(())
    }

    /// Says that `count` of `what` are done, such as 512 "rows read".
    pub(crate) fn report(&self, what: &str, count: usize) -> Result<()> {
        if let Some(progress) = &self.progress {
            (progress.0)(what, count);
        }
        self.check()
    }

    /// For every turn of a loop.
    pub(crate) fn step(&self, what: &str, count: usize) -> Result<()> {
        if count.is_multiple_of(STEPS_PER_REPORT) { self.report(what, count) } else { Ok(()) }
    }

    pub(crate) fn row(&self, count: usize) -> Result<()> {
        if count.is_multiple_of(ROWS_PER_PROBE) {
            // A list that cannot grow aborts the process, so the room is asked for ahead. It is never touched.
            let mut room = Vec::<u8>::new();
            room.try_reserve_exact(count.saturating_mul(ROOM_PER_ROW))
                .map_err(|_| out_of_memory())?;
            std::hint::black_box(room);
        }
        self.step("rows read", count)
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").field("cancel", &self.cancel).finish_non_exhaustive()
    }
}

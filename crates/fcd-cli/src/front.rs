//! The terminal as the front end of a job: its warnings, its progress bars, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use fcd_api::Watch;
use fcd_api::{Front, Map, Request};
use fcd_core::Budget;
use fcd_core::words::grouped;
use indicatif::ProgressBar;
use signal_hook::consts::SIGABRT;

use crate::{progress, terminal};

/// A bar that is gone before it can be read would only flicker.
const QUIET_READING: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(crate) struct Terminal {
    bar: Arc<Mutex<Option<ProgressBar>>>,
    is_reading: Arc<AtomicBool>,
}

/// Reads the input of a request that has been merged with its `config`.
pub(crate) fn open(request: &Request) -> Result<Map> {
    start_threads(request)?;
    Ok(fcd_api::open_with(request, Arc::new(Terminal::default()))?)
}

/// Sizes rayon's global pool. Call it before any parallel work, reading included. By default no
/// thread starts until it is needed.
pub(crate) fn start_threads(request: &Request) -> Result<()> {
    if let Some(threads) = request.threads()? {
        // This fails only if the pool runs already, and the budget still limits the tasks then.
        _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    }
    Ok(())
}

impl Front for Terminal {
    fn may_replace_start(&self) -> bool {
        true
    }

    fn warn(&self, warning: &str) {
        terminal::warn([warning]);
    }

    /// Ctrl-C has no handler yet, and so ends the process at once: there is nothing to save.
    fn reading(&self, watch: &mut Watch) {
        // Where the reader cannot ask for its memory ahead, Rust reports a lack of it and aborts.
        // That is then a file too large to read, with the exit status of bad input.
        self.is_reading.store(true, SeqCst);
        let is_reading = self.is_reading.clone();
        let status = crate::Exit::BadInput as i32;
        _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, status, is_reading.clone());
        let started = Instant::now();
        let shown = self.bar.clone();
        watch.listen(move |what, count| {
            if started.elapsed() < QUIET_READING || !is_reading.load(SeqCst) {
                return;
            }
            let mut bar = shown.lock().unwrap_or_else(PoisonError::into_inner);
            if bar.is_none() {
                *bar = progress::bar(|| progress::style("{spinner} {wide_msg}"));
            }
            if let Some(bar) = &*bar {
                bar.set_message(format!("{} {what}", grouped(count as u64)));
            }
        })
    }

    fn solving(&self, budget: Budget) -> Budget {
        let budget = budget.with_cancel_flag(progress::interrupt_flag());
        let Some(bar) = progress::bar(|| progress::time_style(budget.time_left())) else {
            return budget;
        };
        bar.set_message("working");
        *self.bar.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
        budget.with_progress(move |progress| bar.set_message(progress::describe(progress)))
    }

    fn sampling(&self, drawn: u64, wanted: u64, burn_in: u64) {
        if let Some(bar) = &*self.bar.lock().unwrap_or_else(PoisonError::into_inner) {
            bar.set_message(match drawn {
                0 => format!("burn-in: {} steps", grouped(burn_in)),
                _ => format!("{} of {} plans", grouped(drawn), grouped(wanted)),
            });
        }
    }

    fn done(&self) {
        self.is_reading.store(false, SeqCst);
        if let Some(bar) = self.bar.lock().unwrap_or_else(PoisonError::into_inner).take() {
            bar.finish_and_clear();
        }
    }
}

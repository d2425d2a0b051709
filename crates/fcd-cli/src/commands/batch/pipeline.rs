//! Rayon's threads take runs one at a time, and the main thread writes their results in order.

use std::collections::{BTreeSet, VecDeque};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Barrier, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::Result;
use fcd_api::batch::Batch;
use fcd_io::{Record, ResultFormat};
use indicatif::ProgressBar;

use super::log::Log;
use super::runs::{Run, Runs};
use crate::tally::Tally;
use crate::terminal;

/// The bytes of results that may wait behind a slow instance or a slow reader before work pauses.
const MOST_WAITING: usize = 16 << 20;
/// A finished result reaches the output within this time.
const WRITE_EVERY: Duration = Duration::from_millis(20);
const MOST_NOTICES: usize = 100;
const MOST_SPARES: usize = 256;
const LARGEST_SPARE: usize = 4096;

#[derive(PartialEq)]
pub(super) enum Ending {
    Complete,
    Interrupted,
}

/// These are reused, since memory that one thread allocates and another frees ends up sharing
/// cache lines with the first one's tables.
#[derive(Default)]
struct Finished {
    bytes: Vec<u8>,
    status: String,
    /// Empty if there is none.
    algorithm: String,
    position: u64,
}

/// Results on their way out.
#[derive(Default)]
struct Queue {
    /// The results from number `released` on, with gaps for those still running.
    early: VecDeque<Option<Finished>>,
    released: usize,
    spares: Vec<Finished>,
    /// In order, and not yet written.
    ready: Vec<u8>,
    /// The bytes in `early` and in `ready`.
    waiting: usize,
    position: u64,
    tally: Tally,
    notices: Vec<String>,
    idle_workers: usize,
}

struct Shared {
    batch: Batch,
    format: ResultFormat,
    interrupt: Arc<AtomicBool>,
    runs: Mutex<std::iter::Enumerate<Runs>>,
    queue: Mutex<Queue>,
    changed: Condvar,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Solves every run. On an interrupt or a failed write it returns without waiting for the workers.
pub(super) fn run(
    runs: Runs,
    batch: Batch,
    format: ResultFormat,
    interrupt: Arc<AtomicBool>,
    log: &mut Log,
    tally: &mut Tally,
    bar: Option<ProgressBar>,
) -> Result<Ending> {
    let queue = Mutex::new(Queue { tally: std::mem::take(tally), ..Queue::default() });
    let runs = Mutex::new(runs.enumerate());
    let shared =
        Arc::new(Shared { batch, format, interrupt, runs, queue, changed: Condvar::new() });
    let workers = rayon::current_num_threads();
    let theirs = shared.clone();
    // A thread that helped with another's map before it began its own loop could begin that loop
    // in the middle of the help, and never return to it.
    let all_started = Barrier::new(workers);
    rayon::spawn_broadcast(move |_| {
        all_started.wait();
        theirs.work();
    });

    let mut bytes = Vec::new();
    let mut shown = BTreeSet::new();
    loop {
        let busy = |queue: &mut Queue| queue.idle_workers < workers;
        let waited = shared.changed.wait_timeout_while(lock(&shared.queue), WRITE_EVERY, busy);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner).0;
        std::mem::swap(&mut bytes, &mut queue.ready);
        queue.waiting -= bytes.len();
        tally.clone_from(&queue.tally);
        let position = queue.position;
        let notices = std::mem::take(&mut queue.notices);
        let all_idle = queue.idle_workers == workers;
        drop(queue);
        shared.changed.notify_all();

        log.append(&bytes)?;
        bytes.clear();
        for notice in notices {
            if shown.len() < MOST_NOTICES && shown.insert(notice.clone()) {
                let warn = || terminal::warn([&notice]);
                bar.as_ref().map_or_else(warn, |bar| bar.suspend(warn));
            }
        }
        if let Some(bar) = &bar {
            bar.set_position(position);
            bar.set_message(tally.brief());
        }
        if shared.interrupt.load(SeqCst) {
            return Ok(Ending::Interrupted);
        } else if all_idle {
            return Ok(Ending::Complete);
        }
    }
}

impl Shared {
    fn next_run(&self) -> Option<(usize, Run)> {
        lock(&self.runs).next()
    }

    fn work(&self) {
        let mut finished = Finished::default();
        while let Some((number, run)) = self.next_run() {
            let mut record = self.batch.solve(&run.entry, run.seed);
            run.stamp(&mut record);
            // A run that was cut short must be made again, so it gets no result.
            if self.interrupt.load(SeqCst) {
                break;
            }
            finished.fill(&record, self.format, run.position);
            let mut queue = lock(&self.queue);
            queue.notices.extend(record.warnings.into_iter().flatten());
            queue.add(number, finished);
            finished = queue.spares.pop().unwrap_or_default();
            // The oldest run is always in some worker's hands, so this wait ends.
            drop(self.changed.wait_while(queue, |queue| queue.waiting > MOST_WAITING));
        }
        lock(&self.queue).idle_workers += 1;
        self.changed.notify_all();
    }
}

impl Finished {
    fn fill(&mut self, record: &Record, format: ResultFormat, position: u64) {
        self.bytes.clear();
        format.write(record, &mut self.bytes).expect("writing to memory cannot fail");
        self.status.clone_from(&record.status);
        record.algorithm.as_deref().unwrap_or("").clone_into(&mut self.algorithm);
        self.position = position;
    }
}

impl Queue {
    fn add(&mut self, number: usize, finished: Finished) {
        let slot = number - self.released;
        self.waiting += finished.bytes.len();
        self.early.resize_with(self.early.len().max(slot + 1), || None);
        self.early[slot] = Some(finished);
        while let Some(next) = self.early.front_mut().and_then(Option::take) {
            self.early.pop_front();
            self.released += 1;
            self.ready.extend_from_slice(&next.bytes);
            self.position = next.position;
            self.tally.count(&next.status, Some(&*next.algorithm).filter(|name| !name.is_empty()));
            if self.spares.len() < MOST_SPARES && next.bytes.capacity() <= LARGEST_SPARE {
                self.spares.push(next);
            }
        }
    }
}

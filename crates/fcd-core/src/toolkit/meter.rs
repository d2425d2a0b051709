//! Counts work, so that runs stop in time and can be interleaved repeatably.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::{Budget, Stop};

const STEPS_BETWEEN_CLOCK_READS: u64 = 200_000;
/// Waking other threads costs more than this much work.
const STEPS_BEFORE_FORKING: u64 = 500_000;

/// One thread's account of the steps it has spent from a [`Budget`].
#[derive(Debug)]
pub struct Meter<'a> {
    budget: &'a Budget,
    used: u64,
    limit: u64,
    next_check: u64,
    memory_limit: usize,
    /// The most bytes that were asked for and granted.
    peak_memory: AtomicUsize,
    /// In a parallel task: its position, and the last position whose answer can still matter.
    task: Option<(usize, &'a AtomicUsize)>,
}

impl<'a> Meter<'a> {
    /// A meter with nothing spent.
    pub fn new(budget: &'a Budget) -> Meter<'a> {
        let limit = budget.step_limit();
        let memory_limit = budget.memory_limit();
        let peak_memory = AtomicUsize::new(0);
        Meter { budget, used: 0, limit, next_check: 0, memory_limit, peak_memory, task: None }
    }

    /// The budget behind it.
    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The steps spent.
    pub fn used(&self) -> u64 {
        self.used
    }

    /// The steps that may still be spent.
    pub fn steps_left(&self) -> u64 {
        self.limit.saturating_sub(self.used)
    }

    /// Records work, at very roughly one step a nanosecond, and fails when it is time to stop.
    /// Cheap enough for inner loops.
    #[inline]
    pub fn tick(&mut self, steps: u64) -> Result<(), Stop> {
        self.used = self.used.saturating_add(steps);
        if self.used < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Stop> {
        let outrun = self.task.is_some_and(|(own, last)| own > last.load(Ordering::Relaxed));
        self.budget.check()?;
        if self.used > self.limit || outrun {
            return Err(Stop::Steps);
        }
        self.next_check = self.used.saturating_add(STEPS_BETWEEN_CLOCK_READS).min(self.limit);
        Ok(())
    }

    /// The bytes that this thread's tables may take.
    pub fn memory_limit(&self) -> usize {
        self.memory_limit
    }

    /// Fails if tables of `bytes` in all would pass the memory limit. Call it before allocating.
    #[inline]
    pub fn check_memory(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory_limit {
            return Err(Stop::Memory);
        }
        if bytes > self.peak_memory.load(Ordering::Relaxed) {
            self.peak_memory.store(bytes, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Runs `work` while others hold `held` bytes of the memory limit. Also returns the most bytes
    /// that it asked for, which is the most that it can have kept.
    pub fn beside<T>(&mut self, held: usize, work: impl FnOnce(&mut Meter<'a>) -> T) -> (T, usize) {
        let outer_limit = self.memory_limit;
        let outer_peak = std::mem::take(self.peak_memory.get_mut());
        self.memory_limit = outer_limit.saturating_sub(held);
        let result = work(self);
        let peak = *self.peak_memory.get_mut();
        self.memory_limit = outer_limit;
        *self.peak_memory.get_mut() = outer_peak.max(held.saturating_add(peak));
        (result, peak)
    }

    /// Runs `work` with at most `steps` more steps, after which ticks fail with [`Stop::Steps`].
    pub fn limited<T>(&mut self, steps: u64, work: impl FnOnce(&mut Meter<'a>) -> T) -> T {
        let outer = self.limit;
        self.limit = outer.min(self.used.saturating_add(steps));
        self.next_check = self.next_check.min(self.limit);
        let result = work(self);
        self.limit = outer;
        result
    }

    /// Tries guesses across the budget's threads and returns the first success in their order.
    /// The answer and the steps charged are those of a plain loop, however threads are scheduled.
    ///
    /// A guess should take some microseconds at least. Threads share the memory limit evenly.
    pub fn first_success<G: Send, T: Send>(
        &mut self,
        mut guesses: impl Iterator<Item = G> + Send,
        attempt: impl Fn(G, &mut Meter<'_>) -> Result<Option<T>, Stop> + Sync,
    ) -> Result<Option<T>, Stop> {
        let start = self.used;
        let threads = if self.task.is_some() { 1 } else { self.budget.threads() };
        while threads == 1 || self.used - start < STEPS_BEFORE_FORKING {
            let Some(guess) = guesses.next() else { return Ok(None) };
            self.tick(1)?;
            if let Some(found) = attempt(guess, self)? {
                return Ok(Some(found));
            }
        }
        let last_wanted = AtomicUsize::new(usize::MAX);
        let ledger = Mutex::new(Ledger {
            guesses: guesses.fuse().enumerate(),
            early: BTreeMap::new(),
            booked: 0,
            used: self.used,
            verdict: Ok(None),
        });
        let lock = || ledger.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || {
            let mut books = lock();
            while let Some((position, guess)) = books.guesses.next() {
                if position > last_wanted.load(Ordering::Relaxed) {
                    return;
                }
                let used = books.used;
                let task = Some((position, &last_wanted));
                drop(books);
                let memory_limit = self.memory_limit / threads;
                let peak_memory = AtomicUsize::new(0);
                let mut meter =
                    Meter { used, next_check: 0, memory_limit, peak_memory, task, ..*self };
                let result = meter.tick(1).and_then(|()| attempt(guess, &mut meter));
                if !matches!(result, Ok(None)) {
                    last_wanted.fetch_min(position, Ordering::Relaxed);
                }
                books = lock();
                books.early.insert(position, (meter.used - used, result));
                books.book_in_order(self.limit);
            }
        };
        rayon::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(|_| work());
            }
        });
        let books = ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
        self.used = books.used;
        books.verdict
    }
}

type GuessResult<T> = Result<Option<T>, Stop>;

struct Ledger<I, T> {
    guesses: I,
    /// Steps and results of tasks that finished before an earlier one.
    early: BTreeMap<usize, (u64, GuessResult<T>)>,
    booked: usize,
    used: u64,
    verdict: GuessResult<T>,
}

impl<I, T> Ledger<I, T> {
    fn book_in_order(&mut self, limit: u64) {
        while matches!(self.verdict, Ok(None)) {
            let Some((steps, result)) = self.early.remove(&self.booked) else { return };
            self.booked += 1;
            self.used = self.used.saturating_add(steps);
            self.verdict = result;
            if self.used > limit {
                // How far a task overshoots depends on scheduling, so none of it is charged.
                self.used = limit + 1;
                self.verdict = Err(Stop::Steps);
            }
        }
    }
}

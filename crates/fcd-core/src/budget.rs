//! What a run may spend, and why it stopped early.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Objective;

/// Why an algorithm gave up. It says nothing about whether a plan exists.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    #[error("the time limit was reached")]
    Time,
    /// Going on would pass the memory limit.
    #[error("going on would pass the memory limit")]
    Memory,
    /// The caller cancelled the run.
    #[error("the run was interrupted")]
    Cancelled,
    /// The counted steps ran out.
    #[error("the limit on steps was reached")]
    Steps,
    /// The instance is beyond this method, for the reason given.
    #[error("{0}")]
    Beyond(String),
    /// A method contradicted the checker or another method. Please report it.
    #[error("internal fault: {0}")]
    Fault(String),
}

/// The state of a run, reported whenever it improves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The best plan so far, as the district of each vertex.
    pub assignment: Option<Vec<usize>>,
    /// The margin of the best plan so far.
    pub best_margin: Option<u64>,
    /// The cut edges of that plan.
    pub cut_edges: Option<usize>,
    /// No plan has a smaller margin.
    pub lower_bound: u64,
    /// The measure that `value` and `bound` are of: the objective, or else the margin.
    pub measure: Objective,
    /// The value of the best plan so far.
    pub value: Option<u64>,
    /// No plan has a better value.
    pub bound: u64,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// Limits and settings for one run. The default has no time limit, 4 GiB, seed 0, and as many
/// threads as the current rayon pool.
///
/// A run that ends before its time limit repeats exactly for the same seed and threads.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    step_limit: Option<u64>,
    memory_limit: Option<usize>,
    threads: Option<usize>,
    seed: u64,
    cancel: Option<Arc<AtomicBool>>,
    listener: Option<Listener>,
}

impl Budget {
    /// Stops the run at this time. Runs that share the budget share the deadline.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Budget {
        Budget { deadline: Some(deadline), ..self }
    }

    /// Moves the deadline, if there is one, so that at least this much time is left.
    #[must_use]
    pub fn with_grace(self, time: Duration) -> Budget {
        Budget { deadline: self.deadline.map(|it| it.max(Instant::now() + time)), ..self }
    }

    /// Stops the run after this many steps of very roughly a nanosecond each. Unlike a time limit,
    /// it stops at the same point on every machine.
    #[must_use]
    pub fn with_step_limit(self, steps: u64) -> Budget {
        Budget { step_limit: Some(steps), ..self }
    }

    /// Limits the bytes that an algorithm's tables may take, on top of the instance.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Budget {
        Budget { memory_limit: Some(bytes), ..self }
    }

    /// Sets how many tasks run at once, on the current rayon pool. 0 counts as 1.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Budget {
        Budget { threads: Some(threads.max(1)), ..self }
    }

    /// Seeds every random choice.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Budget {
        Budget { seed, ..self }
    }

    /// Stops the run soon after `flag` becomes true. The best plan so far is kept.
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Budget {
        Budget { cancel: Some(flag), ..self }
    }

    /// Calls `listener` whenever the best plan or the lower bound improves.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Budget {
        Budget { listener: Some(Arc::new(listener)), ..self }
    }

    /// For work on a smaller instance: `lift` turns each of its plans into one that the listener knows.
    #[must_use]
    pub fn with_lifted_plans(
        self,
        lift: impl Fn(&[usize]) -> Vec<usize> + Send + Sync + 'static,
    ) -> Budget {
        let Some(listener) = self.listener.clone() else { return self };
        self.with_progress(move |progress| {
            listener(Progress { assignment: progress.assignment.as_deref().map(&lift), ..progress })
        })
    }

    /// The time left, if there is a limit.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The memory limit in bytes.
    pub fn memory_limit(&self) -> usize {
        self.memory_limit.unwrap_or(usize::try_from(4_u64 << 30).unwrap_or(usize::MAX))
    }

    /// How many tasks run at once.
    pub fn threads(&self) -> usize {
        self.threads.unwrap_or_else(rayon::current_num_threads)
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Fails once the time is up or the run is cancelled.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    /// The same budget, for a run whose progress would mislead the listener.
    #[must_use]
    pub fn without_progress(self) -> Budget {
        Budget { listener: None, ..self }
    }

    pub(crate) fn step_limit(&self) -> u64 {
        self.step_limit.unwrap_or(u64::MAX)
    }

    pub(crate) fn report(&self, progress: impl FnOnce() -> Progress) {
        if let Some(listener) = &self.listener {
            listener(progress());
        }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("time_left", &self.time_left())
            .field("step_limit", &self.step_limit)
            .field("memory_limit", &self.memory_limit())
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

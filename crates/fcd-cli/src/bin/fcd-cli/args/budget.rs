//! What a run may spend.

use std::num::NonZero;
use std::time::{Duration, Instant};

use fcd_core::Budget;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct BudgetArgs {
    /// Stop after this many seconds (or 5m, 2h) and keep the best plan; none lifts the limit
    #[arg(long, value_name = "S", default_value = "30", value_parser = time_limit)]
    #[arg(allow_negative_numbers = true)]
    time_limit: TimeLimit,
    /// The memory that an algorithm's tables may take, such as 500MB
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = fcd_io::parse_memory_limit)]
    memory_limit: usize,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
}

#[derive(Clone, Copy)]
struct TimeLimit(Option<Duration>);

fn time_limit(text: &str) -> Result<TimeLimit, fcd_io::Error> {
    fcd_io::parse_time_limit(text).map(TimeLimit)
}

impl BudgetArgs {
    /// Sizes rayon's global pool, and returns its size. Call it before any parallel work, reading
    /// included. By default no thread starts until it is needed.
    pub(crate) fn start_threads(&self) -> usize {
        let Some(threads) = self.threads.map(usize::from) else {
            return std::thread::available_parallelism().map_or(1, NonZero::get);
        };
        // This fails only if the pool runs already, and the budget still limits the tasks then.
        _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        threads
    }

    /// A budget whose clock starts now.
    pub(crate) fn budget(&self, threads: usize) -> Budget {
        let budget = Budget::default()
            .with_memory_limit(self.memory_limit)
            .with_threads(threads)
            .with_seed(self.seed);
        let deadline = self.time_limit.0.and_then(|limit| Instant::now().checked_add(limit));
        deadline.into_iter().fold(budget, Budget::with_deadline)
    }
}

//! What a run may spend.

use std::num::NonZero;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use fcd_core::Budget;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct BudgetArgs {
    /// Stop after this many seconds (or 5m, 2h) and keep the best plan; none lifts the limit
    #[arg(long, value_name = "S", default_value = "30", value_parser = time_limit)]
    #[arg(allow_negative_numbers = true)]
    time_limit: TimeLimit,
    /// The memory that an algorithm's tables may take, such as 500MB
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = bytes)]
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

/// Splits `1.5GiB` into the number and the unit in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|value: &f64| *value >= 0.0)?;
    Some((value, text[number.len()..].to_lowercase()))
}

fn time_limit(text: &str) -> Result<TimeLimit> {
    const EXPECTED: &str = "expected seconds such as 10 or 0.5, a time such as 5m or 2h, or none";
    if text == "none" {
        return Ok(TimeLimit(None));
    }
    let (value, unit) = quantity(text).context(EXPECTED)?;
    let seconds = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => bail!(EXPECTED),
    };
    Ok(TimeLimit(Duration::try_from_secs_f64(value * seconds).ok()))
}

fn bytes(text: &str) -> Result<usize> {
    const EXPECTED: &str = "expected a size such as 500MB or 4GiB";
    if text == "none" {
        return Ok(usize::MAX);
    }
    let (value, unit) = quantity(text).context(EXPECTED)?;
    let (prefix, suffix) = unit.split_at_checked(unit.len().min(1)).context(EXPECTED)?;
    let power = ["k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let unit = match (power, suffix) {
        (Some(power), "" | "i" | "ib") => 1024_f64.powi(power as i32 + 1),
        (Some(power), "b") => 1000_f64.powi(power as i32 + 1),
        // A small bare number is meant as megabytes or gigabytes, and we cannot tell which.
        _ if unit == "b" || (unit.is_empty() && value >= 65536.0) => 1.0,
        _ => bail!(EXPECTED),
    };
    Ok((value * unit) as usize)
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

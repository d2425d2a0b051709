//! The project's automation.

#![expect(clippy::print_stdout, reason = "this is a command-line tool")]

mod shell;
mod verify;

use clap::Parser;

/// Tests, fixtures and benchmarks for fcd.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check: format, lints, tests, and all algorithms against the oracle
    Verify,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify => verify::run(),
    }
}

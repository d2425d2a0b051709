//! The project's automation.

#![expect(clippy::print_stdout, clippy::print_stderr, reason = "this is a command-line tool")]

mod bench;
mod browser;
mod exact_bench;
mod fixtures;
mod fuzz;
mod package;
mod python;
mod shell;
mod slurm;
mod throughput;
mod town;
mod verify;

use clap::Parser;

/// Tests, fixtures and benchmarks for fcd.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check: format, lints, tests, and all algorithms against the oracle
    Verify(verify::Args),
    /// Compare fcd with CP-SAT and GerryChain on the families and the public maps
    Bench(bench::Args),
    /// Test the page of a plan in headless Chromium
    Browser,
    /// Give the readers damaged files and tables with decoy keys, from a seed
    Fuzz(fuzz::Args),
    /// Test the Slurm script on a one-node Slurm in a private network namespace
    Slurm(slurm::Args),
    /// Package every published crate, and install and run fcd-cli and pyfcd outside the checkout
    Package(package::Args),
    /// Draw the README's picture, docs/town.svg
    Picture,
    /// Measure the loading of large maps and the rate of batches, as a Markdown table
    Throughput(throughput::Args),
    /// Regenerate fixtures/, with answers from the oracle and the source problems' solvers
    Fixtures {
        /// Write nothing, and fail if a fixture has drifted
        #[arg(long)]
        check: bool,
    },
    /// Time plan counting and the Grid Tiling gadget, and compare tree decompositions with $FCD_DATA's
    ExactBench,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify(args) => verify::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Browser => browser::run(),
        Task::Fuzz(args) => fuzz::run(&args),
        Task::Slurm(args) => slurm::run(args),
        Task::Package(args) => package::run(&args),
        Task::Picture => town::picture(),
        Task::Throughput(args) => throughput::run(args),
        Task::Fixtures { check: true } => fixtures::check(),
        Task::Fixtures { check: false } => fixtures::regenerate(),
        Task::ExactBench => exact_bench::run(),
    }
}

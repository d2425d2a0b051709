//! A longer run of the readers' seeded tests: damaged files, and tables with decoy keys.

use anyhow::Result;

use crate::shell::{command, run as execute};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Seeds the damage and the tables
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many tables are matched; each sample file is damaged twice as often
    #[arg(long, default_value_t = 10_000)]
    cases: usize,
    /// Only the tests whose names hold one of these words
    #[arg(default_values = ["mutation", "pairing"])]
    names: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    // With all of the workspace selected, this is the build that the tests have made already.
    let mut test = command("cargo test --workspace --test it --");
    test.env("FCD_SEED", args.seed.to_string()).env("FCD_CASES", args.cases.to_string());
    execute(test.args(&args.names))
}

//! Every check, in the order that fails soonest.

use std::process::Command;

use anyhow::Result;

use crate::python::Python;
use crate::shell::{command, install, root, run as execute, succeeds};

/// One selection for every step, as HiGHS is built anew for each.
const HIGHS: &str = "--workspace --features fcd-cli/highs";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Seeds the random instances that are compared with the oracle
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many random instances each algorithm gets
    #[arg(long, default_value_t = 500)]
    cases: usize,
    /// Only compare the algorithms with the oracle
    #[arg(long)]
    oracle: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let test = |options: &str| -> Command {
        let mut test = command(&format!("cargo test {options}"));
        test.env("FCD_SEED", args.seed.to_string()).env("FCD_CASES", args.cases.to_string());
        test
    };
    if args.oracle {
        return execute(&mut test("--workspace --lib oracle_table"));
    }
    execute(&mut command("cargo fmt --all --check"))?;
    let python = Python::with("requirements-lint")?;
    for check in ["ruff format --check", "ruff check", "mypy ."] {
        execute(&mut python.command(&format!("-m {check}")))?;
    }
    execute(&mut command("cargo clippy --workspace --all-targets -- -D warnings"))?;
    // This includes the frozen programs and scripts of each release, the test targets `v0_1` and on.
    execute(&mut test("--workspace"))?;
    crate::fixtures::check()?;
    crate::browser::run()?;
    execute(command("cargo doc --workspace --no-deps --lib").env("RUSTDOCFLAGS", "-D warnings"))?;

    if !succeeds("cmake --version") || !has_libclang() {
        install("cmake libclang-dev")?;
    }
    let test = test(&format!("{HIGHS} --lib --test vc"));
    for mut step in [test, command(&format!("cargo clippy {HIGHS} --all-targets -- -D warnings"))] {
        execute(step.env("CMAKE_TOOLCHAIN_FILE", root().join("xtask/highs.cmake")))?;
    }
    println!("All checks passed.");
    Ok(())
}

/// Where there is no dpkg to ask, the build of HiGHS says what it lacks.
fn has_libclang() -> bool {
    !succeeds("dpkg --version") || succeeds("dpkg -s libclang-dev")
}

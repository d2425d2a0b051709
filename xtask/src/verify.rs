//! Every check, in the order that fails soonest.

use std::process::Command;

use anyhow::Result;

use crate::python::Python;
use crate::shell::{command, install, root, run as execute, succeeds};

/// The crate that calls HiGHS, and the one that compares it with the oracle. One selection serves
/// every step, as HiGHS is built anew for each.
const HIGHS: &str = "-p fcd-vc -p fcd-solve --features fcd-solve/highs";
/// Without this feature the crate of the Python package is empty.
const EXTENSION: &str = "--workspace --features fcd-python/extension";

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
    /// Only lint, build and test the Python package
    #[arg(long, conflicts_with = "oracle")]
    python: bool,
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
    if args.python {
        let python = Python::for_package()?;
        return lint(&python).and_then(|()| test_package(&python));
    }
    execute(&mut command("cargo fmt --all --check"))?;
    // Downloads leave the processors idle, so they go on beside the first build.
    let (tools, linted) = std::thread::scope(|scope| {
        let tools = scope.spawn(install_tools);
        let clippy = format!("cargo clippy {EXTENSION} --all-targets -- -D warnings");
        let linted = execute(&mut command(&clippy));
        (tools.join().expect("installing does not panic"), linted)
    });
    let [python, for_peers] = linted.and(tools)?;
    lint(&python)?;
    execute(&mut for_peers.command("-m mypy ."))?;
    execute(&mut command("npm exec --no -- eslint --max-warnings 0"))?;
    execute(&mut command("npm exec --no -- tsc"))?;
    execute(&mut command("cargo clippy -p fcd-io --no-default-features -- -D warnings"))?;
    execute(&mut test("--workspace"))?;
    test_package(&python)?;
    crate::fixtures::check()?;
    crate::browser::run()?;
    execute(command("cargo doc --workspace --no-deps --lib").env("RUSTDOCFLAGS", "-D warnings"))?;

    let test = test(&format!("{HIGHS} --lib --test vc"));
    for mut step in [test, command(&format!("cargo clippy {HIGHS} --all-targets -- -D warnings"))] {
        execute(step.env("CMAKE_TOOLCHAIN_FILE", root().join("xtask/highs.cmake")))?;
    }
    println!("All checks passed.");
    Ok(())
}

/// Returns the environments of the Python package and of the peers' linters.
fn install_tools() -> Result<[Python; 2]> {
    crate::browser::browser()?;
    crate::browser::install_node_tools()?;
    if !succeeds("cmake --version") || !has_libclang() {
        install("cmake libclang-dev")?;
    }
    Ok([Python::for_package()?, Python::with("requirements-lint")?])
}

fn lint(python: &Python) -> Result<()> {
    let checks = ["ruff format --check", "ruff check", "mypy python/pyfcd python/benchmark.py"];
    checks.iter().try_for_each(|check| execute(&mut python.command(&format!("-m {check}"))))
}

fn test_package(python: &Python) -> Result<()> {
    python.install_package("dev")?;
    execute(&mut python.command("-m pytest --quiet"))
}

/// Where there is no dpkg to ask, the build of HiGHS says what it lacks.
fn has_libclang() -> bool {
    !succeeds("dpkg --version") || succeeds("dpkg -s libclang-dev")
}

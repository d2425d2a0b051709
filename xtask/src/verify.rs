//! Every check, in the order that fails soonest.

use anyhow::Result;

use crate::shell::{command, install, run as execute, succeeds};

pub(crate) fn run() -> Result<()> {
    execute(&mut command("cargo fmt --all --check"))?;
    if !succeeds("cmake --version") {
        install("cmake libclang-dev")?;
    }
    execute(&mut command("cargo clippy --workspace --all-targets -- -D warnings"))?;
    execute(&mut command("cargo test --workspace"))
}

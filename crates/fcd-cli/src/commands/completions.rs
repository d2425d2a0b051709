//! `completions`: a script for a shell's Tab key.

use anyhow::Result;
use clap_complete::Shell;

use crate::{Exit, terminal};

/// Print a completion script for a shell
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::cli(), "fcd-cli", &mut script);
    terminal::print(String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}

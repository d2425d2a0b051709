//! Runs other programs, and installs the missing ones.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The root of the workspace.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// A command that runs in the root. `line` is split at spaces.
pub(crate) fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let mut command = command_at(Path::new(words.next().unwrap_or_default()));
    command.args(words);
    command
}

/// The same, for a program whose path may have spaces.
pub(crate) fn command_at(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    // Build scripts that watch these would rerun, as `cargo run` sets them and a shell does not.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            command.env_remove(name);
        }
    }
    command
}

/// Prints a command, runs it, and fails if it does.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    println!("$ {line}");
    let status = command.status().with_context(|| format!("cannot start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// Whether a command starts and succeeds. Its output is dropped.
pub(crate) fn succeeds(line: &str) -> bool {
    let status = command(line).stdout(Stdio::null()).stderr(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

/// Installs Debian packages, saying so. Where that is not possible, the error holds the command.
pub(crate) fn install(packages: &str) -> Result<()> {
    println!("Installing {packages}, which this step needs and the machine lacks.");
    let sudo = if succeeds("test -w /var/lib/dpkg") { "" } else { "sudo -n" };
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq");
    run(&mut command(&format!("{apt} update")))
        .and_then(|()| {
            run(&mut command(&format!("{apt} install -y --no-install-recommends {packages}")))
        })
        .with_context(|| {
            format!("install them yourself, on Debian with: sudo apt-get install {packages}")
        })
}

//! Virtual environments for the benchmark peers and their linters.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::shell::{command, install, root, run, succeeds};

pub(crate) struct Python {
    program: PathBuf,
}

impl Python {
    /// An environment under `target/` with the packages of `benches/peers/{requirements}.txt`.
    pub(crate) fn with(requirements: &str) -> Result<Python> {
        let home = root().join("target/python").join(requirements);
        let python = Python { program: home.join("bin/python") };
        let list = format!("{requirements}.txt");
        let wanted = fs::read(root().join("benches/peers").join(&list))?;
        let installed = home.join(&list);
        if fs::read(&installed).is_ok_and(|installed| installed == wanted) {
            return Ok(python);
        }
        if !succeeds("python3 -m ensurepip --version") {
            install("python3 python3-venv")?;
        }
        run(command("python3 -m venv --clear").arg(&home))?;
        run(python.command("-m pip install --quiet --disable-pip-version-check -r").arg(list))?;
        fs::write(installed, wanted)?;
        Ok(python)
    }

    /// Python with these arguments, in `benches/peers`.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(root().join("benches/peers")).args(arguments.split_whitespace());
        command
    }
}

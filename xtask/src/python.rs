//! Virtual environments: for the benchmark peers, their linters, and the package `pyfcd`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::{command, command_at, install, root, run, succeeds};

pub(crate) const PIP_INSTALL: &str = "-m pip install --quiet --disable-pip-version-check";

pub(crate) struct Python {
    home: PathBuf,
    working_folder: PathBuf,
}

impl Python {
    /// An environment with the packages of `benches/peers/{requirements}.txt`, which runs there.
    pub(crate) fn with(requirements: &str) -> Result<Python> {
        let folder = root().join("benches/peers");
        Python::cached(requirements, &folder.join(format!("{requirements}.txt")), &folder)
    }

    /// An environment with all that builds and tests `pyfcd`, which runs in the root.
    pub(crate) fn for_package() -> Result<Python> {
        Python::cached("pyfcd", &root().join("python/requirements.txt"), root())
    }

    /// A new environment with nothing but pip.
    pub(crate) fn empty(home: &Path, working_folder: &Path) -> Result<Python> {
        if !succeeds("python3 -m ensurepip --version") {
            install("python3 python3-venv")?;
        }
        run(command("python3 -m venv --clear").arg(home))?;
        Ok(Python { home: home.into(), working_folder: working_folder.into() })
    }

    /// It is kept under `target/` until the list changes.
    fn cached(name: &str, list: &Path, working_folder: &Path) -> Result<Python> {
        let home = root().join("target/python").join(name);
        let wanted = fs::read(list)?;
        let installed = home.join(format!("{name}.txt"));
        if fs::read(&installed).is_ok_and(|installed| installed == wanted) {
            return Ok(Python { home, working_folder: working_folder.into() });
        }
        let python = Python::empty(&home, working_folder)?;
        run(python.command(&format!("{PIP_INSTALL} --no-compile -r")).arg(list))?;
        fs::write(installed, wanted)?;
        Ok(python)
    }

    /// Builds the wheel of `pyfcd` with a cargo profile, in the workspace's target folder, and
    /// installs it.
    pub(crate) fn install_package(&self, profile: &str) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let build = format!("-m maturin build --locked --profile {profile} --out");
        run(self.command(&build).arg(folder.path()))?;
        let install = format!("{PIP_INSTALL} --force-reinstall --no-index pyfcd --find-links");
        run(self.command(&install).arg(folder.path()))
    }

    /// Python with these arguments.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut python = command_at(&self.home.join("bin/python"));
        python.current_dir(&self.working_folder).args(arguments.split_whitespace());
        python
    }
}

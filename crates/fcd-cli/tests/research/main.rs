//! The researcher's commands, `count`, `reduce` and `generate`, and the fixtures, through the binary.

mod count;
mod fixtures;
mod generate;
mod reduce;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

/// A scratch folder to run commands in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Desk {
        Desk(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn copy(&self, from: &Path) {
        fs::copy(from, self.0.path().join(from.file_name().unwrap())).unwrap();
    }

    /// `line` is split at spaces.
    fn run(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fcd-cli"));
        command.args(line.split(' ')).current_dir(&self.0).output().unwrap()
    }

    /// What a command that must succeed prints.
    fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, line: &str) -> Value {
        let output = self.run(line);
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{line}: {output:?}"))
    }

    /// Each command with all that it prints, and its exit status unless that is 0.
    fn transcript(&self, lines: &[&str]) -> String {
        let one = |line: &&str| {
            let Output { status, stdout, stderr } = self.run(line);
            let printed = String::from_utf8([stderr, stdout].concat()).unwrap();
            let exit =
                status.code().filter(|&code| code != 0).map(|code| format!("[exit {code}]\n"));
            format!("$ fcd-cli {line}\n{printed}{}", exit.unwrap_or_default())
        };
        lines.iter().map(one).collect()
    }
}

//! What runs the frozen scripts of all releases.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// A scratch folder with copies of the frozen files.
pub(crate) struct Script(tempfile::TempDir);

impl Script {
    pub(crate) fn new() -> Script {
        let script = Script(tempfile::tempdir().unwrap());
        for folder in crate::FOLDERS {
            for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
                let file = file.unwrap();
                fs::copy(file.path(), script.0.path().join(file.file_name())).unwrap();
            }
        }
        script
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Runs a line, which may end in `< FILE`, asserts its exit status, and returns what it printed.
    #[track_caller]
    pub(crate) fn run(&self, status: i32, line: &str) -> String {
        let (arguments, input) = match line.split_once(" < ") {
            Some((arguments, name)) => (arguments, fs::File::open(self.path(name)).unwrap().into()),
            None => (line, Stdio::null()),
        };
        let program = std::env::var_os("FCD_CLI").unwrap_or(env!("CARGO_BIN_EXE_fcd-cli").into());
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).stdin(input);
        let output = command.output().unwrap();
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{line}\n{complaints}");
        String::from_utf8_lossy(&output.stdout).into()
    }

    /// Also asserts that the line prints an object with these fields.
    #[track_caller]
    pub(crate) fn expect(&self, status: i32, line: &str, fields: Value) -> Value {
        let printed = parse(&self.run(status, line));
        assert_has(&printed, &fields);
        printed
    }
}

#[track_caller]
pub(crate) fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[track_caller]
pub(crate) fn assert_has(found: &Value, expected: &Value) {
    assert!(has(found, expected), "expected {expected}\nfound {found}");
}

/// Objects may gain fields. `"<number>"` and `"<text>"` stand for any such value, and
/// `{"<each>": x}` for a list, not empty, of values like x.
pub(crate) fn has(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Number(_), _) if expected == "<number>" => true,
        (Value::String(_), _) if expected == "<text>" => true,
        (Value::Array(items), Value::Object(_)) => {
            !items.is_empty() && items.iter().all(|item| has(item, &expected["<each>"]))
        }
        (Value::Array(items), Value::Array(wanted)) => {
            items.len() == wanted.len() && items.iter().zip(wanted).all(|(a, b)| has(a, b))
        }
        (Value::Object(fields), Value::Object(wanted)) => {
            wanted.iter().all(|(name, value)| fields.get(name).is_some_and(|it| has(it, value)))
        }
        _ => found == expected,
    }
}

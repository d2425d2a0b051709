//! Scripts written against release 0.1.0, which use each of its commands, flags and JSON fields.
//!
//! They are frozen, as are the files beside them, of which that release wrote `batch-*` and
//! `shard-*`. If one fails, a user's script would too, so mend the program. A new release gets a
//! folder of its own. `FCD_CLI` names another program to run them with, such as the release itself.

mod batch;
mod inputs;
mod research;
mod solving;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The flags that every command with an input takes, for `map.geojson`.
const MAP: &str = "map.geojson --counts red,blue --size people --id code -k 2";
const LIMITS: &str = "--time-limit 5m --memory-limit 500MB --threads 1 --seed 7";

/// A scratch folder with copies of the frozen files.
struct Script(tempfile::TempDir);

impl Script {
    fn new() -> Script {
        let script = Script(tempfile::tempdir().unwrap());
        for folder in ["tests/v0_1/files", "../../fixtures/format-1"] {
            for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
                let file = file.unwrap();
                fs::copy(file.path(), script.0.path().join(file.file_name())).unwrap();
            }
        }
        script
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Runs a line, which may end in `< FILE`, asserts its exit status, and returns what it printed.
    #[track_caller]
    fn run(&self, status: i32, line: &str) -> String {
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
    fn expect(&self, status: i32, line: &str, fields: Value) -> Value {
        let printed = parse(&self.run(status, line));
        assert_has(&printed, &fields);
        printed
    }
}

#[track_caller]
fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[track_caller]
fn assert_has(found: &Value, expected: &Value) {
    assert!(has(found, expected), "expected {expected}\nfound {found}");
}

/// Objects may gain fields. `"<number>"` and `"<text>"` stand for any such value, and
/// `{"<each>": x}` for a list, not empty, of values like x.
fn has(found: &Value, expected: &Value) -> bool {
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

#[test]
fn a_lost_or_changed_field_is_noticed() {
    let found = json!({"margin": 1, "plans": [{"status": "optimal"}]});
    assert!(has(&found, &json!({"plans": {"<each>": {"status": "<text>"}}})));
    for wrong in [json!({"margin": 2}), json!({"margin": "<text>"}), json!({"gone": null})] {
        assert!(!has(&found, &wrong), "{wrong}");
    }
}

#[test]
fn help_version_and_completions() {
    let script = Script::new();
    for line in ["--help", "-h", "help", "help solve", "solve --help", "solve -h"] {
        assert!(script.run(0, line).contains("Usage"), "{line}");
    }
    for line in ["--version", "-V"] {
        assert!(script.run(0, line).starts_with("fcd-cli"), "{line}");
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(script.run(0, &format!("completions {shell}")).contains("max-margin"));
    }
    script.run(2, "solve");
    script.run(2, "solve absent.json");
}

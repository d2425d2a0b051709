//! Tests of the `fcd-cli` binary, run as a user would in a scratch folder.
//!
//! Snapshots hold nothing that depends on timing, on the number of cores or on which of several
//! equally good plans is found. `INSTA_UPDATE=always cargo test -p fcd-cli --test cli` renews them.

mod batch;
mod check;
mod criteria;
mod defaults;
mod errors;
mod gis_files;
mod inputs;
#[cfg(unix)]
mod manual;
mod maps;
mod public_data;
mod reading;
mod shards;
mod solve;
mod stored;
#[cfg(target_os = "linux")]
mod trouble;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use fcd_io::{Record, Results};
use serde_json::{Value, json};

/// Its one plan of margin 1 is a and b against c and d, and none has margin 0.
const ROW: &str = r#"{"name": "row", "k": 2, "edges": [[0, 1], [1, 2], [2, 3]], "vertices": [
    {"id": "a", "counts": {"red": 1200, "blue": 200}}, {"id": "b", "counts": {"blue": 1000}},
    {"id": "c", "counts": {"red": 400, "blue": 100}}, {"id": "007", "counts": {"blue": 299}}]}"#;

struct Scratch(tempfile::TempDir);

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Scratch {
    fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        for (name, content) in files {
            scratch.put(name, content);
        }
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A batch's results, without their timings.
    fn results(&self, name: &str) -> Vec<Record> {
        let mut records: Vec<_> = Results::new(self.path(name)).map(Result::unwrap).collect();
        for record in &mut records {
            record.seconds = 0.0;
        }
        records
    }

    /// `arguments` is split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fcd-cli"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("NO_COLOR", "1").stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    fn pipe(&self, name: &str, arguments: &str) -> Run {
        let input = fs::File::open(self.path(name)).unwrap();
        self.command(arguments).stdin(input).output().unwrap().into()
    }

    /// The commands with what they print, standard error marked by `!`, and their exit status.
    fn transcript(&self, commands: &[&str]) -> String {
        let one = |arguments: &&str| {
            let Run { code, stdout, stderr } = self.run(arguments);
            let notes: String =
                stderr.lines().map(|line| format!("! {line}").trim().to_owned() + "\n").collect();
            format!("$ fcd-cli {arguments}\n{}[exit {code}]\n\n", untimed(&(notes + &stdout)))
        };
        commands.iter().map(one).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().unwrap_or(-1);
        Run { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// Replaces the number before ` s` and the one after `"seconds":`.
fn untimed(text: &str) -> String {
    let is_number = |c: char| c.is_ascii_digit() || c == '.';
    let mut plain = String::new();
    for (index, piece) in text.split("\"seconds\":").enumerate() {
        if index > 0 {
            plain += "\"seconds\":TIME";
        }
        plain += piece.trim_start_matches(|c| index > 0 && (is_number(c) || c == 'e' || c == '-'));
    }
    for unit in [" s,", " s\n"] {
        let before_unit = |piece: &str| match piece.strip_suffix(unit) {
            Some(start) => format!("{}TIME{unit}", start.trim_end_matches(is_number)),
            None => piece.to_owned(),
        };
        plain = plain.split_inclusive(unit).map(before_unit).collect();
    }
    plain
}

/// A map of `side` by `side` squares, with a red west and a blue east.
fn squares(side: usize) -> String {
    let feature = |v: usize| {
        let (x, y) = (v % side, v / side);
        let red = 100 + 9 * (side - x) + v * v % 7;
        let blue = 100 + 9 * x + v * v % 11;
        let ring = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]];
        json!({
            "type": "Feature",
            "properties": {"id": format!("{v:03}"), "red": red, "blue": blue, "people": 500},
            "geometry": {"type": "Polygon", "coordinates": [ring]}
        })
    };
    let features: Vec<_> = (0..side * side).map(feature).collect();
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

/// Lines of small instances, among them infeasible and malformed ones.
fn cases(count: usize) -> String {
    let case = |number: usize| {
        let vertices: Vec<_> = (0..8).map(|v| ["red", "blue"][(37 * number) >> v & 1]).collect();
        let edges: Vec<_> = (1..8).flat_map(|v| [[v, v - 1], [v, v * (number % 4) / 4]]).collect();
        let name = format!("case-{number}");
        format!(
            "{}\n",
            json!({"name": name, "k": number % 10, "vertices": vertices, "edges": edges})
        )
    };
    (0..count).map(case).collect()
}

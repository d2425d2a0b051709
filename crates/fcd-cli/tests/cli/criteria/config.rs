//! Options in a file, and what a result says of its own making.

use std::fs;

use serde_json::json;

use super::{EDGES, MAP, UNITS, assert_says, fields, scratch};
use crate::Scratch;

const CONFIG: &str = r#"
input = "units.csv"
edges = "edges.csv"
id = "id"
counts = ["red", "blue"]
size = "people"
k = 2
min_size = 400
max_cut_edges = 2
"#;

/// The map and its options in a folder of their own.
fn project(config: &str) -> Scratch {
    let scratch = Scratch::with(&[]);
    fs::create_dir(scratch.path("job")).unwrap();
    for (name, content) in [("units.csv", UNITS), ("edges.csv", EDGES), ("c.toml", config)] {
        scratch.put(&format!("job/{name}"), content);
    }
    scratch
}

#[test]
fn paths_start_at_the_file_and_flags_override_it() {
    let scratch = project(CONFIG);
    let solve = |flags: &str| scratch.run(&format!("solve --config job/c.toml --json {flags}"));
    assert_eq!(fields(&solve("").exits(0).json(), "margin cut_edges"), json!([102, 2]));
    let rules = &solve("-k 4 --tolerance 0 --max-cut-edges none").exits(0).json()["rules"];
    assert_eq!(fields(rules, "k min_size max_cut_edges"), json!([4, 200, null]));
}

#[test]
fn every_command_takes_its_input_from_the_file() {
    let scratch = project(CONFIG);
    let run = |line: &str| scratch.run(&format!("{line} --config job/c.toml"));
    run("solve -o plan.csv").exits(0);
    run("check plan.csv").exits(0);
    run("check job/units.csv plan.csv").exits(0);
    assert_eq!(run("check plan.csv old: --json").exits(1).json()["plans"][1]["plan"], "old");
    run("improve plan.csv").exits(0);
    run("frontier --time-limit 1").exits(0);
    assert_eq!(run("inspect --json").exits(0).json()["vertices"], 8);
    assert_eq!(run("count --max-cut-edges none").exits(0).stdout, "4\n");
    assert_eq!(run("batch").exits(0).json()["margin"], 102);
    run("convert instance.json").exits(0);
    assert_says(&scratch.text("instance.json"), r#""max_cut_edges":2"#);
}

#[test]
fn a_fault_in_the_file_is_named_with_its_line() {
    let faults = [
        (
            "k = 2\nmax_split = 9",
            "line 2: there is no option `max_split`; did you mean `max_splits`?",
        ),
        ("max-splits = 9", "did you mean `max_splits`?"),
        ("\n\ntolerance = 5", "line 3: tolerance=5: 5 is more than the whole size"),
        ("k = [1, 2]", "line 1: `k` takes a number or text"),
        ("k = -1", "expected a whole number, 1 or more"),
        ("compact = 1", "`compact` takes true or false"),
        ("[rules]\nk = 2", "line 1: options stand at the top"),
        ("k = 2\nk = 3", "line 2: duplicate key"),
        ("size = people", "line 1"),
        ("config = 'c.toml'", "cannot name another"),
    ];
    for (config, words) in faults {
        let run = project(config).run("solve job/units.csv --config job/c.toml").exits(2);
        assert_says(&run.stderr, "job/c.toml, line");
        assert_says(&run.stderr, words);
    }
    assert_says(&project("k = 2").run("solve --config job/c.toml").exits(2).stderr, "`input`");
}

#[test]
fn results_and_pages_have_the_version_and_the_warnings() {
    let scratch = scratch(&[("ferry.csv", "from,to\na,h\n")]);
    let version = env!("CARGO_PKG_VERSION");
    let warning = "ferry.csv: added 1 new edge";
    let flags = "-k 2 --tolerance 25% --add-edges ferry.csv --time-limit 1";
    for command in ["solve", "frontier", "count", "inspect", "check --plan-column old"] {
        let result = scratch.on_map(command, flags, 0);
        assert_eq!(fields(&result, "version warnings"), json!([version, [warning]]), "{command}");
    }
    let batch = scratch.run(&format!("batch {MAP} {flags}")).exits(0).json();
    assert_eq!(fields(&batch, "version warnings"), json!([version, [warning]]));
    assert_eq!(scratch.on_map("solve", "-k 2 --tolerance 0", 0)["warnings"], json!([]));

    let first = scratch.on_map("solve", &format!("{flags} --plot p.html"), 0);
    let page = scratch.text("p.html");
    assert_says(&page, warning);
    assert_says(&page, &format!("fcd {version}"));
    let command = page.split("<code>fcd-cli ").nth(1).unwrap().split("</code>").next().unwrap();
    let again = scratch.run(&format!("{command} --json")).exits(0).json();
    assert_eq!(fields(&again, "rules assignment"), fields(&first, "rules assignment"));
}

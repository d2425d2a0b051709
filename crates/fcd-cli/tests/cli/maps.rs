//! `inspect`, and the flags that say how to read a map.

use serde_json::json;

use crate::{Scratch, squares};

const ISLANDS: [(&str, &str); 2] = [
    ("units.csv", "id;x;y;red;blue\n01;0;0;5;1\n02;1;0;1;5\n03;5;0;3;3\n04;9;0;;2\n"),
    ("edges.csv", "from,to\n01,02\n02,01\n01,02\n"),
];

#[test]
fn inspect_lists_columns_and_islands() {
    let text = Scratch::with(&ISLANDS).run("inspect units.csv --edges edges.csv").exits(0).stdout;
    // The parameters and the algorithms that fit are tested with the library.
    let paragraphs: Vec<&str> = text.split("\n\n").collect();
    let facts =
        paragraphs[1].lines().filter(|line| line.starts_with("col") || line.starts_with("total"));
    let facts = facts.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n");
    insta::assert_snapshot!([paragraphs[0], &facts.collect::<String>(), paragraphs[2]].join("\n"));
    assert!(paragraphs[4].starts_with("algorithm") && paragraphs[4].contains("exhaustive"));
}

#[test]
fn islands_are_joined_on_request() {
    let convert = "convert units.csv - --edges edges.csv --counts red,blue";
    let commands = [
        convert.to_owned(),
        format!("{convert} --missing zero --link-islands"),
        format!("{convert} --missing zero --link 01,04"),
    ];
    let commands = commands.each_ref().map(String::as_str);
    insta::assert_snapshot!(Scratch::with(&ISLANDS).transcript(&commands));
}

#[test]
fn queens_add_the_diagonals() {
    let scratch = Scratch::with(&[("map.geojson", &squares(3))]);
    for (flag, edges) in [("", 12), ("--adjacency queen", 20)] {
        let found = scratch.run(&format!("inspect map.geojson --json {flag}")).exits(0).json();
        let counts = json!([found["vertices"], found["edges"], found["components"]]);
        assert_eq!(counts, json!([9, edges, 1]));
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let file = r#"{"name": "\u001b[2J", "k": 1, "max_size": 1, "edges": [],
                   "vertices": [{"id": "\u001b[31m", "counts": {"\u001b[1m": 2}}, "blue"]}"#;
    let scratch = Scratch::with(&[("a.json", file), ("plan.csv", "id,district\n1,\u{1B}[5m\n")]);
    for arguments in ["inspect a.json", "solve a.json", "check a.json plan.csv"] {
        let run = scratch.run(arguments);
        assert!(run.stdout.contains("\\u{1b}") && !(run.stdout + &run.stderr).contains('\u{1B}'));
    }
}

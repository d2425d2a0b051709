//! Bad input and bad usage: exit status 2, and a message that says what to do.

use crate::{ROW, Scratch, squares};

fn scratch() -> Scratch {
    Scratch::with(&[
        ("row.json", ROW),
        ("map.geojson", &squares(2)),
        ("stranger.csv", "id,district\na,1\nb,1\nc,2\n8,2\n"),
        ("twice.csv", "id,district\na,1\nb,1\nb,2\n"),
        ("partial.csv", "id,district\na,1\nb,2\n"),
        ("none.json", r#"{"status": "infeasible"}"#),
        ("half.json", "[0, 0.5, 1, 1]"),
    ])
}

#[test]
fn inputs() {
    insta::assert_snapshot!(scratch().transcript(&[
        "solve map.geojson -k 2",
        "solve map.geojson --counts red,bleu -k 2",
        "solve map.geojson --counts red,blue --size population -k 2",
        "solve map.geojson --counts red,blue",
        "solve row.json --start partial.csv",
        "check row.json",
        "check row.json stranger.csv",
        "check row.json twice.csv",
        "check row.json none.json",
        "check row.json half.json",
    ]));
}

#[test]
fn flags_and_outputs() {
    insta::assert_snapshot!(scratch().transcript(&[
        "solve row.json -k 0",
        "solve row.json --max-margin -1",
        "solve row.json --tolerance 5",
        "solve row.json --min-size 9 --max-size 8",
        "solve row.json --time-limit soon",
        "solve row.json --memory-limit 4",
        "solve row.json --output plan.xlsx",
        "solve row.json --output nowhere/plan.csv",
        "solve row.json --output row.json",
        "solve row.json --output plan.geojson",
        "convert row.json row.gml",
        "batch row.json --shard 4/4",
        "batch row.json --output row.json",
    ]));
}

#[test]
fn a_missing_file_or_an_unfit_algorithm_is_named() {
    let scratch = scratch();
    let missing = scratch.run("solve absent.json").exits(2);
    assert!(missing.stderr.starts_with("error: absent.json: ") && missing.stdout.is_empty());
    let unfit = scratch.run("solve row.json --algorithm cycle").exits(2);
    assert!(unfit.stderr.contains("`cycle` does not fit"), "{}", unfit.stderr);
}

//! `check`.

use crate::{ROW, Scratch};

#[test]
fn verdicts() {
    let wards = "id,ward,party\na,North,x\nb,North,y\nc,South,x\n";
    let scratch = Scratch::with(&[
        ("row.json", ROW),
        ("good.csv", "id,district\n007,East\nc,East\nb,West\na,West\n"),
        ("torn.csv", "id,district\na,1\nb,2\nc,1\n007,2\n"),
        ("partial.csv", "id,district\na,1\nb,1\nc,2\n"),
        ("short.json", "[0, 0, 1]"),
        ("floats.json", r#"{"assignment": [0.0, 0.0, 1.0, 1.0]}"#),
        ("wards.csv", wards),
        ("edges.csv", "a,b\nb,c\n"),
    ]);
    insta::assert_snapshot!(scratch.transcript(&[
        "check row.json good.csv",
        "check row.json floats.json --json",
        "check row.json good.csv -k 3 --min-size 800 --max-size 2,000 --max-margin 0",
        "check row.json torn.csv",
        "check row.json torn.csv --json",
        "check row.json partial.csv",
        "check row.json short.json",
        "check wards.csv --edges edges.csv --color party --plan-column ward",
    ]));
}

#[test]
fn an_invalid_plan_is_still_drawn() {
    let scratch = Scratch::with(&[("row.json", ROW), ("plan.csv", "id,district\na,1\nc,1\nb,2\n")]);
    scratch.run("check row.json plan.csv --plot plan.svg --plot plan.html").exits(1);
    for picture in ["plan.svg", "plan.html"] {
        assert!(scratch.text(picture).contains("the plan is invalid"));
    }
}

#[test]
fn one_list_of_options_serves_every_command() {
    let scratch = Scratch::with(&[("row.json", ROW)]);
    let shared =
        "--algorithm auto --compact --time-limit 5 --memory-limit 1GB --threads 1 --seed 3";
    for command in [
        "solve row.json -o result.json",
        "check row.json result.json",
        "inspect row.json",
        "convert row.json copy.json",
        "count row.json",
        "frontier row.json -o frontier.json",
        "batch row.json",
    ] {
        let run = scratch.run(&format!("{command} {shared}"));
        assert_eq!(run.code, 0, "{command}: {}", run.stderr);
    }
    assert!(scratch.run("check row.json frontier.json").stderr.contains("--plans FOLDER"));
}

//! `solve`, `frontier`, `convert` and `completions`.

use serde_json::json;

use crate::{ROW, Scratch, squares};

const SQUARES: &str = "map.geojson --counts red,blue --size people -k 3 --tolerance 10%";

#[test]
fn summaries_and_results() {
    insta::assert_snapshot!(Scratch::with(&[("row.json", ROW)]).transcript(&[
        "solve row.json --algorithm exhaustive",
        "solve row.json --algorithm exhaustive --json",
        "solve row.json --algorithm exhaustive --max-margin 5 --min-size 700 --seed 3",
    ]));
}

#[test]
fn hopeless_rules_get_a_reason_and_no_plan_file() {
    let star = r#"{"vertices": ["a", "b", "a", "b"], "edges": [[0, 1], [0, 2], [0, 3]]}"#;
    let scratch = Scratch::with(&[("row.json", ROW), ("star.json", star)]);
    let hopeless = [
        "row.json -k 5",
        "row.json --max-size 1300",
        "row.json --max-margin 0",
        "star.json -k 2 --tolerance 0",
    ];
    for rules in hopeless {
        let run = scratch.run(&format!("solve {rules} --json -o plan.csv")).exits(1);
        let result = run.json();
        assert_eq!(result["status"], "infeasible");
        assert!(result["reason"].is_string() && result["assignment"].is_null());
        assert_eq!(run.stderr, "warning: there is no plan, so plan.csv was not written\n");
    }
    assert!(!scratch.path("plan.csv").exists());
}

#[test]
fn giving_up_is_unknown() {
    let scratch = Scratch::with(&[("map.geojson", &squares(9))]);
    let flags = "--algorithm exhaustive --max-margin 0 --time-limit 0.05 --json";
    let result = scratch.run(&format!("solve {SQUARES} {flags}")).exits(3).json();
    assert_eq!(result["status"], "unknown");
    assert!(result["reason"].as_str().unwrap().contains("time"));
}

#[test]
fn every_output_holds_the_plan_that_check_accepts() {
    let scratch = Scratch::with(&[("map.geojson", &squares(6))]);
    let files = ["plan.csv", "plan.json", "plan.msgpack", "plan.geojson"];
    let flags = format!("--max-margin 300 -o {} --plot p.svg --plot p.html", files.join(" -o "));
    let result = scratch.run(&format!("solve {SQUARES} {flags} --json")).exits(0).json();
    for file in files {
        let verdict = scratch.run(&format!("check {SQUARES} {file} --json")).exits(0).json();
        for field in ["margin", "cut_edges", "districts"] {
            assert_eq!(verdict[field], result[field], "{file}");
        }
    }
    assert!(scratch.text("plan.csv").starts_with("id,district\n000,"));
    assert_eq!(scratch.text("p.svg").matches("<path id=").count(), 36);
    assert!(scratch.text("p.html").starts_with("<!DOCTYPE html>"));

    let flags = "--start plan.csv --time-limit 0 --json";
    let restarted = scratch.run(&format!("solve {SQUARES} {flags}")).exits(0).json();
    assert!(restarted["margin"].as_u64().unwrap() <= result["margin"].as_u64().unwrap());
}

#[test]
fn a_finished_run_repeats_for_the_same_seed_and_threads() {
    let scratch = Scratch::with(&[("map.geojson", &squares(9))]);
    let flags = "--max-margin 300 --threads 2 --seed 5 --time-limit none --json";
    let plan =
        || scratch.run(&format!("solve {SQUARES} {flags}")).exits(0).json()["assignment"].take();
    assert_eq!(plan(), plan());
}

#[test]
fn the_frontier_trades_margin_for_cut_edges() {
    let scratch = Scratch::with(&[("map.geojson", &squares(3))]);
    let flags = "--time-limit 1 --plans plans --plot f.svg --plot f.html --json";
    let answer = scratch.run(&format!("frontier {SQUARES} {flags}")).exits(0).json();
    let mut steps = Vec::new();
    for (plan, number) in answer["plans"].as_array().unwrap().iter().zip(1..) {
        let check = format!("check {SQUARES} plans/plan-{number}.csv --json");
        let verdict = scratch.run(&check).exits(0).json();
        let step = ["margin", "cut_edges"].map(|field| plan[field].as_u64().unwrap());
        assert_eq!(json!([verdict["margin"], verdict["cut_edges"]]), json!(step));
        assert!(plan["status"] != "optimal" || plan["margin"] == answer["lower_bound"]);
        steps.push(step);
    }
    assert!(!steps.is_empty() && steps.is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1]));
    assert_eq!(scratch.text("f.svg").matches("<circle").count(), steps.len());
    assert!(scratch.text("f.html").contains("<h3>Plan 1: margin"));
}

#[test]
fn convert_keeps_columns_and_rules_through_either_encoding() {
    let scratch = Scratch::with(&[("map.geojson", &squares(2))]);
    let flags = "--counts red,blue --size people -k 2 --tolerance 1%";
    scratch.run(&format!("convert map.geojson map.msgpack {flags}")).exits(0);
    let direct = scratch.run(&format!("convert map.geojson - {flags}")).exits(0).stdout;
    assert_eq!(scratch.pipe("map.msgpack", "convert - -").exits(0).stdout, direct);
    insta::assert_snapshot!(direct);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = Scratch::with(&[]).run(&format!("completions {shell}")).exits(0).stdout;
        assert!(script.contains("link-islands") && script.contains("resume"), "{shell}");
    }
}

/// Every flag is a promise, so a change here should be meant.
#[test]
fn help() {
    let help = Scratch::with(&[]).transcript(&["solve --help", "batch --help", "merge --help"]);
    let without_algorithms =
        |line: &str| line.split(" [possible values: auto").next().unwrap().to_owned();
    insta::assert_snapshot!(help.lines().map(without_algorithms).collect::<Vec<_>>().join("\n"));
}

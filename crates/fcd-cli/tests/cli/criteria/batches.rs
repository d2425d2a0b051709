//! `convert`, `batch` and `merge` lose no rule.

use serde_json::{Value, json};

use super::{MAP, assert_says, fields, scratch};
use crate::Scratch;

const TABLES: [(&str, &str); 2] =
    [("pins.csv", "id,district\nb,2\nb,3\n"), ("sizes.csv", "district,max_size\n3,300\n")];
const ALL_RULES: &str = "--objective close --close-within 5% --max-margin 60% --max-margin 150 \
    --min-close 1 --region county --max-splits 3 --max-cut-edges 7 --majority 1:group/people \
    --start-column columns --max-moved 25% --lock 1 --allowed pins.csv --district-rules sizes.csv";
const ANSWER: &str = "status objective value bound labels";

#[test]
fn an_instance_file_holds_every_rule_and_none_lifts_each() {
    let scratch = scratch(&TABLES);
    let direct = scratch.on_map("solve", ALL_RULES, 0);
    assert_eq!(direct["rules"].as_object().unwrap().len(), 13);
    for file in ["all.json", "all.msgpack"] {
        scratch.run(&format!("convert {MAP} {ALL_RULES} {file}")).exits(0);
        let result = scratch.run(&format!("solve {file} --json")).exits(0).json();
        assert_eq!(
            (fields(&result, ANSWER), &result["rules"]),
            (fields(&direct, ANSWER), &direct["rules"])
        );
    }
    let flags = "objective max-margin min-close max-splits max-cut-edges majority max-moved lock allowed district-rules";
    let lifted: String = flags.split(' ').map(|flag| format!(" --{flag} none")).collect();
    let result = scratch.run(&format!("solve all.json --json {lifted}")).exits(0).json();
    let plain =
        json!({"k": 4, "min_size": 1, "max_size": null, "max_margin": null, "close_within": 5.0});
    assert_eq!((&result["rules"], &result["objective"]), (&plain, &json!("margin")));
}

#[test]
fn a_batch_takes_rules_from_flags_or_files_and_writes_them_in_each_format() {
    let scratch = scratch(&TABLES);
    let direct = fields(&scratch.on_map("solve", ALL_RULES, 0), ANSWER);
    scratch.run(&format!("convert {MAP} {ALL_RULES} all.json")).exits(0);
    for input in [&format!("{MAP} {ALL_RULES}"), "all.json"] {
        for output in ["out.jsonl", "out.msgpack", "out.csv"] {
            scratch.run(&format!("batch {input} -o {output} --force")).exits(0);
            assert_eq!(
                fields(&json!(scratch.results(output)[0]), ANSWER),
                direct,
                "{input} to {output}"
            );
            scratch.run(&format!("merge {output} --best -o best.json --force")).exits(0);
            scratch.run("check all.json best.json").exits(0);
        }
    }
}

#[test]
fn a_batch_is_not_resumed_under_other_rules() {
    let scratch = scratch(&TABLES);
    let batch = |flags: &str| {
        scratch.run(&format!("batch {MAP} --start-column columns {flags} -o out.jsonl"))
    };
    batch("--allowed pins.csv").exits(0);
    batch("--allowed pins.csv --resume").exits(0);
    for other in ["--objective close", "--min-close 1", "--lock 1", "--max-moved 0"] {
        batch(&format!("--allowed pins.csv --resume {other}")).exits(2);
    }
    scratch.put("pins.csv", "id,district\nb,1\n");
    batch("--allowed pins.csv --resume").exits(2);
}

/// Merges runs of one instance, each given by its value and its bound.
fn best_of(objective: &str, runs: Value) -> crate::Run {
    let line = |(seed, run): (usize, &Value)| {
        let result = json!({
            "format": 2, "status": "feasible", "objective": objective, "value": run[0], "bound": run[1],
            "proof": format!("proof {seed}"), "margin": 50 - seed, "cut_edges": 9,
            "seed": seed, "index": seed, "input": "x0"
        });
        format!("{result}\n")
    };
    let lines: String = runs.as_array().unwrap().iter().enumerate().map(line).collect();
    Scratch::with(&[("runs.jsonl", &lines)]).run("merge runs.jsonl --best")
}

#[test]
fn the_best_run_is_judged_by_the_objective_and_takes_the_best_bound_with_its_proof() {
    let facts = |objective: &str, runs: Value| {
        fields(&best_of(objective, runs).exits(0).json(), "seed status value bound proof")
    };
    assert_eq!(
        facts("close", json!([[3, 6], [4, 7], [2, 5]])),
        json!([1, "feasible", 4, 5, "proof 2"])
    );
    assert_eq!(facts("close", json!([[4, 6], [2, 4]])), json!([0, "optimal", 4, 4, "proof 1"]));
    assert_eq!(
        facts("moved", json!([[30, 10], [40, 20]])),
        json!([0, "feasible", 30, 20, "proof 1"])
    );
    assert_eq!(
        facts("share", json!([[2.5, 1.0], [3.0, 2.5]])),
        json!([0, "optimal", 2.5, 2.5, "proof 1"])
    );
    assert_says(&best_of("close", json!([[4, 6], [2, 3]])).exits(2).stderr, "contradicts");
}

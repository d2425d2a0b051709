//! Files in format 2 must open for ever. Never regenerate `fixtures/format-2`.

use std::fs;

use serde_json::json;

use super::{fields, labels};
use crate::Scratch;

fn frozen() -> Scratch {
    let scratch = Scratch::with(&[]);
    for entry in
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/format-2")).unwrap()
    {
        let entry = entry.unwrap();
        scratch.put(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    scratch
}

#[test]
fn the_instance_keeps_every_rule_in_each_encoding() {
    let rules = json!({
        "k": 3, "min_size": 2, "max_size": 30, "max_margin": 6, "close_within": 12.5,
        "max_margin_percent": 60.0, "min_close": 1, "max_splits": 1, "max_cut_edges": 2, "max_moved": 12,
        "majorities": [{"districts": 1, "group": "young", "total": "adults", "percent": 55.0}],
        "districts": [{"label": "North", "locked": true}, {"label": "7", "min_size": 10, "max_size": 20}],
        "restricted_vertices": 1
    });
    let scratch = frozen();
    for file in ["instance.json", "instance.msgpack"] {
        let result = scratch.run(&format!("solve {file} --json")).exits(0).json();
        assert_eq!(result["rules"], rules);
        assert_eq!(
            fields(&result, "status objective value splits"),
            json!(["optimal", "moved", 10, 1])
        );
        assert_eq!(labels(&result), "North77SouthSouth");
    }
}

#[test]
fn results_open_in_each_encoding() {
    let scratch = frozen();
    for file in ["result.json", "result.msgpack", "batch.csv"] {
        let record = json!(scratch.results(file)[0]);
        let facts = fields(
            &record,
            "format status objective value bound margin_percent close splits moved",
        );
        assert_eq!(facts, json!([2, "optimal", "moved", 10, 10, 20.0, 2, 1, 10]), "{file}");
        assert_eq!(labels(&record), "North77SouthSouth");
    }
    for plan in ["result.json", "result.msgpack", "plan.csv"] {
        scratch.run(&format!("check instance.json {plan}")).exits(0);
    }
}

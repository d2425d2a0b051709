use std::fs;

use serde_json::Value;

use crate::{Desk, fixture};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn instances(name: &str) -> Vec<Value> {
    let instances = lines(&fs::read_to_string(fixture(name)).unwrap());
    assert!(!instances.is_empty(), "{name} is empty");
    instances
}

#[test]
fn every_fixture_is_solved_as_its_notes_say() {
    let desk = Desk::new();
    for name in ["corrections.jsonl", "families.jsonl", "gadgets.jsonl"] {
        desk.copy(&fixture(name));
        let results = lines(&desk.text(&format!("batch {name}")));
        assert_eq!(results.len(), instances(name).len());
        for (instance, result) in instances(name).iter().zip(results) {
            assert_eq!(result["status"], instance["notes"]["expected"], "{result}");
            if result["status"] == "optimal" {
                assert_eq!(result["margin"], instance["notes"]["margin"], "{result}");
            }
        }
    }
}

#[test]
fn every_family_has_the_count_in_its_notes() {
    let desk = Desk::new();
    for instance in instances("families.jsonl") {
        desk.write("one.json", instance.to_string());
        assert_eq!(desk.text("count one.json").trim(), instance["notes"]["count"], "{instance}");
    }
}

/// The unit Grid Tiling gadgets have about 95,000 vertices.
#[test]
fn the_unit_gadget_of_every_source_has_its_answer() {
    let desk = Desk::new();
    for gadget in instances("gadgets.jsonl") {
        let source = fixture(gadget["notes"]["source"].as_str().unwrap());
        desk.copy(&source);
        let (problem, _) = gadget["name"].as_str().unwrap().rsplit_once('-').unwrap();
        let reduce = format!("reduce {problem} {}", source.file_name().unwrap().display());
        desk.text(&format!("{reduce} -o gadget.msgpack"));
        let result = desk.json("solve gadget.msgpack --json --time-limit none");
        assert_eq!(result["status"], gadget["notes"]["expected"], "{reduce}");
        desk.write("result.json", result.to_string());
        let decoded = desk.run(&format!("{reduce} --decode result.json"));
        assert_eq!(decoded.status.success(), result["status"] == "feasible", "{decoded:?}");
    }
}

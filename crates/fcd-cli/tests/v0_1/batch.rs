//! `batch` and `merge`, also on what the release wrote.

use std::fs;

use serde_json::{Value, json};

use crate::{LIMITS, MAP, Script, assert_has, parse};

/// With these, the release wrote `batch-*` and `shard-*`. They are all part of a fingerprint.
const OPTIONS: &str = "--tolerance 50% --max-margin 9 --algorithm branch --compact --seeds 2";

fn lines(text: &str) -> Value {
    text.lines().map(parse).collect()
}

#[test]
fn results_have_their_fields() {
    let script = Script::new();
    let results = lines(&script.run(0, &format!("batch cases.jsonl instance.json {LIMITS}")));
    assert_has(
        &results,
        &json!([
            {"index": 0, "name": "one", "status": "optimal", "margin": 0, "input": "<text>"},
            {"index": 1, "status": "error", "reason": "<text>", "line": 2},
            {"index": 2, "name": "two", "status": "optimal", "lower_bound": 1},
            {"index": 3, "name": "frozen", "status": "feasible", "file": "instance.json"},
        ]),
    );
    assert_eq!(script.run(0, "batch - < cases.jsonl").lines().count(), 3);

    // Scripts may take the columns by position, so new ones go last.
    script.run(0, "batch instance.json -o new.csv");
    let (new, old) = (script.read("new.csv"), script.read("batch.csv"));
    assert!(new.starts_with(old.lines().next().unwrap()), "{new}");
    script.run(2, "batch instance.json -o new.csv");
    script.run(0, "batch instance.json --output new.csv --force");
}

#[test]
fn a_torn_output_of_the_release_resumes() {
    let script = Script::new();
    for name in ["batch-of-cases.jsonl", "batch-of-cases.msgpack", "batch-of-cases.csv"] {
        let whole = fs::read(script.path(name)).unwrap();
        script.write(name, &whole[..whole.len() * 2 / 3]);
        script.run(0, &format!("batch cases.jsonl {OPTIONS} --output {name} --resume"));
        // The timings show that the first results were kept.
        assert!(fs::read(script.path(name)).unwrap().starts_with(&whole[..whole.len() / 3]));
        let indices: Value = (0..6).map(|index| json!({"index": index})).collect();
        assert_has(&lines(&script.run(0, &format!("merge {name}"))), &indices);
    }
}

#[test]
fn a_finished_output_of_the_release_stays_as_it_is() {
    let script = Script::new();
    let reading = "--adjacency queen --snap 0.01 --link a,d --link-islands --missing zero";
    for (name, input) in
        [("batch.csv", "instance.json".into()), ("batch-of-map.jsonl", format!("{MAP} {reading}"))]
    {
        let before = script.read(name);
        script.run(0, &format!("batch {input} --output {name} --resume"));
        assert_eq!(script.read(name), before);
    }
}

#[test]
fn a_shard_of_the_release_merges_with_a_new_one() {
    let script = Script::new();
    script.run(0, &format!("batch cases.jsonl {OPTIONS} --shard 1/2 -o shard-1.jsonl"));
    assert_has(
        &lines(&script.read("shard-1.jsonl"))[2],
        &json!({"shard": "1/2", "batch": "<text>"}),
    );
    script.run(2, "merge shard-0.jsonl");
    assert_eq!(script.run(0, "merge shard-0.jsonl --partial").lines().count(), 3);
    script.run(0, "merge shard-0.jsonl shard-1.jsonl -o all.jsonl");
    assert_eq!(script.read("all.jsonl").lines().count(), 6);
    script.run(0, "merge shard-0.jsonl shard-1.jsonl --best --output all.jsonl --force");
    let best = json!([{"name": "one"}, {"status": "error"}, {"name": "two"}]);
    assert_has(&lines(&script.read("all.jsonl")), &best);
}

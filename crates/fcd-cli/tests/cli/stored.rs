//! What earlier releases wrote still opens, confirms and resumes. Never regenerate `fixtures/format-*`.

use std::fs;

use serde_json::json;

use crate::Scratch;
use crate::criteria::{fields, labels};

/// A copy of the files of one format.
fn stored(format: u32) -> Scratch {
    let scratch = Scratch::with(&[]);
    let folder = format!("{}/../../fixtures/format-{format}", env!("CARGO_MANIFEST_DIR"));
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        scratch.put(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    scratch
}

/// Each line of a list names a file, and then the input and options that it was made with.
fn listed(scratch: &Scratch, list: &str) -> Vec<(String, String)> {
    let split = |line: &str| line.split_once(' ').map(|(name, rest)| (name.into(), rest.into()));
    scratch.text(list).lines().map(|line| split(line).unwrap()).collect()
}

#[test]
fn a_finished_batch_keeps_its_results() {
    for scratch in [1, 2, 3].map(stored) {
        for (name, arguments) in listed(&scratch, "batches.txt") {
            let before = scratch.results(&name);
            let resume = format!("batch {arguments} --output {name} --resume");
            let summary = scratch.run(&resume).exits(0).stderr;
            assert_eq!(scratch.results(&name), before, "{name}: {summary}");
            // The maps are the same with this flag, so only the fingerprint can refuse it.
            if !arguments.contains("--link-islands") {
                scratch.run(&format!("{resume} --link-islands")).exits(2);
            }
        }
    }
}

#[test]
fn a_torn_batch_resumes() {
    for scratch in [1, 2, 3].map(stored) {
        for (name, arguments) in listed(&scratch, "batches.txt") {
            let old = scratch.results(&name);
            let whole = fs::read(scratch.path(&name)).unwrap();
            scratch.put(&name, &whole[..whole.len() - 10]);
            scratch.run(&format!("batch {arguments} --output {name} --resume")).exits(0);
            let new = scratch.results(&name);
            let last = old.len() - 1;
            assert_eq!(new[..last], old[..last], "{name}");
            let facts = |record| fields(&json!(record), "index seed input status lower_bound");
            assert_eq!(facts(&new[last]), facts(&old[last]), "{name}");
        }
    }
}

#[test]
fn an_old_shard_merges_with_a_new_one() {
    let first = "cases.jsonl --tolerance 50% --max-margin 9 --algorithm branch --compact";
    let second =
        "strip.geojson --counts red,blue --size people -k 2 --objective close --region code:1";
    for (format, shard, arguments, count) in
        [(1, "shard-0.jsonl", first, 6), (2, "shard-0.csv", second, 2)]
    {
        let scratch = stored(format);
        scratch.run(&format!("batch {arguments} --seeds 2 --shard 1/2 -o shard-1.jsonl")).exits(0);
        scratch.run(&format!("merge {shard} shard-1.jsonl -o all.jsonl")).exits(0);
        assert_eq!(scratch.results("all.jsonl").len(), count);
    }
}

#[test]
fn certificates_are_confirmed() {
    let scratch = stored(3);
    for (name, arguments) in listed(&scratch, "certified.txt") {
        let run = scratch.run(&format!("check {arguments} {name} --certify")).exits(0);
        assert!(run.stdout.contains("certified: "), "{name}: {}", run.stdout);
    }
}

#[test]
fn instances_keep_every_rule() {
    let second = json!({
        "k": 3, "min_size": 2, "max_size": 30, "max_margin": 6, "close_within": 12.5,
        "max_margin_percent": 60.0, "min_close": 1, "max_splits": 1, "max_cut_edges": 2, "max_moved": 12,
        "majorities": [{"districts": 1, "group": "young", "total": "adults", "percent": 55.0}],
        "districts": [{"label": "North", "locked": true}, {"label": "7", "min_size": 10, "max_size": 20}],
        "restricted_vertices": 1
    });
    for file in ["instance.json", "instance.msgpack"] {
        let solved = |format| stored(format).run(&format!("solve {file} --json")).exits(0).json();
        let result = solved(2);
        assert_eq!(result["rules"], second);
        assert_eq!(
            fields(&result, "status objective value splits"),
            json!(["optimal", "moved", 10, 1])
        );
        assert_eq!(labels(&result), "North77SouthSouth");
        let wins = json!(["proportional", {"color": "oak", "min": 1, "max": 2}]);
        assert_eq!(solved(3)["rules"]["wins"], wins);
    }
}

#[test]
fn results_open_in_each_encoding() {
    let (second, third) = (stored(2), stored(3));
    for file in ["result.json", "result.msgpack", "batch.csv"] {
        let record = json!(second.results(file)[0]);
        let facts = fields(
            &record,
            "format status objective value bound margin_percent close splits moved",
        );
        assert_eq!(facts, json!([2, "optimal", "moved", 10, 10, 20.0, 2, 1, 10]), "{file}");
        assert_eq!(labels(&record), "North77SouthSouth");
        let record = json!(third.results(file)[0]);
        assert_eq!(fields(&record, "format wins"), json!([3, {"ash": 1, "oak": 1}]), "{file}");
    }
}

#[test]
fn plans_open_from_every_kind_of_file() {
    let scratch = stored(2);
    for plan in ["result.json", "result.msgpack", "plan.csv"] {
        scratch.run(&format!("check instance.json {plan}")).exits(0);
    }
    let frontier: serde_json::Value = serde_json::from_str(&scratch.text("frontier.json")).unwrap();
    scratch.put("last.json", frontier["plans"][1].to_string());
    for (plan, margin) in [("improved.json", 1), ("improved.msgpack", 1), ("last.json", 5)] {
        let check = format!("check strip.geojson --counts red,blue --size people {plan} --json");
        assert_eq!(scratch.run(&check).exits(0).json()["margin"], margin, "{plan}");
    }
    let scratch = stored(3);
    scratch.run("check instance.json result.json").exits(0);
    for plan in ["plan.csv", "plan.geojson"] {
        let check = format!("check map.geojson --counts ash,oak --size people {plan} --json");
        assert_eq!(scratch.run(&check).exits(0).json()["margin"], 2, "{plan}");
    }
}

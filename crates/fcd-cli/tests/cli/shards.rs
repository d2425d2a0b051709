//! `batch --shard`, `--seeds` and `merge`.

use serde_json::json;

use crate::batch::OUTPUTS;
use crate::{Scratch, cases, squares};

#[test]
fn merged_shards_equal_one_run() {
    // The second batch has more shards than runs.
    for (count, shards) in [(100, 3), (2, 4)] {
        for output in OUTPUTS {
            let scratch = Scratch::with(&[("in.jsonl", &cases(count))]);
            scratch.run(&format!("batch in.jsonl -o whole-{output}")).exits(0);
            let mut merge = format!("merge -o {output}");
            for shard in (0..shards).rev() {
                let flags = format!("--shard {shard}/{shards} -o {shard}-{output}");
                scratch.run(&format!("batch in.jsonl {flags}")).exits(0);
                merge += &format!(" {shard}-{output}");
            }
            scratch.run(&merge).exits(0);
            assert_eq!(scratch.results(output), scratch.results(&format!("whole-{output}")));
        }
    }
}

#[test]
fn merge_reports_what_is_missing_or_foreign() {
    let scratch = Scratch::with(&[("in.jsonl", &cases(30)), ("other.jsonl", &cases(31))]);
    for shard in [0, 1, 5] {
        scratch.run(&format!("batch in.jsonl --shard {shard}/6 -o {shard}.jsonl")).exits(0);
    }
    scratch.run("batch other.jsonl --shard 2/6 -o foreign.jsonl").exits(0);
    let whole = scratch.text("1.jsonl");
    let lines: Vec<&str> = whole.split_inclusive('\n').collect();
    scratch.put("1.jsonl", lines[..2].concat());
    scratch.put("gap.jsonl", [lines[0], lines[2]].concat());
    insta::assert_snapshot!(scratch.transcript(&[
        "merge 0.jsonl 1.jsonl 5.jsonl -o out.jsonl",
        "merge 0.jsonl foreign.jsonl",
        "merge 0.jsonl 0.jsonl",
        "merge 0.jsonl gap.jsonl",
        "merge 0.jsonl -o 5.jsonl",
    ]));
    assert!(!scratch.path("out.jsonl").exists());
    scratch.run("merge 0.jsonl 1.jsonl 5.jsonl --partial -o out.jsonl").exits(0);
    assert_eq!(scratch.results("out.jsonl").len(), 12);
}

#[test]
fn many_seeds_for_one_map_leave_a_plan_that_check_accepts() {
    let scratch = Scratch::with(&[("map.geojson", &squares(6))]);
    let map = "map.geojson --counts red,blue -k 3 --tolerance 10% --max-margin 300";
    for shard in 0..2 {
        let flags = format!("--seeds 5 --seed 10 --shard {shard}/2 -o {shard}.jsonl");
        scratch.run(&format!("batch {map} {flags}")).exits(0);
    }
    scratch.run("merge 0.jsonl 1.jsonl -o all.jsonl").exits(0);
    scratch.run("merge 0.jsonl 1.jsonl --best -o best.json").exits(0);
    let all = scratch.results("all.jsonl");
    assert!(all.iter().map(|record| record.seed).eq(10..15));
    let verdict = scratch.run(&format!("check {map} best.json --json")).exits(0).json();
    assert_eq!(verdict["cut_edges"], json!(all.iter().filter_map(|run| run.cut_edges).min()));
}

#[test]
fn the_best_seed_takes_the_best_bound_and_a_contradiction_is_an_error() {
    let merge = |runs: &[(u64, u64)]| {
        let line = |(seed, (margin, bound)): (usize, &(u64, u64))| {
            let result = json!({
                "status": "feasible", "margin": margin, "lower_bound": bound, "cut_edges": 9,
                "seed": seed, "index": seed, "input": "x0"
            });
            format!("{result}\n")
        };
        let lines: String = runs.iter().enumerate().map(line).collect();
        Scratch::with(&[("runs.jsonl", &lines)]).run("merge runs.jsonl --best")
    };
    let facts = |runs| {
        let best = merge(runs).exits(0).json();
        json!([best["seed"], best["status"], best["margin"], best["lower_bound"]])
    };
    assert_eq!(facts(&[(9, 4), (6, 2), (7, 3)]), json!([1, "feasible", 6, 4]));
    assert_eq!(facts(&[(9, 6), (6, 2)]), json!([1, "optimal", 6, 6]));
    assert!(merge(&[(9, 7), (6, 2)]).exits(2).stderr.contains("contradicts"));
}

//! `batch` and `--resume`.

use std::fs;
use std::io::Write;
use std::process::Stdio;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{ROW, Scratch, cases};

pub(crate) const OUTPUTS: [&str; 3] = ["out.jsonl", "out.msgpack", "out.csv"];

#[test]
fn a_bad_record_is_one_error_among_the_results() {
    let row = ROW.replace('\n', "");
    let no_k = row.replace("\"k\": 2,", "");
    let lines =
        format!("{row}\n\n{{\"name\": \"=1+1\", \"vertices\": 3}}\nnonsense\n{no_k}\n{row}");
    let scratch = Scratch::with(&[("in.jsonl", &lines)]);
    insta::assert_snapshot!(scratch.transcript(&["batch in.jsonl --algorithm exhaustive"]));
    scratch.run("batch in.jsonl -o out.csv").exits(0);
    assert!(scratch.text("out.csv").contains("\n1,'=1+1,error,"));
}

#[test]
fn results_keep_their_order_and_equal_the_oracles_with_any_number_of_threads() {
    let scratch = Scratch::with(&[("in.jsonl", &cases(400))]);
    scratch.run("batch in.jsonl --threads 1 -o one.jsonl").exits(0);
    scratch.run("batch in.jsonl --threads 5 -o five.msgpack").exits(0);
    scratch.run("batch in.jsonl --algorithm exhaustive -o oracle.csv").exits(0);
    let results = scratch.results("one.jsonl");
    let oracle = scratch.results("oracle.csv");
    assert_eq!(results, scratch.results("five.msgpack"));
    assert_eq!((results.len(), oracle.len()), (400, 400));
    for (number, (ours, plain)) in results.iter().zip(oracle).enumerate() {
        assert_eq!(ours.name, Some(format!("case-{number}")));
        assert_eq!((&ours.status, ours.margin), (&plain.status, plain.margin));
    }
}

#[test]
fn the_time_limit_applies_to_each_instance() {
    let scratch = Scratch::with(&[("hard.geojson", &crate::squares(9))]);
    let convert = "convert hard.geojson hard.json --counts red,blue -k 3 --max-margin 0";
    scratch.run(convert).exits(0);
    scratch.put("row.json", ROW);
    let flags = "--algorithm exhaustive --time-limit 0.5 --threads 1 -o out.jsonl";
    scratch.run(&format!("batch hard.json row.json {flags}")).exits(0);
    let statuses = scratch.results("out.jsonl").into_iter().map(|record| record.status);
    assert!(statuses.eq(["unknown", "optimal"]));
}

#[test]
fn kills_and_torn_ends_lose_and_repeat_nothing() {
    let input = cases(600);
    let lines: Vec<&str> = input.split_inclusive('\n').collect();
    let mut rng = Pcg64::seed_from_u64(0);
    for output in OUTPUTS {
        let scratch = Scratch::with(&[("in.jsonl", &input)]);
        scratch.pipe("in.jsonl", &format!("batch - -o whole-{output}")).exits(0);
        let resume = format!("batch - --resume -o {output}");
        let length = || fs::metadata(scratch.path(output)).map_or(0, |file| file.len());
        for round in 1..6 {
            // The input stays open, so the run cannot end before the kill.
            let before = length();
            let mut command = scratch.command(&resume);
            let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
            let fed = lines[..100 * round + rng.random_range(0..50)].concat();
            child.stdin.as_ref().unwrap().write_all(fed.as_bytes()).unwrap();
            while length() <= before + 200 {
                assert!(child.try_wait().unwrap().is_none(), "{:?}", child.wait_with_output());
                std::thread::sleep(Duration::from_millis(1));
            }
            child.kill().unwrap();
            child.wait().unwrap();
            let file = fs::OpenOptions::new().write(true).open(scratch.path(output)).unwrap();
            file.set_len(length() - rng.random_range(0..200)).unwrap();
        }
        assert!(scratch.pipe("in.jsonl", &resume).exits(0).stderr.contains("kept from before"));
        assert_eq!(scratch.results(output), scratch.results(&format!("whole-{output}")));

        let finished = fs::read(scratch.path(output)).unwrap();
        scratch.pipe("in.jsonl", &resume).exits(0);
        assert_eq!(fs::read(scratch.path(output)).unwrap(), finished);
    }
}

#[test]
fn an_output_is_never_replaced_or_continued_by_mistake() {
    let other = cases(5).replace("case-3", "changed");
    let scratch = Scratch::with(&[
        ("in.jsonl", &cases(5)),
        ("other.jsonl", &other),
        ("short.jsonl", &cases(4)),
        ("notes.jsonl", "my notes\n"),
    ]);
    scratch.run("batch in.jsonl -o out.jsonl").exits(0);
    let before = scratch.text("out.jsonl");
    insta::assert_snapshot!(scratch.transcript(&[
        "batch in.jsonl -o out.jsonl",
        "batch other.jsonl -o out.jsonl --resume",
        "batch short.jsonl -o out.jsonl --resume",
        "batch in.jsonl -o out.jsonl --resume --max-margin 1",
        "batch in.jsonl -o out.jsonl --resume --seed 1",
        "batch in.jsonl -o out.jsonl --resume --shard 0/2",
        "batch in.jsonl -o notes.jsonl --resume",
    ]));
    assert_eq!([scratch.text("out.jsonl"), scratch.text("notes.jsonl")], [&before, "my notes\n"]);
    scratch.run("batch short.jsonl -o out.jsonl --force").exits(0);
    assert_eq!(scratch.results("out.jsonl").len(), 4);
}

#[test]
fn an_output_in_format_1_can_still_be_resumed() {
    let frozen = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/format-1");
    let scratch = Scratch::with(&[("row.json", ROW)]);
    for name in ["instance.json", "batch.csv"] {
        scratch.put(name, fs::read(frozen.join(name)).unwrap());
    }
    let run = scratch.run("batch instance.json row.json -o batch.csv --resume").exits(0);
    assert!(run.stderr.contains("1 result kept from before"));
    assert_eq!(scratch.results("batch.csv").len(), 2);
}

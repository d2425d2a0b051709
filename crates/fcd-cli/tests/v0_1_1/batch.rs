//! `batch` and `merge` on what the release wrote, which pins the fingerprint of each flag.

use std::fs;

use serde_json::{Value, json};

use crate::{MAP, Script, assert_has, parse};

fn lines(text: &str) -> Value {
    text.lines().map(parse).collect()
}

/// Each output of the release, and the command that wrote it.
fn batches() -> impl Iterator<Item = (&'static str, String)> {
    include_str!("files/batches.txt").lines().map(|line| {
        let (name, arguments) = line.split_once(' ').unwrap();
        (name, format!("batch {arguments} --seeds 2 --output {name}"))
    })
}

#[test]
fn a_finished_output_of_the_release_stays_as_it_is() {
    let script = Script::new();
    for (name, command) in batches() {
        let before = fs::read(script.path(name)).unwrap();
        script.run(0, &format!("{command} --resume"));
        // The map is the same with this flag, so only the fingerprint can refuse it.
        script.run(2, &format!("{command} --resume --link-islands"));
        assert_eq!(fs::read(script.path(name)).unwrap(), before, "{name}");
    }
}

#[test]
fn a_torn_output_of_the_release_resumes() {
    let script = Script::new();
    for (name, command) in batches() {
        let old = lines(&script.run(0, &format!("merge {name}")));
        let whole = fs::read(script.path(name)).unwrap();
        script.write(name, &whole[..whole.len() - 10]);
        script.run(0, &format!("{command} --resume"));
        let new = lines(&script.run(0, &format!("merge {name}")));
        // The timing shows that the first result was kept.
        assert_eq!(new[0], old[0], "{name}");
        for field in ["index", "seed", "input", "status", "objective", "value", "bound"] {
            assert_eq!(new[1][field], old[1][field], "{field} in {name}");
        }
    }
}

#[test]
fn a_wide_csv_has_its_columns() {
    // Scripts may take the columns by position, so new ones go last.
    let header = "index,name,status,margin,lower_bound,cut_edges,algorithm,seed,seconds,reason,file,\
                  line,input,shard,batch,assignment,format,objective,value,bound,margin_percent,\
                  close,splits,moved,proof,labels";
    let script = Script::new();
    script.run(0, &format!("batch {MAP} -k 2 --objective close -o by-flag.csv"));
    script.run(0, "batch instance.json -o by-instance.csv");
    script.run(0, "merge batch-rules.jsonl -o merged.csv");
    for name in ["by-flag.csv", "by-instance.csv", "merged.csv"] {
        assert!(script.read(name).starts_with(header), "{name}");
    }
}

#[test]
fn a_shard_of_the_release_merges_with_a_new_one() {
    let script = Script::new();
    let flags = "-k 2 --objective close --region code:1 --seeds 2";
    script.run(0, &format!("batch {MAP} {flags} --shard 1/2 -o shard-1.jsonl"));
    let best = lines(&script.run(0, "merge shard-0.csv shard-1.jsonl --best"));
    let fields = json!({"status": "optimal", "objective": "close", "value": 2, "splits": 1});
    assert_has(&best, &json!([fields]));
}

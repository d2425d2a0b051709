//! Full disks, closed pipes and signals.

use std::fs::File;
use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::{ROW, Run, Scratch, cases, squares};

fn interrupt(child: &Child, signal: &str) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn a_full_disk_is_a_clear_error() {
    let scratch = Scratch::with(&[("row.json", ROW)]);
    std::os::unix::fs::symlink("/dev/full", scratch.path("full.csv")).unwrap();
    insta::assert_snapshot!(scratch.transcript(&[
        "batch row.json -o full.csv",
        "solve row.json --algorithm exhaustive -o full.csv -o plan.csv",
    ]));
    assert_eq!(scratch.text("plan.csv"), "id,district\na,1\nb,1\nc,2\n007,2\n");
    for arguments in ["solve row.json", "batch row.json", "convert row.json -"] {
        let output = scratch.command(arguments).stdout(File::create("/dev/full").unwrap()).output();
        let message = Run::from(output.unwrap()).exits(2).stderr;
        assert!(message.contains("standard output: No space left"), "{message}");
    }
}

#[test]
fn a_batch_that_ran_out_of_room_resumes() {
    let scratch = Scratch::with(&[("in.jsonl", &cases(200))]);
    let mut cramped = Command::new("sh");
    cramped.args(["-c", "trap '' XFSZ; ulimit -f 16; exec \"$0\" batch in.jsonl -o out.jsonl"]);
    let output = cramped.arg(env!("CARGO_BIN_EXE_fcd-cli")).current_dir(scratch.path("")).output();
    assert!(Run::from(output.unwrap()).exits(2).stderr.contains("--resume"));
    assert!((1..200).contains(&scratch.results("out.jsonl").len()));
    scratch.run("batch in.jsonl -o out.jsonl --resume").exits(0);
    scratch.run("batch in.jsonl -o whole.jsonl").exits(0);
    assert_eq!(scratch.results("out.jsonl"), scratch.results("whole.jsonl"));
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let scratch = Scratch::with(&[("in.jsonl", &cases(1000)), ("row.json", ROW)]);
    for arguments in ["batch in.jsonl", "solve row.json", "inspect row.json", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = scratch.command(arguments).stdout(writer).output().unwrap();
        assert_eq!(Run::from(output).exits(0).stderr, "", "{arguments}");
    }
}

#[test]
fn ctrl_c_and_sigterm_keep_the_best_plan() {
    let scratch = Scratch::with(&[("map.geojson", &squares(9))]);
    let map = "map.geojson --counts red,blue -k 2 --tolerance none";
    let endless = format!(
        "solve {map} --algorithm exhaustive --shape none --time-limit none -o plan.csv --json"
    );
    for signal in ["INT", "TERM"] {
        // On a busy machine the signal can come before the first plan, so the wait doubles.
        let attempt = |doublings: u32| {
            let child = scratch.command(&endless).spawn().unwrap();
            std::thread::sleep(Duration::from_millis(100 << doublings));
            interrupt(&child, signal);
            Some(Run::from(child.wait_with_output().unwrap())).filter(|run| run.code == 0)
        };
        let result = (0..8).find_map(attempt).expect("no run kept a plan").json();
        let verdict = scratch.run(&format!("check {map} plan.csv --json")).exits(0).json();
        assert_eq!(result["status"], "feasible");
        assert_eq!(verdict["margin"], result["margin"]);
    }
}

#[test]
fn a_running_batch_locks_its_output_and_stops_cleanly_on_ctrl_c() {
    let scratch = Scratch::with(&[("in.jsonl", &cases(20))]);
    let mut child = scratch.command("batch - -o out.jsonl").stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(cases(10).as_bytes()).unwrap();
    while !scratch.path("out.jsonl").exists() || scratch.results("out.jsonl").len() < 10 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(5));
    }
    let resume = "batch in.jsonl -o out.jsonl --resume";
    assert!(scratch.run(resume).exits(2).stderr.contains("another run is writing"));
    // Twice, as `timeout` sends it.
    for _ in 0..2 {
        interrupt(&child, "INT");
    }
    assert!(Run::from(child.wait_with_output().unwrap()).exits(3).stderr.contains("--resume"));
    scratch.run(resume).exits(0);
    assert_eq!(scratch.results("out.jsonl").len(), 20);
}

#[test]
fn ctrl_c_keeps_the_plans_of_a_sample() {
    let scratch = Scratch::with(&[("map.geojson", &squares(6))]);
    let sample = "sample map.geojson --counts red,blue -k 3 --tolerance 20% -n 1000000000 -o plans.jsonl --json";
    let mut child = scratch.command(sample).spawn().unwrap();
    while !scratch.path("plans.jsonl").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    interrupt(&child, "INT");
    let result = Run::from(child.wait_with_output().unwrap()).exits(0).json();
    assert_eq!(result["reason"], "the run was interrupted");
    assert_eq!(result["samples"], scratch.text("plans.jsonl").lines().count());
    std::os::unix::fs::symlink("/dev/full", scratch.path("full.csv")).unwrap();
    let full = scratch.run(&sample.replace("plans.jsonl", "full.csv")).exits(2).stderr;
    assert!(full.contains("full.csv: cannot write"), "{full}");
}

//! Runs every command of the README, the manual and the crates' READMEs, as a shell would.

mod stand_ins;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Run, Scratch};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const PROMPT: &str = "$ fcd-cli ";
/// These build or test the project, and `cargo xtask verify` runs them in its own steps.
const RUN_ELSEWHERE: [&str; 4] = ["cargo xtask", "cargo build", "cargo test", "pip "];

/// Stands in for `fcd-cli`: it cuts searches short, and notes a command that fails in a pipe too.
const WRAPPER: &str = r#"#!/bin/sh
case "$*" in
    *--time-limit*) ;;
    solve* | improve*) set -- "$@" --time-limit 2 ;;
    range* | batch*) set -- "$@" --time-limit 5 ;;
esac
"$FCD_CLI" "$@" || echo "exit $?: $*" >> failures
"#;
/// Stand in for the two schedulers, and for Cargo.
const FUNCTIONS: &str = r#"
cargo() { shift 5; fcd-cli "$@"; }
parallel() { xargs -I{} "$@"; }
sbatch() {
    last=${1#*0-}; shift 2
    for task in $(seq 0 "$last"); do
        SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=$((last + 1)) SLURM_ARRAY_TASK_MIN=0 \
            SLURM_ARRAY_TASK_MAX=$last bash "$@"
    done
}
"#;

fn pages() -> Vec<PathBuf> {
    let entries =
        |folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path());
    let readmes = entries("crates").map(|folder| folder.join("README.md"));
    let all = entries("docs").chain(readmes).chain([Path::new(ROOT).join("README.md")]);
    all.filter(|page| page.exists() && page.extension().is_some_and(|it| it == "md")).collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fence = format!("```{language}\n");
    page.split(&fence).skip(1).filter_map(|rest| rest.split("```").next()).collect()
}

/// A folder like the root of a checkout.
fn checkout() -> Scratch {
    let scratch = Scratch::with(&[]);
    for folder in ["bin", "docs", "fixtures", "scripts", ".local/share/bash-completion/completions"]
    {
        fs::create_dir_all(scratch.path(folder)).unwrap();
    }
    for name in ["fixtures/town.geojson", "fixtures/schools.csv", "scripts/batch.sbatch"] {
        scratch.put(name, fs::read(Path::new(ROOT).join(name)).unwrap());
    }
    scratch.put("bin/fcd-cli", WRAPPER);
    fs::set_permissions(scratch.path("bin/fcd-cli"), fs::Permissions::from_mode(0o755)).unwrap();
    scratch
}

#[test]
fn every_command_runs() {
    let mut failures = String::new();
    let mut count = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let mut commands = blocks(&text, "sh");
        commands.retain(|block| !RUN_ELSEWHERE.iter().any(|start| block.starts_with(start)));
        let script = commands.concat();
        count += script.matches("fcd-cli ").count();
        let scratch = checkout();
        stand_ins::put_those_named(&script, &scratch);
        let mut shell = Command::new("bash");
        shell.args(["-ec", &format!("{FUNCTIONS}{script}")]).current_dir(scratch.path(""));
        shell.env("PATH", format!("{}:{}", scratch.path("bin").display(), env!("PATH")));
        shell.env("HOME", scratch.path("")).env("FCD_CLI", env!("CARGO_BIN_EXE_fcd-cli"));
        let run = Run::from(shell.output().unwrap());
        let failed = fs::read_to_string(scratch.path("failures")).unwrap_or_default();
        if run.code != 0 || !failed.is_empty() {
            failures += &format!("{}\n{failed}{}\n", page.display(), run.stderr);
        }
    }
    assert!(failures.is_empty(), "{failures}");
    assert!(count >= 60, "only {count} commands were found");
}

#[test]
fn the_file_of_options_runs() {
    let page = fs::read_to_string(format!("{ROOT}/docs/cli.md")).unwrap();
    let [options] = blocks(&page, "toml")[..] else { panic!("the page shows one such file") };
    let scratch = Scratch::with(&[("fcd.toml", options)]);
    stand_ins::put_those_named(options, &scratch);
    scratch.run("solve --config fcd.toml --time-limit 2").exits(0);
}

/// Each command of the page's `console` blocks, with the output that is shown for it.
fn examples(page: &str) -> Vec<(String, &str)> {
    let blocks = blocks(page, "console").into_iter();
    let examples = blocks.flat_map(|block| block.split(PROMPT).skip(1)).map(|example| {
        let mut line_ends = example.match_indices('\n').map(|(end, _)| end);
        let end = line_ends.find(|&end| !example[..end].ends_with('\\')).unwrap();
        (example[..end].replace('\\', " "), example[end..].trim())
    });
    examples.collect()
}

/// The verdict without its time. What follows it describes one of several equally good plans.
fn verdict(output: &str) -> Vec<&str> {
    // How far a search gets within a time limit varies.
    let end = if output.contains("the time limit was reached") { ':' } else { '(' };
    let mut lines = output.lines();
    lines.next().into_iter().chain(lines.next().and_then(|line| line.split(end).next())).collect()
}

#[test]
fn worked_examples_print_what_is_shown() {
    let mut count = 0;
    for page in pages() {
        let page = fs::read_to_string(page).unwrap();
        let scratch = checkout();
        for (command, shown) in examples(&page) {
            let run = scratch.run(&command).exits(shown.contains("\ninvalid").into());
            assert_eq!(verdict(&run.stdout), verdict(shown), "{command}");
            count += 1;
        }
    }
    assert!(count >= 3);
}

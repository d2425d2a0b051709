//! Runs the worked examples of the page on redrawing.

use std::fs;

use crate::Scratch;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const PROMPT: &str = "$ fcd-cli ";

/// Each command of the page's `console` blocks, with the output that is shown for it.
fn examples(page: &str) -> Vec<(String, &str)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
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
fn the_examples_print_what_the_page_shows() {
    let scratch = Scratch::with(&[]);
    fs::create_dir(scratch.path("fixtures")).unwrap();
    for name in ["town.geojson", "schools.csv"].map(|name| format!("fixtures/{name}")) {
        scratch.put(&name, fs::read(format!("{ROOT}/{name}")).unwrap());
    }
    let page = fs::read_to_string(format!("{ROOT}/docs/redrawing.md")).unwrap();
    let examples = examples(&page);
    assert!(examples.len() >= 3);
    for (command, shown) in examples {
        let run = scratch.run(&command).exits(shown.contains("\ninvalid").into());
        assert_eq!(verdict(&run.stdout), verdict(shown), "{command}");
    }
}

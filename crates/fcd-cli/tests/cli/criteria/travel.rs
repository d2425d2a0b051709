//! Times by road in place of straight lines.

use serde_json::json;

use super::{assert_says, fields, labels};
use crate::{Run, Scratch};

/// A street on which c is next to the western school, but quicker to the eastern.
const HOMES: &str = "id,x,y,pupils,today\na,0,0,10,W\nb,1,0,10,W\nc,2,0,10,W\nd,7,0,10,E\n";
const SCHOOLS: &str = "district,x,y,max_size\nE,7,0,40\nW,0,0,40\n";
const WIDE: &str = "id,W,E\na,1,30\nb,4,20\nc,9.5,5\nd,30,2\n";
const LONG: &str = "id,district,minutes\na,W,1\nb,W,4\nb,E,20\nc,W,9.5\nc,E,5\nd,E,2\n";

fn solve(times: &str, flags: &str) -> Run {
    let files = [("homes.csv", HOMES), ("schools.csv", SCHOOLS), ("times.csv", times)];
    let map = "homes.csv --size pupils --district-rules schools.csv --travel times.csv";
    Scratch::with(&files).run(&format!("solve {map} --objective distance --json {flags}"))
}

#[test]
fn both_forms_of_table_give_the_least_time_and_who_gains() {
    for times in [WIDE, LONG] {
        let result = solve(times, "--start-column today").exits(0).json();
        assert_eq!(labels(&result), "WWEE");
        let facts = fields(&result, "status value bound longest_distance nearer nearer_by farther");
        assert_eq!(facts, json!(["optimal", 3.0, 3.0, 5.0, 10, 4.5, 0]));
    }
}

#[test]
fn a_gap_bars_the_pair() {
    let times = WIDE.replace("9.5,5", "9.5,");
    assert_eq!(labels(&solve(&times, "").exits(0).json()), "WWWE");
    solve(&times, "--max-distance 9").exits(1);
}

#[test]
fn nobody_loses_more_than_is_allowed() {
    // Each school has room for two units, so c has to change, and loses 2.5.
    let times = WIDE.replace("9.5,5", "9.5,12");
    let flags = "--start-column today --min-size 20 --max-added-distance";
    let result = solve(&times, &format!("{flags} 2.5")).exits(0).json();
    assert_eq!(fields(&result, "farther farther_by most_added_distance"), json!([10, 2.5, 2.5]));
    solve(&times, &format!("{flags} 2.49")).exits(1);
}

#[test]
fn a_table_that_is_in_doubt_is_refused() {
    for (times, words) in [
        (WIDE.replace("b,4,20\n", ""), "\"b\""),
        (WIDE.replace("9.5", "-1"), "line 4"),
        (WIDE.replace("9.5", "soon"), "line 4"),
        (format!("{LONG}c,E,6\n"), "line 8"),
        (WIDE.replace("id,W,E", "id,W,East"), "\"E"),
    ] {
        assert_says(&solve(&times, "").exits(2).stderr, words);
    }
    assert_says(&solve(WIDE, "--max-distance 10km").exits(2).stderr, "--travel");
}

//! `solve`, `frontier` and `count` under each objective and rule.

use serde_json::json;

use super::{MAP, assert_says, fields, scratch};

const PAIRS: &str = "-k 4 --tolerance 0";
const HALVES: &str = "-k 2 --tolerance 0";

#[test]
fn each_objective_ends_proved_under_each_exact_method() {
    let scratch = scratch(&[]);
    let cases = [
        ("--objective margin", json!(["optimal", "margin", 100, 100, 100])),
        ("--objective share", json!(["optimal", "share", 50.0, 50.0, null])),
        ("--objective close", json!(["optimal", "close", 3, 3, null])),
        ("--objective close --close-within 1%", json!(["optimal", "close", 2, 2, null])),
        ("--objective close --max-margin 100", json!(["optimal", "close", 3, 3, null])),
        ("--max-margin 50%", json!(["feasible", null, null, null, null])),
    ];
    for (flags, expected) in cases {
        for algorithm in ["auto", "branch", "exhaustive"] {
            let result =
                scratch.on_map("solve", &format!("{PAIRS} {flags} --algorithm {algorithm}"), 0);
            assert_eq!(
                fields(&result, "status objective value bound lower_bound"),
                expected,
                "{flags}"
            );
            assert_eq!(result["proof"].is_string(), result["bound"].is_number());
        }
    }
}

#[test]
fn each_rule_changes_the_answer() {
    let scratch = scratch(&[]);
    let solve = |flags: &str, names: &str| {
        fields(&scratch.on_map("solve", &format!("{HALVES} {flags}"), 0), names)
    };
    // The four plans have margins of 56 (abce), 102 (abef), 150 (aefg) and 170 (abcd).
    assert_eq!(solve("", "margin cut_edges close"), json!([56, 4, 0]));
    assert_eq!(solve("--max-cut-edges 2", "margin cut_edges"), json!([102, 2]));
    assert_eq!(solve("--region county --max-splits 0", "margin splits"), json!([102, 0]));
    assert_eq!(solve("--min-close 1", "margin close"), json!([102, 1]));
    assert_eq!(solve("--majority 2:group/people:27%", "margin majorities"), json!([170, [2]]));
    assert_eq!(
        solve("--region county --max-margin 200 --compact", "splits cut_edges"),
        json!([0, 2])
    );
}

#[test]
fn columns_can_be_summed_and_cut_short() {
    let scratch = scratch(&[]);
    scratch.put("units.csv", super::UNITS.replace(",W,80", ",W1,80").replace(",E,70", ",E2,70"));
    let flags = format!("{HALVES} --region county:1 --max-splits 0 --majority 1:red/red+blue:60%");
    let result = scratch.on_map("solve", &flags, 0);
    assert_eq!(fields(&result, "splits majorities"), json!([0, [1]]));
}

#[test]
fn a_frontier_shows_what_the_margin_costs_in_splits() {
    let flags = format!("{HALVES} --region county --objective share");
    let result = scratch(&[]).on_map("frontier", &flags, 0);
    assert_eq!(fields(&result, "status objective bound"), json!(["optimal", "share", 14.0]));
    let plans = result["plans"].as_array().unwrap().iter();
    let points: Vec<_> = plans.map(|plan| fields(plan, "status value splits")).collect();
    assert_eq!(points, [json!(["optimal", 14.0, 2]), json!(["feasible", 25.5, 0])]);
}

#[test]
fn count_and_the_papers_algorithms_refuse_what_they_do_not_know() {
    let scratch = scratch(&[("pins.csv", "id,district\na,X\nh,Y\n")]);
    assert_eq!(scratch.on_map("count", &format!("{HALVES} --objective close"), 0)["count"], "4");
    let rules = [
        ("--max-margin 20%", "margins in percent"),
        ("--min-close 1", "close districts"),
        ("--region county --max-splits 1", "a limit on splits"),
        ("--max-cut-edges 3", "a limit on cut edges"),
        ("--majority 1:group/people", "quotas"),
        ("--start-column old --max-moved 100", "the size moved"),
        ("--allowed pins.csv", "allowed or locked districts"),
    ];
    for (flags, feature) in rules {
        for command in ["count", "solve --algorithm treewidth"] {
            let run = scratch.run(&format!("{command} {MAP} {HALVES} {flags}")).exits(2);
            assert_says(&run.stderr, &format!("does not handle {feature}"));
        }
    }
}

#[test]
fn path_and_tree_take_pins() {
    let row = "from,to\na,b\nb,c\nc,d\nd,h\nh,g\ng,f\nf,e\n";
    let scratch = scratch(&[("edges.csv", row), ("pins.csv", "id,district\na,Y\nb,X\n")]);
    for algorithm in ["path", "tree"] {
        let result = scratch.on_map(
            "solve",
            &format!("--allowed pins.csv --algorithm {algorithm} --tolerance none"),
            0,
        );
        assert_eq!(
            (&result["status"], super::labels(&result)),
            (&json!("optimal"), "YXXXXXXX".into())
        );
    }
}

//! Several elections. The map has five plans of four pairs, in which red and blue win:
//!
//! ```text
//!               one (2.27 seats)   two (1.64 seats)
//! ae bf cg dh   3 : 0              2 : 2
//! ab ef cg dh   3 : 1              2 : 2
//! ae bc fg dh   2 : 1              2 : 2
//! ae bf cd gh   2 : 1              1 : 3
//! ab ef cd gh   2 : 2              1 : 3
//! ```

use serde_json::{Value, json};

use super::{MAP, assert_says, fields, scratch};

const PAIRS: &str = "-k 4 --tolerance 0 --election one=red,blue --election two=group,blue";

fn red_wins(result: &Value) -> Value {
    json!(["one", "two"].map(|name| &result["elections"][name]["wins"]["red"]))
}

#[test]
fn the_most_proportional_plan_is_proved_beyond_rounding() {
    let result = scratch(&[]).on_map("solve", &format!("{PAIRS} --objective proportional"), 0);
    let facts = fields(&result, "status value bound seats_off");
    assert_eq!(facts, json!(["optimal", 0.43, 0.43, 0.43]));
    assert_eq!(red_wins(&result), json!([2, 2]));
    assert_eq!(result["elections"]["two"]["vote_percent"]["red"], 40.8859);
}

#[test]
fn a_rule_holds_in_each_election_in_a_named_one_or_in_so_many() {
    let scratch = scratch(&[]);
    let solve = |rule: &str, code| scratch.on_map("solve", &format!("{PAIRS} {rule}"), code);
    assert_eq!(solve("--wins nearest", 1)["status"], "infeasible");
    assert_eq!(solve("--wins nearest@2", 1)["status"], "infeasible");
    assert_eq!(red_wins(&solve("--wins nearest@one", 0)), json!([2, 1]));
    assert_eq!(red_wins(&solve("--wins red=2", 0)), json!([2, 2]));
    assert_eq!(red_wins(&solve("--wins red=3@1 --wins blue=1@one", 0)), json!([3, 2]));
    assert_eq!(red_wins(&solve("--min-close 3@one --wins red=1@two", 0)), json!([2, 1]));
}

#[test]
fn close_districts_count_in_each_election() {
    let flags = format!("{PAIRS} --objective close --close-within 14%");
    let result = scratch(&[]).on_map("solve", &flags, 0);
    assert_eq!(fields(&result, "status value close"), json!(["optimal", 5, 5]));
    assert_eq!(result["elections"]["two"]["close"], 2);
}

#[test]
fn a_range_is_given_and_confirmed_for_each_election() {
    let scratch = scratch(&[]);
    let result = scratch.on_map("range", &format!("{PAIRS} --certify -o r.json --plot r.html"), 0);
    let ends = |name: &str| {
        ["fewest", "most"].map(|end| &result["elections"][name]["ranges"]["red"][end]["value"])
    };
    assert_eq!(json!([ends("one"), ends("two")]), json!([[2, 3], [1, 2]]));
    let verdict = scratch.run(&format!("check {MAP} r.json {PAIRS} --certify --json")).json();
    assert_ne!(verdict["certified"], false, "{verdict}");
}

#[test]
fn a_result_for_other_elections_is_not_confirmed() {
    let scratch = scratch(&[]);
    scratch.on_map("solve", &format!("{PAIRS} --objective proportional --certify -o r.json"), 0);
    let other = PAIRS.replace("two=group,blue", "two=people,blue");
    let flags = format!("r.json {other} --objective proportional --certify");
    assert_eq!(scratch.on_map("check", &flags, 1)["certified"], false);
}

#[test]
fn an_elections_name_stays_text_on_the_page() {
    let scratch = scratch(&[]);
    scratch.on_map("solve", &format!("{PAIRS} --election <b>&=people,blue --plot p.html"), 0);
    let page = scratch.text("p.html");
    assert_says(&page, "&lt;b&gt;&amp;");
    assert!(!page.contains("<b>&"));
}

#[test]
fn elections_that_do_not_fit_are_refused() {
    let scratch = scratch(&[]);
    for (flags, words) in [
        ("--election three=red", "three"),
        ("--election one=people,blue", "one"),
        ("--election three=blue,red", "in the order red, blue"),
        ("--wins nearest@three", "which are one, two"),
        ("--wins nearest@3", "from 1 to 2"),
    ] {
        let run = scratch.run(&format!("solve {MAP} {PAIRS} {flags}")).exits(2);
        assert_says(&run.stderr, words);
    }
}

//! Limits on any column, and units that stay together.

use serde_json::{Value, json};

use super::{MAP, assert_says, scratch};

const PAIRS: &str = "-k 4 --tolerance 0";

/// The districts' units, as `ab cd ef gh`.
fn pairs(result: &Value) -> String {
    let mut pairs = vec![String::new(); 4];
    for (district, unit) in result["assignment"].as_array().unwrap().iter().zip('a'..) {
        pairs[district.as_u64().unwrap() as usize].push(unit);
    }
    pairs.sort();
    pairs.join(" ")
}

#[test]
fn sums_and_ratios_are_kept_at_their_ends_exactly() {
    let scratch = scratch(&[]);
    let solve = |rule: &str, code| scratch.on_map("solve", &format!("{PAIRS} {rule}"), code);
    assert_eq!(pairs(&solve("--limit group=20..90", 0)), "ab cg dh ef");
    assert_eq!(pairs(&solve("--limit red/red+blue=50%..75%", 0)), "ae bf cg dh");
    // An equal share of blue is 86.75, and every plan has a district with 50 or fewer.
    solve("--limit blue=43%", 0);
    for rule in ["group=21..", "group=..89", "red/red+blue=50.01%..", "blue=42%"] {
        assert_eq!(solve(&format!("--limit {rule}"), 1)["status"], "infeasible", "{rule}");
    }
}

#[test]
fn a_plan_that_breaks_a_limit_or_parts_a_set_is_told_where() {
    let flags = "--plan-column columns --limit group=..100 --together county=W";
    let result = scratch(&[]).on_map("check", flags, 1);
    let violations = result["violations"].as_array().unwrap();
    let kinds: Vec<_> = violations.iter().map(|it| &it["kind"]).collect();
    assert_eq!(json!(kinds), json!(["outside_limit", "not_together"]));
    assert_says(violations[0]["message"].as_str().unwrap(), "120");
}

#[test]
fn units_stay_together_or_the_refusal_is_certified() {
    let scratch = scratch(&[]);
    let flags = format!("{PAIRS} --together columns=2 --wins blue=1");
    assert_eq!(pairs(&scratch.on_map("solve", &flags, 0)), "ae bf cd gh");
    let flags = format!("{PAIRS} --together county=W --certify");
    scratch.on_map("solve", &format!("{flags} -o r.json"), 1);
    assert_eq!(scratch.on_map("check", &format!("r.json {flags}"), 0)["certified"], true);
    let run = scratch.run(&format!("solve {MAP} {PAIRS} --together county=X")).exits(2);
    assert_says(&run.stderr, "X");
}

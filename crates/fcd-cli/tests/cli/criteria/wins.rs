//! Who wins: in reports, as a rule, and as a range.

use serde_json::json;

use super::reports::strip;
use super::{MAP, assert_says, fields, scratch};
use crate::Scratch;

const SCORES: &str = "wins vote_percent efficiency_gap mean_median partisan_bias";

fn votes(counts: &[[u64; 2]]) -> Scratch {
    strip(counts.iter().map(|[elm, fir]| json!({"elm": elm, "fir": fir, "n": 1})))
}

#[test]
fn a_sweep_is_named_in_the_summary_and_on_the_page() {
    let scratch = votes(&[[60, 40], [44, 56]].repeat(3));
    let solve = "solve map.geojson --counts elm,fir -k 3 --tolerance 0";
    let text = scratch.run(&format!("{solve} --plot p.html")).exits(0).stdout;
    let page = scratch.text("p.html");
    for report in [&text, &page] {
        assert_says(report, "elm wins 3 of 3 districts with 52.00% of the votes; fir wins 0");
        assert_says(report, "That is not proportional");
    }
    assert_says(&text, "--wins proportional");
    assert_says(&page, "By its worst margin, this plan is proved best");
    assert_says(&page, "Vote shares by district, in order");
    let refused = scratch.run(&format!("{solve} --wins fir=1..")).exits(1);
    assert_says(&refused.stdout, "infeasible");
}

#[test]
fn scores_change_sign_with_the_order_of_the_colours() {
    let scratch = scratch(&[]);
    // The north has 345 to 155, and the south 108 to 192.
    let verdict = scratch.on_map("check", "old:", 0);
    let shares = json!({"red": 56.625, "blue": 43.375});
    assert_eq!(fields(&verdict, SCORES), json!([{"red": 1, "blue": 1}, shares, -0.75, 0.0, 0.0]));
    let swapped = format!("check {} old: --json", MAP.replace("red,blue", "blue,red"));
    assert_eq!(scratch.run(&swapped).exits(0).json()["efficiency_gap"], 0.75);
    let three = format!("check {} old: --json", MAP.replace("red,blue", "red,blue,group"));
    let verdict = scratch.run(&three).exits(0).json();
    assert_eq!(verdict["wins"], json!({"red": 1, "blue": 1, "group": 0}));
    assert_eq!(verdict["efficiency_gap"], -0.75);
    assert_eq!(
        scratch.on_map("improve", "old:", 0)["before"]["wins"],
        json!({"red": 1, "blue": 1})
    );
}

#[test]
fn a_tie_is_no_win() {
    let scratch = votes(&[[5, 5], [0, 0], [3, 2]]);
    let solve = "solve map.geojson --counts elm,fir --size n -k 3 --tolerance none";
    assert_says(&scratch.run(solve).exits(0).stdout, "no colour wins the other 2");
    for (rule, code) in [("elm=1", 0), ("elm=2..", 1), ("fir=..0", 0), ("fir=1", 1), ("elm=..0", 1)]
    {
        scratch.run(&format!("{solve} --wins {rule}")).exits(code);
    }
}

#[test]
fn the_rule_is_kept_judged_stored_and_lifted() {
    let scratch = scratch(&[]);
    let rules = "-k 4 --tolerance 0 --wins blue=1..";
    let result = scratch.on_map("solve", rules, 0);
    assert_eq!(fields(&result, "format wins"), json!([4, {"red": 3, "blue": 1}]));
    let verdict = scratch.on_map("check", "columns: --wins blue=1.. --wins red=..2", 1);
    let kinds: Vec<_> =
        verdict["violations"].as_array().unwrap().iter().map(|it| &it["kind"]).collect();
    assert_eq!(kinds, ["too_few_wins", "too_many_wins"]);

    scratch.run(&format!("convert {MAP} {rules} in.json")).exits(0);
    let stored = scratch.run("solve in.json --json").exits(0).json();
    assert_eq!(stored["rules"]["wins"], json!([{"color": "blue", "min": 1}]));
    let lifted = scratch.run("solve in.json --wins none --json").exits(0).json();
    assert!(lifted["rules"]["wins"].is_null());
    scratch.run("batch in.json -o out.csv").exits(0);
    assert_eq!(json!(scratch.results("out.csv")[0])["wins"], result["wins"]);

    let refusal = scratch.on_map("solve", "-k 4 --tolerance 0 --wins blue=4", 1);
    assert_says(refusal["reason"].as_str().unwrap(), "blue wins, but no plan has more than 3");
    for (rule, words) in [("bleu=1", "the colours are red, blue"), ("red=3..2", "3 is more than 2")]
    {
        assert_says(
            &scratch.run(&format!("solve {MAP} -k 4 --wins {rule}")).exits(2).stderr,
            words,
        );
    }
}

#[test]
fn a_range_has_a_plan_and_a_proof_at_each_end() {
    let scratch = scratch(&[]);
    let flags = "--tolerance 0 --start-column columns --plot r.html --plot r.svg --plans ends";
    let found = scratch.on_map("range", flags, 0);
    assert_eq!(found["status"], "optimal");
    for (color, start, fewest, most) in [("red", 3, 2, 3), ("blue", 0, 0, 2)] {
        let range = &found["ranges"][color];
        assert_eq!(range["start"], start);
        for (end, wins) in [(&range["fewest"], fewest), (&range["most"], most)] {
            assert_eq!([&end["value"], &end["bound"], &end["wins"][color]], [wins; 3]);
            assert!(end["proof"].is_string());
        }
    }
    assert_eq!(scratch.on_map("check", "ends/plan-4.csv", 0)["wins"]["blue"], 2);
    assert_eq!(scratch.text("r.svg").matches("class=\"start\"").count(), 3);
    assert_says(&scratch.text("r.html"), "every end is proved");
    assert_eq!(scratch.on_map("range", "-k 3 --tolerance 0", 1)["status"], "infeasible");
}

//! Certificates from every command, what `check` makes of them, and proofs in words.

use serde_json::{Value, json};

use super::{MAP, assert_says, scratch};
use crate::{Run, Scratch};

fn check(scratch: &Scratch, options: &str, result: &Value) -> Run {
    scratch.put("r.json", result.to_string());
    scratch.run(&format!("check {MAP} {options} r.json --certify --json"))
}

#[test]
fn every_command_certifies_and_check_confirms() {
    let scratch = scratch(&[]);
    for (command, options, code) in [
        ("solve", "-k 1", 0),
        ("solve", "-k 2 --max-margin 1 --tolerance none", 1),
        ("solve", "-k 4 --tolerance 0 --objective close", 0),
        ("solve", "--start-column old --tolerance 0 --objective moved", 0),
        ("solve", "-k 2 --majority 2:group/people --tolerance none", 1),
        ("solve", "-k 3 --region county --max-size 300 --objective splits", 0),
        ("improve", "--start-column old --max-cut-edges 4 --tolerance 0 --objective moved", 0),
        ("frontier", "-k 2 --objective close --tolerance none --time-limit 1", 0),
        ("frontier", "-k 1 --max-margin 200 --time-limit 1", 0),
        ("frontier", "-k 2 --max-margin 1 --tolerance none", 1),
        ("range", "-k 2 --tolerance 0", 0),
        ("range", "-k 9 --tolerance none", 1),
    ] {
        let run =
            scratch.run(&format!("{command} {MAP} {options} --certify -o r.msgpack")).exits(code);
        assert_says(&run.stdout, "is certified: `check` with --certify");
        assert!(!run.stderr.contains("fault"), "{}", run.stderr);
        let confirmed = scratch.run(&format!("check {MAP} {options} r.msgpack --certify")).exits(0);
        assert_says(&confirmed.stdout, "certified: the result's plans");
    }
}

#[test]
fn a_changed_result_is_rejected_and_a_malformed_one_is_an_error() {
    let scratch = scratch(&[]);
    let result =
        scratch.run(&format!("solve {MAP} -k 1 --certify --json --plot p.html")).exits(0).json();
    assert_says(&scratch.text("p.html"), "The proof is certified");
    assert_eq!(check(&scratch, "", &result).exits(0).json()["certified"], true);
    let flipped: Vec<u64> = (0..8).map(|v| v % 2).collect();
    for (changes, code, words) in [
        (
            json!({"bound": 107, "lower_bound": 107, "status": "feasible"}),
            1,
            "does not prove its bound",
        ),
        (json!({"bound": 50, "lower_bound": 50}), 1, "its value is not its bound"),
        (json!({"lower_bound": 55}), 1, "lower_bound"),
        (json!({"status": "infeasible", "assignment": null}), 1, "measures of a plan, but no plan"),
        (json!({"assignment": flipped}), 1, "its plan breaks a rule"),
        (json!({"cut_edges": 1}), 1, "cut_edges"),
        (json!({"rules": {"k": 1, "max_size": 100}}), 1, "the limits on size"),
        (json!({"certificate": {"argument": "totals"}}), 1, "does not prove"),
        (json!({"certificate": null}), 3, "lacks a certificate"),
        (json!({"certificate": {"argument": "magic"}}), 2, "r.json: this is no result"),
        (
            json!({"certificate": {"argument": {"heavy_vertex": {"vertex": 8}}}}),
            2,
            "a vertex that is not there",
        ),
        (json!({"rules": {"k": 2, "max_colours": 1}}), 2, "unknown field `max_colours`"),
        (json!({"rules": {"k": 2, "max_splits": 0}}), 2, "needs regions"),
        (json!({"ids": ["h"]}), 2, "ids are not those"),
    ] {
        let mut forged = result.clone();
        for (field, value) in changes.as_object().unwrap() {
            forged[field] = value.clone();
        }
        let run = check(&scratch, "", &forged).exits(code);
        assert_says(&(run.stdout + &run.stderr), words);
    }
    let refusal =
        json!({"status": "infeasible", "rules": {"k": 1}, "certificate": result["certificate"]});
    assert_says(
        &check(&scratch, "", &refusal).exits(1).stdout,
        "does not prove that there is no plan",
    );
    assert_says(
        &check(&scratch, "--max-size 100", &result).exits(1).stdout,
        "max_size is 100 here",
    );
    scratch.run(&format!("check {MAP} old: --certify")).exits(2);
    scratch
        .run(&format!(
            "solve {MAP} --start-column old --region county --objective close --certify --tolerance none -o s.json"
        ))
        .exits(0);
    scratch.run(&format!("check {MAP} s.json --certify")).exits(0);
    // Without the flag it is a plan like any other.
    scratch.run(&format!("check {MAP} r.json")).exits(0);
}

#[test]
fn a_search_has_no_certificate_and_says_so() {
    let scratch = scratch(&[]);
    let run = scratch.run(&format!("solve {MAP} -k 4 --tolerance 0 --certify -o r.json")).exits(0);
    assert_says(&run.stdout, "rests on an exhaustive search");
    let verdict = scratch.run(&format!("check {MAP} r.json --certify --json")).exits(3).json();
    assert_eq!(json!([verdict["certified"], verdict["valid"]]), json!([null, true]));
}

#[test]
fn each_result_of_a_batch_can_be_confirmed() {
    let cases = crate::cases(12);
    let scratch = Scratch::with(&[("in.jsonl", &cases)]);
    scratch.run("batch in.jsonl --certify -o out.jsonl");
    let mut confirmed = 0;
    for (case, result) in cases.lines().zip(scratch.text("out.jsonl").lines()) {
        scratch.put("case.json", case);
        scratch.put("r.json", result);
        if result.contains("\"certificate\"") {
            scratch.run("check case.json r.json --certify").exits(0);
            confirmed += 1;
        }
    }
    assert!(confirmed >= 8, "{confirmed}");
    assert_says(&scratch.run("batch in.jsonl --certify -o out.csv").exits(2).stderr, "no room");
}

#[test]
fn proofs_follow_from_their_own_numbers() {
    let path = |fields: Value, vertices: Vec<Value>| {
        let mut instance = fields;
        instance["edges"] = (1..vertices.len()).map(|v| json!([v - 1, v])).collect();
        instance["vertices"] = vertices.into();
        instance
    };
    let counted = |counts: Value| json!({"counts": counts});
    let tenants = |share: u64| json!({"color": "elm", "attributes": {"tenants": share, "all": 10}});
    let placed =
        |home: &str, allowed: Value| json!({"color": "elm", "start": home, "allowed": allowed});
    let majority = json!([{"districts": 1, "group": "tenants", "total": "all", "percent": 70}]);
    let mut moving = vec![placed("Oak", Value::Null); 3];
    moving.extend([placed("Oak", json!(["Yew"])), placed("Yew", Value::Null)]);
    for (instance, words) in [
        (
            path(
                json!({"k": 3, "min_size": 3, "majorities": majority}),
                [10, 1, 4, 4, 4, 4, 4, 1, 10].map(tenants).into(),
            ),
            "in any such set of units that connected districts can make up, tenants is less than 70% of all",
        ),
        (
            path(
                json!({"k": 2}),
                vec![counted(json!({"elm": 9, "fir": 3})), counted(json!({"elm": 9, "oak": 3}))],
            ),
            "leads by 15 in all, and by 12 if in each unit it is set against its strongest rival there",
        ),
        (
            path(json!({"objective": "moved", "max_moved": 0}), moving),
            "vertex 3 has to leave district Oak, and the units that cannot stay have a size of 1 in all",
        ),
        (
            path(json!({"k": 2, "max_margin": 2}), vec![counted(json!({"elm": 7, "fir": 1})); 2]),
            "above the limit of 2: the top colour leads by 12 in all, so one of 2 districts",
        ),
        (
            path(
                json!({"max_size": 3, "districts": [{"label": "Oak"}, {"label": "Yew", "min_size": 4}]}),
                vec![json!("elm"); 5],
            ),
            "district Yew would need a size of at least 4 and at most 3",
        ),
        (
            path(
                json!({"k": 5, "max_size": 1, "max_splits": 2}),
                ["Bay", "Bay", "Fen", "Fen", "Fen"]
                    .map(|it| json!({"color": "elm", "region": it}))
                    .into(),
            ),
            "at least 3 splits, above the limit of 2; a region that is too large for one district, or lies in several components, is in more than one: Bay in 2, Fen in 3",
        ),
        (
            path(
                json!({"districts": [{"label": "Oak", "locked": true}, {"label": "Yew"}, {"label": "Fir"}]}),
                [("Oak", 5), ("Oak", 5), ("Yew", 1), ("Fir", 1)]
                    .map(|(home, votes)| json!({"counts": {"elm": votes}, "start": home}))
                    .into(),
            ),
            "with each locked district merged into one vertex",
        ),
    ] {
        let scratch = Scratch::with(&[("in.json", &instance.to_string())]);
        assert_says(&scratch.run("solve in.json --certify -o r.json").stdout, words);
        scratch.run("check in.json r.json --certify").exits(0);
    }
}

#[test]
fn no_claim_hides_behind_a_list_of_plans() {
    let scratch = scratch(&[]);
    let made = |command: &str| {
        scratch.run(&format!("{command} {MAP} -k 2 --tolerance 0 --certify --json")).exits(0).json()
    };
    let (frontier, range) = (made("frontier --objective close --time-limit 1"), made("range"));
    for (result, place, field, value, code) in [
        (&frontier, "", "assignment", json!([0, 1, 0, 1, 0, 1, 0, 1]), 1),
        (&frontier, "/plans/0", "bound", json!(0), 1),
        (&frontier, "/plans/0", "rules", json!({"k": 3}), 2),
        (&range, "", "value", json!(0), 1),
        (&range, "", "bound", json!(0), 2),
        (&range, "", "status", json!("infeasible"), 1),
        (&range, "/ranges/red/most", "assignment", Value::Null, 2),
        (&range, "/ranges/red/fewest", "bound", json!(2), 1),
    ] {
        check(&scratch, "", result).exits(0);
        let mut forged = result.clone();
        forged.pointer_mut(place).unwrap()[field] = value;
        check(&scratch, "", &forged).exits(code);
    }
    scratch.put(
        "r.json",
        range.to_string().replacen("\"ranges\":{\"blue\"", "\"ranges\":{\"red\"", 1),
    );
    assert_says(
        &scratch.run(&format!("check {MAP} r.json --certify")).exits(2).stderr,
        "given twice",
    );
}

//! Objectives, rules and `improve`.

use serde_json::json;

use crate::{MAP, Script, assert_has, parse};

/// With these, `old` has to give up its third square.
const RULES: &str = "--objective close --close-within 12.5% --max-margin 4 --max-margin 40.5% \
    --min-close 1 --region code:1 --max-splits 1 --max-cut-edges 2 --majority 1:young/adults:62.5% \
    --max-moved 25% --allowed allowed.csv --district-rules sizes.csv";

#[test]
fn each_objective_has_its_value_and_bound() {
    let script = Script::new();
    for (flags, objective, value) in [
        ("", "margin", json!(1)),
        ("--objective margin", "margin", json!(1)),
        ("--objective share", "share", json!(6.67)),
        ("--objective close", "close", json!(2)),
        ("--objective close --close-within 5%", "close", json!(1)),
        ("--objective moved --start-column old --min-close 2", "moved", json!(10)),
    ] {
        let fields = json!({
            "status": "optimal", "objective": objective, "value": value, "bound": value,
            "proof": "<text>",
        });
        script.expect(0, &format!("solve {MAP} -k 2 {flags} --json"), fields);
    }
}

#[test]
fn each_rule_binds_and_none_lifts_it() {
    let script = Script::new();
    for (rule, flag) in [
        ("--max-margin 6%", "--max-margin"),
        ("--min-close 2 --close-within 5%", "--min-close"),
        ("--region code:1 --max-splits 0 --max-margin 1", "--max-splits"),
        ("--max-cut-edges 0", "--max-cut-edges"),
        ("--majority 2:young/adults:70%", "--majority"),
        ("--max-moved 9 --max-margin 1", "--max-moved"),
        ("--lock west --max-margin 1", "--lock"),
        ("--allowed pins.csv --max-margin 1", "--allowed"),
        ("--district-rules sizes.csv --min-size 1 --max-moved 0", "--district-rules"),
    ] {
        script.write("pins.csv", "id,district\na,west\nc,west\n");
        script.run(0, &format!("convert {MAP} i.json --start-column old {rule}"));
        script.expect(
            1,
            "solve i.json --json",
            json!({"status": "infeasible", "reason": "<text>"}),
        );
        script.run(0, &format!("solve i.json {flag} none"));
    }
    let lifted = json!({"status": "feasible"});
    script.expect(0, "solve instance.json --objective none --json", lifted);
}

#[test]
fn every_command_takes_the_rules() {
    let script = Script::new();
    let rules = json!({
        "k": 2, "max_margin": 4, "close_within": 12.5, "max_margin_percent": 40.5, "min_close": 1,
        "max_splits": 1, "max_cut_edges": 2, "max_moved": 15, "restricted_vertices": "<number>",
        "majorities": [{"districts": 1, "group": "young", "total": "adults", "percent": 62.5}],
    });
    let input = format!("{MAP} {RULES} --start old.csv --start-column zone");
    for (status, line) in [
        (0, format!("solve {input}")),
        (0, format!("frontier {input}")),
        (0, format!("check {input} improved.json")),
        (1, format!("check {input} old:")),
        (0, format!("improve {MAP} old.csv --plan-column zone {RULES}")),
    ] {
        script.expect(status, &format!("{line} --json"), json!({"format": 2, "rules": rules}));
    }
    script.run(0, &format!("inspect {input}"));
    script.run(2, &format!("count {input}"));
    let unbinding = "-k 2 --region code:1 --close-within 5% --max-splits none --json";
    script.expect(0, &format!("count {MAP} {unbinding}"), json!({"count": "5"}));
}

#[test]
fn convert_writes_every_field_of_format_2() {
    let script = Script::new();
    script.run(0, &format!("convert {MAP} i.json {RULES} --start-column old --lock west"));
    let instance = parse(&script.read("i.json"));
    let fields = json!({
        "format": 2, "objective": "close", "close_within": "<number>", "min_close": 1,
        "max_margin_percent": 40.5, "max_splits": 1, "max_cut_edges": 2, "max_moved": 15,
        "majorities": [{"districts": 1, "group": "young", "total": "adults", "percent": 62.5}],
        "districts": [
            {"label": "east", "min_size": 30},
            {"label": "west", "min_size": 10, "max_size": 20, "locked": true},
        ],
    });
    assert_has(&instance, &fields);
    let first = json!({
        "region": "x", "attributes": {"young": 6, "adults": 8}, "start": "west", "allowed": ["west"],
    });
    assert_has(&instance["vertices"][0], &first);
}

#[test]
fn check_has_its_kinds_of_violation() {
    let script = Script::new();
    script.write("pins.csv", "id,district\nc,east\na,west\n");
    script.write("others.csv", "district,max_size\nwest,60\nnorth,60\n");
    for (flags, kind) in [
        ("old: --max-margin 40%", "margin_too_large"),
        ("old: --min-close 1", "too_few_close"),
        ("old: --majority 2:young/adults", "too_few_majorities"),
        ("improved.json --region old --max-splits 0", "too_many_splits"),
        ("old: --max-cut-edges 0", "too_many_cut_edges"),
        ("improved.json --start-column old --max-moved 10%", "too_much_moved"),
        ("improved.json --start-column old --lock west", "lock_broken"),
        ("old: --allowed pins.csv", "not_allowed"),
        ("old: --district-rules others.csv -k 2", "unknown_district"),
    ] {
        let fields = json!({"valid": false});
        let verdict = script.expect(1, &format!("check {MAP} {flags} --json"), fields);
        let violations = verdict["violations"].as_array().unwrap();
        assert!(violations.iter().any(|each| each["kind"] == kind), "{flags}: {verdict}");
    }
    let both = json!({"valid": false, "plans": [{"valid": false}, {"valid": true}]});
    script.expect(1, &format!("check {MAP} old: improved.json --min-close 2 --json"), both);
}

#[test]
fn improve_takes_its_limits_from_the_plan_and_repairs_it() {
    let script = Script::new();
    let limits =
        json!({"k": 2, "min_size": 30, "max_size": 30, "max_splits": 0, "max_cut_edges": 1});
    let method = "--algorithm auto --shape cut-edges --time-limit 5m --memory-limit 500MB \
                  --threads 1 --seed 7";
    let line = format!("improve {MAP} --plan-column old --region code:1 {method} --json");
    script.expect(0, &line, json!({"rules": limits, "margin": 5, "moved": 0, "seed": 7}));

    script.write("gap.csv", "id,district\na,west\nb,west\nc,ZZ\nd,east\ne,east\nf,east\n");
    script.write("strip.td", "s td 1 6 6\nb 1 1 2 3 4 5 6\n");
    let flags = "--tolerance 0 --objective moved --decomposition strip.td -o new.csv --json";
    let before = json!({"valid": false, "violations": {"<each>": {"kind": "<text>"}}});
    script.expect(
        0,
        &format!("improve {MAP} gap.csv {flags}"),
        json!({"value": 10, "before": before}),
    );
    assert_eq!(script.read("new.csv"), script.read("old.csv").replace("zone", "district"));
}

#[test]
fn solve_keeps_the_labels_of_a_start_and_may_replace_it() {
    let script = Script::new();
    script.run(0, &format!("solve {MAP} --start old.csv -o old.csv --max-moved 10"));
    let plan = "id,district\na,west\nb,west\nc,east\nd,east\ne,east\nf,east\n";
    assert_eq!(script.read("old.csv"), plan);
}

#[test]
fn seats_scale_the_sizes_and_no_votes_are_needed() {
    let script = Script::new();
    script.write("seats.csv", "district,seats\nlarge,2\nsmall,1\n");
    let line = "solve strip.geojson --size people --district-rules seats.csv --tolerance 0 --json";
    let fields = json!({
        "status": "feasible", "labels": ["large", "small"], "districts": [{"size": 40}, {"size": 20}],
    });
    script.expect(0, line, fields);
}

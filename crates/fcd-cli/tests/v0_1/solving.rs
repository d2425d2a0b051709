//! `solve`, `check` and `frontier`.

use serde_json::{Value, json};

use crate::{LIMITS, MAP, Script, assert_has, parse};

/// The one best plan of `map.geojson`.
fn best() -> Value {
    json!({
        "format": 1, "name": "map", "margin": 2, "cut_edges": 1, "assignment": [0, 0, 1, 1],
        "algorithm": "<text>", "seed": "<number>", "seconds": "<number>",
        "districts": [
            {"size": 20, "counts": {"red": 9, "blue": 7}, "margin": 2},
            {"size": 20, "counts": {"red": 7, "blue": 8}, "margin": 1},
        ],
    })
}

#[test]
fn each_status_has_its_fields_and_exit_status() {
    let script = Script::new();
    let solve = |status, flags, fields| {
        script.expect(status, &format!("solve {MAP} --json {flags}"), fields)
    };
    let optimal = solve(0, LIMITS, json!({"status": "optimal", "lower_bound": 2, "seed": 7}));
    assert_has(&optimal, &best());
    solve(0, "--max-margin 2 --compact", json!({"status": "feasible", "margin": 2}));
    solve(0, "--max-margin none --max-size none --time-limit none --memory-limit none", best());
    solve(0, "--min-size 20 --max-size 20 --time-limit 90000ms", best());
    solve(0, "--tolerance 1% --time-limit 2h --memory-limit 4GiB", best());
    solve(0, "--tolerance 0.01 --time-limit 60", best());
    solve(1, "--max-margin 1", json!({"status": "infeasible", "reason": "<text>"}));
    solve(3, "--time-limit 0", json!({"status": "unknown", "reason": "<text>"}));
    script.run(0, &format!("solve {MAP}"));
    script.run(1, "solve instance.json --districts 5");
    script.run(2, "solve instance.json -k 0");
}

#[test]
fn each_algorithm_has_its_name() {
    let script = Script::new();
    let exact = "auto path star caterpillar max-leaf tree treewidth feedback-edges vc-factor \
                 vc-ilp inner-vertices exhaustive branch search";
    let vertices = json!(["red", "blue", "red"]);
    script.write("p.json", json!({"vertices": vertices, "edges": [[0, 1], [1, 2]]}).to_string());
    for name in exact.split_whitespace() {
        let line = format!("solve p.json -k 2 --max-margin 1 --json --algorithm {name}");
        script.expect(0, &line, json!({"status": "feasible", "margin": 1}));
    }
    script.run(2, "solve p.json -k 2 --algorithm cycle");
    script.run(0, &format!("solve {MAP} --link a,d --algorithm cycle"));
    script.run(0, &format!("solve {MAP} --algorithm treewidth --decomposition path.td"));
}

#[test]
fn plans_are_written_and_read_in_each_format() {
    let script = Script::new();
    let files = "-o p.csv --output p.json -o p.msgpack -o p.geojson --plot p.svg --plot p.html";
    script.run(0, &format!("solve {MAP} {files} --plot p.htm"));
    assert_eq!(script.read("p.csv"), "id,district\na,1\nb,1\nc,2\nd,2\n");
    assert_has(&parse(&script.read("p.json")), &best());
    assert_has(
        &parse(&script.read("p.geojson"))["features"][3],
        &json!({
            "type": "Feature",
            "properties": {"id": "d", "district": 2, "size": 10, "red": 1, "blue": 7, "old": "east"},
            "geometry": {"type": "Polygon", "coordinates": [[[3.0, 0.0], [4.0, 0.0], [4.0, 1.0], [3.0, 1.0], [3.0, 0.0]]]},
        }),
    );
    assert!(script.read("p.svg").starts_with("<svg"));
    assert!(script.read("p.html").starts_with("<!DOCTYPE html>"));
    script.expect(0, &format!("solve {MAP} --output -"), best());
    for plan in ["p.csv", "p.json", "p.msgpack", "p.csv --plan-column district", "- < p.json"] {
        script.expect(
            0,
            &format!("check --json {MAP} {plan}"),
            json!({"valid": true, "margin": 2}),
        );
    }
    for start in ["--start p.csv", "--start-column old", "--start p.csv --start-column district"] {
        script.expect(0, &format!("solve {MAP} --json {start}"), json!({"margin": 2}));
    }
}

#[test]
fn the_files_of_format_1_open() {
    let script = Script::new();
    for instance in ["instance.json", "instance.msgpack"] {
        let result = json!({"name": "frozen", "status": "feasible", "assignment": [0, 0, 1, 1]});
        script.expect(0, &format!("solve {instance} --json"), result.clone());
        script.expect(0, &format!("solve - --json < {instance}"), result);
        for plan in ["plan.csv", "result.json", "result.msgpack"] {
            let verdict = json!({"valid": true, "margin": 1, "cut_edges": 1});
            script.expect(0, &format!("check {instance} {plan} --json"), verdict);
        }
    }
}

#[test]
fn check_has_its_fields_and_kinds_of_violation() {
    let script = Script::new();
    let files = "-o c.csv --output c.json -o c.geojson --plot c.svg --plot c.html";
    script.expect(
        0,
        &format!(
            "check {MAP} --plan-column old --json {files} {LIMITS} --algorithm auto --compact"
        ),
        json!({
            "format": 1, "name": "map", "valid": true, "margin": 7, "cut_edges": 1,
            "violations": [], "labels": ["east", "west"],
            "districts": [{"size": 10, "counts": {"red": 1, "blue": 7}, "margin": 6}, {"size": 30}],
        }),
    );
    assert_eq!(script.read("c.csv"), "id,district\na,west\nb,west\nc,west\nd,east\n");

    script.write("apart.json", "[0, 1, 0, 0]");
    script.write("short.json", "[0, 1]");
    script.write("one.json", "[0, 0, 0, 0]");
    script.write("gap.csv", "id,district\na,1\nb,2\nc,2\n");
    for (flags, violation) in [
        ("short.json", json!({"kind": "wrong_length"})),
        ("gap.csv", json!({"kind": "unassigned"})),
        ("one.json", json!({"kind": "wrong_district_count"})),
        ("apart.json", json!({"kind": "disconnected", "district": "<text>"})),
        ("--plan-column old --min-size 11", json!({"kind": "too_small", "district": "east"})),
        ("--plan-column old --max-size 29", json!({"kind": "too_large", "district": "west"})),
        ("--plan-column old --max-margin 6", json!({"kind": "margin_too_large"})),
    ] {
        let fields = json!({"valid": false, "violations": [{"message": "<text>"}]});
        let verdict = script.expect(1, &format!("check {MAP} {flags} --json"), fields);
        assert_has(&verdict["violations"][0], &violation);
    }
    let unknown = json!({"margin": null, "cut_edges": null});
    script.expect(1, &format!("check {MAP} gap.csv --json"), unknown);
}

#[test]
fn frontier_has_its_fields_and_files() {
    let script = Script::new();
    let method = "--algorithm auto --compact --start-column old --decomposition path.td";
    let files = "--output f.json --plans plans --plot f.svg --plot f.html";
    let fields = json!({
        "format": 1, "name": "map", "status": "optimal", "lower_bound": 2, "seed": 0,
        "seconds": "<number>", "plans": [{"margin": 2, "cut_edges": 1, "assignment": {"<each>": "<number>"}}],
    });
    script.expect(0, &format!("frontier {MAP} --json {method} {files}"), fields.clone());
    assert_has(&parse(&script.read("f.json")), &fields);
    assert!(script.read("f.svg").starts_with("<svg") && script.read("f.html").contains("<svg"));
    script.run(0, &format!("frontier {MAP} --start plans/plan-1.csv -o f.msgpack {LIMITS}"));
    let none = json!({"status": "infeasible", "reason": "<text>", "plans": []});
    script.expect(1, &format!("frontier {MAP} --max-margin 1 --json"), none);
}

//! `count`, `generate` and `reduce`.

use serde_json::json;

use crate::{LIMITS, MAP, Script, assert_has, parse};

#[test]
fn count_has_its_fields() {
    let script = Script::new();
    let flags = format!("--json --decomposition path.td {LIMITS} --algorithm auto --compact");
    let fields = json!({"format": 1, "name": "map", "status": "<text>", "count": "3", "seconds": "<number>"});
    script.expect(0, &format!("count {MAP} {flags}"), fields);
    let unknown = json!({"status": "unknown", "count": null, "reason": "<text>"});
    script.expect(3, &format!("count {MAP} --json --time-limit 0"), unknown);
}

#[test]
fn each_family_is_generated() {
    let script = Script::new();
    let families = "path cycle star caterpillar tree near-tree theta strip hubs grid random";
    for family in families.split(' ') {
        script.run(0, &format!("generate {family} -n 9 -k 3 --colors 3 --planted -o g.json"));
        script.expect(0, "inspect g.json --json", json!({"vertices": 9, "components": 1}));
        script.run(0, "solve g.json");
    }
    let rules = "--districts 3 --max-margin 1 --min-size 2 --max-size 4";
    let fields = json!({"k": 3, "max_margin": 1, "min_size": 2, "max_size": 4});
    script.expect(0, &format!("generate tree --vertices 9 --colours 2 --seed 1 {rules}"), fields);
    script.run(0, "generate grid --tolerance 10% --instances 3 --output g.jsonl");
    assert_eq!(script.read("g.jsonl").lines().count(), 3);

    let columns =
        json!({"id": "<text>", "population": "<number>", "blue": "<number>", "orange": "<number>"});
    for flag in ["-n", "--precincts"] {
        let town = json!({"features": {"<each>": {"properties": columns}}});
        script.expect(0, &format!("generate town {flag} 20"), town);
    }
}

#[test]
fn each_source_is_generated_reduced_and_decoded() {
    let script = Script::new();
    for (problem, source, flags) in [
        ("nae3sat", "s.cnf", "-n 4 --clauses 3"),
        ("nae3sat", "s.cnf", "--variables 4"),
        ("grid-tiling", "s.json", "--side 2 --tiles 3 --values 2"),
        ("balanced-partition", "s.gr", "-n 6 --extra-edges 1"),
        ("balanced-partition", "s.gr", "--vertices 6"),
    ] {
        script.run(0, &format!("generate {problem} {flags} --planted --seed 1 -o {source}"));
        let reduce = format!("reduce {problem} {source} --contracted");
        script.run(0, &format!("{reduce} -o gadget.json"));
        script.run(0, &format!("{reduce} --solve --output plan.json {LIMITS}"));
        let answer = parse(&script.read("plan.json"));
        assert_has(&answer, &json!({"format": 1, "status": "feasible"}));
        assert!(!answer["solution"].is_null());
        script.run(0, "check gadget.json plan.json");
        let decoded = json!({"solution": answer["solution"]});
        script.expect(0, &format!("{reduce} --decode plan.json"), decoded);
    }
    script.write("path.gr", "p tw 4 3\n1 2\n2 3\n3 4\n");
    let reduce = "reduce balanced-partition path.gr --anchors";
    script.expect(0, &format!("{reduce} 1,4"), json!({"k": 2}));
    let none = json!({"status": "infeasible", "reason": "<text>"});
    script.expect(1, &format!("{reduce} 1,2 --solve"), none);
}

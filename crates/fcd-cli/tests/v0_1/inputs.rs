//! `inspect`, `convert`, and the flags for reading.

use serde_json::json;

use crate::{LIMITS, MAP, Script, assert_has, parse};

#[test]
fn inspect_has_its_fields() {
    let description = Script::new().expect(
        0,
        &format!("inspect {MAP} --json {LIMITS} --algorithm auto --compact"),
        json!({
            "format": 1, "name": "map", "vertices": 4, "edges": 3, "components": 1,
            "total_size": 40, "class": "path", "columns": {"<each>": "<text>"},
            "colors": [{"name": "red", "total": 16}, {"name": "blue", "total": 15}],
            "parameters": {"<each>": {"name": "<text>", "value": "<number>", "precision": "<text>"}},
            "algorithms": {"<each>": {"name": "<text>", "why": "<text>"}},
            "component_list": [{"vertices": 4, "size": 40, "sample_ids": {"<each>": "<text>"}}],
        }),
    );
    assert!(description["algorithms"][0]["fits"].is_boolean());
}

#[test]
fn convert_writes_every_field_of_an_instance() {
    let script = Script::new();
    let rules = format!("--max-margin 2 --tolerance 10% {LIMITS} --algorithm auto --compact");
    script.run(0, &format!("convert {MAP} i.json {rules}"));
    let instance = parse(&script.read("i.json"));
    let fields = json!({
        "format": 1, "name": "map", "k": 2, "max_margin": 2, "min_size": 18, "max_size": 22,
        "edges": [[0, 1], [1, 2], [2, 3]],
    });
    assert_has(&instance, &fields);
    let first = json!({"id": "a", "counts": {"red": 8, "blue": 1}, "size": 10, "x": 0.5, "y": 0.5});
    assert_has(&instance["vertices"][0], &first);
    script.run(0, &format!("convert {MAP} i.msgpack {rules}"));
    script.expect(0, "convert i.msgpack -", instance);
}

#[test]
fn every_command_takes_the_flags_for_reading() {
    let script = Script::new();
    script.write("extra.csv", b"key;votes;caf\xe9\na;1,6;1\nb;;1\nc;2;1\nd;3;1\n");
    script.write("ring.csv", "from,to\na,b\nb,c\nc,d\nd,a\n");
    let columns = "--id code --join extra.csv --join-id key --counts votes,café --size people \
                   --missing zero --decimal-mark comma --encoding latin1 -k 2";
    for neighbors in ["--adjacency queen --snap 0.01 --link a,d --link-islands", "--edges ring.csv"]
    {
        let input = format!("map.geojson {columns} {neighbors}");
        let colors = json!([{"name": "votes", "total": 7}, {"name": "café", "total": 4}]);
        script.expect(0, &format!("inspect {input} --json"), json!({"edges": 4, "colors": colors}));
        for command in ["solve", "check --plan-column old", "frontier", "count", "batch"] {
            script.run(0, &format!("{command} {input} --min-size 1 --max-size 40 --max-margin 9"));
        }
        script.run(0, &format!("convert {input} -"));
    }
    for flag in ["--color", "--colour"] {
        let usual = "--adjacency rook --missing error --decimal-mark point";
        let colors = json!({"colors": [{"total": "<number>"}, {"total": "<number>"}]});
        script.expect(0, &format!("inspect map.geojson {flag} old {usual} --json"), colors);
    }
}

#[test]
fn each_text_format_opens() {
    let script = Script::new();
    let graphml = r#"<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>"#;
    for (name, contents) in [
        ("g.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"),
        ("g.graphml", graphml),
        ("g.gr", "p tw 2 1\n1 2\n"),
        ("g.gal", "2\n1 1\n2\n2 1\n1\n"),
        (
            "links.json",
            r#"{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}]}"#,
        ),
        (
            "lists.json",
            r#"{"nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2}], [{"id": 1}]]}"#,
        ),
    ] {
        script.write(name, contents);
        script.expect(0, &format!("inspect {name} --json"), json!({"vertices": 2, "edges": 1}));
    }
}

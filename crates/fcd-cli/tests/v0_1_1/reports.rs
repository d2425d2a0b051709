//! Shapes, pictures and the files for a GIS.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::{MAP, Script, assert_has, parse};

#[track_caller]
fn assert_columns(script: &Script, input: &str, wanted: &str) {
    let description = parse(&script.run(0, &format!("inspect {input} --json")));
    let columns = description["columns"].as_array().unwrap();
    for name in wanted.split_whitespace() {
        assert!(columns.contains(&json!(name)), "{input} has no {name}");
    }
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 0.01, "{found} is not {expected}");
}

#[test]
fn each_command_writes_the_fields_of_the_gis_files() {
    for command in [
        format!("solve {MAP} --start-column old --max-moved 10"),
        format!("improve {MAP} --plan-column old --min-size 10 --max-moved 10"),
        format!("check {MAP} improved.json"),
    ] {
        let script = Script::new();
        let files =
            "--districts-output d.geojson --districts-output d.gpkg -o p.gpkg --plot p.html";
        script.run(0, &format!("{command} {files}"));
        assert!(script.read("p.html").contains("<svg"));

        let outlines = parse(&script.read("d.geojson"));
        let features = outlines["features"].as_array().unwrap();
        let east = features.iter().find(|each| each["properties"]["district"] == "east").unwrap();
        let west = features.iter().find(|each| each["properties"]["district"] == "west").unwrap();
        let properties = json!({
            "units": 4, "size": 40, "margin": 1, "margin_percent": 6.67, "leader": "blue",
            "close": true, "red": 7, "blue": 8,
        });
        assert_has(east, &json!({"properties": properties, "geometry": {"type": "MultiPolygon"}}));
        assert_has(&west["properties"], &json!({"margin": 0, "leader": null}));
        for (field, value) in [
            ("deviation_percent", 100.0 / 3.0),
            ("polsby_popper", 16.0 * PI / 100.0),
            ("reock", 16.0 / (17.0 * PI)),
            ("area", 4.0),
            ("perimeter", 10.0),
        ] {
            assert_near(&east["properties"][field], value);
        }

        let columns = "district units size deviation_percent margin margin_percent leader close \
                       polsby_popper reock area perimeter red blue";
        assert_columns(&script, "d.gpkg --layer districts", columns);
        assert_columns(&script, "p.gpkg --layer plan", "id district size red blue people old");
        script.expect(0, &format!("check {MAP} p.gpkg --json"), json!({"margin": 1}));
        script.expect(0, "check p.gpkg district: --counts red,blue --json", json!({"margin": 1}));
    }
}

#[test]
fn a_town_has_its_columns_and_is_measured_in_kilometres() {
    let script = Script::new();
    script.run(0, "generate town -n 20 -o town.geojson");
    assert_columns(&script, "town.geojson", "ward council pupils school");
    script.run(
        0,
        "check town.geojson council: --counts size=blue,orange --districts-output d.geojson",
    );
    let fields =
        json!({"area_km2": "<number>", "perimeter_km": "<number>", "count_size": "<number>"});
    assert_has(
        &parse(&script.read("d.geojson")),
        &json!({"features": {"<each>": {"properties": fields}}}),
    );
}

#[test]
fn each_shape_has_its_name() {
    let script = Script::new();
    for command in ["solve -k 2", "frontier -k 2", "improve --plan-column old", "batch -k 2"] {
        for shape in ["cut-edges", "polsby-popper"] {
            script.run(0, &format!("{command} {MAP} --shape {shape}"));
        }
    }
    script.run(2, "solve instance.json --shape polsby-popper");
}

#[test]
fn inspect_draws_the_components() {
    let script = Script::new();
    let line = "inspect strip.geojson --unlink c,d --plot parts.svg --json";
    script.expect(0, line, json!({"components": 2}));
    assert!(script.read("parts.svg").starts_with("<svg"));
}

//! `--districts-output`, and plans as GeoPackage.

use serde_json::{Value, json};

use crate::{ROW, Scratch, squares};

const MAP: &str = "map.geojson --counts red,blue --size people -k 2 --tolerance 0";

#[test]
fn our_geopackages_can_be_read_again() {
    let scratch = Scratch::with(&[("map.geojson", &squares(4))]);
    let files = "-o plan.gpkg --districts-output d.gpkg --districts-output d.geojson";
    let result = scratch.run(&format!("solve {MAP} {files} --json")).exits(0).json();

    let again = "check plan.gpkg --counts red,blue --size size --plan-column district --json";
    assert_eq!(scratch.run(again).exits(0).json()["margin"], result["margin"]);
    for districts in ["d.gpkg", "d.geojson"] {
        let map = scratch.run(&format!("inspect {districts} --size size --json")).exits(0).json();
        let found: Value = ["vertices", "edges", "total_size"].map(|name| map[name].clone()).into();
        assert_eq!(found, json!([2, 1, 8000]));
    }
}

#[test]
fn files_that_cannot_be_made_are_refused_before_solving() {
    let scratch = Scratch::with(&[("map.geojson", &squares(2)), ("row.json", ROW)]);
    for (arguments, cause) in [
        ("row.json --districts-output d.gpkg".into(), "d.gpkg: the input has no polygons"),
        ("row.json -o plan.gpkg".into(), "plan.gpkg: the input has no polygons or coordinates"),
        (format!("{MAP} --districts-output d.shp"), "must end in .geojson or .gpkg"),
        (format!("{MAP} --districts-output d.gpkg -o d.gpkg"), "name the same file"),
    ] {
        let run = scratch.run(&format!("solve {arguments}")).exits(2);
        assert!(run.stderr.contains(cause) && run.stdout.is_empty(), "{}", run.stderr);
    }
}

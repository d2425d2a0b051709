//! What is handed out holds no home, no folder and nothing of an excluded row.

use serde_json::{Value, json};

use super::two_rows;
use crate::Scratch;

const ZONES: &str = "--size pupils --counts free,paid --district-rules s.csv --objective distance";

/// Sixty homes. `nudge` moves one of them by so many degrees.
fn homes(nudge: f64) -> Scratch {
    let row = |v: usize| {
        let lon = 5.0013 + 0.0021 * (v % 10) as f64 + if v == 24 { nudge } else { 0.0 };
        format!(
            "Home{v},Family{v},1,{},{},{lon},{}\n",
            v % 2,
            1 - v % 2,
            50.0007 + 0.0017 * (v / 10) as f64
        )
    };
    let table =
        format!("id,name,pupils,free,paid,lon,lat\n{}", (0..60).map(row).collect::<String>());
    let schools = "district,lon,lat,max_size\nElm,5.003,50.004,40\nFir,5.018,50.004,40\n";
    Scratch::with(&[("homes.csv", &table), ("s.csv", schools)])
}

#[test]
fn pictures_of_points_show_zones_alone() {
    let map_of = |nudge: f64, flags: &str| {
        let scratch = homes(nudge);
        scratch
            .run(&format!("solve homes.csv {ZONES} {flags} --plot p.svg --plot p.html"))
            .exits(0);
        let names_homes = ["p.svg", "p.html"].map(|it| scratch.text(it).contains("Home2"));
        let picture = scratch.text("p.svg");
        let shapes =
            picture.split('<').filter(|it| it.starts_with("path") || it.starts_with("circle"));
        (names_homes, shapes.collect::<String>())
    };
    let (names_homes, zones) = map_of(0.0, "");
    assert_eq!(names_homes, [false; 2]);
    assert!(!zones.is_empty() && zones == map_of(0.0002, "").1);
    let (names_homes, points) = map_of(0.0, "--show-points");
    assert!(names_homes[1] && points != map_of(0.0002, "--show-points").1);
}

#[test]
fn no_output_holds_a_folder_or_what_was_excluded() {
    let scratch = homes(0.0);
    let (input, folder) = (scratch.path("homes.csv"), scratch.path(""));
    let outputs =
        "-o r.json -o r.csv -o r.geojson -o r.gpkg --plot r.svg --plot r.html --show-points";
    scratch
        .run(&format!("solve {} {ZONES} --exclude name=family59 {outputs}", input.display()))
        .exits(0);
    for name in ["r.json", "r.csv", "r.geojson", "r.gpkg", "r.svg", "r.html"] {
        let text =
            String::from_utf8_lossy(&std::fs::read(scratch.path(name)).unwrap()).to_lowercase();
        let folder = folder.file_name().unwrap().to_str().unwrap().to_lowercase();
        assert!(!text.contains("family59") && !text.contains(&folder), "{name}");
    }
    let map: Value = serde_json::from_str(&scratch.text("r.geojson")).unwrap();
    assert_eq!(map["features"][59]["properties"], json!({"id": "Home59", "district": null}));
    assert!(map["features"][59]["geometry"].is_null());
    assert_eq!(scratch.text("r.csv").lines().count(), 60);
}

#[test]
fn a_sample_keeps_the_place_of_an_excluded_unit() {
    let scratch = two_rows();
    scratch
        .run("sample m.geojson --size pop -k 2 --min-size 200 --exclude id=u2 -o s.jsonl")
        .exits(0);
    for line in scratch.text("s.jsonl").lines() {
        let plan: Value = serde_json::from_str(line).unwrap();
        let gaps = plan["assignment"].as_array().unwrap().iter().map(Value::is_null);
        assert!(gaps.eq([false, false, true, false, false, false]), "{line}");
    }
}

//! Sites, distances, and units that are points.

use serde_json::{Value, json};

use super::{assert_says, fields, labels};
use crate::Scratch;

/// A street, with nobody at its far end.
const HOMES: &str = "id,x,y,pupils\na,0,0,10\nb,1,0,10\nc,2,0,10\nd,7,0,10\ne,50,0,0\n";
const SCHOOLS: &str = "district,x,y,max_size\nE,7,0,40\nW,0,0,20\n";
const STREET: &str = "homes.csv --size pupils --district-rules schools.csv";
const SHOPS: &str = "id,lon,lat,sales\na,10,50,5\nb,10.1,50,5\nc,10.5,50.1,5\nd,10.6,50.1,5\n";

fn street(schools: &str) -> Scratch {
    Scratch::with(&[("homes.csv", HOMES), ("schools.csv", schools)])
}

/// Three squares in a row from this corner, and columns `X` and `Y` that are in no such system.
fn squares(crs: &str, [x, y]: [f64; 2], side: f64) -> String {
    let square = |index: u32| {
        let [left, right] = [index, index + 1].map(|it| x + side * f64::from(it));
        let ring = [[left, y], [right, y], [right, y + side], [left, y + side], [left, y]];
        json!({
            "type": "Feature",
            "properties": {"pop": 1, "X": 2_000_000 + index, "Y": 800_000},
            "geometry": {"type": "Polygon", "coordinates": [ring]}
        })
    };
    let crs = json!({"type": "name", "properties": {"name": crs}});
    json!({"type": "FeatureCollection", "crs": crs, "features": ([0, 1, 2].map(square))})
        .to_string()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= tolerance, "{value}, not {expected}");
}

#[test]
fn the_least_distance_under_capacities_is_proved() {
    let scratch = street(SCHOOLS);
    let flags = "--objective distance --json --plot p.html";
    let result = scratch.run(&format!("solve {STREET} {flags}")).exits(0).json();
    assert_eq!(labels(&result), "WWEEE");
    let facts = fields(&result, "format status value bound distance longest_distance");
    assert_eq!(facts, json!([4, "optimal", 1.5, 1.5, 1.5, 5.0]));
    assert_eq!(fields(&result["districts"][1], "distance longest_distance"), json!([0.5, 1.0]));
    let page = scratch.text("p.html");
    assert_eq!(page.matches(r#"class="site""#).count(), 2);
    assert_says(&page, "Use of capacity");
}

#[test]
fn a_limit_on_distance_spares_empty_units_and_is_refused_with_its_numbers() {
    let scratch = street(SCHOOLS);
    scratch.run(&format!("solve {STREET} --max-distance 5")).exits(0);
    let run = scratch.run(&format!("solve {STREET} --max-distance 4.9")).exits(1);
    assert_says(&run.stdout, "district W have size 30, above its maximum of 20");
    let run = scratch.run(&format!("solve {STREET} --max-distance 1.5")).exits(1);
    assert_says(&run.stdout, "vertex c is 2 from the nearest site, above the limit of 1.5");

    scratch.put("schools.csv", "district,x,y,min_size\nE,7,0,0\nM,2,0,20\nW,0,0,20\n");
    let run = scratch.run(&format!("solve {STREET} --max-distance 3")).exits(1);
    assert_says(&run.stdout, "only a size of 30 may go to districts M, W, where 40 is needed");
}

#[test]
fn check_names_a_site_that_is_left_out_and_units_that_are_too_far() {
    let scratch = street(SCHOOLS);
    scratch.put("plan.csv", "id,district\na,E\nb,E\nc,E\nd,W\ne,W\n");
    let run = scratch.run(&format!("check {STREET} plan.csv --max-distance 6.5")).exits(1);
    scratch.put("stray.csv", "id,district\na,W\nb,W\nc,Z\nd,E\ne,E\n");
    scratch.run(&format!("check {STREET} stray.csv --max-distance 6.5")).exits(1);
    assert_says(&run.stdout, "district E does not hold its site, which is at d");
    assert_says(
        &run.stdout,
        "district E has 1 vertex up to 7 from its site, above the limit of 6.5: a",
    );
}

#[test]
fn instances_and_batches_keep_sites_and_round_distances() {
    let scratch = street(SCHOOLS);
    for file in ["i.json", "i.msgpack"] {
        scratch
            .run(&format!("convert {STREET} {file} --objective distance --max-distance 5"))
            .exits(0);
        let result = scratch.run(&format!("solve {file} --json")).exits(0).json();
        assert_eq!(json!([result["value"], result["rules"]["max_distance"]]), json!([1.5, 5.0]));
    }
    for file in ["r.csv", "r.jsonl", "r.msgpack"] {
        scratch.run(&format!("batch i.json -o {file}")).exits(0);
        let record = &scratch.results(file)[0];
        assert_eq!(record.value.unwrap().get(), 1_500_000, "{file}");
        assert_eq!(json!(record.longest_distance), 5.0);
    }
    let lifted = "--district-rules none --objective none --max-distance none --max-size 30";
    let result = scratch.run(&format!("solve i.json {lifted} --json")).exits(0).json();
    assert!(result["distance"].is_null());
}

#[test]
fn distances_are_in_km_however_the_map_and_the_sites_are_given() {
    let point = json!({"type": "Point", "coordinates": [0.005, 0.005]});
    let school = json!({"type": "Feature", "properties": {"district": "A"}, "geometry": point});
    let scratch = Scratch::with(&[
        ("degrees.geojson", &squares("EPSG:4326", [0.0, 0.0], 0.01)),
        ("metres.geojson", &squares("EPSG:3857", [0.0, 0.0], 1_113.194_908)),
        ("lon.csv", "district,lon,lat\nA,0.005,0.005\n"),
        ("x.csv", "district,x,y\nA,556.597454,556.597454\n"),
        ("point.geojson", &json!({"type": "FeatureCollection", "features": [school]}).to_string()),
    ]);
    let pairs = ["degrees lon.csv", "degrees point.geojson", "metres lon.csv", "metres x.csv"];
    for pair in pairs.into_iter().chain(["metres point.geojson"]) {
        let files = pair.replace(' ', ".geojson --district-rules ");
        let result = scratch.run(&format!("solve {files} --size pop --json")).exits(0).json();
        // A hundredth of a degree of the equator.
        assert_near(&result["distance"], 1.113_195, 2e-6);
    }
    let solve = "solve degrees.geojson --size pop --district-rules";
    for (limit, code) in [("2227m", 0), ("2.226km", 1), ("1.39mi", 0), ("1.38mi", 1)] {
        scratch.run(&format!("{solve} lon.csv --max-distance {limit}")).exits(code);
    }
    let run = scratch.run(&format!("{solve} x.csv")).exits(2);
    assert_says(
        &run.stderr,
        "x.csv, line 2: the site of district \"A\" is not in the map's coordinates",
    );
}

#[test]
fn sites_that_cannot_serve_are_errors() {
    for (schools, flags, words) in [
        ("district,x,y\nE,7,\nW,0,0\n", "", "line 2"),
        ("district,x,y\nE,0.1,0\nW,0,0\n", "", "both have their sites at vertex a"),
        ("district,x,y\nE,,\nW,0,0\n", "--objective distance", "\"E\" has none"),
        ("district,max_size\nE,40\n", "--max-distance 5", "--max-distance needs sites"),
        ("district,lon,lat\nE,7,95\n", "", "not a longitude and a latitude"),
        (SCHOOLS, "--max-distance 5km", "the map is flat"),
    ] {
        assert_says(
            &street(schools).run(&format!("solve {STREET} {flags}")).exits(2).stderr,
            words,
        );
    }
    let run = street("district,x,y\nE,0,700\n").run(&format!("solve {STREET}")).exits(2);
    assert_says(&run.stderr, "far off the map");
}

#[test]
fn points_get_neighbours_with_a_warning() {
    let scratch = Scratch::with(&[("shops.csv", SHOPS)]);
    let flags = "--size sales -k 2 --tolerance 0 --compact --json";
    let result = scratch.run(&format!("solve shops.csv {flags}")).exits(0).json();
    assert_eq!(result["assignment"], json!([0, 0, 1, 1]));
    assert_says(&result["warnings"].to_string(), "Delaunay");

    // Shops at one address can still go to different districts.
    scratch.put("mall.csv", "id,lon,lat,sales\na,10,50,5\nb,10,50,5\nc,10,50,5\nd,10.6,50.1,5\n");
    scratch.run(&format!("solve mall.csv {flags}")).exits(0);
}

#[test]
fn addresses_that_were_not_found_are_named() {
    for (point, code, words) in [
        ("0,0", 2, "far from the rest: e"),
        ("-999,-999", 2, "the unit \"e\" is at -999, -999"),
        (",", 2, "every unit needs a point"),
    ] {
        let scratch = Scratch::with(&[("shops.csv", &format!("{SHOPS}e,{point},5\n"))]);
        assert_says(
            &scratch.run("solve shops.csv --size sales -k 2 --tolerance none").exits(code).stderr,
            words,
        );
    }
}

#[test]
fn each_row_has_the_point_that_it_gives_and_the_census_gives_none() {
    let map = squares("EPSG:3857", [0.0, 0.0], 1000.0);
    let scratch = Scratch::with(&[
        ("map.geojson", &map),
        ("mixed.csv", "district,lon,lat,x,y\nA,0.001,0.001,,\nB,,,2500,500\nC,,,,\n"),
        ("tiger.csv", "district,max_size,INTPTLON,INTPTLAT\nA,3,0.001,0.001\n"),
    ]);
    let solve = "solve map.geojson --size pop --tolerance none --json --district-rules";
    let result = scratch.run(&format!("{solve} mixed.csv")).exits(0).json();
    assert_eq!(labels(&result), "ACB");
    assert_says(&result["warnings"].to_string(), "has no point, and so no site");
    assert_says(&result["warnings"].to_string(), "distances run from the centroids");
    assert!(scratch.run(&format!("{solve} tiger.csv")).exits(0).json()["distance"].is_null());
}

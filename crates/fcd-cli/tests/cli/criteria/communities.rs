//! Communities of interest, from rows and from polygons.

use serde_json::json;

use super::{MAP, assert_says, fields, scratch};
use crate::{Scratch, squares};

/// No plan of pairs keeps more than two of these.
const ROWS: &str =
    "id,community\na,top\nb,top\na,<left>\ne,<left>\nc,right\nd,right\nb,mid\nc,mid\n";
const PAIRS: &str = "-k 4 --tolerance 0 --communities c.csv";

#[test]
fn the_most_communities_are_kept_and_the_ceiling_is_certified() {
    let scratch = scratch(&[("c.csv", ROWS)]);
    let flags = format!("{PAIRS} --objective communities --certify");
    let result = scratch.on_map("solve", &format!("{flags} -o r.json --plot p.html"), 0);
    assert_eq!(fields(&result, "status value bound communities"), json!(["optimal", 2, 2, 2]));
    assert_eq!(scratch.on_map("check", &format!("r.json {flags}"), 0)["certified"], true);
    assert_says(&scratch.text("p.html"), "&lt;left&gt;");
    scratch.on_map("solve", &format!("{PAIRS} --min-communities 3"), 1);
}

#[test]
fn a_community_is_kept_by_its_own_share_or_by_a_districts() {
    let scratch = scratch(&[("c.csv", "id,community\na,west\nb,west\ne,west\nc,top\nd,top\n")]);
    let kept = |flags: &str| {
        let flags = format!("--plan-column columns --communities c.csv {flags}");
        scratch.on_map("check", &flags, 0)["communities"].clone()
    };
    assert_eq!([kept(""), kept("--keep-share 51%"), kept("--keep-share 50%")], [1, 1, 2]);
}

#[test]
fn a_polygon_holds_the_units_whose_middles_it_holds() {
    let area = |name: &str, [left, right]: [f64; 2]| {
        let ring = [[left, -1.0], [right, -1.0], [right, 5.0], [left, 5.0], [left, -1.0]];
        let geometry = json!({"type": "Polygon", "coordinates": [ring]});
        json!({"type": "Feature", "properties": {"name": name}, "geometry": geometry})
    };
    let features = [area("west", [0.0, 2.4]), area("middle", [1.4, 2.6])];
    let areas = json!({"type": "FeatureCollection", "features": features}).to_string();
    let scratch = Scratch::with(&[("map.geojson", &squares(4)), ("c.geojson", &areas)]);
    scratch.run("convert map.geojson i.json --size people -k 2 --communities c.geojson").exits(0);
    let instance: serde_json::Value = serde_json::from_str(&scratch.text("i.json")).unwrap();
    let expected = json!([
        {"name": "middle", "vertices": [1, 2, 5, 6, 9, 10, 13, 14]},
        {"name": "west", "vertices": [0, 1, 4, 5, 8, 9, 12, 13]},
    ]);
    assert_eq!(instance["communities"], expected);
}

#[test]
fn a_file_that_would_lose_members_is_refused() {
    for (rows, words) in [
        ("id,community\na,top\nz,top\n", "\"z\""),
        ("id,community\na,top\ne,left\nb,top;left\n", "line 4"),
    ] {
        let run = scratch(&[("c.csv", rows)]).run(&format!("solve {MAP} {PAIRS}")).exits(2);
        assert_says(&run.stderr, "c.csv");
        assert_says(&run.stderr, words);
    }
}

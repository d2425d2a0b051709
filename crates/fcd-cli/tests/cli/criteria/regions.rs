//! The fewest splits, several kinds of region, and districts within regions.

use serde_json::json;

use super::{MAP, assert_says, fields, scratch};

#[test]
fn the_fewest_splits_are_proved() {
    let scratch = scratch(&[]);
    let flags = "--region county --objective splits --tolerance 0";
    for (k, splits) in [(2, 0), (4, 2)] {
        let result = scratch.on_map("solve", &format!("{flags} -k {k}"), 0);
        assert_eq!(
            fields(&result, "format status value bound"),
            json!([4, "optimal", splits, splits])
        );
    }
}

#[test]
fn each_kind_has_its_splits_and_its_limits() {
    let scratch = scratch(&[]);
    let kinds = "old: --region county --region columns";
    let verdict = scratch.on_map("check", kinds, 0);
    assert_eq!(fields(&verdict, "splits region_splits"), json!([2, [2, 3]]));
    scratch.on_map("check", &format!("{kinds} --max-splits county=2 --max-splits columns=3"), 0);
    let limits = "--max-splits columns=2 --max-splits-each 0 --plot p.html";
    let text = scratch.run(&format!("check {MAP} {kinds} {limits}")).exits(1).stdout;
    assert_says(&text, "3 splits of columns, above the limit of 2");
    assert_says(&text, "1 split of region W, above the limit of 0");
    assert_says(&scratch.text("p.html"), "columns: 3 of 4 regions are split");
    let unknown = scratch.run(&format!("check {MAP} {kinds} --max-splits town=1")).exits(2);
    assert_says(&unknown.stderr, "add --region town");
}

#[test]
fn districts_stay_within_regions_or_the_region_is_named() {
    let scratch = scratch(&[]);
    let result = scratch.on_map("solve", "-k 2 --within county --tolerance none", 0);
    assert_eq!(fields(&result, "status margin cut_edges"), json!(["optimal", 102, 2]));
    let refused = scratch.run(&format!("solve {MAP} -k 4 --tolerance 0 --within old")).exits(1);
    assert_says(&refused.stdout, "old N has size 500, which fits no whole number of districts");
    let text = scratch.run(&format!("check {MAP} old: --within county")).exits(1).stdout;
    assert_says(&text, "district N is not within one county: it lies in W, E");
}

#[test]
fn an_instance_file_keeps_the_rules_on_regions() {
    let scratch = scratch(&[]);
    let rules = "-k 4 --region old --region columns --max-splits columns=0 --within county --tolerance none";
    scratch.run(&format!("convert {MAP} {rules} --max-splits-each 3 in.json")).exits(0);
    let from_file = scratch.run("solve in.json --json").exits(0).json();
    let direct = scratch.on_map("solve", &format!("{rules} --max-splits-each 3"), 0);
    let names = "format margin region_splits rules";
    assert_eq!(fields(&from_file, names), fields(&direct, names));
    assert_eq!(fields(&direct, "margin region_splits"), json!([100, [5, 0]]));
}

#[test]
fn locks_and_whole_wards_shrink_the_town_until_it_is_proved() {
    let town = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town.geojson");
    let scratch = scratch(&[("town.geojson", &std::fs::read_to_string(town).unwrap())]);
    let solve = "solve town.geojson --counts blue,orange --size population --json";
    let status = |flags: &str, code| scratch.run(&format!("{solve} {flags}")).exits(code).json();
    let locked = status("--start-column council --tolerance 12% --lock E --max-margin 10%", 1);
    assert_says(locked["reason"].as_str().unwrap(), "20.45%");
    let wards = "-k 5 --region ward --max-splits 0";
    assert_eq!(status(&format!("{wards} --tolerance 5%"), 1)["status"], "infeasible");
    assert_eq!(status(&format!("{wards} --tolerance 10%"), 0)["status"], "optimal");
}

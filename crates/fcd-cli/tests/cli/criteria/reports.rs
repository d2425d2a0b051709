//! The terminal, the page and GIS files say the same, and no output takes an input's place.

use std::fs;

use serde_json::{Value, json};

use super::{MAP, assert_says, scratch};
use crate::{Scratch, squares};

/// A row of squares, each with its properties.
pub(super) fn strip(properties: impl IntoIterator<Item = Value>) -> Scratch {
    let feature = |(x, properties): (usize, Value)| {
        let ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]];
        let geometry = json!({"type": "Polygon", "coordinates": [ring]});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    };
    let features: Vec<_> = properties.into_iter().enumerate().map(feature).collect();
    let map = json!({"type": "FeatureCollection", "features": features});
    Scratch::with(&[("map.geojson", &map.to_string())])
}

fn district_field(scratch: &Scratch, field: &str) -> Value {
    let districts: Value = serde_json::from_str(&scratch.text("d.geojson")).unwrap();
    districts["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["properties"][field].clone())
        .collect()
}

#[test]
fn no_command_replaces_a_file_that_it_reads() {
    let plan =
        json!({"a": "N", "b": "N", "c": "S", "d": "S", "e": "N", "f": "N", "g": "S", "h": "S"});
    let table = "id,district,note\na,N,\nb,N,\nc,S,\nd,S,\ne,N,\nf,N,\ng,S,\nh,S,\n";
    let files = [("plan.json", &*plan.to_string()), ("plan-1.csv", table), ("c.json", "k = 2")];
    let scratch = scratch(&files);
    for flags in [
        "convert --start plan.json plan.json",
        "frontier --start plan.json -o plan.json",
        "frontier --start plan-1.csv --plans .",
        "check old: --start plan.json -o ./plan.json",
        "improve plan.json -o plan.json",
        "solve --start plan-1.csv --start-column district -o plan-1.csv",
        "solve --config c.json -o c.json",
    ] {
        let (command, flags) = flags.split_once(' ').unwrap();
        let run = scratch.run(&format!("{command} {MAP} {flags}")).exits(2);
        assert_says(&run.stderr, "this is also an input");
    }
    // A run may carry on from its own output, but only a plan replaces a plan.
    scratch
        .run(&format!("solve {MAP} --start plan.json --min-size 500 -o plan.json --force"))
        .exits(1);
    for (name, content) in files {
        assert_eq!(fs::read_to_string(scratch.path(name)).unwrap(), content);
    }
    scratch
        .run(&format!("solve {MAP} --start plan.json --tolerance 0 -o plan.json --force"))
        .exits(0);
    assert_says(&scratch.text("plan.json"), "assignment");
}

#[test]
fn capacities_stand_beside_sizes_and_no_margin_rule_is_made_up() {
    let scratch =
        strip([("a", 250), ("b", 250), ("c", 90)].map(|(id, n)| json!({"id": id, "n": n})));
    scratch.put("r.csv", "district,max_size\nHigh,500\nLow,100\n");
    let solve = "solve map.geojson --size n --district-rules r.csv";
    let run = scratch.run(&format!("{solve} --plot p.html --districts-output d.geojson")).exits(0);
    for report in [run.stdout, scratch.text("p.html")] {
        assert_says(&report, "1 to 500");
        assert!(!report.contains("margin at most") && !report.contains("deviation"), "{report}");
    }
    assert_eq!(district_field(&scratch, "max_size"), json!([500, 100]));
    let result = scratch.run(&format!("{solve} --json")).exits(0).json();
    assert_eq!(result["rules"]["max_margin"], json!(null));
}

#[test]
fn a_groups_share_is_in_every_report() {
    let scratch = strip([90, 35, 5, 20].map(|group| json!({"all": 100, "group": group})));
    let flags = "--size all -k 2 --tolerance 0 --majority 1:group/all --plot p.html";
    let run =
        scratch.run(&format!("solve map.geojson {flags} --districts-output d.geojson")).exits(0);
    for report in [run.stdout, scratch.text("p.html")] {
        assert_says(&report, "62.50%");
        assert_says(&report, "12.50%");
    }
    assert_eq!(district_field(&scratch, "group_of_all_percent"), json!([62.5, 12.5]));
}

#[test]
fn rules_and_violations_have_one_wording() {
    let scratch = scratch(&[("pins.csv", "id,district\na,S\n")]);
    let flags = "old: --allowed pins.csv --max-size 450 --max-cut-edges 1 --max-margin 20%";
    let verdict = scratch.on_map("check", flags, 1);
    let text = scratch.run(&format!("check {MAP} {flags} --plot p.html")).exits(1).stdout;
    let page = scratch.text("p.html").to_lowercase();
    let violations = verdict["violations"].as_array().unwrap();
    assert_eq!(violations.len(), 5);
    let clauses = text.lines().next().unwrap().split(", ").skip(2);
    for words in violations.iter().map(|it| it["message"].as_str().unwrap()).chain(clauses) {
        assert_says(&text, words);
        assert_says(&page, &words.to_lowercase());
    }
}

#[test]
fn a_frontier_is_drawn_against_the_shape_that_it_sought() {
    let scratch = Scratch::with(&[("map.geojson", &squares(3))]);
    let frontier =
        "frontier map.geojson --counts red,blue -k 2 --tolerance none --time-limit 2 --plot f.svg";
    for (flag, axis) in [("--shape polsby-popper", "mean Polsby-Popper"), ("", "cut edges")] {
        scratch.run(&format!("{frontier} {flag}")).exits(0);
        assert_says(&scratch.text("f.svg"), &format!("rotate(-90)\">{axis}</text>"));
    }
}

#[test]
fn many_colours_keep_their_counts() {
    for (colors, last) in [(7, "c6"), (14, "others")] {
        let names: Vec<String> = (0..colors).map(|color| format!("c{color}")).collect();
        let unit: Value = names.iter().cloned().zip((0..colors).map(|color| 900 - color)).collect();
        let scratch = strip([unit.clone(), unit]);
        let line = format!("solve map.geojson --counts {} -k 1 --plot p.html", names.join(","));
        for report in [scratch.run(&line).exits(0).stdout, scratch.text("p.html")] {
            assert_says(&report, last);
            assert_says(&report, "1,788");
        }
    }
}

#[test]
fn a_large_chamber_has_every_number_and_every_bar() {
    let scratch = Scratch::with(&[("map.geojson", &squares(9))]);
    scratch.run("check map.geojson id: --counts red,blue --plot p.svg").exits(0);
    let picture = scratch.text("p.svg");
    assert_eq!(picture.matches("class=\"label district\">").count(), 81);
    assert_eq!(picture.matches("class=\"bar\"").count(), 81);
}

#[test]
fn a_page_takes_a_title_and_paints() {
    let scratch = Scratch::with(&[("map.geojson", &squares(3))]);
    let solve = "solve map.geojson --counts red,blue -k 2 --tolerance none --plot p.html";
    scratch.run(&format!("{solve} --title <b>Ward --palette red=#1b9e77")).exits(0);
    assert_says(&scratch.text("p.html"), "<h1>&lt;b&gt;Ward</h1>");
    assert_says(&scratch.text("p.html"), "#1b9e77)\"></i>red");
    let unknown = scratch.run(&format!("{solve} --palette rde=green")).exits(2);
    assert_says(&unknown.stderr, "the colours are red, blue");
    scratch.run(&format!("{solve} --palette red=url(x)")).exits(2);
}

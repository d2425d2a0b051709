//! A figure is right, or there is an error in its place.

use serde_json::json;

use super::{VOTES, map, two_rows, unit};
use crate::{Scratch, squares};

#[test]
fn sizes_have_to_be_settled() {
    let scratch = two_rows();
    for job in ["solve", "range", "frontier", "sample"] {
        for columns in [VOTES, "--counts ash,elm"] {
            scratch
                .run(&format!("{job} m.geojson {columns} -k 2"))
                .exits(2)
                .says("--tolerance none");
        }
    }
    scratch.put("d.csv", "district,max_size\nA,400\nB,400\n");
    for sizes in ["--tolerance none", "--max-size none", "--min-size 200", "--district-rules d.csv"]
    {
        scratch.run(&format!("solve m.geojson {VOTES} -k 2 {sizes}")).exits(0);
    }
    scratch.run("solve m.geojson --color row -k 2").exits(0);
}

#[test]
fn a_number_that_could_mean_two_things_is_an_error() {
    let scratch = two_rows();
    scratch.put("s.csv", "district,lon,lat\nA,5.001,50.001\nB,5.04,50.01\n");
    for (flags, remedy) in [
        ("-k 2 --tolerance 1", "1%"),
        ("--tolerance 0 --district-rules s.csv --max-distance 800", "800m"),
        ("-k 2 --tolerance 0 --majority 1:pop/ash", "GROUP/TOTAL"),
        ("-k 2 --tolerance 0 --counts oak,pop", "--counts"),
    ] {
        scratch.run(&format!("solve m.geojson {VOTES} {flags}")).exits(2).says(remedy);
    }
}

#[test]
fn a_district_without_votes_is_not_close() {
    let units = [unit(0, 0, 100), unit(80, 20, 100)];
    let scratch = Scratch::with(&[("m.geojson", &map(2, units))]);
    let options = format!("m.geojson {VOTES} -k 2 --tolerance 0");
    let result = scratch.run(&format!("solve {options} --objective close --json")).exits(0).json();
    assert_eq!([&result["close"], &result["bound"]], [0, 0]);
    scratch.run(&format!("solve {options} --min-close 1")).exits(1);
}

#[test]
fn a_third_colour_leaves_the_scores_of_the_first_two() {
    let scratch = Scratch::with(&[("p.csv", "id,district\nU0,1\nU1,2\nU2,3\n")]);
    let units =
        [(70, 30), (45, 55), (40, 60)].map(|(ash, elm)| json!({"ash": ash, "elm": elm, "oak": 9}));
    scratch.put("m.geojson", map(3, units));
    let scores = |counts: &str| {
        let verdict =
            scratch.run(&format!("check m.geojson --counts {counts} p.csv --json")).json();
        ["efficiency_gap", "mean_median", "partisan_bias"].map(|it| verdict[it].as_f64().unwrap())
    };
    assert_eq!(scores("ash,elm,oak"), [-20.0, -6.6667, -16.6667]);
    assert_eq!(scores("ash,elm"), scores("ash,elm,oak"));
}

#[test]
fn no_shape_is_scored_from_degrees() {
    for (side, is_scored) in [(0.01, false), (1000.0, true)] {
        let node = |id| json!({"id": id, "d": id, "area": side * side, "boundary_node": true, "boundary_perim": 3.0 * side});
        let links = [json!({"source": 0, "target": 1, "shared_perim": side})];
        let graph = json!({"nodes": [node(0), node(1)], "links": links});
        let scratch = Scratch::with(&[("g.json", &graph.to_string())]);
        assert_eq!(
            scratch.run("check g.json d: --json").exits(0).json()["polsby_popper"].is_number(),
            is_scored
        );
    }
}

#[test]
fn polygons_are_tidied_at_the_same_value_and_a_seed_repeats() {
    let scratch = Scratch::with(&[("m.geojson", &squares(12))]);
    let solve = |flags: &str| {
        let options = "--counts red,blue --size people -k 4 --tolerance 5% --json";
        scratch.run(&format!("solve m.geojson {options} {flags}")).exits(0).json()
    };
    let (tidied, plain) = (solve(""), solve("--shape none"));
    assert_eq!([&tidied["status"], &tidied["value"]], [&plain["status"], &plain["value"]]);
    assert!(tidied["polsby_popper"].as_f64() > plain["polsby_popper"].as_f64());
    assert_eq!(solve("")["assignment"], tidied["assignment"]);
}

/// Four units of land in a row, along one row of sea.
fn coast(land: [(u64, u64); 4]) -> Scratch {
    let land = land.map(|(ash, elm)| unit(ash, elm, 100));
    Scratch::with(&[("m.geojson", &map(4, land.into_iter().chain([0; 4].map(|_| unit(0, 0, 0)))))])
}

#[test]
fn water_is_crossed_only_for_a_better_value_and_the_verdict_says_so() {
    let solve = format!("solve m.geojson {VOTES} -k 2 --tolerance 0");
    let scratch = coast([(90, 10), (60, 40), (40, 60), (10, 90)]);
    let run = scratch.run(&format!("{solve} --plot p.html")).exits(0).says("margin 0");
    assert!(run.stdout.contains("water") && !is_green(&scratch.text("p.html")), "{}", run.stdout);
    let scratch = coast([(50, 50); 4]);
    for seed in 0..6 {
        let result = scratch.run(&format!("{solve} --seed {seed} --json")).exits(0).json();
        assert_eq!(result["assignment"][0], result["assignment"][1]);
    }
}

fn is_green(page: &str) -> bool {
    ["proved", "valid"]
        .iter()
        .any(|class| page.contains(&format!("id=\"verdict\" class=\"{class}\"")))
}

#[test]
fn a_page_is_green_only_if_nothing_needs_attention() {
    let scratch = two_rows();
    let page = |flags: &str| {
        scratch.run(&format!("solve m.geojson --size pop {flags} --plot p.html")).exits(0);
        scratch.text("p.html")
    };
    assert!(is_green(&page("--counts ash,elm --tolerance 0 -k 2")));
    assert!(!is_green(&page("--counts ash,elm --tolerance none -k 2")));
    let lopsided = page("--counts ash+oak,elm --tolerance 0 -k 3");
    assert!(lopsided.contains("not proportional") && !is_green(&lopsided));
}

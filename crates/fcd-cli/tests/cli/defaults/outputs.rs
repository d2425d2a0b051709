//! An output replaces only what fcd could have written.

use std::fs;

use super::{VOTES, two_rows};

#[test]
fn a_foreign_file_needs_force_and_an_own_one_does_not() {
    let scratch = two_rows();
    let solve = format!("solve m.geojson {VOTES} -k 2 --tolerance 0");
    let plans = ["csv", "json", "msgpack", "geojson", "gpkg"].map(|it| ("-o", format!("a.{it}")));
    let pictures = ["svg", "html"].map(|it| ("--plot", format!("a.{it}")));
    let outlines = ["geojson", "gpkg"].map(|it| ("--districts-output", format!("b.{it}")));
    for (flag, name) in plans.iter().chain(&pictures).chain(&outlines) {
        scratch.put(name, "id,votes\nU0,7\n");
        scratch.run(&format!("{solve} {flag} {name}")).exits(2).says("--force");
        assert_eq!(scratch.text(name), "id,votes\nU0,7\n");
        scratch.run(&format!("{solve} {flag} {name} --force")).exits(0);
        scratch.run(&format!("{solve} {flag} {name}")).exits(0);
    }
    fs::copy(scratch.path("m.geojson"), scratch.path("copy.geojson")).unwrap();
    scratch.run(&format!("{solve} -o copy.geojson")).exits(2);
    scratch.run("generate town -o copy.geojson").exits(2).says("--force");
    scratch.run("generate town -o town.geojson").exits(0);
    scratch.run("generate town -o town.geojson").exits(0);
}

#[test]
fn a_geopackage_with_another_layer_or_a_journal_is_kept() {
    let scratch = two_rows();
    let solve = format!("solve m.geojson {VOTES} -k 2 --tolerance 0 -o p.gpkg");
    scratch.run(&solve).exits(0);
    scratch.put("p.gpkg-wal", "edits");
    scratch.run(&solve).exits(2).says("p.gpkg-wal");
    scratch.run(&format!("{solve} --force")).exits(0);
    assert!(!scratch.path("p.gpkg-wal").exists());
    let database = rusqlite::Connection::open(scratch.path("p.gpkg")).unwrap();
    database.execute("CREATE TABLE roads (name TEXT)", []).unwrap();
    drop(database);
    scratch.run(&solve).exits(2).says("--force");
}

#[test]
fn no_plan_of_an_earlier_run_stays_in_the_folder() {
    let scratch = two_rows();
    fs::create_dir(scratch.path("plans")).unwrap();
    scratch.put("plans/plan-9.csv", "id,district\n");
    scratch.put("plans/notes.txt", "mine");
    for job in ["frontier", "range"] {
        let run =
            format!("{job} m.geojson {VOTES} -k 2 --tolerance 0 --time-limit 2 --plans plans");
        scratch.run(&run).exits(2).says("--force");
        scratch.run(&format!("{run} --force")).exits(0);
        assert!(
            !scratch.path("plans/plan-9.csv").exists() && scratch.path("plans/plan-1.csv").exists()
        );
    }
    assert_eq!(scratch.text("plans/notes.txt"), "mine");
}

#[test]
fn a_batch_of_mixed_rules_has_every_column() {
    let instance = r#""k": 1, "vertices": ["ash"], "edges": []"#;
    let lines =
        format!("{{{instance}}}\n{{\"format\": 3, \"wins\": [\"proportional\"], {instance}}}\n");
    let scratch = crate::Scratch::with(&[("in.jsonl", &lines)]);
    scratch.run("batch in.jsonl -o r.csv").exits(0);
    let results = scratch.results("r.csv");
    assert!(results.len() == 2 && results.iter().all(|it| it.wins.is_some()), "{results:?}");
}

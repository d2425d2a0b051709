use fcd_generate::Family;
use serde_json::Value;

use crate::Desk;

#[test]
fn small_outputs() {
    insta::assert_snapshot!(Desk::new().transcript(&[
        "generate tree -n 6 --seed 3",
        "generate cycle -n 6 --colors 3 -k 2 --tolerance 40% --max-margin 1",
        "generate star -n 5 -k 2 --planted --instances 2",
        "generate town -n 1",
        "generate nae3sat -n 3 --clauses 2",
        "generate grid-tiling --planted",
        "generate balanced-partition -n 4",
    ]));
}

#[test]
fn impossible_requests() {
    insta::assert_snapshot!(Desk::new().transcript(&[
        "generate cycle -n 2",
        "generate path --colors 0",
        "generate path -n 3 -k 4 --planted",
        "generate path -n 7 -k 2 --tolerance 0",
        "generate path --planted --max-margin 0",
        "generate path --instances 2 -o two.json",
        "generate path -o path.txt",
        "generate town -n 0",
        "generate town -o town.msgpack",
        "generate nae3sat -n 2",
        "generate grid-tiling --side 1",
        "generate balanced-partition -n 5 --planted",
    ]));
}

#[test]
fn help() {
    insta::assert_snapshot!(Desk::new().transcript(&["generate --help", "generate grid --help"]));
}

#[test]
fn every_family_is_seeded_and_its_planted_instances_are_feasible() {
    let desk = Desk::new();
    for family in Family::ALL.iter().map(|family| family.name()) {
        let planted = format!("generate {family} -n 16 --colors 3 --planted");
        let stream = desk.text(&format!("{planted} --seed 5 --instances 3"));
        assert_eq!(stream.lines().nth(2), desk.text(&format!("{planted} --seed 7")).lines().next());
        desk.write("stream.jsonl", stream);
        let status = |line| serde_json::from_str::<Value>(line).unwrap()["status"].clone();
        let results = desk.text("batch stream.jsonl");
        assert_eq!(results.lines().map(status).collect::<Vec<_>>(), ["feasible"; 3], "{family}");
    }
}

#[test]
fn a_town_reads_back_as_a_connected_map() {
    let desk = Desk::new();
    desk.text("generate town -n 40 --seed 2 -o town.geojson");
    let town = desk.json("inspect town.geojson --counts blue,orange --size population --json");
    let edges = fcd_generate::town(40, 2).unwrap().graph().edge_count();
    assert_eq!([&town["vertices"], &town["edges"], &town["components"]], [40, edges, 1]);
}

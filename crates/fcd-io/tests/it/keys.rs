//! One rule matches joined tables, edges and plans to the units.

use fcd_io::{Dataset, Error, Reader};
use serde_json::json;

use crate::options::Options;
use crate::{Folder, assert_noticed, assert_refused, edges, ids, read, sizes, strip};

/// NetworkX writes positions in `id`, and the nodes' own names in `label`.
const LABELLED: &str = r#"graph [ node [ id 0 label "2" ] node [ id 1 label "0" ]
    node [ id 2 label "1" ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]"#;
const UNITS: &str = "id,n\na,1\nb,1\nc,1\nd,1\n";
const SQUARE: [(usize, usize); 4] = [(0, 1), (0, 2), (1, 3), (2, 3)];

fn precincts() -> String {
    strip(json!([
        {"OBJECTID": 1, "GEOID": "013", "PCT": 3},
        {"OBJECTID": 2, "GEOID": "011", "PCT": 1},
        {"OBJECTID": 3, "GEOID": "012", "PCT": 2},
    ]))
}

fn joined(reader: Reader, input: &str, table: &str) -> Result<Dataset, Error> {
    let folder = Folder::new();
    reader.with_size("pop").with_join(folder.put("t.csv", table)).read_from("-", input.as_bytes())
}

fn connected(units: &str, pairs: &str) -> Result<Dataset, Error> {
    let folder = Folder::new();
    Reader::default().with_edges(folder.put("e.txt", pairs)).read_from("-", units.as_bytes())
}

/// The districts of the units, as letters in a row.
fn plan(reader: Reader, input: &str, plan: &str) -> Result<String, Error> {
    let dataset = reader.read_from("-", input.as_bytes())?;
    let plan = dataset.read_plan(Folder::new().put("plan", plan), None)?;
    Ok(plan.districts().iter().map(|&district| plan.label(district)).collect())
}

#[test]
fn two_readings_that_disagree_are_an_error_that_names_both() {
    let both = ["\"id\", or", "\"label\"; --id"];
    for table in ["id,pop\n0,10\n1,20\n2,30\n", "node,pop\n2,30\n0,10\n1,20\n"] {
        for words in &both {
            assert_refused(joined(Reader::default(), LABELLED, table), words);
        }
        for (id, expected) in [("label", [30, 10, 20]), ("id", [10, 20, 30])] {
            let dataset = joined(Reader::default().with_id(id), LABELLED, table).unwrap();
            assert_eq!(sizes(dataset.graph()), expected);
        }
    }
    assert_refused(connected(LABELLED, "0,1\n0,2\n"), "two ways that disagree");
    assert_refused(plan(Reader::default(), LABELLED, "0,A\n1,A\n2,B\n"), "two ways that disagree");
}

#[test]
fn our_own_plans_go_by_our_own_ids_while_they_are_in_order() {
    assert_eq!(plan(Reader::default(), LABELLED, "id,district\n0,1\n1,1\n2,2\n").unwrap(), "112");
    let sorted = "id,district\n2,2\n0,1\n1,1\n";
    assert_refused(plan(Reader::default(), LABELLED, sorted), "two ways that disagree");
    assert_eq!(plan(Reader::default().with_id("id"), LABELLED, sorted).unwrap(), "112");
}

#[test]
fn a_map_that_we_wrote_goes_by_its_row_numbers_only_if_nothing_else_fits() {
    let row = |id, code, district| {
        format!(r#"{{"id": {id}, "district": {district}, "size": 1, "GEOID": "{code}"}}"#)
    };
    let rows = [row(0, "011", 1), row(1, "012", 1), row(2, "013", 2)]
        .map(|row| format!(r#"{{"properties": {row}}}"#));
    let written = format!(r#"{{"features": [{}]}}"#, rows.join(","));
    assert_eq!(plan(Reader::default(), &precincts(), &written).unwrap(), "211");
    assert_eq!(plan(Reader::default(), &strip(json!([{}, {}, {}])), &written).unwrap(), "112");
}

#[test]
fn a_named_key_wins_and_then_a_shared_one() {
    let rows = "id,PCT,district\n1,3,A\n2,1,B\n3,2,C\n";
    assert_eq!(plan(Reader::default().with_id("PCT"), &precincts(), rows).unwrap(), "ABC");
    assert_refused(plan(Reader::default(), &precincts(), rows), "two ways that disagree");
    for index in ["", "OBJECTID", "FID"] {
        let table = format!("{index},GEOID,pop\n1,011,10\n2,012,20\n3,013,30\n");
        let mut dataset = joined(Reader::default(), &precincts(), &table).unwrap();
        assert_eq!(sizes(dataset.graph()), [30, 10, 20], "{index}");
        assert!(dataset.take_notices().iter().all(|notice| !notice.contains("matched")));
    }
}

#[test]
fn a_key_that_only_the_values_speak_for_gets_a_notice() {
    let mut dataset =
        joined(Reader::default(), &precincts(), "code,pop\n011,10\n012,20\n013,30\n").unwrap();
    assert_eq!(sizes(dataset.graph()), [30, 10, 20]);
    assert_noticed(&mut dataset, "matched its column \"code\" to the units' \"GEOID\"");
}

#[test]
fn row_numbers_come_last_and_never_stand_in_for_ids_that_lost_their_zeros() {
    let mut dataset = connected(&precincts(), "3\n0 1\n2\n1 0\n2 1\n0\n").unwrap();
    assert_eq!(edges(dataset.graph()), [(0, 2)]);
    assert_noticed(&mut dataset, "row numbers, from 0");
    let map = strip(json!([{"GEOID": "013"}, {"GEOID": "011"}]));
    for name in ["GEOID", "code"] {
        let found = joined(Reader::default(), &map, &format!(",{name},pop\n0,11,10\n1,13,30\n"));
        assert_eq!(sizes(found.unwrap().graph()), [30, 10]);
    }
}

#[test]
fn a_gal_file_names_its_key() {
    let dataset = connected(&precincts(), "0 3 map PCT\n1 1\n2\n2 1\n1\n3 0\n").unwrap();
    assert_eq!((edges(dataset.graph()), ids(dataset.graph())[0].as_str()), (vec![(1, 2)], "3"));
}

#[test]
fn a_bad_cell_is_blamed_on_the_file_that_holds_it() {
    let table = "GEOID,pop\n011,10\n012,n/a\n013,30\n";
    assert_refused(joined(Reader::default(), &precincts(), table), "t.csv, line 3: unit");
}

#[test]
fn edges_come_as_pairs_lists_or_matrices() {
    let forms = [
        "a,b,c\nb,d\nc,d\n",
        "#script.py\n# GMT Mon Jan 1\n#\na b c\nb d\nc d\nd\n",
        "d\na b c\nb a d\nc a d\n",
        "a,b,c\nb,a,d\nc,a,d\nd,b,c\n",
        "id,neighbors\na,\"b,c\"\nb,\"['a', 'd']\"\nc,d\nd,[]\n",
        "a b {}\na c {'weight': 2}\nb d {}\nc d {}\n",
        "a,b,1.5\na,c,2\nb,d,1\nc,d,1\n",
        ",source,target\n0,a,b\n1,a,c\n2,b,d\n3,c,d\n",
        ",a,b,c,d\na,0,1,1,0\nb,1,0,0,1\nc,1,0,0,1\nd,0,1,1,0\n",
        "id,a,b,c,d\nd,,1,1,\nb,2.5,,,1\nc,1,,,1\na,,2.5,1,\n",
        "a b c d\na 0 1 1 0\nb 1 0 0 1\nc 1 0 0 1\nd 0 1 1 0\n",
        "b,a,c,d\n0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n",
        "0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n",
    ];
    for text in forms {
        assert_eq!(edges(connected(UNITS, text).expect(text).graph()), SQUARE, "{text}");
    }
    assert_refused(connected(UNITS, ",a,b\na,0,1\nb,x,0\n"), "line 3: \"x\" has no place");
    assert_refused(connected(UNITS, ",a,b,c,d\na,0,1,1,0\n"), "1 row and 4 columns");
    assert_refused(connected(UNITS, "a,b,c\nb,d,x,a,c\n"), "line 2: an edge ends at \"x\"");
}

#[test]
fn numbers_after_a_pair_are_weights_or_neighbours_and_never_a_guess() {
    let units = "id,n\n0,1\n1,1\n2,1\n3,1\n";
    let mut weighted = connected(units, "0 1 1\n0 2 3\n1 3 1\n2 3 1\n").unwrap();
    assert_eq!(edges(weighted.graph()), SQUARE);
    assert_noticed(&mut weighted, "ignored what follows it in 4 rows");
    for text in [
        "0 1 2\n1 3\n2 3\n",
        "0 1 2\n1 0 3\n2 0 3\n3 1 2\n",
        ",0,1,2,3\n0,0,1,1,0\n1,1,0,0,1\n2,1,0,0,1\n3,0,1,1,0\n",
    ] {
        assert_eq!(edges(connected(units, text).expect(text).graph()), SQUARE, "{text}");
    }
    for not_a_matrix in
        ["0 1\n0 2\n1 2\n", ",0,1\n0,0,1\n1,0,2\n2,1,2\n", "0 1 2\n0 2 2\n1 2 2\n2 1 2\n"]
    {
        assert_eq!(
            edges(connected(units, not_a_matrix).unwrap().graph()),
            [(0, 1), (0, 2), (1, 2)]
        );
    }
    assert_refused(connected(units, "0 1 2\n1 2 3\n"), "weights or more neighbours");
}

#[test]
fn an_unnamed_index_is_no_end_of_an_edge() {
    let dataset = read("e.csv", ",source,target\n0,0,1\n1,0,2\n2,1,3\n3,2,3\n").unwrap();
    assert_eq!(edges(dataset.graph()), SQUARE);
}

#[test]
fn links_name_the_key_of_nodes_without_ids() {
    let graph = |nodes| json!({"nodes": nodes, "links": [{"source": 2, "target": 0}]}).to_string();
    let named = read("-", graph(json!([{"name": 1}, {"name": 2}, {"name": 0}]))).unwrap();
    assert_eq!((edges(named.graph()), ids(named.graph())[0].as_str()), (vec![(1, 2)], "1"));
    let placed = read(
        "-",
        graph(json!([{"name": "x", "n": 1}, {"name": "y", "n": 2}, {"name": "z", "n": 0}])),
    );
    assert_eq!(edges(placed.unwrap().graph()), [(0, 2)]);
}

#[test]
fn plans_come_as_they_are_published() {
    let forms = [
        "011,1\n012,1\n013,2\n",
        "2,013\n1,011\n1,012\n",
        "BLOCKID|DISTRICT\n011|1\n012|1\n013|2\n",
        "0,1\n011,1\n012,1\n013,2\n",
        ",GEOID,CD\n0,011,1\n1,012,1\n2,013,2\n",
        r#"{"011": 1, "012": "1", "013": 2.0}"#,
        r#"{"assignment": {"011": 1, "012": 1, "013": 2}}"#,
        r#"{"assignment": {"1": [0], "2": 0, "3": [1]}, "idColumn": {"key": "PCT"}}"#,
        r#"{"assignment": [0, 0, 1], "ids": ["011", "012", "013"], "labels": ["1", "2"]}"#,
        &strip(
            json!([{"GEOID": "011", "district": 1}, {"GEOID": "012", "district": 1}, {"GEOID": "013", "district": 2}]),
        ),
    ];
    for text in forms {
        assert_eq!(plan(Reader::default(), &precincts(), text).expect(text), "211", "{text}");
    }
    let refusals = [
        ("099,1\n011,1\n012,1\n", "line 1: no unit has the id \"099\""),
        (r#"{"011": 1, "012": 1, "013": 2, "011": 2}"#, "listed twice"),
        (r#"{"assignment": {"011": [0, 1]}}"#, "needs one district"),
    ];
    for (text, words) in refusals {
        assert_refused(plan(Reader::default(), &precincts(), text), words);
    }
}

#[test]
fn a_mark_for_unassigned_is_no_district() {
    let map = strip(
        json!([{"id": "a", "n": 5}, {"id": "lake", "n": 0}, {"id": "b", "n": 5}, {"id": "c", "n": 5}]),
    );
    let plan = |rows: &str| plan(Reader::default().with_size("n"), &map, rows).unwrap();
    for mark in ["ZZ", "ZZZ", "-1", "-1.0", "Unassigned", "NA"] {
        assert_eq!(plan(&format!("a,1\nlake,{mark}\nb,2\nc,2\n")), "1122");
        assert_eq!(plan(&format!("a,1\nlake,{mark}\nb,2\nc,{mark}\n")), "1none2none");
    }
    // The lake must not hold a district together.
    assert_eq!(plan("a,1\nlake,ZZ\nb,1\nc,2\n"), "1none12");
    assert_eq!(plan("a,NA\nlake,NA\nb,Z\nc,Z\n"), "NANAZZ");
}

#[test]
fn row_numbers_in_a_written_plan_get_a_warning() {
    let warning = read("-", precincts()).unwrap().row_number_warning().unwrap();
    assert!(warning.ends_with("\"GEOID\", \"PCT\""), "{warning}");
    assert_eq!(read("-", LABELLED).unwrap().row_number_warning(), None);
}

#[test]
fn a_counter_never_beats_a_real_id() {
    for (name, ours) in [("OBJECTID", [1, 2, 5]), ("no", [2, 1, 3]), ("id", [7, 9, 8])] {
        let map =
            strip((0..3).map(|v| json!({name: ours[v], "GEOID20": format!("a{v}")})).collect());
        let [a, b, c] = ours;
        let table = format!("{name},GEOID,pop\n{a},a2,30\n{b},a1,20\n{c},a0,10\n");
        let mut dataset = joined(Reader::default(), &map, &table).unwrap();
        assert_eq!(sizes(dataset.graph()), [10, 20, 30]);
        assert_noticed(&mut dataset, "its column \"GEOID\" to the units' \"GEOID20\"");
    }
}

#[test]
fn two_sets_of_small_numbers_that_disagree_are_an_error() {
    let map = strip(json!([{"pct": 12, "no": 2}, {"pct": 10, "no": 3}, {"pct": 11, "no": 1}]));
    let table = "code,no,pop\n10,2,100\n11,3,200\n12,1,300\n";
    assert_refused(joined(Reader::default(), &map, table), "two ways that disagree");
    let named = joined(Reader::default().with_id("pct").with_join_id("code"), &map, table);
    assert_eq!(sizes(named.unwrap().graph()), [300, 100, 200]);
}

#[test]
fn the_key_that_a_gal_file_names_beats_a_column_id() {
    let map = strip(json!([{"ID": 3, "POLY": 1}, {"ID": 1, "POLY": 2}, {"ID": 2, "POLY": 3}]));
    let dataset = connected(&map, "0 3 map POLY\n1 1\n2\n2 1\n1\n3 0\n").unwrap();
    assert_eq!(edges(dataset.graph()), [(0, 1)]);
}

#[test]
fn ids_that_look_equal_are_equal() {
    for (ours, theirs) in
        [(["11", "12"], ["11.0", "12.00"]), (["Bär", "Zoë"], ["Ba\u{308}r", "Zoe\u{308}"])]
    {
        for (ours, [a, b]) in [(ours, theirs), (theirs, ours)] {
            let map = strip(ours.iter().map(|id| json!({"id": id})).collect());
            let dataset =
                joined(Reader::default(), &map, &format!("id,pop\n{b},7\n{a},5\n")).unwrap();
            assert_eq!(sizes(dataset.graph()), [5, 7]);
            assert_eq!(ids(dataset.graph()), ours);
        }
    }
}

#[test]
fn a_plan_may_cover_more_than_the_map_but_not_less_too() {
    let mut dataset = read("-", precincts()).unwrap();
    let folder = Folder::new();
    let wider = "GEOID,district\n011,1\n099,3\n012,1\n013,2\n";
    assert_eq!(dataset.read_plan(folder.put("p.csv", wider), None).unwrap().districts(), [1, 0, 0]);
    assert_noticed(&mut dataset, "ignored 1 row for 099");
    let shifted = wider.replace("013", "014");
    assert_refused(plan(Reader::default(), &precincts(), &shifted), "no unit has the id");
}

#[test]
fn the_header_tells_units_from_districts_in_a_rule() {
    let dataset = read("-", strip((1..=6).map(|id| json!({"id": id})).collect())).unwrap();
    let folder = Folder::new();
    for table in ["id,zone\n5,1\n5,2\n", "zone,id\n1,5\n2,5\n"] {
        let pairs = dataset.read_pairs(folder.put("a.csv", table)).unwrap();
        let pairs: Vec<_> = pairs.iter().map(|(v, label, _)| (*v, &**label)).collect();
        assert_eq!(pairs, [(4, "1"), (4, "2")], "{table}");
    }
    assert_refused(dataset.read_pairs(folder.put("a.csv", "5,1\n5,2\n")), "both columns could");
}

//! A file gives a certain reading, or an error with its remedy.

use serde_json::{Value, json};

use crate::Scratch;

/// Four precincts in a row, in two wards.
fn precincts() -> Vec<Value> {
    let unit = |v: usize| json!({"id": format!("0{}", 11 + v), "pop": 100 + v, "ward": v / 2 + 1});
    (0..4).map(unit).collect()
}

/// Rectangles that start at longitude 9, each with its left and right edge in hundredths of a degree.
fn map(units: impl IntoIterator<Item = ([f64; 2], Value)>) -> String {
    let feature = |(sides, properties): ([f64; 2], Value)| {
        let [left, right] = sides.map(|side| 9.0 + side / 100.0);
        let ring = [[left, 48.0], [right, 48.0], [right, 48.01], [left, 48.01], [left, 48.0]];
        json!({"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    json!({"features": Vec::from_iter(units.into_iter().map(feature))}).to_string()
}

fn row_of(units: Vec<Value>) -> String {
    map((0..).map(|x| [f64::from(x), f64::from(x + 1)]).zip(units))
}

fn with_columns(columns: Value) -> String {
    let mut units = precincts();
    for (name, values) in columns.as_object().unwrap() {
        for (unit, value) in units.iter_mut().zip(values.as_array().unwrap()) {
            unit[name] = value.clone();
        }
    }
    row_of(units)
}

/// `check --json` of the wards, with another file called `t`.
fn check(input: &str, file: &str, options: &str) -> crate::Run {
    Scratch::with(&[("m", input), ("t", file)]).run(&format!("check m ward: --json {options}"))
}

#[track_caller]
fn assert_refused(run: crate::Run, words: &str) {
    let errors = run.exits(2).stderr;
    assert!(errors.contains(words), "{errors}");
}

#[test]
fn tables_in_any_clear_form_give_the_same_votes() {
    let long = "race,id,party,votes\nMayor,011,ASH,5\nMayor,012,Ash,6\nMayor,013,ash,7\nMayor,014,ash,8\nClerk,011,ash,9\n";
    for (table, options) in [
        ("id,ash\n11,5\n12,6\n13.0,7\n014,8\n11,5\n", ""),
        ("id,ash\nTotal,26\nWest,11\n011,5\n012,6\nEast,15\n013,7\n014,8\n", ""),
        (r#"{"011": {"ash": 5}, "012": {"ash": 6}, "013": {"ash": 7}, "014": {"ash": 8}}"#, ""),
        (
            r#"[{"id": 11, "ash": 5}, {"id": 12, "ash": 6}, {"id": 13, "ash": 7}, {"id": 14, "ash": 8}]"#,
            "",
        ),
        (long, "--join-where race=mayor"),
    ] {
        let run = check(&row_of(precincts()), table, &format!("--join t --counts ash {options}"));
        let districts = &run.exits(0).json()["districts"];
        assert_eq!([&districts[0]["size"], &districts[1]["size"]], [11, 15], "{table}");
    }
}

#[test]
fn a_doubtful_table_is_refused_with_its_remedy() {
    let long = |second: &str| {
        format!("id,party,votes,all\n011,ash,5,9\n011,elm,4,9\n012,{second},7\n012,elm,1,7\n")
    };
    for (table, options, words) in [
        (&*long("ash,*"), "--join t --counts ash,elm", "\"*\" is not a number"),
        (&long("Ash Party,6"), "--join t --counts ash,elm", "count them as ash+Ash Party"),
        (&long("ash,6"), "--join t --counts ash --join-where party=oak", "leaves no row"),
        (&long("ash,6"), "--join t --counts ash --join-where race=x", "no joined file has"),
        ("id;ash\n011;1,250\n012;2,500\n013;3\n014;4\n", "--join t --counts ash", "--decimal-mark"),
        ("id,pop\n011,1\n012,1\n013,1\n014,1\n", "--join t --size pop", "rename one"),
        ("town,pop\nOx,100\nYew,7\n", "--join t --region town", "--spread"),
        ("id,ash\n011,1\n012,1\n013,1\n014,1\n", "--join t --layer 2031", "no file has a layer"),
        ("from,to,length\n011,012,5\n012,013,0\n", "--edges t", "--adjacency rook"),
        ("district,max_size\n1,300\n2,300\nAs of May\n", "--district-rules t", "stands alone"),
        ("district,max_size\n1,300\n2,300\nSum,500\n", "--district-rules t", "does not add up"),
        ("district,lon,lat,places\n1,9.005,48.005,5\n", "--district-rules t", "looks like a rule"),
        ("district,lon,lat\n1,-9.005,48.005\n", "--district-rules t", "far off the map"),
    ] {
        assert_refused(check(&row_of(precincts()), table, options), words);
    }
}

#[test]
fn rules_and_edges_are_read_as_they_are_meant() {
    let input = row_of(precincts());
    let rules = "name,capacity\n1.0,201\n02,204\nTotal capacity,405\n";
    let verdict = check(&input, rules, "--size pop --district-rules t").exits(1).json();
    assert_eq!(verdict["violations"].as_array().unwrap().len(), 1);
    assert_eq!(verdict["violations"][0]["kind"], "too_large");
    let edges = "from,to,length\n011,012,5\n012,013,0\n013,014,2\n";
    for (rule, cut) in [("rook", 0), ("queen", 1)] {
        assert_eq!(
            check(&input, edges, &format!("--edges t --adjacency {rule}")).json()["cut_edges"],
            cut
        );
    }
}

#[test]
fn each_loss_stops_the_run_until_it_is_accepted_and_is_then_stated() {
    let mut covered =
        Vec::from_iter((0..).map(|x| [f64::from(x), f64::from(x + 1)]).zip(precincts()));
    let mut exploded = covered.clone();
    covered.push(([2.0, 4.0], json!({"id": "east", "pop": 205, "ward": 2})));
    exploded.push(([4.0, 5.0], precincts().remove(3)));
    let towns =
        json!({"county": ["Ox", "Ox", "Yew", "Yew"], "town": ["Mill", "Ford", "Lea", "Mill"]});
    for (input, options, loss) in [
        (
            with_columns(json!({"county": ["Ox", null, "Ox", "Ox"]})),
            "--region county",
            "blank-regions",
        ),
        (with_columns(towns.clone()), "--region county --region town", "scattered-regions"),
        (map(covered), "--size pop", "overlaps"),
        (map(exploded), "--size pop", "overlaps"),
        (with_columns(json!({"a": [0.6, 0.4, 0.5, 0.7]})), "--counts a", "rounding"),
        (with_columns(json!({"a": [1.5, 2.4, 3.5, 0.5]})), "--counts a", "rounding"),
        (
            with_columns(json!({"a": [60.1, 40, 50, 30], "b": [39.9, 60, 50, 70]})),
            "--counts a,b",
            "rounding",
        ),
    ] {
        assert_refused(check(&input, "", options), &format!("--accept {loss}"));
        let verdict = check(&input, "", &format!("{options} --accept {loss}")).exits(0).json();
        assert!(verdict["warnings"].to_string().contains("accepted: "), "{loss}");
    }
    assert_eq!(
        check(&with_columns(towns), "", "--region county+town").exits(0).json()["splits"],
        0
    );
}

#[test]
fn labels_have_one_normal_form_and_paints_are_no_parties() {
    let input = with_columns(json!({
        "county": ["Ox", "OX ", "ox", "Yew"], "ward": ["1", "1.0", "2", "02"],
        "code": [9001, 9002, 10001, 10002], "color": ["#f00", "#00f", "#f00", "#f00"],
    }));
    let verdict = check(&input, "", "--region county").exits(0).json();
    assert_eq!(
        json!([verdict["districts"].as_array().unwrap().len(), verdict["splits"]]),
        json!([2, 1])
    );
    assert!(!verdict.to_string().contains("#f00"));
    assert!(check(&input, "", "--exclude id=11").exits(0).stderr.contains("leaves out 1 unit"));
    assert_refused(check(&input, "", "--region code:2"), "restore their leading zeros");
}

#[test]
fn a_unit_with_people_needs_a_polygon() {
    let mut input: Value = serde_json::from_str(&row_of(precincts())).unwrap();
    input["features"][3]["geometry"] = Value::Null;
    assert_refused(check(&input.to_string(), "", "--size pop"), "no polygon for \"014\"");
    check(&input.to_string(), "", "--size pop --link 013,014").exits(0);
}

#[test]
fn a_district_too_small_to_hold_a_unit_does_not_vanish() {
    let seats = [([0.0, 1.8], "West"), ([1.8, 2.2], "Mid"), ([2.2, 4.0], "East")];
    let seats = map(seats.map(|(sides, name)| (sides, json!({"district": name}))));
    let run =
        Scratch::with(&[("m", &row_of(precincts())), ("t", &seats)]).run("check m t").exits(1);
    assert!(run.stderr.contains("district \"Mid\" holds the middle of no unit"), "{}", run.stderr);
}

#[test]
fn a_plan_of_precincts_gives_a_block_file() {
    let blocks = "id,precinct\nb1,011\nb2,014\nb3,11\n";
    let scratch = Scratch::with(&[("m", &row_of(precincts())), ("blocks.csv", blocks)]);
    // Without edges, no district is known to be connected.
    scratch.run("check blocks.csv m --plan-column ward --plan-id precinct -o out.csv").exits(1);
    assert_eq!(scratch.text("out.csv"), "id,district\nb1,1\nb2,2\nb3,1\n");
}

#[test]
fn the_rook_does_not_cross_a_border_of_length_zero() {
    let links = json!([{"source": 0, "target": 1, "shared_perim": 0.0}]);
    let graph = json!({"nodes": [{"id": 0, "ward": 1}, {"id": 1, "ward": 2}], "links": links});
    for (options, cut) in [("", 1), ("--adjacency rook", 0)] {
        assert_eq!(check(&graph.to_string(), "", options).json()["cut_edges"], cut);
    }
}

#[test]
fn a_map_that_was_written_without_some_units_reads_back_as_a_plan() {
    let input = row_of((0..4).map(|v| json!({"name": format!("N{v}"), "ward": v / 2})).collect());
    let scratch = Scratch::with(&[("m", &input)]);
    scratch.run("check m ward: --exclude name=N0 -o out.geojson").exits(0);
    assert_eq!(
        scratch.run("check m out.geojson --exclude name=N0 --json").exits(0).json()["cut_edges"],
        1
    );
}

#[test]
fn a_total_adds_up_under_the_decimal_mark_that_is_given() {
    let rules = "district;max_size\n1;1.200\n2;800\nSum;2.000\n";
    let run = check(&row_of(precincts()), rules, "--district-rules t --decimal-mark comma");
    assert_eq!(run.exits(0).json()["rules"]["districts"][0]["max_size"], 1200);
}

//! The flags that edit the input, and files too large to read.

use serde_json::json;

use crate::Scratch;

/// Squares in a row, of which the last lies apart.
fn shore() -> Scratch {
    let units = [("a", 0, 9), ("lakeZZ", 1, 0), ("b, north", 2, 1), ("<isle>", 5, 4)];
    let features = units.map(|(code, x, d)| {
        let ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]];
        let geometry = json!({"type": "Polygon", "coordinates": [ring]});
        json!({"properties": {"code": code, "d": d, "r": 0}, "geometry": geometry})
    });
    let map = json!({"features": features}).to_string();
    Scratch::with(&[("map.geojson", &map), ("ferry.csv", "from,to\na,<isle>\n")])
}

#[test]
fn a_plan_without_the_excluded_units_reads_back() {
    let scratch = shore();
    let input = "map.geojson --counts d,r --id code --exclude code=*ZZ --add-edges ferry.csv";
    scratch
        .run(&format!(
            "solve {input} -k 2 --tolerance none -o p.csv -o p.geojson -o p.gpkg -o p.json"
        ))
        .exits(0);
    assert_eq!(scratch.text("p.csv"), "id,district\na,1\n\"b, north\",2\n<isle>,1\n");
    for plan in ["p.csv", "p.geojson", "p.gpkg", "p.json"] {
        let verdict = scratch.run(&format!("check {input} {plan} --json")).exits(0).json();
        assert_eq!(verdict["margin"], 13, "{plan}");
    }
}

#[test]
fn a_pair_may_hold_an_id_with_a_comma() {
    let scratch = shore();
    let mut command = scratch.command("inspect map.geojson --id code --json");
    command.args(["--unlink", "lakeZZ,b, north", "--link", "\"b, north\",<isle>"]);
    let description = crate::Run::from(command.output().unwrap()).exits(0).json();
    assert_eq!(description["component_list"][1]["sample_ids"], json!(["b, north", "<isle>"]));
}

#[test]
fn a_plan_of_row_numbers_gets_a_warning() {
    let run = shore().run("solve map.geojson --counts d,r -k 2 -o p.csv --tolerance none").exits(0);
    assert!(
        run.stderr.contains("row numbers") && run.stderr.contains("\"code\""),
        "{}",
        run.stderr
    );
}

#[test]
fn inspect_draws_a_ring_around_each_island() {
    let scratch = shore();
    scratch.run("inspect map.geojson --id code --plot parts.svg").exits(0);
    let picture = scratch.text("parts.svg");
    assert_eq!(picture.matches("<circle").count(), 1);
    assert!(picture.contains(">2</text>") && picture.contains("&lt;isle&gt;"), "{picture}");
    scratch.run("inspect map.geojson --plot parts.png").exits(2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_lack_of_memory_is_bad_input_and_no_abort() {
    let scratch =
        Scratch::with(&[("cells.csv", &("a,b,c,d\n".to_owned() + &"1,1,1,1\n".repeat(4_000_000)))]);
    // The file is sparse, and takes no room.
    std::fs::File::create(scratch.path("big.json")).unwrap().set_len(2 << 30).unwrap();
    for input in ["big.json", "- < big.json", "cells.csv"] {
        let mut cramped = std::process::Command::new("sh");
        cramped.args(["-c", &format!("ulimit -v 200000; exec \"$0\" inspect {input}")]);
        let output =
            cramped.arg(env!("CARGO_BIN_EXE_fcd-cli")).current_dir(scratch.path("")).output();
        let message = crate::Run::from(output.unwrap()).exits(2).stderr;
        assert!(message.contains("memory"), "{input}: {message}");
    }
}

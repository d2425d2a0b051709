//! The formats, and the flags for reading.

use serde_json::json;

use crate::{MAP, Script};

#[test]
fn each_format_opens() {
    let script = Script::new();
    for name in ["pair.topojson", "esri.json", "lists.json.gz"] {
        script.expect(0, &format!("inspect {name} --json"), json!({"vertices": 2, "edges": 1}));
    }
    for (sheet, total) in [("then", 6), ("now", 12)] {
        let line = format!("inspect strip.geojson --join census.xlsx --layer {sheet} --size homes");
        script.expect(0, &format!("{line} --json"), json!({"total_size": total}));
    }
}

#[test]
fn columns_are_nested_summed_and_named() {
    let line = "inspect odd.json --counts D=votes.d+early,votes.r --size early+early \
                --exclude kind=wat* --exclude id=s --json";
    let colors = json!([{"name": "D", "total": 9}, {"total": 9}]);
    Script::new().expect(0, line, json!({"vertices": 3, "total_size": 6, "colors": colors}));
}

#[test]
fn edges_are_added_and_removed() {
    let script = Script::new();
    for (flags, edges) in [
        ("", 4),
        ("--link p,1,q,2", 5),
        ("--link \"p,1\",s", 5),
        ("--unlink r,q,2 --unlink r,s", 2),
        ("--add-edges ferry.csv", 5),
    ] {
        script.expect(0, &format!("inspect odd.json {flags} --json"), json!({"edges": edges}));
    }
}

#[test]
fn every_command_takes_the_flags_for_reading() {
    let script = Script::new();
    let flags =
        "--join census.xlsx --layer now --exclude id=e --unlink a,b --add-edges ring.csv -k 2";
    let input = format!("{MAP} {flags}");
    script.expect(0, &format!("inspect {input} --json"), json!({"vertices": 5, "edges": 3}));
    script.expect(0, &format!("count {input} --json"), json!({"count": "1"}));
    for command in ["solve", "frontier", "batch", "improve --plan-column old --min-size 1"] {
        script.run(0, &format!("{command} {input}"));
    }
    script.run(1, &format!("check {input} old:"));
    script.run(0, &format!("convert {input} -"));
    script.run(0, &format!("solve {input} -o plan.csv"));
    assert!(script.read("plan.csv").contains("\ne,\n"));
}

#[test]
fn each_form_of_a_plan_opens() {
    let script = Script::new();
    let by_id = json!({"a": 0, "b": 0, "c": 1, "d": 1, "e": 1, "f": 1});
    let districtr = json!({"assignment": by_id, "idColumn": {"key": "id"}});
    for (name, contents) in [
        ("object.json", by_id.to_string()),
        ("districtr.json", districtr.to_string()),
        ("bare.csv", "7,f\n7,e\n7,d\n7,c\n3,b\n3,a\n".into()),
    ] {
        script.write(name, contents);
        script.expect(
            0,
            &format!("check {MAP} {name} --json"),
            json!({"valid": true, "margin": 1}),
        );
    }
    for nothing in ["ZZ", "ZZZ", "-1", "unassigned", "NA"] {
        script.write("gap.csv", format!("id,district\na,1\nb,1\nc,2\nd,2\ne,2\nf,{nothing}\n"));
        let fields = json!({"violations": [{"kind": "unassigned"}]});
        script.expect(1, &format!("check {MAP} gap.csv --json"), fields);
    }
}

use serde_json::json;

use fcd_testkit::public_data;

use crate::Desk;

const SQUARE: &str = "p tw 4 4\n1 2\n2 3\n3 4\n4 1\n";

#[test]
fn counts_and_refusals() {
    let desk = Desk::new();
    desk.write("square.gr", SQUARE);
    desk.write("good.td", "s td 2 3 4\nb 1 1 2 3\nb 2 1 3 4\n1 2\n");
    desk.write("broken.td", "s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n");
    insta::assert_snapshot!(desk.transcript(&[
        "count square.gr -k 2",
        "count square.gr -k 2 --tolerance 0",
        "count square.gr -k 5",
        "count square.gr -k 2 --decomposition good.td",
        "count square.gr -k 2 --decomposition broken.td",
        "count square.gr -k 2 --max-margin 0",
        "count square.gr",
        "generate grid -n 36 -k 6 --tolerance 0 -o six.json",
        "count six.json",
        "count six.json --max-margin 2",
        "generate grid -n 144 -k 12 --tolerance 0 -o twelve.json",
        "count twelve.json --memory-limit 1MB",
        "generate grid -n 1600 -o forty.json",
        "count forty.json",
        "count forty.json -k 1",
    ]));
}

#[test]
fn json_has_the_count_as_a_string_or_a_reason() {
    let desk = Desk::new();
    desk.text("generate path -n 201 -k 101 -o path.json");
    let timeless = |line: &str| {
        let mut result = desk.json(line);
        let fields = result.as_object_mut().unwrap();
        assert!(fields.remove("seconds").unwrap().is_number());
        assert_eq!(fields.remove("version").unwrap(), env!("CARGO_PKG_VERSION"));
        assert_eq!(fields.remove("warnings").unwrap(), json!([]));
        result
    };
    // Any 100 of the 200 edges can be cut.
    let count = "90548514656103281165404177077484163874504589675413336841320";
    let name = "path-201-seed0";
    assert_eq!(
        timeless("count path.json --json"),
        json!({"format": 4, "name": name, "status": "counted", "count": count})
    );
    let reason = "the time limit was reached";
    assert_eq!(
        timeless("count path.json --json --time-limit 0"),
        json!({"format": 4, "name": name, "status": "unknown", "count": null, "reason": reason})
    );
}

#[test]
fn a_published_decomposition_gives_the_same_count_as_our_own() {
    let Some(graph) = public_data("pace/ex070.gr") else { return };
    let desk = Desk::new();
    desk.copy(&graph);
    desk.copy(&graph.with_extension("td"));
    let own = desk.text("count ex070.gr -k 2");
    assert_eq!(desk.text("count ex070.gr -k 2 --decomposition ex070.td"), own);
    assert_ne!(own, "0\n");
}

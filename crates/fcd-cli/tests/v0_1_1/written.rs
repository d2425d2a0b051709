//! What the release wrote for `improve`, `check` and `frontier` still opens, and is still written.

use fcd_io::Results;
use serde_json::{Value, json};

use crate::{MAP, Script, parse};

/// Leaves open the wording, the timing and the choice of algorithm.
fn promised(value: Value) -> Value {
    let field = |(name, value): (String, Value)| match name.as_str() {
        "algorithm" | "message" | "proof" => (name, json!("<text>")),
        "seconds" => (name, json!("<number>")),
        _ => (name, promised(value)),
    };
    match value {
        Value::Array(items) => items.into_iter().map(promised).collect(),
        Value::Object(fields) => Value::Object(fields.into_iter().map(field).collect()),
        other => other,
    }
}

#[test]
fn each_command_writes_the_fields_that_the_release_did() {
    let script = Script::new();
    let improve =
        "--plan-column old --min-size 10 --region code:1 --max-splits none --objective share";
    let check =
        "old: --region code:1 --majority 1:young/adults --start improved.json --max-moved 5";
    for (status, line, name) in [
        (0, format!("improve {MAP} {improve}"), "improved.json"),
        (1, format!("check {MAP} {check}"), "checked.json"),
        (0, format!("check {MAP} old: improved.json"), "compared.json"),
        (0, format!("frontier {MAP} --start-column old --objective share"), "frontier.json"),
        (0, "solve instance.json".into(), "result.json"),
        (0, "solve instance.msgpack".into(), "result.json"),
    ] {
        script.expect(status, &format!("{line} --json"), promised(parse(&script.read(name))));
    }
}

#[test]
fn a_result_of_improve_opens() {
    let script = Script::new();
    for name in ["improved.json", "improved.msgpack"] {
        let fields = json!({"valid": true, "margin": 1, "labels": ["east", "west"]});
        script.expect(0, &format!("check {MAP} {name} --json"), fields);
        let fields = json!({"value": 0, "margin": 1});
        script.expect(0, &format!("improve {MAP} {name} --objective moved --json"), fields);
        // The margin in `before` is 5.
        let record = Results::new(script.path(name)).next().unwrap().unwrap();
        assert_eq!(record.margin, Some(1));
    }
}

#[test]
fn each_plan_of_a_frontier_opens() {
    let script = Script::new();
    let frontier = parse(&script.read("frontier.json"));
    for (index, margin) in [1, 5].into_iter().enumerate() {
        script.write("one.json", frontier["plans"][index].to_string());
        script.expect(0, &format!("check {MAP} one.json --json"), json!({"margin": margin}));
    }
}

//! Enacted plans of real states, from the folder that `FCD_DATA` names.

use serde_json::{Value, json};

use crate::{Run, Scratch};

fn answer(arguments: &str, graph: &str, code: i32) -> Option<Value> {
    let path = fcd_testkit::public_data("graphs")?.join(graph);
    let output = Scratch::with(&[]).command(arguments).arg(path).arg("--json").output();
    Some(Run::from(output.unwrap()).exits(code).json())
}

const ENACTED: &str = "check --counts PRES16D,PRES16R --size TOTPOP --plan-column CD";

#[test]
fn iowas_enacted_plan_is_valid() {
    let Some(verdict) = answer(ENACTED, "IA_counties.json", 0) else { return };
    assert_eq!(json!([verdict["valid"], verdict["margin"]]), json!([true, 103_828]));
}

#[test]
fn two_districts_of_massachusetts_are_disconnected() {
    let Some(verdict) = answer(ENACTED, "MA2010.json", 1) else { return };
    let violations = verdict["violations"].as_array().unwrap().iter();
    let found: Value = violations.map(|each| json!([each["kind"], each["district"]])).collect();
    assert_eq!(found, json!([["disconnected", "07"], ["disconnected", "08"]]));
}

#[test]
fn hawaii_has_no_two_equal_districts() {
    let solve = "solve --counts NH_WHITE,HISP --size TOTPOP --id NAME10 -k 2 --tolerance 1%";
    let Some(result) = answer(solve, "county15.json", 1) else { return };
    assert!(result["reason"].as_str().unwrap().contains("Honolulu"), "{result}");
}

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

#[test]
fn partisan_scores_equal_gerrychains() {
    // From GerryChain 1.0, for the volunteers' plans.
    for (state, wins, scores) in [
        ("AL", 3, [12.80, 10.03, 7.14]),
        ("IA", 0, [-40.29, 4.55, 25.00]),
        ("IN", 1, [-25.90, 4.16, 16.67]),
        ("MD", 6, [-0.41, -12.59, -12.50]),
        ("NM", 1, [-26.55, -6.98, -16.67]),
        ("TN", 2, [-6.10, 7.64, 5.56]),
        ("WI", 5, [10.60, -0.64, -37.50]),
    ] {
        let Some(file) = fcd_testkit::public_data(&format!("league/{state}.json")) else { return };
        let mut check = crate::Scratch::with(&[]).command("check");
        check.current_dir(file.parent().unwrap()).arg(&file);
        check.args(["PLAN:", "--counts", "DEM,REP", "--json"]);
        let verdict = crate::Run::from(check.output().unwrap()).json();
        assert_eq!(verdict["wins"]["DEM"], wins);
        for (key, score) in ["efficiency_gap", "mean_median", "partisan_bias"].iter().zip(scores) {
            assert!((verdict[key].as_f64().unwrap() - score).abs() <= 0.005, "{key} of {state}");
        }
    }
}

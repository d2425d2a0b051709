//! `check` under each rule.

use serde_json::json;

use super::{MAP, assert_says, fields, scratch};

const TABLES: [(&str, &str); 3] = [
    ("halves.csv", "id,district\na,S\nb,S\nc,N\nd,N\ne,S\nf,S\ng,N\nh,N\n"),
    ("pins.csv", "id,district\na,N\n"),
    ("sizes.csv", "district,max_size\nN,500\nS,399\n"),
];
const MEASURED: &str = "--region county --start-column old --majority 0:group/people:35%";

#[test]
fn a_plan_is_measured_by_all_that_the_input_allows() {
    let verdict = scratch(&TABLES).on_map("check", &format!("halves.csv {MEASURED}"), 0);
    let measures =
        fields(&verdict, "margin margin_percent close splits cut_edges moved majorities");
    assert_eq!(measures, json!([102, 25.5, 1, 0, 2, 300, [1]]));
}

#[test]
fn each_rule_is_kept_at_its_limit_and_broken_just_beyond() {
    let scratch = scratch(&TABLES);
    let cases = [
        ("halves.csv", "--max-margin 25.5%", "--max-margin 25.49%"),
        ("halves.csv", "--min-close 1", "--min-close 2"),
        ("halves.csv --min-close 1", "--close-within 1%", "--close-within 0.99%"),
        ("old: --region county", "--max-splits 2", "--max-splits 1"),
        ("halves.csv", "--max-cut-edges 2", "--max-cut-edges 1"),
        ("halves.csv", "--majority 1:group/people:35%", "--majority 1:group/people:35.01%"),
        ("halves.csv --start-column old", "--max-moved 300", "--max-moved 299"),
        ("--start-column old --lock S", "old:", "halves.csv"),
        ("--allowed pins.csv", "old:", "halves.csv"),
        ("--district-rules sizes.csv", "old:", "halves.csv"),
    ];
    for (shared, kept, broken) in cases {
        scratch.on_map("check", &format!("{shared} {kept}"), 0);
        let verdict = scratch.on_map("check", &format!("{shared} {broken}"), 1);
        assert_eq!(verdict["violations"].as_array().unwrap().len(), 1, "{verdict}");
    }
}

#[test]
fn several_plans_are_set_side_by_side() {
    let scratch = scratch(&TABLES);
    let plans = "halves.csv old: columns: --region county --max-splits 1";
    let verdict = scratch.on_map("check", plans, 1);
    let rows =
        verdict["plans"].as_array().unwrap().iter().map(|plan| fields(plan, "plan valid splits"));
    let expected = json!([["halves.csv", true, 0], ["old", false, 2], ["columns", false, 2]]);
    assert_eq!(json!(rows.collect::<Vec<_>>()), expected);
    assert_says(&scratch.run(&format!("check {MAP} {plans}")).exits(1).stdout, "old is invalid");
    assert_eq!(
        scratch.on_map("check", "--plan-column old --plan-column columns", 0)["valid"],
        true
    );
}

#[test]
fn a_district_that_a_rule_names_has_to_be_in_the_plan() {
    let scratch =
        scratch(&[("other.csv", "district,max_size\nQ,100\n"), ("pin.csv", "id,district\na,Q\n")]);
    for rule in ["--district-rules other.csv", "--allowed pin.csv"] {
        assert_ne!(scratch.run(&format!("check {MAP} old: {rule}")).code, 0, "{rule}");
    }
}

#[test]
fn a_vertex_that_a_file_allows_nowhere_stays_so_when_a_plan_is_given() {
    let instance = r#"{"edges": [], "vertices": [{"color": "red", "start": "A", "allowed": []}]}"#;
    let scratch = scratch(&[("one.json", instance), ("plan.csv", "id,district\n0,A\n")]);
    for command in
        ["solve one.json -k 1", "solve one.json --start plan.csv", "check one.json plan.csv"]
    {
        scratch.run(command).exits(1);
    }
    scratch.run("check one.json plan.csv --allowed none").exits(0);
}

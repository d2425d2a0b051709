//! Slips that would cost a user a plan, its labels, or an afternoon.

use serde_json::json;

use super::{MAP, UNITS, assert_says, scratch};

const BACKWARDS: &str = "id,district\na,2\nb,2\nc,1\nd,1\ne,2\nf,2\ng,1\nh,1\n";

#[test]
fn a_start_plan_keeps_its_numbers_even_when_it_is_written_over() {
    let scratch = scratch(&[("plan.csv", BACKWARDS)]);
    for output in ["new.csv", "plan.csv"] {
        scratch
            .run(&format!(
                "solve {MAP} -k 2 --max-margin 102 --tolerance none --start plan.csv -o {output}"
            ))
            .exits(0);
        assert_eq!(scratch.text(output), BACKWARDS);
    }
}

#[test]
fn a_verdict_does_not_replace_the_plan_that_it_is_about() {
    let scratch = scratch(&[]);
    scratch.run(&format!("solve {MAP} -k 2 -o plan.json --tolerance none")).exits(0);
    let plan = scratch.text("plan.json");
    for output in ["plan.json", "./plan.json"] {
        assert_says(
            &scratch.run(&format!("check {MAP} plan.json -o {output}")).exits(2).stderr,
            "plan.json",
        );
        assert_eq!(scratch.text("plan.json"), plan);
    }
}

#[test]
fn sizes_and_connectivity_are_checked_without_votes() {
    let scratch = scratch(&[]);
    let check = "check units.csv --edges edges.csv --size people --plan-column old";
    assert_eq!(scratch.run(&format!("{check} --json")).exits(0).json()["valid"], true);
    scratch.run(&format!("{check} --tolerance 1%")).exits(1);
    assert_says(&scratch.run(&format!("{check} --max-margin 5")).exits(2).stderr, "--counts");
}

#[test]
fn a_tolerance_of_zero_on_an_uneven_total_suggests_the_nearest_sizes() {
    let result = scratch(&[]).on_map("solve", "-k 3 --tolerance 0", 1);
    assert_says(result["reason"].as_str().unwrap(), "--min-size 266 --max-size 267");
}

#[test]
fn a_plan_that_holds_together_only_through_empty_units_gets_a_warning() {
    let scratch = scratch(&[]);
    let warning = "District S holds together only across water";
    assert!(!scratch.run(&format!("check {MAP} old:")).exits(0).stderr.contains("nobody"));
    scratch.put("units.csv", UNITS.replace("f,42,58,100", "f,0,0,0"));
    for command in ["check", "improve --lock S", "solve --lock S --tolerance none"] {
        let column = if command.starts_with("solve") { "--start-column" } else { "--plan-column" };
        assert_says(
            &scratch.run(&format!("{command} {MAP} {column} old")).exits(0).stderr,
            warning,
        );
    }
}

#[test]
fn a_limit_in_percent_leaves_the_files_limit_in_counts() {
    let scratch = scratch(&[]);
    scratch.run(&format!("convert {MAP} -k 2 --max-margin 0 tight.json")).exits(0);
    scratch.run("solve tight.json --max-margin 100%").exits(1);
    scratch.run("solve tight.json --max-margin none --max-margin 100%").exits(0);
}

#[test]
fn a_label_that_the_plan_lacks_is_no_new_district_unless_k_says_so() {
    let scratch = scratch(&[("rules.csv", "district,max_size\nN,500\nS,500\nNN,500\n")]);
    let rules = format!("{MAP} --plan-column old --district-rules rules.csv");
    assert_says(&scratch.run(&format!("improve {rules}")).exits(2).stderr, "no district \"NN\"");
    let result = scratch.run(&format!("improve {rules} -k 3 --json")).exits(0).json();
    assert_eq!(result["labels"], json!(["N", "NN", "S"]));
    assert_says(&scratch.run(&format!("check {rules}")).exits(1).stdout, "but k is 3");
}

#[test]
fn more_named_districts_than_units_is_infeasible() {
    let scratch = scratch(&[("pins.csv", "id,district\na,X\n")]);
    scratch.run(&format!("solve {MAP} -k 9 --allowed pins.csv --tolerance none")).exits(1);
}

#[test]
fn a_stray_unit_is_repaired_within_the_plans_own_sizes() {
    let stray = "id,district\na,W\nb,W\nc,E\nd,W\ne,W\nf,E\ng,E\nh,E\n";
    let result = scratch(&[("stray.csv", stray)]).on_map("improve", "stray.csv", 0);
    assert_eq!(super::fields(&result["rules"], "min_size max_size"), json!([400, 400]));
}

#[test]
fn empty_units_are_taken_for_water_only_if_they_are_rare_or_have_no_land() {
    let warns = |sizes: &[u64], land: Option<u64>| {
        let unit = |n: &u64| match land {
            Some(land) => json!({"n": n, "plan": 1, "ALAND20": land}),
            None => json!({"n": n, "plan": 1}),
        };
        let scratch = super::reports::strip(sizes.iter().map(unit));
        scratch.run("check map.geojson plan: --size n").exits(0).stderr.contains("empty units")
    };
    let blocks = [[1, 0].repeat(9), vec![1]].concat();
    assert!(warns(&[1, 0, 1], None) && warns(&blocks, Some(0)));
    assert!(!warns(&[1, 0, 1], Some(40)) && !warns(&blocks, None));
}

#[test]
fn rules_may_spell_a_district_in_several_ways_but_list_none() {
    let solve = |label: &str| {
        let scratch = scratch(&[("a.csv", &format!("id,district\na,Elm\nb,{label}\nh,Oak\n"))]);
        scratch.run(&format!("solve {MAP} --allowed a.csv --tolerance none --json"))
    };
    assert_eq!(solve("elm").exits(0).json()["labels"], json!(["Elm", "Oak"]));
    assert_says(&solve("\"Elm,Oak\"").exits(2).stderr, "lists several districts");
    let rules = "district,max_size\nElm,999\nElm/Oak,999\n";
    let scratch = scratch(&[("a.csv", "id,district\na,Elm\nh,Elm/Oak\n"), ("d.csv", rules)]);
    scratch.run(&format!("solve {MAP} --allowed a.csv --district-rules d.csv")).exits(0);
}

#[test]
fn votes_that_are_left_out_reach_the_result_and_the_page() {
    let scratch = super::reports::strip(["a", "b"].map(|id| json!({"id": id})));
    scratch.put("v.csv", "id,elm,fir\na,3,2\nb,3,2\nby post,1,9\n");
    let solve = "solve map.geojson --join v.csv --counts elm,fir -k 2 --tolerance none --plot p.html --json";
    scratch.run(solve).exits(2);
    let result = scratch.run(&format!("{solve} --accept unmatched-rows")).exits(0).json();
    for report in [result["warnings"].to_string(), scratch.text("p.html")] {
        assert_says(&report, "accepted: 1 of 7 in column");
        assert_says(&report, "accepted: 9 of 13 in column");
    }
}

#[test]
fn without_columns_districts_get_equally_many_units() {
    let scratch = super::reports::strip(vec![json!({}); 4]);
    let result = scratch.run("solve map.geojson -k 2 --tolerance 0 --json").exits(0).json();
    assert_eq!(result["assignment"], json!([0, 0, 1, 1]));
}

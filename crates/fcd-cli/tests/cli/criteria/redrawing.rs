//! `improve`, least change, locks, pins and districts' own sizes.

use serde_json::json;

use super::{MAP, assert_says, fields, labels, scratch};

#[test]
fn the_least_change_is_proved_and_keeps_the_labels() {
    let scratch = scratch(&[]);
    for (command, plan) in [("solve", "--start-column old"), ("improve", "--plan-column old")] {
        let result = scratch.on_map(command, &format!("{plan} --tolerance 0 --objective moved"), 0);
        assert_eq!(fields(&result, "status value bound moved"), json!(["optimal", 100, 100, 100]));
    }
    let flags = "--start-column old --tolerance 0 --max-moved 12.5%";
    let result = scratch.on_map("solve", flags, 0);
    assert_eq!((labels(&result), &result["margin"]), ("SNNNSSSN".into(), &json!(150)));
}

#[test]
fn improve_takes_from_the_plan_each_limit_that_is_not_given() {
    let scratch = scratch(&[]);
    let result = scratch.on_map("improve", "--plan-column old --region county", 0);
    let limits = "k min_size max_size max_splits max_cut_edges";
    assert_eq!(fields(&result["rules"], limits), json!([2, 300, 500, 2, 4]));
    assert_eq!(
        fields(&result["before"], "valid margin splits cut_edges"),
        json!([true, 190, 2, 4])
    );
    assert_eq!(result["status"], "optimal");
    assert!(result["margin"].as_u64() < Some(190));

    let flags =
        "--plan-column old --region county --tolerance 0 --max-splits none --max-cut-edges 9";
    let result = scratch.on_map("improve", flags, 0);
    assert_eq!(fields(&result["rules"], limits), json!([2, 400, 400, null, 9]));
}

#[test]
fn improve_repairs_a_plan_and_says_what_was_wrong() {
    let plan = "id,district\na,N\nb,N\nc,S\nd,N\ne,N\nf,\ng,S\nh,S\n";
    let scratch = scratch(&[("plan.csv", plan)]);
    let flags = "plan.csv --tolerance 0 --objective moved";
    let result = scratch.on_map("improve", flags, 0);
    assert_eq!((labels(&result), &result["moved"]), ("NNSSNNSS".into(), &json!(200)));
    assert_eq!(result["before"]["valid"], false);
    let run = scratch.run(&format!("improve {MAP} {flags}")).exits(0);
    assert_says(&run.stdout, "What was wrong with the plan in force");
    assert_says(&scratch.run(&format!("improve {MAP}")).exits(2).stderr, "--plan-column");
}

#[test]
fn a_lock_holds_its_district_and_the_rest_is_redrawn() {
    let result = scratch(&[]).on_map(
        "solve",
        "--start-column columns --lock 4 --lock 1 --tolerance none",
        0,
    );
    let plan = labels(&result);
    let units = |label: char| plan.match_indices(label).map(|(v, _)| v).collect::<Vec<_>>();
    assert_eq!((units('1'), units('4')), (vec![0, 4], vec![3, 7]));
}

#[test]
fn pins_and_capacities_name_the_districts_and_settle_k() {
    let scratch = scratch(&[
        ("pins.csv", "id,district\nd,X\na,Y\nc,X\nc,Y\nh,Y\n"),
        ("sizes.csv", "district,min_size,max_size\nX,200,200\nY,,\n"),
        ("seats.csv", "district,seats\nX,1\nY,3\n"),
    ]);
    for sizes in ["sizes.csv", "seats.csv --tolerance 0"] {
        let result =
            scratch.on_map("solve", &format!("--allowed pins.csv --district-rules {sizes}"), 0);
        assert_eq!(labels(&result), "YYXXYYYY");
    }
}

#[test]
fn a_district_can_be_added_or_dissolved() {
    let scratch = scratch(&[("stay.csv", "district,min_size\n1,400\n4,400\n")]);
    let result =
        scratch.on_map("improve", "--plan-column old -k 4 --tolerance 0 --objective moved", 0);
    assert_eq!(fields(&result, "labels moved"), json!([["N", "S", "1", "2"], 400]));
    let flags = "--plan-column columns -k 2 --district-rules stay.csv --objective moved";
    let result = scratch.on_map("improve", flags, 0);
    assert_eq!(fields(&result, "labels moved"), json!([["1", "4"], 400]));
}

#[test]
fn a_frontier_from_a_start_plan_is_priced_in_people_moved() {
    let flags = "--start-column old --tolerance 0 --objective margin";
    let result = scratch(&[]).on_map("frontier", flags, 0);
    let plans = result["plans"].as_array().unwrap().iter();
    let points: Vec<_> = plans.map(|plan| fields(plan, "margin moved")).collect();
    assert_eq!(points, [json!([56, 300]), json!([150, 100])]);
}

/// A path of units with these sizes and districts.
fn path(units: &[(u64, &str)]) -> crate::Scratch {
    let rows =
        units.iter().enumerate().map(|(v, (size, old))| format!("u{v},{v},0,{size},{old}\n"));
    scratch(&[("path.csv", &format!("id,x,y,pop,old\n{}", rows.collect::<String>()))])
}

#[test]
fn an_empty_unit_is_not_moved_for_a_shorter_border() {
    let units = "id,pop,old\na,10,N\npark,0,N\nb,5,S\nc,5,S\n";
    let scratch = scratch(&[("u.csv", units), ("e.csv", "from,to\na,park\npark,b\npark,c\nb,c\n")]);
    let flags = "--size pop --plan-column old --tolerance 0 --objective moved --json";
    let result = scratch.run(&format!("improve u.csv --edges e.csv {flags}")).exits(0).json();
    assert_eq!(labels(&result), "NNSS");
}

#[test]
fn a_district_that_keeps_none_of_its_people_is_flagged() {
    let scratch = path(&[(1, "A"), (9, "B"), (10, "C"), (10, "C")]);
    let flags = "--size pop --start-column old --tolerance 0 --objective moved --json";
    let result = scratch.run(&format!("solve path.csv {flags}")).exits(0).json();
    let kept = |index: usize| &result["districts"][index]["kept_percent"];
    assert_eq!(json!([result["moved"], kept(0), kept(1), kept(2)]), json!([11, 0.0, 100.0, 50.0]));
    assert_says(&result["warnings"].to_string(), "district A keeps none");
}

use fcd_testkit::public_data;

use crate::{Desk, fixture};

const PATH: &str = "p tw 4 3\n1 2\n2 3\n3 4\n";
const FORMULA: &str = "p cnf 3 3\n1 2 3 0\n-1 2 3 0\n1 -2 3 0\n";

#[test]
fn gadgets_and_their_solutions() {
    let desk = Desk::new();
    desk.write("path.gr", PATH);
    desk.write("f.cnf", FORMULA);
    desk.write("loose.json", r#"{"cells": [[[[1, 2]], [[2, 2], [1, 1]]], [[[1, 1]], [[2, 1]]]]}"#);
    desk.copy(&fixture("sources/grid-tiling-no.json"));
    insta::assert_snapshot!(desk.transcript(&[
        "reduce balanced-partition path.gr",
        "reduce balanced-partition path.gr --anchors 1,4",
        "reduce balanced-partition path.gr --anchors 1,4 --contracted",
        "reduce balanced-partition path.gr --anchors 4,1 --solve",
        "reduce balanced-partition path.gr --anchors 1,2 --solve",
        "reduce nae3sat f.cnf --contracted",
        "reduce nae3sat f.cnf --contracted --solve",
        "reduce nae3sat f.cnf --solve --time-limit 0",
        "reduce grid-tiling loose.json --contracted --solve",
        "reduce grid-tiling grid-tiling-no.json --solve",
    ]));
}

#[test]
fn a_plan_for_either_form_decodes_from_every_kind_of_file() {
    let desk = Desk::new();
    desk.write("f.cnf", FORMULA);
    for form in ["", " --contracted"] {
        desk.text(&format!("reduce nae3sat f.cnf -o gadget.json{form}"));
        for (plan, flag) in [("plan.json", ""), ("plan.msgpack", ""), ("plan.csv", form)] {
            desk.text(&format!("solve gadget.json --output {plan}"));
            let answer = desk.json(&format!("reduce nae3sat f.cnf --decode {plan}{flag}"));
            let solution = answer["solution"].to_string();
            assert!(["[1,2,-3]", "[-1,-2,3]"].contains(&&*solution), "{plan}: {answer}");
        }
        desk.text(&format!("reduce nae3sat f.cnf --solve -o encoded.json{form}"));
        assert_eq!(desk.json("check gadget.json encoded.json --json")["valid"], true);
    }
}

#[test]
fn bad_sources_and_plans() {
    let desk = Desk::new();
    for (name, contents) in [
        ("path.gr", PATH),
        ("f.cnf", FORMULA),
        ("short.cnf", "p cnf 3 2\n1 2 3 0\n1 2 0\n"),
        ("twice.cnf", "p cnf 3 1\n1 1 3 0\n"),
        ("one.json", r#"{"cells": [[[[1, 1], [1, 2], [2, 1]]]]}"#),
        ("flat.json", r#"{"cells": [[1, 2], [3, 4]]}"#),
        ("no.json", r#"{"status": "infeasible"}"#),
        ("open.json", r#"{"status": "unknown"}"#),
        ("other.json", r#"{"assignment": [0, 1]}"#),
        ("unfair.json", r#"{"assignment": [0, 1, 0, 1, 0, 1, 0, 1]}"#),
    ] {
        desk.write(name, contents);
    }
    insta::assert_snapshot!(desk.transcript(&[
        "reduce nae3sat short.cnf",
        "reduce nae3sat twice.cnf",
        "reduce nae3sat path.gr",
        "reduce grid-tiling one.json",
        "reduce grid-tiling flat.json",
        "reduce balanced-partition path.gr --anchors 0,4",
        "reduce balanced-partition path.gr --anchors 2,2",
        "reduce nae3sat f.cnf -o gadget.txt",
        "generate grid-tiling --side 5 --tiles 6 --values 6 -o large.json",
        "reduce grid-tiling large.json",
        "reduce grid-tiling large.json --contracted -o large.json",
        "reduce grid-tiling large.json --contracted -o gadget.json",
        "reduce nae3sat f.cnf --decode no.json",
        "reduce nae3sat f.cnf --decode open.json",
        "reduce nae3sat f.cnf --decode other.json",
        "reduce nae3sat f.cnf --decode unfair.json",
        "reduce nae3sat f.cnf --decode gadget.json",
        "reduce nae3sat f.cnf --decode path.gr",
    ]));
}

#[test]
fn a_published_formula_has_the_answer_of_its_gadget() {
    let Some(formula) = public_data("cnf/uf20-01.cnf") else { return };
    let desk = Desk::new();
    desk.copy(&formula);
    let gadget = desk.json("reduce nae3sat uf20-01.cnf --contracted");
    assert_eq!(gadget["vertices"].as_array().unwrap().len(), 42);
    desk.write("gadget.json", gadget.to_string());
    assert_eq!(
        desk.json("solve gadget.json --json --algorithm vc-ilp --time-limit none")["status"],
        desk.json("reduce nae3sat uf20-01.cnf --contracted --solve")["status"]
    );
}

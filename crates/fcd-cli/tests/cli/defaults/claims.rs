//! Nothing is claimed beyond the question that was asked.

use serde_json::json;

use super::{VOTES, two_rows};
use crate::{Scratch, squares};

#[test]
fn a_result_for_another_question_is_not_certified() {
    let scratch = two_rows();
    scratch.put("a.csv", "district,lon,lat\nA,5.001,50.001\nB,5.04,50.01\n");
    scratch.put("b.csv", "district,lon,lat\nA,5.001,50.001\nB,5.04,50.001\n");
    let sites = |file| format!("--tolerance 0 --objective distance --district-rules {file}");
    for (solved, asked, difference) in [
        ("-k 2 --max-size 100", "-k 2", "max_size"),
        ("-k 1 --tolerance none", "-k 1 --tolerance 0", "min_size"),
        ("-k 1 --objective close --close-within 50%", "-k 1 --objective close", "close_within"),
        ("-k 1 --objective close", "-k 1 --objective margin", "objective"),
        ("-k 1 --objective close", "-k 1", "objective"),
        (&sites("a.csv"), &sites("b.csv"), "site of district"),
    ] {
        scratch.run(&format!("solve m.geojson {VOTES} {solved} --certify -o r.json"));
        let check =
            |flags| scratch.run(&format!("check m.geojson {VOTES} r.json --certify {flags}"));
        check(asked).exits(1).says(difference);
        check(solved).exits(0);
    }
}

#[test]
fn each_field_is_confirmed_or_listed_as_unchecked() {
    let scratch = two_rows();
    let options = format!("m.geojson {VOTES} -k 1 --certify --json");
    let mut result = scratch.run(&format!("solve {options}")).exits(0).json();
    result["districts"][0]["size"] = 1.into();
    result["praise"] = "the best".into();
    scratch.put("r.json", result.to_string());
    let verdict = scratch.run(&format!("check {options} r.json")).exits(0).json();
    let confirmed =
        json!({"objective": "margin", "status": "optimal", "bound": 0, "rules": result["rules"]});
    assert_eq!(verdict["confirmed"], confirmed);
    for field in ["districts", "praise", "proof", "polsby_popper"] {
        assert!(verdict["unchecked"].as_array().unwrap().contains(&field.into()), "{verdict}");
    }
    result["status"] = "unknown".into();
    result["assignment"].take();
    scratch.put("r.json", result.to_string());
    scratch.run(&format!("check {options} r.json")).exits(1);
}

#[test]
fn a_flag_that_would_not_be_honoured_is_refused() {
    let scratch = two_rows();
    for (job, flag) in [
        ("sample", "--certify"),
        ("count", "--certify"),
        ("range", "--objective close"),
        ("frontier", "--shape none"),
    ] {
        let run = scratch.run(&format!("{job} m.geojson {VOTES} -k 2 --tolerance 0 {flag}"));
        run.exits(2).says(flag.split(' ').next().unwrap());
    }
}

#[test]
fn a_percentile_needs_a_hundred_effective_plans() {
    let scratch = two_rows();
    let percentile = |plans: u64| {
        let flags = format!("--tolerance 0 --start-column row -n {plans} --json");
        let result = scratch.run(&format!("sample m.geojson {VOTES} {flags}")).exits(0).json();
        result["measures"]["margin"]["percentile"].as_f64()
    };
    assert_eq!(percentile(20), None);
    // The rows have the largest margin. Each of the three plans has one spanning forest.
    assert!((percentile(4000).unwrap() - 83.3).abs() < 2.0);
}

#[test]
fn a_seed_gives_the_same_plans_whatever_is_only_measured() {
    let scratch = Scratch::with(&[("m.geojson", &squares(6))]);
    let plans = |flags: &str| {
        let options = "--size people -k 3 --tolerance 10% -n 50 -o s.jsonl";
        scratch.run(&format!("sample m.geojson {options} {flags}")).exits(0);
        scratch.text("s.jsonl")
    };
    let plain = plans("");
    scratch.run("solve m.geojson --size people -k 3 --tolerance 10% -o p.csv").exits(0);
    for measured in ["--counts red,blue", "--counts blue,red --region id:2", "--start p.csv"] {
        assert_eq!(plans(measured), plain, "{measured}");
    }
}

#[test]
fn limits_hold_before_the_work_starts() {
    let scratch = Scratch::with(&[("m.geojson", &squares(30))]);
    let options = "m.geojson --counts red,blue --size people -k 3 --tolerance 10% --shape none";
    let sample =
        "sample m.geojson --size people -k 3 --tolerance 10% --chains 512 --memory-limit 10MB";
    scratch.run(sample).exits(3).says("memory");
    scratch.run(&format!("solve {options} --certify -o r.json")).exits(0);
    scratch.run(&format!("check {options} r.json --certify")).exits(0);
    scratch
        .run(&format!("check {options} r.json --certify --memory-limit 10kB"))
        .exits(3)
        .says("memory");
}

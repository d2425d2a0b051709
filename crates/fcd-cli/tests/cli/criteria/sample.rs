//! Neutral plans: their files, their figures, and when they are not to be trusted.

use serde_json::{Value, json};

use super::{MAP, assert_says, scratch};
use crate::Scratch;

fn plans(scratch: &Scratch, name: &str) -> Vec<Value> {
    scratch.text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_files_and_the_result_tell_of_the_same_plans() {
    let scratch = scratch(&[]);
    let sample = format!("sample {MAP} --min-size 300 --start-column old -n 3000");
    let files = "-o p.jsonl -o m.csv --plot p.html --plot p.svg";
    let result = scratch.run(&format!("{sample} {files} --json")).exits(0).json();
    assert_eq!(
        json!([result["status"], result["samples"], result["mixed"]]),
        json!(["sampled", 3000, true])
    );
    assert!(
        result["effective_samples"].as_f64() > Some(1000.0)
            && result["r_hat"].as_f64() < Some(1.05)
    );

    let plans = plans(&scratch, "p.jsonl");
    assert_eq!(
        json!([plans.len(), plans[2999]["sample"], plans[2999]["chain"]]),
        json!([3000, 3000, 4])
    );
    // West against east has 4 · 4 trees, of 39 for all plans.
    let halves =
        plans.iter().filter(|plan| plan["assignment"] == json!([0, 0, 1, 1, 0, 0, 1, 1])).count();
    assert!((halves as f64 / 3000.0 - 16.0 / 39.0).abs() < 0.03, "{halves}");

    let table = scratch.text("m.csv");
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0][..4], ["sample", "chain", "wins.red", "wins.blue"]);
    for (column, &key) in rows[0].iter().enumerate().skip(2) {
        let values = || rows[1..].iter().map(|row| row[column].parse::<f64>().unwrap());
        let measure = &result["measures"][key];
        let number = |field: &str| measure[field].as_f64().unwrap();
        let rank =
            values().map(|it| f64::from(it < number("start")) + f64::from(it <= number("start")));
        assert!((values().sum::<f64>() / 3000.0 - number("mean")).abs() < 1e-6, "{key}");
        assert!((rank.sum::<f64>() / 60.0 - number("percentile")).abs() < 1e-3, "{key}");
    }
    assert_eq!(result["measures"]["share.red.2"]["start"], 69.0);

    let text = scratch.run(&format!("{sample} --threads 1 -o again.jsonl")).exits(0).stdout;
    assert_eq!(scratch.text("again.jsonl"), scratch.text("p.jsonl"));
    for report in [text, scratch.text("p.html"), scratch.text("p.svg")] {
        assert_says(&report, " blue wins 1, against a mean of 0.");
    }
}

#[test]
fn every_plan_keeps_the_rules() {
    let scratch = scratch(&[]);
    let rules = "-k 3 --region county --max-splits 1 --wins blue=1.. --majority 1:group/people:40% --tolerance none";
    scratch.run(&format!("sample {MAP} {rules} -n 40 -o p.jsonl")).exits(0);
    let mut plans: Vec<String> =
        plans(&scratch, "p.jsonl").iter().map(|it| it["assignment"].to_string()).collect();
    plans.sort();
    plans.dedup();
    assert!(plans.len() > 1);
    for plan in plans {
        scratch.put("plan.json", format!(r#"{{"assignment": {plan}}}"#));
        scratch.run(&format!("check {MAP} plan.json {rules}")).exits(0);
    }
}

#[test]
fn chains_that_have_not_mixed_give_no_percentile() {
    let scratch = scratch(&[]);
    let sample = format!("sample {MAP} --start-column old --min-size 300 -n 40 --steps 1");
    let run = scratch.run(&format!("{sample} --json --plot p.html")).exits(3);
    assert_says(&run.stderr, "do not trust this sample");
    let result = run.json();
    assert_eq!(
        json!([result["mixed"], result["measures"]["close"]["percentile"]]),
        json!([false, null])
    );
    assert_says(&scratch.text("p.html"), "cannot say how unusual");
}

#[test]
fn what_makes_no_sense_is_refused_and_no_plan_replaces_no_file() {
    let scratch = scratch(&[("p.jsonl", "kept")]);
    for (options, code, words) in [
        ("-k 2 --objective close", 2, "takes no --objective close"),
        ("-k 2 --compact", 2, "takes no --compact"),
        ("-k 2 --region-weight 0.1", 2, "name its column with --region"),
        ("-k 2 --region county --region-weight 0", 2, "from 0.000001 to 1"),
        ("-k 2 -n 0", 2, "1 or more"),
        ("-k 2 -o p.gpkg", 2, "must end in .jsonl, .csv"),
        ("-k 9", 1, "infeasible: each district needs a vertex"),
    ] {
        let run = scratch
            .run(&format!("sample {MAP} --min-size 1 --force -o p.jsonl {options}"))
            .exits(code);
        assert_says(&(run.stdout + &run.stderr), words);
    }
    assert_eq!(scratch.text("p.jsonl"), "kept");
    scratch.run(&format!("solve {MAP} -k 2 --region-weight 0.1")).exits(2);
}

#[test]
fn a_weight_keeps_a_towns_wards_whole() {
    let town = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town.geojson");
    let splits = |weight: f64| {
        let rules = "--counts blue,orange --size population -k 5 --tolerance 5% --region ward";
        let mut sample = Scratch::with(&[])
            .command(&format!("sample {rules} -n 400 --json --region-weight {weight}"));
        let result =
            crate::Run::from(sample.current_dir(".").arg(town).output().unwrap()).exits(0).json();
        assert_eq!(result["mixed"], true, "{result}");
        result["measures"]["splits"]["mean"].as_f64().unwrap()
    };
    assert!(splits(0.1) < 0.7 * splits(1.0));
}

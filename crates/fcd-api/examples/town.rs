//! Solves a map, improves the plan in force, sets the two side by side, saves them, and draws neutral plans.

#![expect(clippy::print_stdout, reason = "it is an example")]

use fcd_api::{Plan, Request};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let town = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town.geojson");

    let request =
        Request::new(town).with("counts", ["blue", "orange"])?.with("size", "population")?;
    let request = request.with("k", 5)?.with("tolerance", "2%")?.with("objective", "close")?;
    let map = fcd_api::open(&request.with("time_limit", 2)?)?;
    let found = map.solve()?;
    let improved = map.improve(Plan::Column("council".into()))?;
    let both = map.check([Plan::try_from(&found)?, Plan::try_from(&improved)?])?;
    println!("{}", both.summary());
    found.save(folder.path().join("plan.html"))?;
    improved.save(folder.path().join("plan.csv"))?;

    let mut cut_edges = Vec::new();
    let neutral = Request::new(town)
        .with("size", "population")?
        .with("k", 2)?
        .with("tolerance", "5%")?
        .with("n", 20)?;
    fcd_api::open(&neutral)?.sample(|plan| cut_edges.push(plan.cut_edges()))?;

    assert_eq!((both.status(), cut_edges.len()), ("valid", 20));
    assert_eq!(std::fs::read_to_string(folder.path().join("plan.csv"))?.lines().count(), 301);
    Ok(())
}

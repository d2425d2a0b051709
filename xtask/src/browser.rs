//! Opens the page of a plan in headless Chromium, and has `browser.js` use it as a reader would.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fcd_core::{Criteria, Instance, NamedDistrict, Rules};
use fcd_io::{Plot, Reader};
use serde_json::json;

use crate::shell::{install, run as execute, succeeds};
use crate::town;

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update \
                     --window-size=1400,4400 --dump-dom";

pub(crate) fn run() -> Result<()> {
    let browser = browser()?;
    let program = town::build_program("dev")?;
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();

    let mut job = town::main_job(&program, folder)?;
    execute(job.args(["--plot", "town.html", "--plot", "town.svg", "--output", "town.json"]))?;
    let town: serde_json::Value = serde_json::from_slice(&town::geojson()?)?;
    let units = town["features"].as_array().into_iter().flatten();
    let ids: Vec<_> = units.map(|unit| &unit["properties"]["id"]).collect();
    check(&browser, folder, "town", &json!({"title": "town", "ids": ids, "proved": true}))?;
    let (regions, start) = draw_changed_town(folder)?;
    let expected = json!({"title": "changed", "ids": ids, "regions": regions, "start": start});
    check(&browser, folder, "changed", &expected)?;

    let title = "</title><script>document.title='broken'</script>";
    let ids =
        ["<script>alert(1)</script>", "a&b", "=1+1", "</script><img src=x>", "\"'><b>", "<!--"];
    let colors = ["<i>red</i>", "blue&amp;"].into_iter().cycle();
    let vertices: Vec<_> =
        ids.iter().zip(colors).map(|(id, color)| json!({"id": id, "color": color})).collect();
    let edges: Vec<_> = (1..ids.len()).map(|v| [v - 1, v]).collect();
    let instance = json!({"name": title, "k": 3, "vertices": vertices, "edges": edges});
    fs::write(folder.join("input.json"), instance.to_string())?;
    let flags = "solve input.json --plot markup.html --plot markup.svg --output markup.json";
    execute(Command::new(&program).current_dir(folder).args(flags.split(' ')))?;
    check(&browser, folder, "markup", &json!({"title": title, "ids": ids, "proved": true}))
}

/// Draws the town's plan with regions, as a change from another. Returns each unit's region and its
/// district before.
fn draw_changed_town(folder: &Path) -> Result<(Vec<String>, Vec<usize>)> {
    const UNITS_IN_REGION: usize = 40;
    const UNITS_MOVED: usize = 30;
    let reader = Reader::default().with_counts(["blue", "orange"]).with_size("population");
    let dataset = reader.read(folder.join("town.geojson"))?;
    let plan = dataset.read_plan(folder.join("town.json"), None)?;
    let mut start = plan.districts().to_vec();
    start[..UNITS_MOVED].fill(0);
    let regions: Vec<String> =
        (0..start.len()).map(|v| format!("<b>ward {}", v / UNITS_IN_REGION)).collect();

    let mut criteria = Criteria::default();
    criteria.districts = plan.labels().iter().map(NamedDistrict::new).collect();
    criteria.start = start.iter().copied().map(Some).collect();
    let graph = dataset.graph().clone().with_regions(regions.iter().map(|name| Some(&**name)));
    let rules = Rules::new(plan.labels().len()).with_criteria(criteria);
    let instance = Instance::new(graph, rules)?.with_name("changed");
    let plot = Plot::new(&instance, &plan).context("the plan is not the town's")?;
    let plot = plot.with_dataset(&dataset);
    fs::write(folder.join("changed.html"), plot.html())?;
    fs::write(folder.join("changed.svg"), plot.svg())?;
    fs::copy(folder.join("town.json"), folder.join("changed.json"))?;
    Ok((regions, start))
}

/// The browser that `CHROMIUM` names, or one on the path, installed if need be.
pub(crate) fn browser() -> Result<String> {
    let on_path = || BROWSERS.into_iter().find(|name| succeeds(&format!("{name} --version")));
    match std::env::var("CHROMIUM").ok().or_else(|| on_path().map(String::from)) {
        Some(found) => Ok(found),
        None => install("chromium").map(|()| BROWSERS[0].into()),
    }
}

fn check(browser: &str, folder: &Path, name: &str, expected: &serde_json::Value) -> Result<()> {
    let read = |extension: &str| fs::read_to_string(folder.join(name).with_extension(extension));
    let facts = json!([expected, read("json")?, read("svg")?]).to_string().replace('<', "\\u003c");
    let test =
        format!("<script>{}\nreport(...{facts});</script></body>", include_str!("browser.js"));
    let page = folder.join("test.html");
    fs::write(&page, read("html")?.replace("</body>", &test))?;

    let mut open = Command::new(browser);
    open.args(FLAGS.split_whitespace())
        .arg(format!("--user-data-dir={}", folder.join("profile").display()));
    // Chromium does not start as root with its sandbox.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        open.arg("--no-sandbox");
    }
    let output = open.arg(page).output().with_context(|| format!("cannot start {browser}"))?;
    let page = String::from_utf8_lossy(&output.stdout);
    let verdict = page.split_once("<output>").and_then(|(_, rest)| rest.split_once("</output>"));
    let complaints = String::from_utf8_lossy(&output.stderr);
    let (verdict, _) = verdict.with_context(|| format!("the test did not run:\n{complaints}"))?;
    ensure!(verdict.starts_with("passed"), "the page of {name} failed: {verdict}");
    println!("The page of {name} {verdict}.");
    Ok(())
}

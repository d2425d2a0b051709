//! Opens the page of a plan in headless Chromium, and has `browser.js` use it as a reader would.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::shell::{install, run as execute, succeeds};
use crate::town;

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update \
                     --window-size=1400,1600 --dump-dom";

pub(crate) fn run() -> Result<()> {
    let (browser, program) = (browser()?, town::build_program("dev")?);
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();

    let mut job = town::main_job(&program, folder)?;
    execute(job.args(["--plot", "town.html", "--plot", "town.svg", "--output", "town.json"]))?;
    let town: serde_json::Value = serde_json::from_slice(&town::geojson()?)?;
    let ids =
        town["features"].as_array().into_iter().flatten().map(|unit| &unit["properties"]["id"]);
    check(&browser, folder, "town", &json!({"title": "town", "ids": ids.collect::<Vec<_>>()}))?;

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
    check(&browser, folder, "markup", &json!({"title": title, "ids": ids}))
}

/// The browser that `CHROMIUM` names, or one on the path, installed if need be.
fn browser() -> Result<String> {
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

//! Makes pages of each kind, and has the scripts in `xtask/browser` check them in headless Chromium.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fcd_core::{Criteria, Instance, NamedDistrict, Rules};
use fcd_io::{Plot, Reader};
use serde_json::json;

use crate::shell::{command, install, root, run as execute, succeeds};
use crate::town;

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];
const TOWN: &str = "town.geojson --counts blue,orange --size people=population";
/// Pages whose layout alone is checked: each one's name, its job, and its options beside the town's.
const OTHERS: [(&str, &str, &str); 7] = [
    ("chamber", "solve", "-k 100 --tolerance 60% --max-margin 100% --shape none"),
    (
        "elections",
        "solve",
        "-k 5 --tolerance 2% --region ward --election first=blue,orange --election second=pupils,orange --majority 1:blue/blue+orange --limit pupils=20% --start-column council --max-moved 30% --time-limit 1",
    ),
    ("schools", "solve", "--district-rules schools.csv --objective distance --time-limit 1"),
    ("comparison", "check", "council: town.json ward:"),
    (
        "sample",
        "sample",
        "-k 5 --tolerance 9% -n 200 --region ward --start-column council --majority 0:pupils/population",
    ),
    ("range", "range", "-k 5 --tolerance 2% --time-limit 1"),
    ("frontier", "frontier", "-k 5 --tolerance 2% --time-limit 1"),
];

pub(crate) fn run() -> Result<()> {
    let browser = browser()?;
    install_node_tools()?;
    let program = town::build_program("dev")?;
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();

    let mut job = town::main_job(&program, folder)?;
    execute(job.args(["--plot", "town.html", "--plot", "town.svg", "--output", "town.json"]))?;
    let town: serde_json::Value = serde_json::from_slice(&town::geojson()?)?;
    let units = town["features"].as_array().into_iter().flatten();
    let ids: Vec<_> = units.map(|unit| &unit["properties"]["id"]).collect();
    expect(folder, "town", &json!({"title": "town", "ids": ids, "proved": true}))?;
    let (regions, start) = draw_changed_town(folder)?;
    let expected = json!({"title": "changed", "ids": ids, "regions": regions, "start": start});
    expect(folder, "changed", &expected)?;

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
    expect(folder, "markup", &json!({"title": title, "ids": ids, "proved": true}))?;

    let schools = fs::read_to_string(root().join("fixtures/schools.csv"))?;
    fs::write(folder.join("schools.csv"), schools)?;
    for (name, job, options) in OTHERS {
        let town = if name == "schools" { "town.geojson --size pupils" } else { TOWN };
        let flags = format!("{job} {town} {options} --plot {name}.html");
        let output =
            Command::new(&program).current_dir(folder).args(flags.split_whitespace()).output()?;
        ensure!(folder.join(name).with_extension("html").exists(), "{flags}: {output:?}");
    }
    let names = ["town", "changed", "markup"].into_iter().chain(OTHERS.map(|page| page.0));
    let pages = names.map(|name| folder.join(name).with_extension("html"));
    execute(command("node xtask/browser/main.js").arg(browser).args(pages))
}

/// Installs Node if there is none, and the tools of `package.json` if they have changed.
pub(crate) fn install_node_tools() -> Result<()> {
    if !succeeds("npm --version") {
        install("nodejs npm")?;
    }
    if succeeds("npm ls") {
        return Ok(());
    }
    execute(&mut command("npm ci --no-audit --no-fund --ignore-scripts"))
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

/// The path of the browser that `CHROMIUM` names, or of one on the path, installed if need be.
pub(crate) fn browser() -> Result<PathBuf> {
    let named = std::env::var("CHROMIUM").ok();
    let find = || {
        let folders = Vec::from_iter(std::env::split_paths(&std::env::var_os("PATH")?));
        let names = named.as_ref().map_or(BROWSERS.to_vec(), |name| vec![name]);
        names
            .iter()
            .flat_map(|name| folders.iter().map(move |it| it.join(name)))
            .find(|it| it.is_file())
    };
    if named.is_none() && find().is_none() {
        install("chromium")?;
    }
    find().context("there is no browser; name one in CHROMIUM")
}

/// Says what a reader should find on a page.
fn expect(folder: &Path, name: &str, facts: &serde_json::Value) -> Result<()> {
    Ok(fs::write(folder.join(name).with_extension("facts"), facts.to_string())?)
}

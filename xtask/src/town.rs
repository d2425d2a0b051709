//! The README's town, its main job, and its picture.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fcd_core::Id;

use crate::shell::{command, root, run};

const PRECINCTS: usize = 300;
const SEED: u64 = 1;
/// The places in each of the town's schools. Together they are a few percent more than its pupils.
const CAPACITIES: [(&str, u64); 4] =
    [("Alder", 3600), ("Birch", 3000), ("Cedar", 2800), ("Elm", 2400)];
/// The town's columns and sizes, under which the smallest margin is proved in a moment.
pub(crate) const FLAGS: [&str; 8] =
    ["--counts", "blue,orange", "--size", "population", "-k", "5", "--tolerance", "2%"];
/// What the README's first command adds to them.
const ADOPTABLE: &str =
    "--objective close --wins nearest --shape polsby-popper --time-limit 3 --seed 1";

/// The contents of `fixtures/town.geojson`.
pub(crate) fn geojson() -> Result<Vec<u8>> {
    let town = fcd_generate::town(PRECINCTS, SEED)?;
    let mut bytes = Vec::new();
    fcd_io::write_labelled_map(town.graph(), |v| town.outline(v), &town.columns(), &mut bytes)?;
    Ok(bytes)
}

/// The table for `--district-rules` that makes school zones of the town.
pub(crate) fn school_table() -> Result<String> {
    let town = fcd_generate::town(PRECINCTS, SEED)?;
    let schools = town.columns().into_iter().find(|(name, _)| *name == "school");
    let (_, schools) = schools.context("the town has no schools")?;
    let mut table = String::from("district,lon,lat,max_size\n");
    for (name, places) in CAPACITIES {
        let precinct = schools.iter().position(|&school| school == Some(Id::Text(name)));
        let [lon, lat] =
            precinct.and_then(|v| town.graph().position(v)).context("a school is missing")?;
        table += &format!("{name},{lon:.4},{lat:.4},{places}\n");
    }
    Ok(table)
}

/// Puts the town in `folder`, and returns the command with which `program` solves it there.
pub(crate) fn main_job(program: &Path, folder: &Path) -> Result<Command> {
    fs::write(folder.join("town.geojson"), geojson()?)?;
    let mut job = Command::new(program);
    job.current_dir(folder).args(["solve", "town.geojson"]).args(FLAGS);
    Ok(job)
}

/// Builds `fcd-cli` with a cargo profile, and returns its path.
pub(crate) fn build_program(profile: &str) -> Result<PathBuf> {
    let mut build =
        command("cargo build --workspace --bin fcd-cli --message-format json-render-diagnostics");
    let output =
        build.args(["--profile", profile]).stderr(std::process::Stdio::inherit()).output()?;
    ensure!(output.status.success(), "fcd-cli does not build");
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let mut programs =
        messages.filter_map(|message| Some(message.ok()?["executable"].as_str()?.into()));
    programs.next().context("cargo named no program")
}

/// Draws `docs/town.svg`.
pub(crate) fn picture() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut job = main_job(&build_program("release")?, folder.path())?;
    run(job.args(ADOPTABLE.split(' ')).arg("--plot").arg(root().join("docs/town.svg")))
}

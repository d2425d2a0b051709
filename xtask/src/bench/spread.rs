//! Votes from precincts onto blocks: beside maup, and as the blocks grow in number.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fcd_core::words::grouped;

use super::Table;
use super::runs::Bench;
use crate::python::Python;

const PROVIDENCE: [&str; 2] = ["overlay/providence_blocks.zip", "overlay/providence_precincts.zip"];
const SIZE: &str = "TOTPOP";
const COUNTS: &str = "SEN18D,SEN18R";
/// The blocks along a side of the generated maps, and of each of their precincts.
const SIDES: [usize; 3] = [224, 400, 712];
const PRECINCT_SIDE: usize = 8;

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new(
        "spread",
        &["blocks", "seconds", "votes", "maup, s", "without its start", "its votes"],
    );
    let data = bench.data.as_ref().context("FCD_DATA is not set")?;
    let [blocks, precincts] = PROVIDENCE.map(|file| data.join(file));
    let mut row = vec!["providence".to_owned()];
    row.extend(spread(bench, &blocks, &precincts)?);
    if !bench.args.alone {
        let mut maup = Python::with("requirements-maup")?.command("prorate.py");
        let start = Instant::now();
        let output = maup.args([&blocks, &precincts]).args([SIZE, COUNTS]).output()?;
        row.push(format!("{:.3}", start.elapsed().as_secs_f64()));
        let printed = String::from_utf8(output.stdout)?;
        let (seconds, votes) = printed.trim().split_once(' ').context("maup failed")?;
        row.extend([format!("{:.3}", seconds.parse::<f64>()?), votes.into()]);
    }
    table.row(&row);

    let folder = tempfile::tempdir()?;
    let [blocks, precincts] = ["blocks.json", "precincts.json"].map(|it| folder.path().join(it));
    for side in SIDES {
        write_squares(&blocks, side, 1, |v| format!("\"{SIZE}\":{}", v % 53))?;
        let votes = |v| format!("\"SEN18D\":{},\"SEN18R\":{}", 300 + v % 97, 300 + v % 89);
        write_squares(&precincts, side / PRECINCT_SIDE, PRECINCT_SIDE, votes)?;
        let [seconds, votes] = spread(bench, &blocks, &precincts)?;
        table.row(&[grouped((side * side) as u64), seconds, votes]);
    }
    Ok(())
}

/// The median seconds of a whole `convert`, which also finds the neighbours, and the totals that it gives.
fn spread(bench: &Bench<'_>, blocks: &Path, precincts: &Path) -> Result<[String; 2]> {
    let folder = tempfile::tempdir()?;
    let instance = folder.path().join("spread.msgpack");
    let mut convert = bench.fcd("convert", blocks);
    convert.arg(&instance).arg("--spread").arg(precincts);
    convert.args(["--size", SIZE, "--counts", COUNTS, "--force"]);
    let mut times = Vec::new();
    for _ in bench.seeds() {
        let start = Instant::now();
        let output = convert.output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        times.push(start.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    let dataset = fcd_io::Reader::default().read(&instance)?;
    let totals = Vec::from_iter(dataset.graph().color_totals().iter().map(u64::to_string));
    Ok([format!("{:.3}", times[times.len() / 2]), totals.join(" ")])
}

fn write_squares(
    path: &Path,
    side: usize,
    width: usize,
    properties: impl Fn(usize) -> String,
) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    write!(out, "{{\"features\":[")?;
    for v in 0..side * side {
        let (x, y) = (v % side * width, v / side * width);
        let ring = [[x, y], [x + width, y], [x + width, y + width], [x, y + width], [x, y]];
        let geometry = format!("{{\"type\":\"Polygon\",\"coordinates\":[{ring:?}]}}");
        let comma = if v == 0 { "" } else { "," };
        write!(out, "{comma}{{\"properties\":{{{}}},\"geometry\":{geometry}}}", properties(v))?;
    }
    write!(out, "]}}")?;
    Ok(out.flush()?)
}

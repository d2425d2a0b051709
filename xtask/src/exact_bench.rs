//! Markdown tables for plan counting, tree decompositions and the Grid Tiling gadget. Each time is
//! that of a whole run of the release binary with default options.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fcd_core::Budget;
use fcd_reductions::{GridTiling, Reduction};
use serde_json::Value;

use crate::bench::header;
use crate::town::build_program;

/// Side, districts and count. Those with as many districts as the side are published; the others
/// were confirmed by plain enumeration.
const GRIDS: [(usize, usize, u64); 10] = [
    (3, 3, 10),
    (4, 4, 117),
    (5, 5, 4_006),
    (6, 2, 80_518),
    (6, 3, 264_500),
    (6, 4, 442_791),
    (6, 6, 451_206),
    (6, 9, 178_939),
    (7, 7, 158_753_814),
    (8, 8, 187_497_290_034),
];

struct Bench {
    binary: PathBuf,
    scratch: tempfile::TempDir,
}

pub(crate) fn run() -> Result<()> {
    let bench = Bench { binary: build_program("release")?, scratch: tempfile::tempdir()? };
    bench.counts()?;
    match std::env::var_os("FCD_DATA") {
        Some(data) => bench.widths(&std::path::absolute(data)?.join("pace"))?,
        None => println!("\nFCD_DATA is not set, so the PACE decompositions are skipped."),
    }
    bench.gadgets()
}

impl Bench {
    /// The JSON that a command prints, if any, and its seconds. `line` is split at spaces.
    fn call(&self, line: &str, file: Option<&Path>) -> Result<(Value, f64)> {
        let mut command = Command::new(&self.binary);
        command.args(line.split(' ')).args(file).current_dir(&self.scratch);
        let started = Instant::now();
        let output = command.output()?;
        let seconds = started.elapsed().as_secs_f64();
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(matches!(output.status.code(), Some(0 | 1 | 3)), "`{line}` failed: {complaint}");
        Ok((serde_json::from_slice(&output.stdout).unwrap_or_default(), seconds))
    }

    fn counts(&self) -> Result<()> {
        header(&["grid", "equal districts", "plans", "seconds"]);
        for (side, k, known) in GRIDS {
            self.call(&format!("generate grid -n {} -o grid.json", side * side), None)?;
            let line = format!("count grid.json -k {k} --tolerance 0 --time-limit 10m --json");
            let (result, seconds) = self.call(&line, None)?;
            ensure!(result["count"] == *known.to_string(), "expected {known}: {result}");
            println!(
                "| {side}×{side} | {k} | {} | {seconds:.3} |",
                fcd_core::words::grouped(known)
            );
        }
        Ok(())
    }

    fn widths(&self, folder: &Path) -> Result<()> {
        header(&["PACE 2017 graph", "vertices", "edges", "our width", "optimal width"]);
        let entries = std::fs::read_dir(folder).with_context(|| folder.display().to_string())?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "td"));
        paths.sort();
        for path in paths {
            let text = std::fs::read_to_string(&path)?;
            let largest_bag = (text.lines().find_map(|line| line.strip_prefix("s td")))
                .and_then(|header| header.split_whitespace().nth(1)?.parse::<usize>().ok())
                .with_context(|| format!("{} has no header", path.display()))?;
            let (graph, _) = self.call("inspect --json", Some(&path.with_extension("gr")))?;
            let mut parameters = graph["parameters"].as_array().into_iter().flatten();
            let ours = parameters.find(|found| found["name"] == "treewidth").context("no width")?;
            let name = path.file_stem().unwrap_or_default().display();
            let vertices = &graph["vertices"];
            let edges = &graph["edges"];
            let ours = &ours["value"];
            println!("| {name} | {vertices} | {edges} | {ours} | {} |", largest_bag - 1);
        }
        Ok(())
    }

    fn gadgets(&self) -> Result<()> {
        header(&["Grid Tiling t, tiles, m", "unit vertices", "answer", "algorithm", "seconds"]);
        for (side, tiles, values) in [(2, 3, 3), (2, 4, 4), (3, 3, 3)] {
            for expected in ["feasible", "infeasible"] {
                let mut seed = 0;
                let source = loop {
                    let source = GridTiling::random(side, tiles, values, seed)?;
                    if source.solve(&Budget::default())?.is_some() == (expected == "feasible") {
                        break source;
                    }
                    seed += 1;
                };
                std::fs::write(self.scratch.path().join("tiling.json"), source.to_string())?;
                self.call("reduce grid-tiling tiling.json -o gadget.json", None)?;
                let (result, seconds) = self.call("solve gadget.json --json", None)?;
                let [status, algorithm] =
                    ["status", "algorithm"].map(|field| result[field].as_str().unwrap_or_default());
                ensure!([expected, "unknown"].contains(&status), "{source}is not {status}");
                let vertices =
                    fcd_core::words::grouped(source.vertex_count(fcd_reductions::Form::Unit)?);
                println!(
                    "| {side}, {tiles}, {values} | {vertices} | {status} | {algorithm} | {seconds:.3} |"
                );
            }
        }
        Ok(())
    }
}

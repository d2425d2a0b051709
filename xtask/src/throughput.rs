//! Measures how fast large maps load, from files and from Python, and how fast batches of small
//! instances run.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fcd_core::words::grouped;
use fcd_core::{Graph, Instance, Rules};
use fcd_generate::{Family, Recipe};
use fcd_io::{Encoding, Reader};

use crate::python::Python;
use crate::shell::{install, succeeds};
use crate::town::build_program;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run each job this many times, and report the median
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Only compare pyfcd on a GeoDataFrame with the command line
    #[arg(long)]
    python: bool,
}

struct Bench {
    program: PathBuf,
    folder: tempfile::TempDir,
    runs: u8,
}

struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

pub(crate) fn run(args: Args) -> Result<()> {
    if !succeeds("/usr/bin/time --version") {
        install("time")?;
    }
    let program = build_program("release")?;
    let folder = tempfile::tempdir()?;
    let bench = Bench { program, folder, runs: args.runs };
    if args.python {
        return bench.compare_with_python();
    }
    println!("| job | size | threads | seconds | CPU seconds | per second | peak MB |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for pieces in [1, 10] {
        for polygons in [10_000, 100_000] {
            bench.load(polygons, pieces)?;
        }
    }
    write_instances(&bench.path("in.jsonl"), 100_000)?;
    let one = bench.batch(100_000, 1)?;
    let two = bench.batch(100_000, 2)?;
    write_instances(&bench.path("in.jsonl"), 1_000_000)?;
    bench.batch(1_000_000, 2)?;
    println!("\nTwo threads run a batch {:.2} times as fast as one.\n", one.seconds / two.seconds);
    bench.compare_with_python()
}

impl Bench {
    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes `map.geojson`, a town each side of whose polygons is a zigzag of `pieces` segments.
    /// Returns its graph, and the points a polygon.
    fn write_town(&self, polygons: usize, pieces: usize) -> Result<(Graph, f64)> {
        let town = fcd_generate::town(polygons, 1)?;
        let outlines: Vec<_> = (0..polygons).map(|v| zigzag(town.outline(v), pieces)).collect();
        fcd_io::write_atomically(self.path("map.geojson"), |out| {
            fcd_io::write_map(town.graph(), |v| &outlines[v], out)
        })?;
        let points = outlines.iter().map(Vec::len).sum::<usize>() as f64 / polygons as f64;
        Ok((town.graph().clone(), points))
    }

    fn load(&self, polygons: usize, pieces: usize) -> Result<()> {
        let (graph, points) = self.write_town(polygons, pieces)?;
        let cost = self.measure("convert map.geojson map.msgpack --counts blue,orange")?;
        let loaded = Reader::default().read(self.path("map.msgpack"))?;
        let lost = graph.edges().filter(|&(u, v)| !loaded.graph().has_edge(u, v)).count();
        ensure!(lost == 0, "the loaded map lacks {lost} of the town's edges");
        let megabytes = fs::metadata(self.path("map.geojson"))?.len() / 1_000_000;
        let job = format!("load GeoJSON, {points:.0} points a polygon ({megabytes} MB)");
        cost.print(&job, polygons, std::thread::available_parallelism()?.get());
        Ok(())
    }

    /// The job is one that any balanced plan settles, so that the search hides little else.
    fn compare_with_python(&self) -> Result<()> {
        const POLYGONS: usize = 100_000;
        const JOB: &str = "solve map.geojson --counts blue,orange --size population -k 8 \
                           --tolerance 5% --max-margin 50% --shape none --output plan.csv";
        let python = Python::for_package()?;
        python.install_package("release")?;
        println!("| polygons | points a polygon | command line | GeoDataFrame | ratio |");
        println!("|--:|--:|--:|--:|--:|");
        for pieces in [1, 10] {
            let (_, points) = self.write_town(POLYGONS, pieces)?;
            let of_file = self.measure(JOB)?.seconds;
            // Without -P, the sources beside the script would hide the installed package.
            let mut script = python.command(&format!("-P python/benchmark.py {}", self.runs));
            let output = script.arg(self.path("map.geojson")).output()?;
            ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            let of_frame: f64 = String::from_utf8(output.stdout)?.trim().parse()?;
            let polygons = grouped(POLYGONS as u64);
            let ratio = of_frame / of_file;
            println!(
                "| {polygons} | {points:.0} | {of_file:.2} s | {of_frame:.2} s | {ratio:.2} |"
            );
        }
        Ok(())
    }

    fn batch(&self, count: usize, threads: usize) -> Result<Cost> {
        let cost =
            self.measure(&format!("batch in.jsonl -o out.jsonl --force --threads {threads}"))?;
        let lines =
            BufReader::new(File::open(self.path("out.jsonl"))?).lines().map_while(Result::ok);
        let proofs = ["\"status\":\"optimal\"", "\"status\":\"infeasible\""];
        let proved = lines.filter(|line| proofs.iter().any(|proof| line.contains(proof))).count();
        ensure!(proved == count, "only {proved} of {count} instances were settled");
        cost.print("batch, 4 to 12 vertices", count, threads);
        Ok(cost)
    }

    /// The whole process, from start to exit.
    fn measure(&self, arguments: &str) -> Result<Cost> {
        let once = |_| {
            let mut timed = Command::new("/usr/bin/time");
            timed.args(["--format", "%U %S %M"]).arg(&self.program).args(arguments.split(' '));
            let started = Instant::now();
            let output = timed.current_dir(self.folder.path()).output()?;
            let seconds = started.elapsed().as_secs_f64();
            let notes = String::from_utf8_lossy(&output.stderr);
            ensure!(output.status.success(), "fcd-cli {arguments} failed:\n{notes}");
            let figures = notes.lines().last().context("GNU time printed nothing")?.split(' ');
            let figures = figures.map(str::parse).collect::<Result<Vec<f64>, _>>()?;
            let [user, system, kibibytes] = figures[..] else {
                anyhow::bail!("not GNU time: {notes}")
            };
            Ok(Cost { seconds, cpu_seconds: user + system, megabytes: kibibytes * 1024.0 / 1e6 })
        };
        let mut costs = (0..self.runs).map(once).collect::<Result<Vec<_>>>()?;
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(costs.swap_remove(costs.len() / 2))
    }
}

impl Cost {
    fn print(&self, job: &str, size: usize, threads: usize) {
        let Cost { seconds, cpu_seconds, megabytes } = self;
        let rate = grouped((size as f64 / seconds) as u64);
        let size = grouped(size as u64);
        println!(
            "| {job} | {size} | {threads} | {seconds:.2} | {cpu_seconds:.2} | {rate} | {megabytes:.0} |"
        );
    }
}

/// Cuts each side into pieces, at the same points for both polygons that share it.
fn zigzag(corners: &[[f64; 2]], pieces: usize) -> Vec<[f64; 2]> {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to);
    let side = |(&from, &to): (&[f64; 2], &[f64; 2])| {
        let ([ax, ay], [bx, by]) = if from < to { (from, to) } else { (to, from) };
        let inner = (1..pieces).map(move |step| {
            let step = if from < to { step } else { pieces - step };
            let along = step as f64 / pieces as f64;
            let aside = (step % 2) as f64 / 200.0;
            [ax + along * (bx - ax) + aside * (by - ay), ay + along * (by - ay) - aside * (bx - ax)]
        });
        std::iter::once(from).chain(inner)
    };
    sides.flat_map(side).collect()
}

/// Every family, with 2 or 3 colours and 2 to 4 districts, half of them with limits on size. Each
/// asks for the smallest margin.
fn write_instances(path: &Path, count: usize) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    for number in 0..count {
        let family = Family::ALL[number % Family::ALL.len()];
        let mix = number / Family::ALL.len();
        let vertices = (4 + mix % 9).max(family.min_vertices());
        let k = 2 + mix / 9 % 3;
        let recipe = Recipe::new(family, vertices).with_colors(2 + mix / 27 % 2);
        let mut rules = Rules::new(k);
        let share = (vertices / k) as u64;
        if mix / 54 % 2 == 1 {
            rules = rules.with_min_size(share).with_max_size(share + 2);
        }
        let instance = Instance::new(recipe.with_seed(number as u64).graph()?, rules)?;
        Encoding::Json.write(&instance, &mut out)?;
    }
    Ok(out.flush()?)
}

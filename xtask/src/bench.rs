//! fcd, CP-SAT and GerryChain side by side. Prints the tables of `docs/benchmarks.md`.

mod certificates;
mod chambers;
mod compact;
mod families;
mod flow;
mod laws;
mod league;
mod least_change;
mod maps;
mod plot;
mod range;
mod runs;
mod sample;
mod seats;
mod sites;
mod splits;
mod spread;

use std::path::PathBuf;

use anyhow::Result;

use self::runs::Bench;

/// A name, and what prints its tables.
type Section = (&'static str, fn(&Bench<'_>) -> Result<()>);

/// The sections that need no public data. They come first.
const GENERATED: [&str; 2] = ["families", "blocks"];
const SECTIONS: [Section; 26] = [
    ("families", families::run),
    ("blocks", splits::blocks),
    ("maps", maps::run),
    ("seeds", maps::many_seeds),
    ("league", league::within_limits),
    ("proportional", league::proportional),
    ("range", range::run),
    ("elections", laws::elections),
    ("laws", laws::run),
    ("free", league::free),
    ("share", league::share),
    ("majority", league::majority),
    ("improve", league::improve),
    ("least-change", least_change::run),
    ("wards", sites::wards),
    ("sites", sites::schools),
    ("chambers", chambers::run),
    ("chamber-shares", chambers::shares),
    ("seats", seats::run),
    ("splits", splits::run),
    ("counties", compact::counties),
    ("shape", compact::shape),
    ("law", sample::law),
    ("sample", sample::speed),
    ("certificates", certificates::run),
    ("spread", spread::run),
];

/// The time limit where the question is what a user gets after a short wait.
const SHORT_WAIT_SECONDS: f64 = 10.0;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only these sections (families, maps, seeds, league, proportional, range, elections, laws, free, share,
    /// majority, improve, least-change, wards, sites, chambers, chamber-shares, seats, splits, blocks, counties,
    /// shape, law, sample, certificates, spread), and only the rows whose name contains another word
    names: Vec<String>,
    /// Runs seeds 1 to this
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// The time limit of each run; some tables give at most 10
    #[arg(long, default_value_t = 30.0)]
    seconds: f64,
    /// The time limit of each run of a peer [default: --seconds, and ten times that for least change]
    #[arg(long)]
    peer_seconds: Option<f64>,
    /// Runs GerryChain on the seeds 1 to this [default: --seeds]
    #[arg(long)]
    peer_seeds: Option<u64>,
    /// Leaves out CP-SAT and GerryChain
    #[arg(long)]
    alone: bool,
    /// Measures this fcd-cli, and builds none
    #[arg(long, value_name = "PATH")]
    program: Option<PathBuf>,
    /// Where `seats` writes its plot, as SVG
    #[arg(long, value_name = "PATH")]
    plot: Option<PathBuf>,
}

impl Args {
    fn wants_section(&self, section: &str) -> bool {
        let named: Vec<&String> = self.names.iter().filter(|name| is_section(name)).collect();
        named.is_empty() || named.iter().any(|name| *name == section)
    }

    fn wants(&self, row: &str) -> bool {
        let parts: Vec<&String> = self.names.iter().filter(|name| !is_section(name)).collect();
        parts.is_empty() || parts.iter().any(|part| row.contains(*part))
    }

    /// The wanted lines of a list, each split into its first word, which names it, and the rest.
    fn select(&self, list: &'static str) -> Vec<(&'static str, &'static str)> {
        let lines = list.lines().filter_map(|line| line.split_once(' '));
        lines.filter(|(name, _)| self.wants(name)).collect()
    }

    fn short_wait(&self) -> f64 {
        self.seconds.min(SHORT_WAIT_SECONDS)
    }

    fn peer_seconds(&self) -> f64 {
        self.peer_seconds.unwrap_or(self.seconds)
    }
}

fn is_section(name: &str) -> bool {
    SECTIONS.iter().any(|(section, _)| *section == name)
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let bench = Bench::prepare(args)?;
    for (name, print) in SECTIONS.iter().filter(|(name, _)| args.wants_section(name)) {
        if !GENERATED.contains(name) && bench.data.is_none() {
            println!("\nSkipped the public maps, as FCD_DATA is not set.");
            break;
        }
        print(&bench)?;
    }
    Ok(())
}

/// A Markdown table that shows only once it has a row, as a selection may leave it none.
struct Table {
    name: &'static str,
    columns: &'static [&'static str],
    started: bool,
}

impl Table {
    fn new(name: &'static str, columns: &'static [&'static str]) -> Table {
        Table { name, columns, started: false }
    }

    fn row(&mut self, cells: &[String]) {
        if !self.started {
            println!("\n{}:", self.name);
            header(self.columns);
            self.started = true;
        }
        println!("| {} |", cells.join(" | "));
    }
}

/// Starts a Markdown table.
pub(crate) fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// One value per seed, or just one if all are the same.
fn per_seed(values: impl IntoIterator<Item = String>) -> String {
    let values: Vec<String> = values.into_iter().collect();
    let alike = values.iter().all(|value| *value == values[0]);
    let separator = if values.iter().any(|value| value.contains('/')) { "; " } else { " / " };
    values[..if alike { values.len().min(1) } else { values.len() }].join(separator)
}

/// A sum over some maps for each seed.
#[derive(Default)]
struct Totals(Vec<u64>);

impl Totals {
    fn add(&mut self, values: impl ExactSizeIterator<Item = Option<u64>>) {
        self.0.resize(values.len(), 0);
        for (total, value) in self.0.iter_mut().zip(values) {
            *total += value.unwrap_or(0);
        }
    }

    fn text(&self) -> String {
        per_seed(self.0.iter().map(u64::to_string))
    }
}

/// A measure of a run's plan.
fn measure(value: Option<u64>) -> String {
    value.map_or("no plan".to_owned(), fcd_core::words::grouped)
}

/// With two or three significant digits.
fn short(value: f64) -> String {
    format!("{value:.*}", (1.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

//! fcd, CP-SAT and GerryChain side by side. Prints the tables of `docs/benchmarks.md`.

mod families;
mod maps;
mod runs;

use anyhow::Result;

use self::runs::Bench;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the families and maps whose name contains one of these
    names: Vec<String>,
    /// Runs seeds 1 to this
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// The time limit of each run
    #[arg(long, default_value_t = 30.0)]
    seconds: f64,
    /// Leaves out CP-SAT and GerryChain
    #[arg(long)]
    alone: bool,
}

impl Args {
    fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|part| name.contains(part))
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let bench = Bench::prepare(args)?;
    families::against_cp_sat(&bench)?;
    families::at_scale(&bench)?;
    match std::env::var_os("FCD_DATA") {
        Some(data) => maps::run(&bench, &std::path::absolute(data)?),
        None => {
            println!("\nSkipped the maps, as FCD_DATA is not set.");
            Ok(())
        }
    }
}

/// Starts a Markdown table.
pub(crate) fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

/// One value per seed, or just one if all are the same.
fn per_seed(values: impl IntoIterator<Item = String>) -> String {
    let values: Vec<String> = values.into_iter().collect();
    let alike = values.iter().all(|value| *value == values[0]);
    values[..if alike { values.len().min(1) } else { values.len() }].join(" / ")
}

/// With two or three significant digits.
fn short(value: f64) -> String {
    format!("{value:.*}", (1.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

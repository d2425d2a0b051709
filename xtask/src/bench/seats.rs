//! Close seats in large chambers under limits on splits and majority rules, against time.

use anyhow::Result;

use super::league::score_of_chain;
use super::plot::{Line, Panel};
use super::runs::{Bench, Run};
use super::{Table, Totals, measure, per_seed, plot};

/// A name that ends in k, then the arguments of `fcd-cli convert`.
pub(super) const CHAMBERS: &str = "\
texas-38 large/TX.json -k 38 --tolerance 0.5% --max-splits 59 --majority 8:HVAP/VAP
georgia-56 large/GA.json -k 56 --tolerance 2% --max-splits 60 --majority 14:BVAP/VAP
ohio-99 large/OH.json -k 99 --tolerance 5% --max-splits 90
north-carolina-120 large/NC.json -k 120 --tolerance 5% --max-splits 100
wisconsin-99 league/WI.json -k 99 --tolerance 2% --max-splits 149 --majority 5:BVAP/VAP --majority 2:HVAP/VAP";
pub(super) const COMMON: &str = "--counts DEM,REP --size POP --region COUNTY --objective close";

/// The time limits, each a run of its own.
const OURS: [f64; 4] = [2.0, 5.0, 10.0, 30.0];
const COLUMNS: &[&str] = &["map", "2 s", "5 s", "10 s", "30 s", "ceiling", "GerryChain"];

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("seats", COLUMNS);
    let mut totals: [Totals; OURS.len() + 1] = Default::default();
    let mut panels = Vec::new();
    for (name, input) in bench.args.select(CHAMBERS) {
        let instance = bench.convert(name, &format!("{input} {COMMON}"))?;
        let ours = OURS.iter().map(|&seconds| bench.solve_seeds(&instance, seconds, ""));
        let ours = ours.collect::<Result<Vec<_>>>()?;
        let chains = bench.gerrychain("close_bursts.py", &instance);
        let longest = &ours[OURS.len() - 1];
        for own in longest {
            for rival in ours.iter().flatten().chain(chains.iter().flatten()) {
                own.allows_seats_of(rival)?;
            }
        }

        let mut row = vec![name.to_owned()];
        let [seats @ .., ceilings] = &mut totals;
        for (runs, total) in ours.iter().zip(seats) {
            row.push(per_seed(runs.iter().map(|run| measure(run.close))));
            total.add(runs.iter().map(|run| run.close));
        }
        row.push(per_seed(longest.iter().map(Run::whole_bound)));
        ceilings.add(longest.iter().map(|run| run.bound.map(|ceiling| ceiling as u64)));
        row.push(per_seed(chains.iter().map(score_of_chain)));
        table.row(&row);

        let chains = [chains.into_iter().flatten().collect()];
        let lines = vec![
            line("fcd", &OURS, &ours),
            line("GerryChain", &[bench.args.peer_seconds()], &chains),
        ];
        panels.push(Panel { title: name, lines });
    }
    if !panels.is_empty() {
        let sums = totals.iter().map(Totals::text);
        table.row(
            &["total".to_owned()]
                .into_iter()
                .chain(sums)
                .chain([String::new()])
                .collect::<Vec<_>>(),
        );
    }
    if let Some(path) = &bench.args.plot {
        std::fs::write(path, plot::svg("close seats", &panels))?;
    }
    Ok(())
}

/// The mean over the seeds, at each time limit at which all have a valid plan.
fn line(name: &'static str, limits: &[f64], runs: &[Vec<Run>]) -> Line {
    let mean = |runs: &Vec<Run>| {
        let sum: Option<u64> = runs.iter().map(Run::valid_close).sum();
        sum.filter(|_| !runs.is_empty()).map(|sum| sum as f64 / runs.len() as f64)
    };
    let points = limits.iter().zip(runs).filter_map(|(&limit, runs)| Some((limit, mean(runs)?)));
    Line { name, points: points.collect() }
}

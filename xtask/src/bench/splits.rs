//! The fewest splits of counties, and of precincts on a map of census blocks.

use anyhow::Result;

use super::runs::Bench;
use super::{Table, measure, per_seed, short};

/// A name, then the file and its number of districts.
const STATES: &str = "\
alabama league/AL.json -k 7
iowa league/IA.json -k 4
indiana league/IN.json -k 9
maryland league/MD.json -k 8
new-mexico league/NM.json -k 3
tennessee league/TN.json -k 9
wisconsin league/WI.json -k 8
georgia large/GA.json -k 14
north-carolina large/NC.json -k 14
ohio large/OH.json -k 15";
const COUNTIES: &str = "--size POP --tolerance 0.5% --region COUNTY";

const BLOCKS: &str =
    "connecticut-blocks blocks/CT_blocks.csv.gz --edges blocks/CT_edges.csv.gz -k 5";
const PRECINCTS: &str = "--size POP --min-size 721188 --max-size 721189 --region VTD";

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("splits", &["map", "splits", "floor", "seconds"]);
    for (maps, rules) in [(STATES, COUNTIES), (BLOCKS, PRECINCTS)] {
        for (name, input) in bench.args.select(maps) {
            let instance = bench.convert(name, &format!("{input} {rules}"))?;
            let runs =
                bench.solve_seeds(&instance, bench.args.short_wait(), "--objective splits")?;
            table.row(&[
                name.to_owned(),
                per_seed(runs.iter().map(|run| measure(run.splits))),
                per_seed(runs.iter().map(|run| measure(run.bound.map(|floor| floor as u64)))),
                per_seed(runs.iter().map(|run| short(run.solving))),
            ]);
        }
    }
    Ok(())
}

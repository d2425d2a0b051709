//! The fewest and the most seats that each party can win.

use std::path::Path;

use anyhow::Result;
use serde_json::Value;

use super::runs::{Bench, Run};
use super::{Table, per_seed, short};

/// A name, then the file and its options.
pub(super) const MAPS: &str = "\
alabama league/AL.json -k 7 --counts DEM,REP --size POP --tolerance 0.5%
iowa league/IA.json -k 4 --counts DEM,REP --size POP --tolerance 0.5%
indiana league/IN.json -k 9 --counts DEM,REP --size POP --tolerance 0.5%
maryland league/MD.json -k 8 --counts DEM,REP --size POP --tolerance 0.5%
new-mexico league/NM.json -k 3 --counts DEM,REP --size POP --tolerance 0.5%
tennessee league/TN.json -k 9 --counts DEM,REP --size POP --tolerance 0.5%
wisconsin league/WI.json -k 8 --counts DEM,REP --size POP --tolerance 0.5%
massachusetts-pres12 graphs/MA2010.json -k 9 --counts DEM=PRES12D,REP=PRES12R --size TOTPOP --tolerance 1%
massachusetts-sen12 graphs/MA2010.json -k 9 --counts DEM=SEN12D,REP=SEN12R --size TOTPOP --tolerance 1%
massachusetts-sen13 graphs/MA2010.json -k 9 --counts DEM=SEN13D,REP=SEN13R --size TOTPOP --tolerance 1%
massachusetts-sen14 graphs/MA2010.json -k 9 --counts DEM=SEN14D,REP=SEN14R --size TOTPOP --tolerance 1%
massachusetts-pres16 graphs/MA2010.json -k 9 --counts DEM=PRES16D,REP=PRES16R --size TOTPOP --tolerance 1%";

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("range", &["map", "DEM wins", "REP wins", "seconds"]);
    for (name, input) in bench.args.select(MAPS) {
        let (file, options) = input.split_once(' ').unwrap_or((input, ""));
        let mut runs = Vec::new();
        for seed in bench.seeds() {
            let limits = format!("--json --time-limit {} --seed {seed}", bench.args.seconds);
            let mut range = bench.fcd("range", Path::new(file));
            runs.push(Run::of(range.args(options.split(' ').chain(limits.split(' '))))?);
        }
        let wins = |party| per_seed(runs.iter().map(|(_, result)| words(&result["ranges"][party])));
        let seconds = per_seed(runs.iter().map(|(run, _)| short(run.solving)));
        table.row(&[name.to_owned(), wins("DEM"), wins("REP"), seconds]);
    }
    Ok(())
}

/// An end that is not proved has its bound in brackets.
fn words(range: &Value) -> String {
    let end = |end: &Value| match (&end["value"], &end["bound"]) {
        (value, bound) if value == bound => value.to_string(),
        (value, bound) => format!("{value} ({bound})"),
    };
    format!("{} to {}", end(&range["fewest"]), end(&range["most"]))
}

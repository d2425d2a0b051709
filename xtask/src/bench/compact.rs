//! Compact plans of whole counties, on maps for which the best values are published.

use std::path::Path;

use anyhow::Result;

use super::runs::{Bench, Run};
use super::{Table, measure, per_seed, short};

/// A name, then the arguments of `fcd-cli convert`.
const COUNTIES: &str = "\
louisiana graphs/county22.json --size TOTPOP -k 6 --tolerance 0.5%
alabama graphs/county01.json --size TOTPOP -k 7 --tolerance 0.5%";

const SHAPE_NAME: &str = "iowa";
/// Solved as it is, since an instance file holds no polygons.
const SHAPE_MAP: &str = "shapes/IA_counties_2020";
const SHAPE_OPTIONS: &str = "--join shapes/IA_counties_2020/population.csv --size POP20 \
    -k 4 --tolerance 0.5% --shape polsby-popper";

pub(super) fn counties(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("counties", &["map", "cut edges", "seconds"]);
    for (name, input) in bench.args.select(COUNTIES) {
        let instance = bench.convert(name, input)?;
        let runs = bench.solve_seeds(&instance, bench.args.short_wait(), "--compact")?;
        table.row(&[
            name.to_owned(),
            per_seed(runs.iter().map(|run| measure(run.cut_edges))),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

pub(super) fn shape(bench: &Bench<'_>) -> Result<()> {
    if !bench.args.wants(SHAPE_NAME) {
        return Ok(());
    }
    let runs = bench.solve_seeds(Path::new(SHAPE_MAP), bench.args.short_wait(), SHAPE_OPTIONS)?;
    let score = |run: &Run| run.polsby_popper.map_or("no plan".into(), |mean| format!("{mean:.4}"));
    Table::new("shape", &["map", "mean Polsby-Popper", "seconds"]).row(&[
        SHAPE_NAME.to_owned(),
        per_seed(runs.iter().map(score)),
        per_seed(runs.iter().map(|run| short(run.solving))),
    ]);
    Ok(())
}

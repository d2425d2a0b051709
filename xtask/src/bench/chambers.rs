//! State legislatures: many districts of few units each.

use anyhow::Result;

use super::league::{percent, worst_margins};
use super::runs::{Bench, Run};
use super::{Table, geometric_mean, per_seed};

/// A name that ends in k, then the arguments of `fcd-cli convert`.
pub(super) const CHAMBERS: &str = "\
virginia-40 graphs/va_vtds.json --counts G16DPRS,G16RPRS --size TOTPOP20 -k 40 --tolerance 5%
virginia-100 graphs/va_vtds.json --counts G16DPRS,G16RPRS --size TOTPOP20 -k 100 --tolerance 5%
wisconsin-99 graphs/wi_vtds_dual_graph.json --counts PRES16D,PRES16R --size TOTPOP20 -k 99 --tolerance 5%
michigan-38 graphs/mi_vtds_dual_graph.json --counts PRES16D,PRES16R --size TOTPOP -k 38 --tolerance 5%
michigan-110 graphs/mi_vtds_dual_graph.json --counts PRES16D,PRES16R --size TOTPOP -k 110 --tolerance 5%
pennsylvania-50 graphs/PA_graph_with_data.json --counts VoteA,VoteB --size POP100 -k 50 --tolerance 5%
pennsylvania-203 graphs/PA_graph_with_data.json --counts VoteA,VoteB --size POP100 -k 203 --tolerance 5%
massachusetts-40 graphs/MA2010.json --counts PRES16D,PRES16R --size TOTPOP -k 40 --tolerance 5%
massachusetts-160 graphs/MA2010.json --counts PRES16D,PRES16R --size TOTPOP -k 160 --tolerance 5%
california-52 large/CA_2020_data.csv --edges large/CA_2020_graph.json --counts DEM_VOTES,REP_VOTES --size TOTAL_POP -k 52 --tolerance 1%";

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("chambers", &["map", "bound", "fcd", "ratio", "GerryChain"]);
    let mut ratios = Vec::new();
    for (name, input) in bench.args.select(CHAMBERS) {
        let instance = bench.convert(name, input)?;
        let ours = bench.solve_seeds(&instance, bench.args.seconds, "")?;
        let chains = bench.gerrychain("bursts.py", &instance);
        for own in &ours {
            for peer in chains.iter().flatten() {
                own.agrees_with(peer)?;
            }
        }
        table.row(&[
            name.to_owned(),
            per_seed(ours.iter().map(|run| fcd_core::words::grouped(run.lower_bound.unwrap_or(0)))),
            per_seed(ours.iter().map(Run::margin_text)),
            per_seed(ours.iter().map(|run| format!("{:.2}", ratio(run)))),
            per_seed(chains.iter().map(|run| run.map_or("error".into(), |run| run.margin_text()))),
        ]);
        ratios.extend(ours.iter().map(ratio));
    }
    if !ratios.is_empty() {
        println!("\nGeometric mean of margin over bound: {:.2}", geometric_mean(&ratios));
    }
    Ok(())
}

pub(super) fn shares(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("chamber-shares", &["map", "floor, %", "fcd, %"]);
    for (name, input) in bench.args.select(CHAMBERS) {
        let instance = bench.convert(name, &format!("{input} --objective share"))?;
        let ours = bench.solve_seeds(&instance, bench.args.short_wait(), "")?;
        let floors = per_seed(ours.iter().map(|run| percent(run.bound)));
        table.row(&[name.to_owned(), floors, worst_margins(&ours)]);
    }
    Ok(())
}

/// Margin over bound. It is infinite without either, so that a failure cannot improve the mean.
fn ratio(run: &Run) -> f64 {
    match (run.margin, run.lower_bound) {
        (Some(0), _) => 1.0,
        (Some(margin), Some(bound)) => margin as f64 / bound as f64,
        _ => f64::INFINITY,
    }
}

//! The public maps. The seed goes to the solvers.

use std::path::Path;

use anyhow::Result;

use super::runs::{Bench, Run};
use super::{Table, measure, per_seed, short};

const QUICK_SECONDS: f64 = 0.3;
/// The maps after these have hundreds of vertices or more, where CP-SAT finds no plan at all.
const SMALL_MAPS: usize = 5;
const COMPACT_MAPS: [&str; 2] = ["iowa", "virginia"];
const COMPACT_MARGIN: u64 = 40_000;
/// The maps that no run proves.
const OPEN_MAPS: [&str; 2] = ["chicago-areas", "alaska"];
/// Enough to meet an unlucky one.
const MANY_SEEDS: u64 = 20;

/// A name, then the arguments of `fcd-cli convert`.
pub(super) const SUITE: &str = "\
maine graphs/county23.json --counts NH_WHITE,NH_BLACK,HISP --size TOTPOP -k 2 --tolerance 1%
new-mexico graphs/county35.json --counts NH_WHITE,HISP,NH_AMIN --size TOTPOP -k 3 --tolerance 5%
chicago-areas shapes/chicago_community_areas --counts NH_WHITE,NH_BLACK,HISP --size TOTPOP -k 5 --tolerance 5%
iowa graphs/IA_counties.json --counts PRES16D,PRES16R --size TOTPOP -k 4 --tolerance 1%
polbooks networks/polbooks.gml --color value -k 5 --tolerance 20%
alaska graphs/ak_tight.json --counts PRES16D_x,PRES16R_x,PRES16L_x --size TOTPOP -k 20 --tolerance 5%
chicago shapes/chicago_precincts --counts NH_WHITE,NH_BLACK,HISP --size TOTPOP -k 10 --tolerance 2%
massachusetts graphs/MA2010.json --counts PRES16D,PRES16R --size TOTPOP -k 9 --tolerance 1%
virginia graphs/va_vtds.json --counts G16DPRS,G16RPRS --size TOTPOP20 -k 11 --tolerance 1%
michigan graphs/mi_vtds_dual_graph.json --counts PRES16D,PRES16R --size TOTPOP -k 13 --tolerance 1%
wisconsin graphs/wi_vtds_dual_graph.json --counts PRES16D,PRES16R --size TOTPOP20 -k 8 --tolerance 1%
pennsylvania graphs/PA_graph_with_data.json --counts VoteA,VoteB --size POP100 -k 18 --tolerance 1%";

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let columns =
        &["map", "bound", "fcd", "proved in, s", "MB", "fcd at 0.3 s", "GerryChain", "CP-SAT"];
    let mut table = Table::new("maps", columns);
    let maps = bench.args.select(SUITE);
    for (name, input) in &maps {
        let small = SUITE.lines().take(SMALL_MAPS).any(|line| line.ends_with(input));
        table.row(&compare(bench, name, &bench.convert(name, input)?, small)?);
    }
    let mut table = Table::new("compact maps", &["map", "cut edges", "seconds"]);
    for (name, input) in maps.iter().filter(|(name, _)| COMPACT_MAPS.contains(name)) {
        let options = format!("--max-margin {COMPACT_MARGIN} --compact");
        let runs = bench.solve_seeds(&bench.convert(name, input)?, bench.args.seconds, &options)?;
        table.row(&[
            (*name).to_owned(),
            per_seed(runs.iter().map(|run| measure(run.cut_edges))),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

pub(super) fn many_seeds(bench: &Bench<'_>) -> Result<()> {
    let columns = &["map", "seeds proved", "median, s", "slowest, s"];
    let mut table = Table::new("seeds", columns);
    let seconds = bench.args.seconds;
    for (name, input) in bench.args.select(SUITE).iter().filter(|map| !OPEN_MAPS.contains(&map.0)) {
        let instance = bench.convert(name, input)?;
        let solve = |seed| bench.solve_once(&instance, seconds, &format!("--seed {seed}"));
        let mut runs = (1..=MANY_SEEDS).map(solve).collect::<Result<Vec<_>>>()?;
        runs.sort_by(|a, b| a.solving.total_cmp(&b.solving));
        table.row(&[
            (*name).to_owned(),
            format!("{} of {MANY_SEEDS}", runs.iter().filter(|run| run.proved).count()),
            short(runs[runs.len() / 2].solving),
            short(runs[runs.len() - 1].solving),
        ]);
    }
    Ok(())
}

fn compare(bench: &Bench<'_>, name: &str, instance: &Path, small: bool) -> Result<Vec<String>> {
    let ours = bench.solve_seeds(instance, bench.args.seconds, "")?;
    let quick = bench.solve_seeds(instance, QUICK_SECONDS, "")?;
    let chains = bench.gerrychain("bursts.py", instance);
    let mut workers = None;
    let cp_sat_seeds = bench.seeds().filter(|_| small && !bench.args.alone);
    let models = cp_sat_seeds
        .map(|seed| bench.cp_sat(instance, seed, &mut workers))
        .collect::<Result<Vec<_>>>()?;
    for own in &ours {
        for peer in chains.iter().flatten().chain(&models) {
            own.agrees_with(peer)?;
        }
    }
    let with_proof = |run: &Run| {
        if run.proved {
            format!("{} proved in {} s", run.margin_text(), short(run.solving))
        } else {
            run.margin_text()
        }
    };
    Ok(vec![
        name.to_owned(),
        per_seed(ours.iter().map(|run| fcd_core::words::grouped(run.lower_bound.unwrap_or(0)))),
        per_seed(ours.iter().map(Run::margin_text)),
        per_seed(ours.iter().map(|run| if run.proved { short(run.solving) } else { "–".into() })),
        short(bench.memory(instance, bench.args.seconds.min(5.0))?),
        per_seed(quick.iter().map(Run::margin_text)),
        per_seed(chains.iter().map(|run| run.as_ref().map_or("error".into(), Run::margin_text))),
        per_seed(models.iter().map(with_proof)),
    ])
}

//! The public maps. The seed goes to the solvers.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::runs::{Bench, Run};
use super::{header, per_seed, row, short};

const QUICK_SECONDS: f64 = 0.3;
/// The maps after these have hundreds of vertices or more, where CP-SAT finds no plan at all.
const SMALL_MAPS: usize = 5;
const COMPACT_MAPS: [&str; 2] = ["iowa", "virginia"];
const COMPACT_MARGIN: u64 = 40_000;

/// A name, then the arguments of `fcd-cli convert`.
const SUITE: &str = "\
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

pub(super) fn run(bench: &Bench<'_>, data: &Path) -> Result<()> {
    let columns =
        ["map", "bound", "fcd", "proved in, s", "MB", "fcd at 0.3 s", "GerryChain", "CP-SAT"];
    header(&columns);
    let mut converted: Vec<(&str, PathBuf)> = Vec::new();
    for (position, line) in SUITE.lines().enumerate() {
        let words: Vec<&str> = line.split(' ').collect();
        if bench.args.wants(words[0]) {
            let instance = bench.folder.join(words[0]).with_extension("json");
            let mut convert = bench.fcd("convert", &data.join(words[1]));
            let output = convert.arg(&instance).args(&words[2..]).output()?;
            ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            compare(bench, words[0], &instance, position < SMALL_MAPS)?;
            converted.push((words[0], instance));
        }
    }
    header(&["map", "cut edges", "seconds"]);
    for (name, instance) in converted.iter().filter(|(name, _)| COMPACT_MAPS.contains(name)) {
        let options = format!("--max-margin {COMPACT_MARGIN} --compact");
        let runs = solve_seeds(bench, instance, bench.args.seconds, &options)?;
        row(&[
            (*name).to_owned(),
            per_seed(
                runs.iter().map(|run| run.cut_edges.map_or("no plan".into(), |c| c.to_string())),
            ),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

fn solve_seeds(
    bench: &Bench<'_>,
    instance: &Path,
    seconds: f64,
    options: &str,
) -> Result<Vec<Run>> {
    let solve = |seed| bench.solve(instance, seconds, &format!("--seed {seed} {options}"));
    bench.seeds().map(solve).collect()
}

fn compare(bench: &Bench<'_>, name: &str, instance: &Path, small: bool) -> Result<()> {
    let ours = solve_seeds(bench, instance, bench.args.seconds, "")?;
    let quick = solve_seeds(bench, instance, QUICK_SECONDS, "")?;
    let chains = if bench.args.alone { Vec::new() } else { gerrychain(bench, instance) };
    let mut workers = None;
    let cp_sat_seeds = bench.seeds().filter(|_| small && !bench.args.alone);
    let models = cp_sat_seeds
        .map(|seed| bench.cp_sat(instance, seed, &mut workers))
        .collect::<Result<Vec<_>>>()?;
    for own in &ours {
        chains.iter().flatten().chain(&models).try_for_each(|peer| own.agrees_with(peer))?;
    }
    let with_proof = |run: &Run| match run.proved {
        true => format!("{} proved in {} s", run.margin_text(), short(run.solving)),
        false => run.margin_text(),
    };
    row(&[
        name.to_owned(),
        per_seed(ours.iter().map(|run| fcd_io::grouped(run.lower_bound.unwrap_or(0)))),
        per_seed(ours.iter().map(Run::margin_text)),
        per_seed(ours.iter().map(|run| if run.proved { short(run.solving) } else { "–".into() })),
        short(bench.memory(instance, bench.args.seconds.min(5.0))?),
        per_seed(quick.iter().map(Run::margin_text)),
        per_seed(chains.iter().map(|run| run.as_ref().map_or("error".into(), Run::margin_text))),
        per_seed(models.iter().map(with_proof)),
    ]);
    Ok(())
}

/// A chain uses one core, so as many seeds run at once as there are cores.
fn gerrychain(bench: &Bench<'_>, instance: &Path) -> Vec<Option<Run>> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let chain = |seed: u64| {
        let run = bench.peer("bursts.py", instance, seed, bench.args.seconds);
        run.inspect_err(|error| eprintln!("{error:#}")).ok()
    };
    let mut runs = Vec::new();
    for seeds in bench.seeds().collect::<Vec<_>>().chunks(cores) {
        std::thread::scope(|scope| {
            let threads: Vec<_> =
                seeds.iter().map(|&seed| scope.spawn(move || chain(seed))).collect();
            runs.extend(threads.into_iter().map(|thread| thread.join().ok().flatten()));
        });
    }
    runs
}

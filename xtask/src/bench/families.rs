//! The generated families. The seed picks the instance, and fcd runs with default options.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::runs::{Bench, Run};
use super::{Table, geometric_mean, per_seed, short};

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    against_cp_sat(bench)?;
    at_scale(bench)
}

fn names(bench: &Bench<'_>, medium: bool) -> Result<Vec<String>> {
    let list = String::from_utf8(bench.python.command("families.py").output()?.stdout)?;
    let wanted = |name: &&str| name.ends_with("-m") == medium && bench.args.wants(name);
    Ok(list.lines().filter(wanted).map(str::to_owned).collect())
}

fn generate(bench: &Bench<'_>, name: &str, seed: u64, shrink: u64) -> Result<PathBuf> {
    let path = bench.folder.path().join("family.json");
    let mut script =
        bench.python.command(&format!("families.py {name} --seed {seed} --shrink {shrink}"));
    ensure!(script.stdout(fs::File::create(&path)?).status()?.success(), "cannot make {name}");
    Ok(path)
}

fn time_to_proof(run: &Run, time: f64) -> String {
    if run.proved { short(time) } else { "no proof".to_owned() }
}

fn against_cp_sat(bench: &Bench<'_>) -> Result<()> {
    let seconds = bench.args.seconds;
    let mut all_ratios = Vec::new();
    let mut table = Table::new(
        "families",
        &["family", "smallest margin", "fcd, ms", "CP-SAT, s", "least ratio"],
    );
    for name in names(bench, true)? {
        let mut ours = Vec::new();
        let mut theirs = Vec::new();
        let mut ratios = Vec::new();
        let mut workers = None;
        for seed in bench.seeds() {
            let instance = generate(bench, &name, seed, 1)?;
            let own = bench.solve(&instance, seconds, "")?;
            ours.push(own);
            if !bench.args.alone {
                let peer = bench.cp_sat(&instance, seed, &mut workers)?;
                own.agrees_with(&peer)?;
                ratios.push(peer.solving.min(bench.args.peer_seconds()) / own.whole);
                theirs.push(peer);
            }
        }
        table.row(&[
            name,
            per_seed(ours.iter().map(Run::margin_text)),
            per_seed(ours.iter().map(|run| time_to_proof(run, 1e3 * run.whole))),
            per_seed(theirs.iter().map(|run| time_to_proof(run, run.solving))),
            ratios.iter().copied().reduce(f64::min).map(short).unwrap_or_default(),
        ]);
        all_ratios.extend(ratios);
    }
    if !all_ratios.is_empty() {
        println!("\nGeometric mean of all ratios: {}", short(geometric_mean(&all_ratios)));
    }
    Ok(())
}

fn at_scale(bench: &Bench<'_>) -> Result<()> {
    let seconds = bench.args.seconds;
    let mut table = Table::new(
        "large families",
        &["family", "smallest margin", "seconds", "MB", "time against n / 10"],
    );
    for name in names(bench, false)? {
        let mut runs = Vec::new();
        let mut growths = Vec::new();
        let mut memory = 0.0_f64;
        for seed in bench.seeds() {
            let tenth = bench.solve(&generate(bench, &name, seed, 10)?, seconds, "")?;
            let instance = generate(bench, &name, seed, 1)?;
            let full = bench.solve(&instance, seconds, "")?;
            memory = memory.max(bench.memory(&instance, seconds)?);
            growths.extend((full.proved && tenth.proved).then(|| full.whole / tenth.whole));
            runs.push(full);
        }
        table.row(&[
            name,
            per_seed(runs.iter().map(Run::margin_text)),
            per_seed(runs.iter().map(|run| time_to_proof(run, run.whole))),
            short(memory),
            format!("{}×", short(geometric_mean(&growths))),
        ]);
    }
    Ok(())
}

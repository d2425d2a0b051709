//! The fewest people moved to bring a plan back within the size limits.

use std::fs;

use anyhow::{Result, ensure};

use super::flow::Districts;
use super::league::STATES;
use super::runs::{Bench, Run};
use super::{Table, measure, per_seed, short};

/// Iowa's plan of 2011 under the populations of 2020.
const ENACTED: &str = "shapes/IA_counties --id GEOID10 --start-column CD \
    --join shapes/IA_counties_2020/population.csv --size POP20 --objective moved";
/// A name, then the tolerance.
const TOLERANCES: &str = "iowa-1% 1%\niowa-0.5% 0.5%";
/// The volunteers' plans of 2022 under the populations of 2010.
const REBALANCE: &str = "--start-column PLAN --size POP10 --tolerance 0.5% --objective moved";
/// CP-SAT has no connected plan until it has the best one, so it gets this many times as long.
const CP_SAT_PATIENCE: f64 = 10.0;

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    counties(bench)?;
    precincts(bench)
}

fn counties(bench: &Bench<'_>) -> Result<()> {
    let columns = &["map", "fcd", "bound", "proved in, s", "CP-SAT", "proved in, s", "least ratio"];
    let mut table = Table::new("least-change, counties", columns);
    let args = bench.args;
    let peer_seconds = args.peer_seconds.unwrap_or(CP_SAT_PATIENCE * args.seconds);
    for (name, tolerance) in args.select(TOLERANCES) {
        let instance = bench.convert(name, &format!("{ENACTED} --tolerance {tolerance}"))?;
        let ours = bench.solve_seeds(&instance, args.short_wait(), "")?;
        let model = |seed| bench.peer("separators.py", &instance, seed, peer_seconds);
        let seeds = bench.seeds().filter(|_| !args.alone);
        let theirs = seeds.map(model).collect::<Result<Vec<_>>>()?;
        let mut ratios = Vec::new();
        for (own, peer) in ours.iter().zip(&theirs) {
            ensure!(allows(own, peer) && allows(peer, own), "fcd and CP-SAT contradict each other");
            ratios.extend(own.proved.then(|| peer.solving.min(peer_seconds) / own.solving));
        }
        let time = |run: &Run| if run.proved { short(run.solving) } else { "–".to_owned() };
        table.row(&[
            name.to_owned(),
            per_seed(ours.iter().map(|run| measure(run.moved))),
            per_seed(ours.iter().map(Run::whole_bound)),
            per_seed(ours.iter().map(time)),
            per_seed(theirs.iter().map(|run| measure(run.moved))),
            per_seed(theirs.iter().map(time)),
            ratios.into_iter().reduce(f64::min).map(short).unwrap_or_default(),
        ]);
    }
    Ok(())
}

/// Whether what one run proved leaves room for the other's plan.
fn allows(proof: &Run, plan: &Run) -> bool {
    let floor = if proof.proved { proof.moved } else { Some(proof.bound.unwrap_or(0.0) as u64) };
    plan.moved.is_none_or(|moved| floor.is_some_and(|floor| floor <= moved))
}

fn precincts(bench: &Bench<'_>) -> Result<()> {
    let columns = &["state", "floor", "flow", "fcd", "against the flow", "bound", "status"];
    let mut table = Table::new("least-change, precincts", columns);
    for (name, file) in bench.args.select(STATES) {
        let instance = bench.convert(name, &format!("{file} {REBALANCE}"))?;
        let districts = Districts::of(&serde_json::from_slice(&fs::read(&instance)?)?)?;
        let flow = districts.flow();
        let runs = bench.solve_seeds(&instance, bench.args.short_wait(), "")?;
        let against_flow = |run: &Run| match run.moved {
            Some(moved) if flow > 0 => {
                format!("{:+.1}%", 100.0 * (moved as f64 / flow as f64 - 1.0))
            }
            _ => "–".to_owned(),
        };
        table.row(&[
            name.to_owned(),
            fcd_core::words::grouped(districts.floor()),
            fcd_core::words::grouped(flow),
            per_seed(runs.iter().map(|run| measure(run.moved))),
            per_seed(runs.iter().map(against_flow)),
            per_seed(runs.iter().map(Run::whole_bound)),
            per_seed(runs.iter().map(Run::status)),
        ]);
    }
    Ok(())
}

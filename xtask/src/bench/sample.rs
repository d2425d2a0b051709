//! Neutral plans: how near they are to the exact law, and how fast they come.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::runs::{Bench, Run};
use super::{Table, per_seed, short};

/// So many that chance alone gives a distance of about 0.003.
const PLANS_FOR_LAW: u64 = 200_000;
/// A name, then the file and its rules, and after a bar the options of `sample`.
const MAPS: &str = "\
maryland league/MD.json -k 8 --tolerance 1% | --threads 1
maryland-tight league/MD.json -k 8 --tolerance 0.1% | --threads 1
wisconsin league/WI.json -k 8 --tolerance 1% | --threads 1
wisconsin-99 league/WI.json -k 99 --tolerance 5% | --threads 1
maryland-weight league/MD.json -k 8 --tolerance 1% | --threads 2 --region-weight 0.03
maryland-limit league/MD.json -k 8 --tolerance 1% --max-splits 9 | --threads 2";
const COLUMNS: &str = "--counts DEM,REP --size POP --region COUNTY";

fn sample(bench: &Bench<'_>, instance: &Path, options: &str) -> Result<Vec<Value>> {
    let run = |seed| {
        let options = format!("--json --seed {seed} {options}");
        Ok(Run::of(bench.fcd("sample", instance).args(options.split_whitespace()))?.1)
    };
    bench.seeds().map(run).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

pub(super) fn law(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("law", &["map", "total variation", "seconds"]);
    let mut maps = Vec::new();
    for side in [5, 7] {
        maps.push((
            format!("grid {side} × {side}"),
            grid(bench, side)?,
            format!("grid{side}x{side}_k{side}"),
            String::new(),
        ));
    }
    for percent in [2, 5, 10, 20] {
        let input = format!("exact/fl25.json -k 3 --size pop --tolerance {percent}%");
        let instance = bench.convert(&format!("fl25-{percent}"), &input)?;
        maps.push((
            format!("fl25, {percent}%"),
            instance,
            "fl25_distributions".into(),
            format!("{percent},cut_edges,"),
        ));
    }
    for (name, instance, file, prefix) in maps.into_iter().filter(|map| bench.args.wants(&map.0)) {
        let exact = exact_law(bench, &file, &prefix)?;
        let runs = sample(bench, &instance, &format!("-n {PLANS_FOR_LAW}"))?;
        let distance = |run: &Value| {
            let mut gaps = exact.clone();
            for bin in run["measures"]["cut_edges"]["distribution"].as_array().into_iter().flatten()
            {
                *gaps.entry(number(&bin[0]) as u64).or_default() -=
                    number(&bin[1]) / PLANS_FOR_LAW as f64;
            }
            format!("{:.4}", gaps.values().map(|gap| gap.abs()).sum::<f64>() / 2.0)
        };
        let seconds = per_seed(runs.iter().map(|run| short(number(&run["seconds"]))));
        table.row(&[name, per_seed(runs.iter().map(distance)), seconds]);
    }
    Ok(())
}

/// In as many equal districts as it has rows.
fn grid(bench: &Bench<'_>, side: usize) -> Result<PathBuf> {
    let across = (0..side * side).filter(|v| v % side + 1 < side).map(|v| [v, v + 1]);
    let edges: Vec<_> = across.chain((0..side * (side - 1)).map(|v| [v, v + side])).collect();
    let vertices = vec![json!({"counts": {}, "size": 1}); side * side];
    let path = bench.folder.path().join(format!("grid-{side}.json"));
    fs::write(
        &path,
        json!({"k": side, "min_size": side, "vertices": vertices, "edges": edges}).to_string(),
    )?;
    Ok(path)
}

/// From the rows that start with `prefix`, and go on with the cut edges and end with their probability.
fn exact_law(bench: &Bench<'_>, file: &str, prefix: &str) -> Result<BTreeMap<u64, f64>> {
    let path = bench.data.as_ref().context("no data")?.join(format!("exact/{file}.csv"));
    let text = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
    let entry = |row: &str| {
        let row = row.strip_prefix(prefix)?;
        Some((row.split(',').next()?.parse().ok()?, row.rsplit(',').next()?.parse().ok()?))
    };
    Ok(text.lines().filter_map(entry).collect())
}

pub(super) fn speed(bench: &Bench<'_>) -> Result<()> {
    let columns = &[
        "map",
        "effective a second",
        "R-hat",
        "mean DEM wins",
        "mean splits",
        "GerryChain's steps a second",
    ];
    let mut table = Table::new("sample", columns);
    for (name, input) in bench.args.select(MAPS) {
        let (input, options) = input.split_once('|').unwrap_or((input, ""));
        let instance = bench.convert(name, &format!("{input} {COLUMNS}"))?;
        let seconds = bench.args.seconds;
        let runs =
            sample(bench, &instance, &format!("-n 1000000 --time-limit {seconds} {options}"))?;
        let each = |text: &dyn Fn(&Value) -> String| per_seed(runs.iter().map(text));
        let mean = |run: &Value, key: &str| number(&run["measures"][key]["mean"]);
        let mut peer = "–".to_owned();
        if !bench.args.alone && ["maryland", "wisconsin"].contains(&name) {
            let mut script =
                bench.python.command(&format!("chain.py --seconds {}", bench.args.peer_seconds()));
            let (_, result) = Run::of(script.arg(&instance))?;
            peer = short(number(&result["steps_per_second"]));
        }
        table.row(&[
            name.to_owned(),
            each(&|run| short(worst_share(run) / number(&run["seconds"]))),
            each(&|run| format!("{:.3}", number(&run["r_hat"]))),
            each(&|run| {
                format!(
                    "{:.3} ± {:.3}",
                    mean(run, "wins.DEM"),
                    standard_error(&run["measures"]["wins.DEM"])
                )
            }),
            each(&|run| format!("{:.1}", mean(run, "splits"))),
            peer,
        ]);
    }
    Ok(())
}

/// The fewest effective samples of a ranked share.
fn worst_share(run: &Value) -> f64 {
    let measures = run["measures"].as_object().into_iter().flatten();
    let shares = measures.filter(|(key, _)| key.starts_with("share."));
    shares.map(|(_, share)| number(&share["effective_samples"])).fold(f64::NAN, f64::min)
}

fn standard_error(measure: &Value) -> f64 {
    let bins = || measure["distribution"].as_array().into_iter().flatten();
    let squares =
        bins().map(|bin| number(&bin[1]) * (number(&bin[0]) - number(&measure["mean"])).powi(2));
    let variance = squares.sum::<f64>() / bins().map(|bin| number(&bin[1])).sum::<f64>();
    (variance / number(&measure["effective_samples"])).sqrt()
}

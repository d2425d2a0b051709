//! Which proofs of the other sections have certificates, and how long those take to check.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::runs::{Bench, Run};
use super::{Table, chambers, maps, range, seats, short, splits};

/// A name, its maps, their further options, and the command.
const SUITES: [(&str, &str, &str, &str); 6] = [
    ("margin", maps::SUITE, "", "solve"),
    ("margin", chambers::CHAMBERS, "", "solve"),
    ("share", chambers::CHAMBERS, "--objective share", "solve"),
    ("close", seats::CHAMBERS, seats::COMMON, "solve"),
    ("splits", splits::STATES, splits::COUNTIES, "solve --objective splits"),
    ("range", range::MAPS, "", "range"),
];

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let mut table =
        Table::new("certificates", &["map", "of", "bound", "argument", "bytes", "check, s"]);
    for (measure, maps, options, command) in SUITES {
        for (name, input) in bench.args.select(maps) {
            let instance = bench.convert(name, &format!("{input} {options}"))?;
            let (command, flags) = command.split_once(' ').unwrap_or((command, ""));
            let flags =
                format!("{flags} --certify --json --seed 1 --time-limit {}", bench.args.seconds);
            let (_, result) =
                Run::of(bench.fcd(command, &instance).args(flags.split_whitespace()))?;
            let saved = bench.folder.path().join("result.json");
            fs::write(&saved, result.to_string())?;
            let (check, verdict) =
                Run::of(bench.fcd("check", &instance).arg(saved).args(flags.split_whitespace()))?;
            ensure!(verdict["certified"] != false, "{name} is not confirmed: {verdict}");

            let ranges = result["ranges"].as_object().into_iter().flatten();
            let mut claims: Vec<&Value> =
                ranges.flat_map(|(_, it)| [&it["fewest"], &it["most"]]).collect();
            claims.extend(claims.is_empty().then_some(&result));
            let bounds: Vec<String> = claims.iter().map(|it| it["bound"].to_string()).collect();
            let arguments =
                BTreeSet::from_iter(claims.iter().map(|it| argument(&it["certificate"])));
            let bytes: usize = claims
                .iter()
                .filter_map(|it| it.get("certificate"))
                .map(|it| it.to_string().len())
                .sum();
            table.row(&[
                name.to_owned(),
                measure.to_owned(),
                bounds.join(", "),
                Vec::from_iter(arguments).join(", "),
                fcd_core::words::grouped(bytes as u64),
                short(check.whole),
            ]);
        }
    }
    Ok(())
}

fn argument(certificate: &Value) -> &str {
    let argument = &certificate["argument"];
    let with_hints = || Some(argument.as_object()?.keys().next()?.as_str());
    argument.as_str().or_else(with_hints).unwrap_or("none: a search")
}

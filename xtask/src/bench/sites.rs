//! School zones by distance, and wards that are made equal to one person.

use anyhow::Result;

use super::runs::{Bench, Run};
use super::{Table, measure, per_seed};

const SCHOOLS: &str = "durham schools/durham.geojson --id pu_2324_84 --size basez+gen \
    --district-rules schools/durham_schools.csv --objective distance";
const SCHOOL_SECONDS: [f64; 2] = [0.2, 2.0];
const WARDS: &str = "lowell blocks/Lowell_blocks.zip --id GEOID10 --size P0010001 \
    --start blocks/Lowell_start.csv --min-size 13314 --max-size 13315 --objective moved";

pub(super) fn schools(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("sites", &["map", "seconds", "mean distance, km", "floor, km"]);
    let km = |value: Option<f64>| value.map_or("–".to_owned(), |value| format!("{value:.4}"));
    for (name, input) in bench.args.select(SCHOOLS) {
        let instance = bench.convert(name, input)?;
        for seconds in SCHOOL_SECONDS {
            let runs = bench.solve_seeds(&instance, seconds, "")?;
            table.row(&[
                name.to_owned(),
                seconds.to_string(),
                per_seed(runs.iter().map(|run| km(run.distance))),
                per_seed(runs.iter().map(|run| km(run.bound))),
            ]);
        }
    }
    Ok(())
}

pub(super) fn wards(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("wards", &["map", "command", "fcd", "bound"]);
    let score = |run: &Run| format!("{} / {}", measure(run.moved), measure(run.cut_edges));
    for (name, input) in bench.args.select(WARDS) {
        let instance = bench.convert(name, input)?;
        for job in ["improve", "solve"] {
            let command = |seed| {
                let mut command = bench.fcd(job, &instance);
                let options =
                    format!("--json --seed {seed} --time-limit {}", bench.args.short_wait());
                command.args(options.split(' '));
                command
            };
            let run = |seed| Ok(Run::of(&mut command(seed))?.0);
            let runs = bench.seeds().map(run).collect::<Result<Vec<_>>>()?;
            table.row(&[
                name.to_owned(),
                job.to_owned(),
                per_seed(runs.iter().map(score)),
                per_seed(runs.iter().map(Run::whole_bound)),
            ]);
        }
    }
    Ok(())
}

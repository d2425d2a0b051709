//! Several elections, limits on columns, communities and travel times.

use anyhow::Result;

use super::runs::{Bench, Run};
use super::{Table, measure, per_seed, short};

/// A name, the state's code, its number of districts, and its elections.
const STATES: &str = "\
alabama AL 7 16_PRES 16_SEN 18_GOV 20_PRES 20_SEN
arizona AZ 9 16_PRES 16_SEN 18_GOV 18_SEN 20_PRES 20_SEN
iowa IA 4 16_PRES 16_SEN 18_GOV 20_PRES 20_SEN
maryland MD 8 16_PRES 16_SEN 18_GOV 18_SEN 20_PRES
michigan MI 13 16_PRES 18_GOV 18_SEN 20_PRES 20_SEN
new-mexico NM 3 16_PRES 18_GOV 18_SEN 20_PRES 20_SEN
south-carolina SC 7 16_PRES 16_SEN 18_GOV 20_PRES 20_SEN
tennessee TN 9 16_PRES 18_GOV 18_SEN 20_PRES 20_SEN";
const DOWNLOAD: &str = "--size datasets.T_20_CENS.Total --link-islands --missing zero";
const BLEND: &str = "--counts datasets.E_16-20_COMP.Dem,datasets.E_16-20_COMP.Rep";

const MASSACHUSETTS: &str = "elections/MA.json --counts PRES16D,PRES16R --size TOTPOP -k 9 \
    --tolerance 1% --election PRES12=PRES12D,PRES12R --election PRES16=PRES16D,PRES16R \
    --election SEN14=SEN14D,SEN14R --election SEN18=SEN18D,SEN18R";
const CANBERRA: &str = "enrolment/ACT.geojson.gz --id SA1_CODE21 --join enrolment/ACT_enrolment.csv \
    --size startingEnrolment --tolerance 10% --limit projectedEnrolment=3.5% --link-islands";
const MICHIGAN: &str = "downloads/Geojson_MI.v06.zip -k 13 --tolerance 0.5% \
    --communities communities/MI_clusters.zip --max-cut-edges 700";
const FAIRFAX: &str = "schools/fairfax.gpkg --size pupils --objective distance \
    --district-rules schools/fairfax_schools.csv --travel schools/fairfax_seconds.csv.gz";

fn decimal(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), |value| value.to_string())
}

pub(super) fn elections(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("elections", &["map", "seats off", "floor", "splits", "cut edges"]);
    for (name, line) in bench.args.select(STATES) {
        let words: Vec<&str> = line.split(' ').collect();
        let (state, k) = (words[0], words[1]);
        let mut input = format!(
            "downloads/Geojson_{state}.v06.zip {DOWNLOAD} {BLEND} -k {k} --tolerance 0.375% \
             --region id:5 --max-splits {k}"
        );
        for name in &words[2..] {
            input += &format!(" --election {name}=datasets.E_{name}.Dem,datasets.E_{name}.Rep");
        }
        let instance = bench.convert(name, &input)?;
        let options = "--objective proportional --compact";
        let runs = bench.solve_seeds(&instance, bench.args.short_wait(), options)?;
        table.row(&[
            name.to_owned(),
            per_seed(runs.iter().map(|run| decimal(run.value))),
            per_seed(runs.iter().map(|run| decimal(run.bound))),
            per_seed(runs.iter().map(|run| measure(run.splits))),
            per_seed(runs.iter().map(|run| measure(run.cut_edges))),
        ]);
    }
    Ok(())
}

pub(super) fn run(bench: &Bench<'_>) -> Result<()> {
    let wait = bench.args.short_wait();
    // Every plan is within this margin, so the run ends with the first that keeps the rules.
    let any = "--max-margin 100%";
    let jobs = [
        ("massachusetts-2", format!("{MASSACHUSETTS} --wins proportional@2 {any}"), wait),
        ("massachusetts-3", format!("{MASSACHUSETTS} --wins proportional@3 {any}"), wait),
        ("canberra-3", format!("{CANBERRA} -k 3"), wait),
        ("canberra-10", format!("{CANBERRA} -k 10"), wait),
        ("canberra-25", format!("{CANBERRA} -k 25"), wait),
        ("michigan", format!("{MICHIGAN} {DOWNLOAD} --objective communities"), wait),
        ("fairfax", FAIRFAX.to_owned(), wait),
        ("fairfax-moved", format!("{FAIRFAX} --start-column today --max-moved 10%"), wait / 5.0),
    ];
    let mut table = Table::new("laws", &["map", "status", "value", "bound", "seconds"]);
    for (name, input, seconds) in jobs.iter().filter(|job| bench.args.wants(job.0)) {
        let runs = bench.solve_seeds(&bench.convert(name, input)?, *seconds, "")?;
        table.row(&[
            (*name).to_owned(),
            per_seed(runs.iter().map(Run::status)),
            per_seed(runs.iter().map(|run| decimal(run.value))),
            per_seed(runs.iter().map(|run| decimal(run.bound))),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

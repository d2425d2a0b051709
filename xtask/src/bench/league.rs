//! Close seats on seven states' precincts, beside the most competitive plan that a volunteer drew.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::runs::{Bench, Run};
use super::{Table, Totals, per_seed, short};

/// A name, then the file.
pub(super) const STATES: &str = "\
alabama league/AL.json
iowa league/IA.json
indiana league/IN.json
maryland league/MD.json
new-mexico league/NM.json
tennessee league/TN.json
wisconsin league/WI.json";

const COLUMNS: &str = "--counts DEM,REP --size POP --region COUNTY";
/// Sizes are within one part in this many of equal, which is 0.5%.
const TOLERANCE_PARTS: u64 = 200;
const MAJORITY_STATE: &str = "alabama";
const MAJORITY_RULES: &str = "--majority 2:BVAP/VAP --max-splits 6";

struct State {
    name: &'static str,
    file: &'static Path,
    volunteer: Run,
    k: u64,
    /// The options for k and the sizes.
    rules: String,
}

impl State {
    fn read(bench: &Bench<'_>, name: &'static str, file: &'static str) -> Result<State> {
        let file = Path::new(file);
        let mut check = bench.fcd("check", file);
        check.args(format!("--json --plan-column PLAN {COLUMNS}").split_whitespace());
        let (volunteer, report) = Run::of(&mut check)?;
        let districts = report["districts"].as_array().context("check listed no districts")?;
        let sizes: Vec<u64> = districts.iter().filter_map(|each| each["size"].as_u64()).collect();
        let k = sizes.len() as u64;
        let total = sizes.iter().sum::<u64>();
        ensure!(k > 0, "{name} has no plan of a volunteer");
        let least = ((TOLERANCE_PARTS - 1) * total).div_ceil(TOLERANCE_PARTS * k);
        let most = (TOLERANCE_PARTS + 1) * total / (TOLERANCE_PARTS * k);
        // Widened where the volunteer's plan needs it, so that it is a plan of the same problem.
        let least = sizes.iter().copied().fold(least, u64::min);
        let most = sizes.iter().copied().fold(most, u64::max);
        let rules = format!("-k {k} --min-size {least} --max-size {most}");
        Ok(State { name, file, volunteer, k, rules })
    }

    /// The instance leaves the volunteer's plan behind, so no solver can read it.
    fn instance(&self, bench: &Bench<'_>, options: &str) -> Result<PathBuf> {
        let input = format!("{} {COLUMNS} {} {options}", self.file.display(), self.rules);
        bench.convert(self.name, &input)
    }

    /// The volunteer's splits and cut edges, as options.
    fn limits(&self) -> Result<String> {
        Ok(format!(
            "--max-splits {} --max-cut-edges {}",
            self.volunteer.splits.context("check gave no splits")?,
            self.volunteer.cut_edges.context("check gave no cut edges")?
        ))
    }
}

fn states(bench: &Bench<'_>) -> Result<Vec<State>> {
    let wanted = bench.args.select(STATES);
    wanted.into_iter().map(|(name, file)| State::read(bench, name, file)).collect()
}

/// Close seats / splits / cut edges.
fn score(run: &Run) -> String {
    match [run.close, run.splits, run.cut_edges].map(|value| value.map(fcd_core::words::grouped)) {
        [Some(close), Some(splits), Some(cut_edges)] => format!("{close} / {splits} / {cut_edges}"),
        _ => "no plan".to_owned(),
    }
}

/// In brackets if it breaks a rule.
pub(super) fn score_of_chain(run: &Option<Run>) -> String {
    match run {
        None => "error".to_owned(),
        Some(run) if run.breaks_rules => format!("({})", score(run)),
        Some(run) => score(run),
    }
}

pub(super) fn percent(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.2}"))
}

pub(super) fn worst_margins(runs: &[Run]) -> String {
    per_seed(runs.iter().map(|run| percent(run.margin_percent)))
}

pub(super) fn within_limits(bench: &Bench<'_>) -> Result<()> {
    let columns = &["state", "k", "volunteer", "fcd", "worst margin, %", "ceiling", "GerryChain"];
    let mut table = Table::new("league", columns);
    let [mut seats, mut ceilings, mut chain_seats]: [Totals; 3] = Default::default();
    let states = states(bench)?;
    for state in &states {
        let instance = state.instance(bench, &format!("--objective close {}", state.limits()?))?;
        let ours = bench.solve_seeds(&instance, bench.args.seconds, "")?;
        let chains = bench.gerrychain("close_bursts.py", &instance);
        for own in &ours {
            for rival in chains.iter().flatten().chain([&state.volunteer]) {
                own.allows_seats_of(rival)?;
            }
        }
        table.row(&[
            state.name.to_owned(),
            state.k.to_string(),
            score(&state.volunteer),
            per_seed(ours.iter().map(score)),
            worst_margins(&ours),
            per_seed(ours.iter().map(Run::whole_bound)),
            per_seed(chains.iter().map(score_of_chain)),
        ]);
        seats.add(ours.iter().map(|run| run.close));
        ceilings.add(ours.iter().map(|run| Some(run.bound.map_or(state.k, |most| most as u64))));
        chain_seats.add(chains.iter().map(|run| run.as_ref()?.valid_close()));
    }
    if !states.is_empty() {
        table.row(&[
            "total".to_owned(),
            states.iter().map(|state| state.k).sum::<u64>().to_string(),
            states.iter().filter_map(|state| state.volunteer.close).sum::<u64>().to_string(),
            seats.text(),
            String::new(),
            ceilings.text(),
            chain_seats.text(),
        ]);
    }
    Ok(())
}

pub(super) fn proportional(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("proportional", &["state", "close seats", "ceiling", "seconds"]);
    let mut seats = Totals::default();
    let mut ceilings = Totals::default();
    let states = states(bench)?;
    for state in &states {
        let instance = state.instance(bench, "--objective close --wins proportional")?;
        let runs = bench.solve_seeds(&instance, bench.args.seconds, &state.limits()?)?;
        table.row(&[
            state.name.to_owned(),
            per_seed(runs.iter().map(|run| super::measure(run.close))),
            per_seed(runs.iter().map(Run::whole_bound)),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
        seats.add(runs.iter().map(|run| run.close));
        ceilings.add(runs.iter().map(|run| Some(run.bound.map_or(state.k, |most| most as u64))));
    }
    if !states.is_empty() {
        table.row(&["total".to_owned(), seats.text(), ceilings.text(), String::new()]);
    }
    Ok(())
}

pub(super) fn free(bench: &Bench<'_>) -> Result<()> {
    let columns = &["state", "fcd", "worst margin, %", "ceiling", "status", "seconds"];
    let mut table = Table::new("free", columns);
    for state in states(bench)? {
        let instance = state.instance(bench, "--objective close")?;
        let runs = bench.solve_seeds(&instance, bench.args.seconds, "")?;
        table.row(&[
            state.name.to_owned(),
            per_seed(runs.iter().map(score)),
            worst_margins(&runs),
            per_seed(runs.iter().map(Run::whole_bound)),
            per_seed(runs.iter().map(Run::status)),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

pub(super) fn share(bench: &Bench<'_>) -> Result<()> {
    let columns = &["state", "worst margin, %", "floor, %", "status", "seconds"];
    let mut table = Table::new("share", columns);
    for state in states(bench)? {
        let instance = state.instance(bench, "--objective share")?;
        let runs = bench.solve_seeds(&instance, bench.args.short_wait(), "")?;
        table.row(&[
            state.name.to_owned(),
            worst_margins(&runs),
            per_seed(runs.iter().map(|run| percent(run.bound))),
            per_seed(runs.iter().map(Run::status)),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

pub(super) fn majority(bench: &Bench<'_>) -> Result<()> {
    let mut table = Table::new("majority", &["state", "fcd", "status", "seconds"]);
    for (name, file) in bench.args.select(STATES).iter().filter(|state| state.0 == MAJORITY_STATE) {
        let instance = State::read(bench, name, file)?.instance(bench, MAJORITY_RULES)?;
        // Every plan is within this margin, so the run ends with the first that keeps the rules.
        let runs = bench.solve_seeds(&instance, bench.args.seconds, "--max-margin 100%")?;
        table.row(&[
            (*name).to_owned(),
            per_seed(runs.iter().map(score)),
            per_seed(runs.iter().map(Run::status)),
            per_seed(runs.iter().map(|run| short(run.solving))),
        ]);
    }
    Ok(())
}

pub(super) fn improve(bench: &Bench<'_>) -> Result<()> {
    let columns = &["state", "before", "worst margin, %", "after", "worst margin, %"];
    let mut table = Table::new("improve", columns);
    let seconds = bench.args.seconds;
    let options = format!("--json --plan-column PLAN --objective close --time-limit {seconds}");
    for state in states(bench)? {
        let mut runs = Vec::new();
        for seed in bench.seeds() {
            let mut improve = bench.fcd("improve", state.file);
            improve.args(format!("{options} {COLUMNS} --seed {seed}").split_whitespace());
            runs.push(Run::of(&mut improve)?.0);
        }
        table.row(&[
            state.name.to_owned(),
            score(&state.volunteer),
            percent(state.volunteer.margin_percent),
            per_seed(runs.iter().map(score)),
            worst_margins(&runs),
        ]);
    }
    Ok(())
}

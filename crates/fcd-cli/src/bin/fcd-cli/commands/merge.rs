//! `merge`: the outputs of a batch's shards, as one run would have written them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use fcd_core::{Objective, Status};
use fcd_io::{ObjectiveValue, Record, ResultFormat, Results, plural};

use crate::shard::{Shard, Whole};
use crate::tally::Tally;
use crate::{Exit, terminal};

/// Join the outputs of `batch --shard` in input order, and report what is missing
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shards' outputs, in any order
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// Write the results here (.jsonl, .msgpack, .csv)
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Of each instance's runs under `batch --seeds`, keep only the best
    #[arg(long)]
    best: bool,
    /// Merge what is there, even if shards are missing or unfinished
    #[arg(long)]
    partial: bool,
    /// Replace an existing output
    #[arg(long)]
    force: bool,
}

/// What one file holds.
struct Part<'a> {
    path: &'a Path,
    shard: Shard,
    /// Known once the shard has finished.
    whole: Option<Whole>,
    /// Whether a CSV needs the columns of the newest format for it.
    is_wide: bool,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let output = &args.output;
    terminal::check_destination(output, args.shards.iter().map(PathBuf::as_path))?;
    if output.metadata().is_ok_and(|existing| existing.len() > 0) && !args.force {
        bail!("{} exists already; --force replaces it", output.display());
    }
    let mut parts = BTreeMap::new();
    for path in &args.shards {
        let Some(part) = survey(path)? else { continue };
        if let Some(twin) = parts.insert(part.shard.index, part) {
            bail!(
                "{} and {} both hold shard {}",
                twin.path.display(),
                path.display(),
                twin.shard.index
            );
        }
    }
    match gaps(&parts)? {
        Some(gaps) if !args.partial => {
            bail!("{gaps}; finish them with `batch --resume`, or merge with --partial")
        }
        gaps => terminal::warn(gaps),
    }

    let mut tally = Tally::default();
    let sources = parts.values().map(|part| Results::new(part.path)).collect();
    let format = ResultFormat::of(output);
    let format = if parts.values().any(|part| part.is_wide) { format.widened() } else { format };
    terminal::write_to(output, |out| write(sources, format, &args, out, &mut tally))?;
    let (results, shards) = (plural(tally.total(), "result"), plural(parts.len(), "shard"));
    terminal::note(format_args!("{results} from {shards}{}", tally.details()));
    Ok(Exit::Success)
}

/// Checks that a file is the start of one shard. `None` if it is empty.
fn survey(path: &Path) -> Result<Option<Part<'_>>> {
    let mut part: Option<Part<'_>> = None;
    for (number, record) in (0_u64..).zip(Results::new(path)) {
        let record = record?;
        let place = || format!("{}, result {}", path.display(), number + 1);
        let shard = record.shard.as_deref().unwrap_or("0/1").parse::<Shard>();
        let shard = shard.map_err(|cause| anyhow!("{}: {cause}", place()))?;
        let index =
            record.index.with_context(|| format!("{}: this is not from `batch`", place()))?;
        let in_turn = shard.has(index) && index / shard.count == number;
        let same_shard = part.as_ref().is_none_or(|part| part.shard == shard);
        ensure!(
            in_turn && same_shard,
            "{}: a result is missing, repeated or foreign here",
            place()
        );
        // A run without shards does not say where it ends.
        let whole = match record.shard {
            Some(_) => record.batch.as_deref().and_then(Whole::parse),
            None => Some(Whole { runs: index + 1, inputs: String::new() }),
        };
        let is_wide = part.is_some_and(|part| part.is_wide) || !ResultFormat::Csv.holds(&record);
        part = Some(Part { path, shard, whole, is_wide });
    }
    Ok(part)
}

/// Words for the shards that are missing or unfinished. Fails if the parts are of different batches.
fn gaps(parts: &BTreeMap<u64, Part<'_>>) -> Result<Option<String>> {
    let finished = parts.values().find(|part| part.whole.is_some());
    let Some(model) = finished.or(parts.values().next()) else {
        bail!("the files hold no results")
    };
    for part in parts.values() {
        ensure!(
            part.shard.count == model.shard.count
                && (part.whole.is_none() || part.whole == model.whole),
            "{} and {} are from different batches: their input, options or number of shards differ",
            model.path.display(),
            part.path.display()
        );
    }
    // With more shards than runs, the last ones have nothing to do.
    let needed = model.whole.as_ref().map_or(u64::MAX, |whole| whole.runs).min(model.shard.count);
    let missing = (0..needed).filter(|index| !parts.contains_key(index)).take(1 << 20);
    let unfinished =
        parts.values().filter(|part| part.whole.is_none()).map(|part| part.shard.index);
    let lists = [("missing", missing.collect::<Vec<_>>()), ("unfinished", unfinished.collect())];
    let words = lists
        .iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(kind, list)| format!("{kind}: {}", ranges(list)));
    let words: Vec<String> = words.collect();
    Ok((!words.is_empty()).then(|| {
        format!("of {}, {}", plural(model.shard.count as usize, "shard"), words.join("; "))
    }))
}

/// As `sbatch --array` takes them: `1,4-7`.
fn ranges(numbers: &[u64]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

fn write(
    mut sources: Vec<Results>,
    format: ResultFormat,
    args: &Args,
    out: &mut dyn Write,
    tally: &mut Tally,
) -> io::Result<()> {
    out.write_all(format.header())?;
    let mut emit = |mut record: Record| {
        (record.shard, record.batch) = (None, None);
        tally.count(&record.status, record.algorithm.as_deref());
        format.write(&record, &mut *out)
    };
    let (mut heads, mut order) = (vec![None; sources.len()], BinaryHeap::new());
    let mut to_advance: Vec<usize> = (0..sources.len()).collect();
    // The best run so far of the instance in hand, and the last seed that it was run with.
    let mut held: Option<(Record, u64)> = None;
    loop {
        for source in to_advance.drain(..) {
            heads[source] = sources[source].next().transpose().map_err(io::Error::other)?;
            order.extend(heads[source].as_ref().map(|head: &Record| Reverse((head.index, source))));
        }
        let Some((source, record)) =
            order.pop().and_then(|Reverse((_, s))| Some((s, heads[s].take()?)))
        else {
            return held.map_or(Ok(()), |(last, _)| emit(last));
        };
        to_advance.push(source);
        let seed = record.seed;
        held = Some(match held.take() {
            Some((best, before)) if args.best && best.input == record.input && before < seed => {
                (better(best, record)?, seed)
            }
            other => {
                other.into_iter().try_for_each(|(done, _)| emit(done))?;
                (record, seed)
            }
        });
    }
}

/// The better of two runs on one instance, with the better of their bounds.
fn better(a: Record, b: Record) -> io::Result<Record> {
    let is_infeasible = |record: &Record| record.status == Status::Infeasible.to_string();
    // Smaller is better, for a value and for a bound alike.
    let cost = |record: &Record, value: Option<ObjectiveValue>, of_margin: Option<u64>| match record
        .objective
    {
        Some(Objective::Close) => value.map(|value| u64::MAX - value.get()),
        // Results of the first format have no objective, and a bound only if the margin was sought.
        None | Some(Objective::Margin) => record.lower_bound.and(of_margin),
        Some(_) => value.map(ObjectiveValue::get),
    };
    let bound = |record: &Record| cost(record, record.bound, record.lower_bound);
    let value = |record: &Record| cost(record, record.value, record.margin);
    let rank = |record: &Record| match record.margin {
        // Without an objective, every plan is as good as any other but for its shape.
        Some(margin) => (0, value(record), record.splits, record.cut_edges, margin),
        _ if is_infeasible(record) => (1, None, None, None, 0),
        _ => (if record.algorithm.is_some() { 2 } else { 3 }, None, None, None, 0),
    };
    let refuted = is_infeasible(&a) || is_infeasible(&b);
    let (mut best, other) = if rank(&b) < rank(&a) { (b, a) } else { (a, b) };
    if bound(&other) > bound(&best) && !refuted {
        (best.lower_bound, best.bound, best.proof) = (other.lower_bound, other.bound, other.proof);
        best.bound = best.bound.or(best.objective.and(best.lower_bound).map(ObjectiveValue::Whole));
    }
    if best.margin.is_some() && (refuted || bound(&best) > value(&best)) {
        let index = best.index.unwrap_or(0);
        return Err(io::Error::other(format!(
            "another seed's proof contradicts the plan of run {index}"
        )));
    }
    if value(&best).is_some() && bound(&best) == value(&best) {
        (best.status, best.reason) = (Status::Optimal.to_string(), None);
    }
    Ok(best)
}

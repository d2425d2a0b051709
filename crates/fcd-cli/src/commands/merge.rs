//! `merge`: the outputs of a batch's shards, as one run would have written them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use fcd_api::batch::better;
use fcd_core::words::plural;
use fcd_io::{Record, ResultFormat, Results};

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
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let output = &args.output;
    fcd_api::check_destination(output, args.shards.iter().map(PathBuf::as_path))?;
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
    terminal::write_to(output, |out| write(sources, format, &args, out, &mut tally))?;
    let results = plural(tally.total(), "result");
    let shards = plural(parts.len(), "shard");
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
        part = Some(Part { path, shard, whole });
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
    sources: Vec<Results>,
    format: ResultFormat,
    args: &Args,
    out: &mut dyn Write,
    tally: &mut Tally,
) -> io::Result<()> {
    out.write_all(format.header())?;
    let mut emit = |mut record: Record| {
        record.shard = None;
        record.batch = None;
        tally.count(&record.status, record.algorithm.as_deref());
        format.write(&record, &mut *out)
    };
    let mut in_order = InOrder::new(sources)?;
    // The best run so far of the instance in hand, and the last seed that it was run with.
    let mut held: Option<(Record, u64)> = None;
    while let Some(record) = in_order.pop()? {
        let seed = record.seed;
        let best = match held.take() {
            Some((best, before)) if args.best && best.input == record.input && before < seed => {
                better(best, record).map_err(io::Error::other)?
            }
            Some((done, _)) => {
                emit(done)?;
                record
            }
            None => record,
        };
        held = Some((best, seed));
    }
    held.map_or(Ok(()), |(last, _)| emit(last))
}

/// The results of all shards, by their index.
struct InOrder {
    sources: Vec<Results>,
    /// The next result of each source.
    heads: Vec<Option<Record>>,
    queue: BinaryHeap<Reverse<(Option<u64>, usize)>>,
}

impl InOrder {
    fn new(sources: Vec<Results>) -> io::Result<InOrder> {
        let count = sources.len();
        let mut in_order = InOrder { sources, heads: vec![None; count], queue: BinaryHeap::new() };
        for source in 0..count {
            in_order.advance(source)?;
        }
        Ok(in_order)
    }

    fn pop(&mut self) -> io::Result<Option<Record>> {
        match self.queue.pop() {
            Some(Reverse((_, source))) => self.advance(source),
            None => Ok(None),
        }
    }

    /// Reads a source's next result, and returns the one before it.
    fn advance(&mut self, source: usize) -> io::Result<Option<Record>> {
        let next = self.sources[source].next().transpose().map_err(io::Error::other)?;
        if let Some(next) = &next {
            self.queue.push(Reverse((next.index, source)));
        }
        Ok(std::mem::replace(&mut self.heads[source], next))
    }
}

//! `batch`: many instances to many results, in input order.

mod jobs;
mod log;
mod pipeline;
mod worker;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result};
use fcd_core::Criteria;
use fcd_io::{Entries, ResultFormat, plural};

use self::jobs::{Fingerprint, Jobs};
use self::pipeline::Ending;
use self::worker::Worker;
use crate::args::{AlgorithmArgs, BudgetArgs, ReadArgs, RuleArgs};
use crate::shard::Shard;
use crate::tally::Tally;
use crate::{Exit, progress, terminal};

/// Solve many instances in parallel, one thread each; the limits apply to each
#[derive(clap::Args)]
pub(crate) struct Args {
    /// JSON Lines or MessagePack streams, single files, or folders; - is standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Write the results here (.jsonl, .msgpack, .csv) [default: JSON Lines on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep the results that the output has, and solve the rest
    #[arg(long, requires = "output", conflicts_with = "force")]
    resume: bool,
    /// Replace an existing output
    #[arg(long, requires = "output")]
    force: bool,
    /// Take only every Nth run, starting with run I (from 0); `merge` joins the outputs
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run each instance this many times, with seeds from --seed up; see `merge --best`
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    seeds: u32,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    method: AlgorithmArgs,
    #[command(flatten)]
    limits: BudgetArgs,
}

impl Args {
    /// The files that are read beside the instances.
    fn files(&self) -> impl Iterator<Item = &Path> {
        self.read.files().chain(self.rules.files()).chain(self.rules.start_file())
    }
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let started = Instant::now();
    let output = args.output.as_deref().filter(|path| !terminal::is_standard(path));
    output.iter().try_for_each(|path| terminal::check_destination(path, args.files()))?;
    let entries = Entries::new(&args.inputs, output)?;
    let length = entries.bytes_left();
    let first_seed = args.limits.seed;
    let last_seed =
        first_seed.checked_add(u64::from(args.seeds) - 1).context("the seeds pass 2^64")?;
    let mut jobs = Jobs::new(entries, settings(&args)?, first_seed..=last_seed, args.shard);

    let format = format(&args, output);
    let mut tally = Tally::default();
    let mut log = match output {
        Some(path) if args.resume => log::resume(path, format, &mut jobs, &mut tally)?,
        Some(path) => log::create(path, format, args.force)?,
        None => log::standard_output(),
    };
    let kept = tally.total();
    let misnamed = output.filter(|path| terminal::has_extension(path, "json"));
    terminal::warn(
        misnamed.map(|path| format!("{} will hold JSON Lines, one result a line", path.display())),
    );

    args.limits.start_threads();
    let interrupt = progress::interrupt_flag();
    let worker = Worker {
        reader: args.read.reader().with_cancel_flag(interrupt.clone()),
        rules: args.rules,
        method: args.method,
        limits: args.limits,
        format,
        interrupt: interrupt.clone(),
    };
    // Results on the same terminal would tear the bar.
    let bar =
        log.leaves_terminal_free().then(|| progress::bar(|| bar_style(length.is_some()))).flatten();
    bar.iter().zip(length).for_each(|(bar, length)| bar.set_length(length));
    let ending = pipeline::run(jobs, Arc::new(worker), &mut log, &mut tally, bar)?;
    log.finish()?;

    let kept = (kept > 0).then(|| format!(", {} kept from before", plural(kept, "result")));
    let seconds = started.elapsed().as_secs_f64();
    terminal::note(format_args!(
        "{} in {seconds:.1} s{}{}",
        plural(tally.total(), "result"),
        kept.unwrap_or_default(),
        tally.details()
    ));
    if ending == Ending::Interrupted {
        terminal::note(if output.is_some() {
            "interrupted: --resume goes on from here"
        } else {
            "interrupted"
        });
        return Ok(Exit::Unknown);
    }
    Ok(Exit::Success)
}

/// A CSV has its header first, so the options or the first instance decide whether it is a wide one.
fn format(args: &Args, output: Option<&Path>) -> ResultFormat {
    let format = output.map_or(ResultFormat::JsonLines, ResultFormat::of);
    let first_has_criteria = || {
        // A pipe cannot be read twice.
        let files = args.inputs.get(..1).filter(|first| first[0].is_file() || first[0].is_dir())?;
        let entry = Entries::new(files, output).ok()?.next()?;
        let dataset = entry.read(&args.read.reader()).ok()?;
        Some(dataset.draft().criteria != Criteria::default())
    };
    let wide = format == ResultFormat::Csv
        && (args.rules.go_beyond_the_paper() || first_has_criteria() == Some(true));
    if wide { format.widened() } else { format }
}

/// Everything that shapes an answer apart from the instance and the seed. The limits are left out,
/// so that a run can resume on another machine or with more time.
fn settings(args: &Args) -> Result<Fingerprint> {
    let flags = serde_json::to_value((&args.rules, &args.read, &args.method))?;
    // Flags that are not given count for nothing, so that a new flag spoils no old output.
    let groups = flags.as_array().into_iter().flatten().filter_map(|group| group.as_object());
    let given = groups.flatten().map(|(name, value)| format!("{name}={value};"));
    let mut given: Vec<_> = given
        .filter(|flag| !["=null;", "=false;", "=[];"].iter().any(|unset| flag.ends_with(unset)))
        .collect();
    given.sort();
    args.files().try_fold(Fingerprint::EMPTY.and(given.concat().as_bytes()), |so_far, path| {
        Ok(so_far.and(&std::fs::read(path).with_context(|| path.display().to_string())?))
    })
}

fn bar_style(has_length: bool) -> indicatif::ProgressStyle {
    progress::style(if has_length {
        "[{bar:20}] {percent}%, {eta} left  {wide_msg}"
    } else {
        "{spinner} {elapsed}  {wide_msg}"
    })
}

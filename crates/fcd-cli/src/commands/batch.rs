//! `batch`: many instances to many results, in input order.

mod log;
mod pipeline;
mod runs;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fcd_api::batch::Batch;
use fcd_api::{Group, Spec};
use fcd_core::words::plural;
use fcd_io::{Entries, ResultFormat};

use self::pipeline::Ending;
use self::runs::Runs;
use crate::flags::{Flags, Selection};
use crate::shard::Shard;
use crate::tally::Tally;
use crate::{Exit, front, progress, terminal};

/// Solve many instances in parallel, one thread each; the limits apply to each
#[derive(clap::Args)]
pub(crate) struct Args {
    /// JSON Lines or MessagePack streams, single files, or folders; - is standard input
    #[arg(value_name = "INPUT", required_unless_present = "config")]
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
    flags: Flags<Args>,
}

impl Selection for Args {
    fn takes(spec: &Spec) -> bool {
        !matches!(spec.group, Group::Plans | Group::Pictures | Group::Files)
            && spec.name != "decomposition"
    }
}

pub(crate) fn run(mut args: Args) -> Result<Exit> {
    let started = Instant::now();
    let request = args.flags.request.with_config()?;
    if args.inputs.is_empty() {
        args.inputs.extend(request.input().map(PathBuf::from));
    }
    ensure!(!args.inputs.is_empty(), "name the input, or give a --config file that has `input`");
    front::start_threads(&request)?;
    let interrupt = progress::interrupt_flag();
    let batch = Batch::new(&request, interrupt.clone())?;
    let output = args.output.as_deref().filter(|path| !terminal::is_standard(path));
    if let Some(path) = output {
        fcd_api::check_destination(path, batch.files())?;
    }
    let entries = Entries::new(&args.inputs, output)?;
    let length = entries.bytes_left();
    let last_seed =
        batch.seed().checked_add(u64::from(args.seeds) - 1).context("the seeds pass 2^64")?;
    let mut runs = Runs::new(entries, batch.fingerprint()?, batch.seed()..=last_seed, args.shard);

    let format = output.map_or(ResultFormat::JsonLines, ResultFormat::of);
    batch.check_format(format)?;
    let mut tally = Tally::default();
    let mut log = match output {
        Some(path) if args.resume => log::resume(path, format, &mut runs, &mut tally)?,
        Some(path) => log::create(path, format, args.force)?,
        None => log::standard_output(),
    };
    let kept = tally.total();
    let misnamed = output.filter(|path| terminal::has_extension(path, "json"));
    terminal::warn(
        misnamed.map(|path| format!("{} will hold JSON Lines, one result a line", path.display())),
    );

    // Results on the same terminal would tear the bar.
    let bar =
        log.leaves_terminal_free().then(|| progress::bar(|| bar_style(length.is_some()))).flatten();
    for (bar, length) in bar.iter().zip(length) {
        bar.set_length(length);
    }
    let ending = pipeline::run(runs, batch, format, interrupt, &mut log, &mut tally, bar)?;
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

fn bar_style(has_length: bool) -> indicatif::ProgressStyle {
    progress::style(if has_length {
        "[{bar:20}] {percent}%, {eta} left  {wide_msg}"
    } else {
        "{spinner} {elapsed}  {wide_msg}"
    })
}

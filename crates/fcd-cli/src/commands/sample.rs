//! `sample`, whose files grow while it runs.

use anyhow::Result;
use fcd_api::{Group, Output, Spec};

use super::jobs::Input;
use crate::flags::Selection;
use crate::outputs::{Outputs, named};
use crate::{Exit, front};

/// Draw neutral plans at random, to see what is usual under the rules and how unusual a plan is
#[derive(clap::Args)]
#[command(
    after_help = "A plan's probability is proportional to the product of its districts' numbers of spanning trees.\n\
                  --start or --start-column names a plan to set against the sample."
)]
pub(crate) struct Args {
    /// Print the distribution of each measure as one JSON object
    #[arg(long)]
    json: bool,
    /// Write each plan (.jsonl), each plan's measures (.csv) or that object (.json, .msgpack); may be
    /// repeated
    #[arg(short, long, value_name = "FILE", value_parser = named(Output::sample))]
    output: Vec<Output>,
    /// Draw the distributions (.svg, .html); may be repeated
    #[arg(long, value_name = "FILE", value_parser = named(Output::plot))]
    plot: Vec<Output>,
    #[command(flatten)]
    input: Input<Args>,
}

impl Selection for Args {
    const SAMPLES: bool = true;
    // These are taken so that they can be refused with a reason.
    const HIDDEN: &[&str] =
        &["objective", "compact", "shape", "certify", "algorithm", "decomposition", "show_points"];

    fn takes(spec: &Spec) -> bool {
        spec.group != Group::Plans
    }
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    let (streams, files): (Vec<_>, Vec<_>) = args.output.into_iter().partition(Output::is_stream);
    let outputs = Outputs::new(args.json, files.into_iter().chain(args.plot));
    let map = front::open(&args.input.request()?)?;
    map.check_outputs("sample", &[], &outputs.files)?;
    outputs.deliver(&map.sample_into(&streams, &mut |_, _, _| {})?)
}
